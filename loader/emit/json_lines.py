"""An entity as one line of JSON-LD, made straight from its N-Triples, whose escapes are JSON's."""

from collections.abc import Sequence
from functools import cache, lru_cache

import msgspec

from operum.ontology.context import context
from operum.ontology.terms import RDF
from operum.store.export.jsonld import WRAPPED, compact, is_native

_TYPE = RDF.type
_WRAPPED = frozenset(f"<{iri}>" for iri in WRAPPED)


@cache
def _opening() -> str:
    return f'{{"@context":{msgspec.json.encode(context()).decode()},'


@lru_cache(maxsize=4096)
def _name(term: str) -> str:
    return f'"{compact(term[1:-1])}"'


def _tagged(literal: str) -> str:
    text, _, suffix = literal.rpartition('"')
    if suffix[0] == "@":
        return f'{{"@value":{text}","@language":"{suffix[1:]}"}}'
    if is_native(text[1:], suffix[3:-1]):
        return text[1:]
    return f'{{"@value":{text}","@type":{_name(suffix[2:])}}}'


def json_line(lines: Sequence[str]) -> str:
    """The lines are sorted, so the entity's own come last, after those of its fragments."""
    nodes: dict[str, dict[str, list[str]]] = {}
    subject = predicate = ""
    for line in lines:
        first, second, value = line[:-3].split(" ", 2)
        if first != subject:
            subject, predicate = first, ""
            said = nodes[first] = {}
        if second != predicate:
            predicate = second
            values = said[second] = []
        values.append(value)

    def members(subject: str) -> str:
        said = nodes.pop(subject)
        parts = [f'"@id":"{subject[1:-1]}"']
        if types := said.pop(_TYPE, None):
            parts.append(f'"@type":[{",".join(map(_name, types))}]')
        for predicate, values in said.items():
            wrap = predicate in _WRAPPED
            written = [
                (_tagged(value) if value[-1] != '"' else f'{{"@value":{value}}}' if wrap else value)
                if value[0] == '"'
                else f"{{{members(value)}}}"
                if value in nodes
                else f'{{"@id":"{value[1:-1]}"}}'
                for value in values
            ]
            parts.append(f"{_name(predicate)}:[{','.join(written)}]")
        return ",".join(parts)

    whole = members(subject)
    # The statements on outside concepts have no root.
    others = []
    while nodes:
        others.append(f"{{{members(next(iter(nodes)))}}}")
    if others:
        whole += f',"@included":[{",".join(others)}]'
    return f"{_opening()}{whole}}}\n"
