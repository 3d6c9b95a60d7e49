"""Triples as compact JSON-LD. The context is written out in full, so reading needs no network."""

import re
from collections.abc import Iterable, Iterator
from functools import lru_cache
from itertools import groupby
from typing import Any, BinaryIO

import msgspec
from pyoxigraph import Literal, NamedNode, Triple

from operum.ontology.context import context
from operum.ontology.terms import PREFIXES, expand

_TYPE = expand("rdf:type")
_STRING = expand("xsd:string")
_LABEL = "rdfs:label"
_ONLY_LABELLED = {"@id", _LABEL}
# JavaScript's numbers are exact to 15 figures.
_NATIVE = {
    expand("xsd:integer"): re.compile(r"0|-?[1-9][0-9]{0,14}"),
    expand("xsd:boolean"): re.compile(r"true|false"),
}

WRAPPED = frozenset(map(expand, ("bf:date", "bf:mainTitle", "lrmer:E9A2", "skos:prefLabel")))
"""Some of their values have a language or a datatype, so all are objects: a key has one shape."""

JsonNode = dict[str, Any]
JsonValue = str | int | JsonNode


@lru_cache(maxsize=4096)
def compact(iri: str) -> str:
    for prefix, namespace in PREFIXES.items():
        if iri.startswith(namespace):
            return f"{prefix}:{iri.removeprefix(namespace)}"
    return iri


def node_objects(triples: Iterable[Triple]) -> Iterator[JsonNode]:
    """An object for each run of triples with one subject. Every value is in a list."""
    for subject, own in groupby(triples, lambda triple: triple.subject):
        assert isinstance(subject, NamedNode)
        node: JsonNode = {"@id": subject.value}
        for triple in own:
            predicate, value = triple.predicate.value, triple.object
            assert isinstance(value, NamedNode | Literal)
            if predicate == _TYPE:
                node.setdefault("@type", []).append(compact(value.value))
            else:
                node.setdefault(compact(predicate), []).append(_value(predicate, value))
        yield node


def is_native(text: str, datatype: str) -> bool:
    """Whether the literal's text, read as a JSON number or boolean, is that very literal."""
    form = _NATIVE.get(datatype)
    return bool(form and form.fullmatch(text))


def _value(predicate: str, value: NamedNode | Literal) -> JsonValue:
    if isinstance(value, NamedNode):
        return {"@id": value.value}
    if value.language:
        return {"@value": value.value, "@language": value.language}
    if value.datatype.value == _STRING:
        return {"@value": value.value} if predicate in WRAPPED else value.value
    if is_native(value.value, value.datatype.value):
        return msgspec.json.decode(value.value, type=int | bool)
    return {"@value": value.value, "@type": compact(value.datatype.value)}


def framed(triples: Iterable[Triple], root: str) -> JsonNode:
    """One tree, from the root down. Every subject must be within reach of the root.

    A node is written out where it is first met, and is an `@id` elsewhere. A node that has only
    a label is written out wherever it is met, so that no link needs looking up.
    """
    ordered = sorted(triples, key=lambda triple: str(triple.subject))
    waiting = {node["@id"]: node for node in node_objects(ordered)}

    def embedded(value: JsonValue) -> JsonValue:
        if not isinstance(value, dict) or value.get("@id") not in waiting:
            return value
        iri = value["@id"]
        return waiting[iri] if waiting[iri].keys() == _ONLY_LABELLED else tree(iri)

    def tree(iri: str) -> JsonNode:
        node = waiting.pop(iri)
        return {
            key: node[key] if key[0] == "@" else [embedded(value) for value in node[key]]
            for key in sorted(node, key=lambda key: (key[0] != "@", key != _LABEL, key))
        }

    return {"@context": context(), **tree(root)}


def indented(document: JsonNode) -> bytes:
    return msgspec.json.format(msgspec.json.encode(document)) + b"\n"


def write_jsonld(triples: Iterable[Triple], output: BinaryIO) -> None:
    """One document, streamed, with a node on each line."""
    output.write(b'{"@context":' + msgspec.json.encode(context()) + b',\n"@graph":[')
    for at, node in enumerate(node_objects(triples)):
        output.write((b",\n" if at else b"\n") + msgspec.json.encode(node))
    output.write(b"\n]}\n")
