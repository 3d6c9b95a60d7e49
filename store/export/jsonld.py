"""Writes triples as compact JSON-LD: for an entity's page, for `convert`, and for the dump.

`node_objects` decides the keys and the values for all three, which differ only in how they nest
the nodes. It reads N-Triples as text, because a load has its triples as text, and parsing them into
terms would be much slower. The context is written out in full, so a reader needs no network.
"""

import re
from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache
from typing import Any, BinaryIO

import msgspec
from pyoxigraph import Triple

from operum.ontology.context import context
from operum.ontology.terms import BF, LRMER, PREFIXES, RDF, SKOS, XSD

JsonNode = dict[str, Any]
JsonValue = str | int | JsonNode

_TYPE = RDF.type
_LABEL = "rdfs:label"
_ONLY_LABELLED = {"@id", _LABEL}
# These literals become JSON's own numbers and booleans. JavaScript is exact to 15 digits.
_NATIVE = {
    XSD.integer: re.compile(r"0|-?[1-9][0-9]{0,14}"),
    XSD.boolean: re.compile(r"true|false"),
}
# Some values of these properties have a language or a datatype. All their values are written as
# objects, so that a program meets only one shape under each key.
_ALWAYS_OBJECTS = frozenset({BF.date, BF.mainTitle, LRMER.E9A2, SKOS.prefLabel})


@lru_cache(maxsize=4096)
def compact(iri: str) -> str:
    for prefix, namespace in PREFIXES.items():
        if iri.startswith(namespace):
            return f"{prefix}:{iri.removeprefix(namespace)}"
    return iri


@lru_cache(maxsize=4096)
def _name(term: str) -> str:
    return compact(term[1:-1])


def node_objects(lines: Iterable[str]) -> Iterator[JsonNode]:
    """Yields an object for each run of triples with one subject. Every value is in a list.

    Each line has three terms with one space between them, and ends in a space, a full stop and a
    line feed.
    """
    node: JsonNode = {}
    last_subject = last_predicate = ""
    for line in lines:
        subject, predicate, term = line[:-3].split(" ", 2)
        if subject != last_subject:
            if node:
                yield node
            node = {"@id": subject[1:-1]}
            last_subject, last_predicate = subject, ""
        if predicate != last_predicate:
            values = node.setdefault("@type" if predicate == _TYPE else _name(predicate), [])
            last_predicate = predicate
        if predicate == _TYPE:
            values.append(_name(term))
        elif term[0] == "<":
            values.append({"@id": term[1:-1]})
        else:
            values.append(_literal(predicate, term))
    if node:
        yield node


def _literal(predicate: str, term: str) -> JsonValue:
    text, _, suffix = term[1:].rpartition('"')
    if "\\" in text:
        # The escapes that Operum and Oxigraph write are also those of JSON.
        text = msgspec.json.decode(f'"{text}"')
    if not suffix:
        return {"@value": text} if predicate in _ALWAYS_OBJECTS else text
    if suffix.startswith("@"):
        return {"@value": text, "@language": suffix.removeprefix("@")}
    datatype = suffix.removeprefix("^^")
    if datatype in _NATIVE and _NATIVE[datatype].fullmatch(text):
        native: int = msgspec.json.decode(text)
        return native
    return {"@value": text, "@type": _name(datatype)}


def _nested(iri: str, waiting: dict[str, JsonNode], *, repeat_labels: bool = False) -> JsonNode:
    """Takes a node out of `waiting`, and puts into it each waiting node that it links to."""
    node = waiting.pop(iri)
    for key, values in node.items():
        if key in ("@id", "@type"):
            continue
        for value in values:
            if type(value) is dict and (target := value.get("@id")) in waiting:
                if repeat_labels and waiting[target].keys() == _ONLY_LABELLED:
                    value.update(waiting[target])
                else:
                    value.update(_nested(target, waiting, repeat_labels=repeat_labels))
    return node


def framed(triples: Iterable[Triple], root: str) -> JsonNode:
    """Returns one tree, from the root down. Every subject must be within reach of the root.

    A node is written out where it is first met, and is an `@id` elsewhere. A node that has only
    a label is written out wherever it is met, so that no link needs looking up.
    """
    ordered = sorted(triples, key=lambda triple: str(triple.subject))
    waiting = {
        node["@id"]: {key: node[key] for key in sorted(node, key=_reading_order)}
        for node in node_objects(f"{triple} .\n" for triple in ordered)
    }
    return {"@context": context(), **_nested(root, waiting, repeat_labels=True)}


def _reading_order(key: str) -> tuple[bool, bool, str]:
    """Puts `@id` and `@type` first, then the label, and then the other keys by name."""
    return not key.startswith("@"), key != _LABEL, key


def indented(document: JsonNode) -> bytes:
    return msgspec.json.format(msgspec.json.encode(document)) + b"\n"


def json_line(lines: Sequence[str]) -> bytes:
    """Returns an entity as one line of the dump, with its fragments nested in it.

    The lines must be sorted, which puts the entity's own after those of its fragments.
    """
    waiting = {node["@id"]: _type_first(node) for node in node_objects(lines)}
    document: JsonNode = {"@context": context(), **_nested(next(reversed(waiting)), waiting)}
    # The outside concepts share one line, though they do not link to each other.
    while waiting:
        document.setdefault("@included", []).append(_nested(next(iter(waiting)), waiting))
    return msgspec.json.encode(document) + b"\n"


def _type_first(node: JsonNode) -> JsonNode:
    return {"@id": node["@id"], "@type": node["@type"], **node} if "@type" in node else node


def write_jsonld(lines: Iterable[str], output: BinaryIO) -> None:
    """Streams one flat document, with a node on each line."""
    output.write(b'{"@context":' + msgspec.json.encode(context()) + b',\n"@graph":[')
    for at, node in enumerate(node_objects(lines)):
        output.write((b",\n" if at else b"\n") + msgspec.json.encode(node))
    output.write(b"\n]}\n")
