"""Reads the rules in a Turtle document of shapes.

A rule is a named shape with a target, and its id is the last word of its IRI. `rdfs:comment`
states the rule, `sh:message` says what to do, and `op:field` is the tag to cite.
"""

import re
from collections import defaultdict
from collections.abc import Iterator
from functools import cache, lru_cache

from msgspec import Struct
from pyoxigraph import Literal, NamedNode, RdfFormat, parse

from operum.ontology.terms import expand
from operum.shapes.errors import ShapesError

SH = "http://www.w3.org/ns/shacl#"
# Relative IRIs in a library's own shapes resolve against this.
BASE = "https://w3id.org/operum/rule/local/"
SEVERITIES = {"violation": f"{SH}Violation", "warning": f"{SH}Warning", "info": f"{SH}Info"}

_TARGETS = [f"{SH}target{kind}" for kind in ("Class", "Node", "SubjectsOf", "ObjectsOf")]


class Rule(Struct, frozen=True):
    id: str
    book: str
    checked: bool
    severity: str
    """It is `violation`, `warning` or `info`."""
    text: str
    message: str
    field: str = ""
    """A finding cites this tag where the node at fault names none."""
    messages: dict[str, str] = {}
    """This has the message in each of its languages."""
    iri: str = ""
    kind: str = "shape"
    """If no shape checks the rule, its kind is `judgement`, `model`, `build` or `unchecked`."""
    why: str = ""
    """This says why the rule is not checked."""
    texts: dict[str, str] = {}
    """This has the rule in each of its languages."""


def severity_name(iri: str) -> str:
    """A severity that SHACL does not define counts as a violation."""
    return next((name for name, known in SEVERITIES.items() if known == iri), "violation")


class Document:
    def __init__(self, turtle: str) -> None:
        self._values: dict[object, dict[str, list[object]]] = defaultdict(lambda: defaultdict(list))
        try:
            for quad in parse(turtle, RdfFormat.TURTLE, base_iri=BASE):
                self._values[quad.subject][quad.predicate.value].append(quad.object)
        except SyntaxError as error:
            raise ShapesError(f"This is not valid Turtle: {error.msg}") from error
        self.languages = {
            message.value: message.language or ""
            for node in list(self._values)
            for message in self._literals(node, f"{SH}message")
        }
        """This gives the language of every message."""
        self.holder_of = cache(self._holder_of)

    def rules(self, book: str) -> list[Rule]:
        """Returns the rules in the order of their ids."""
        targeting = [node for node in list(self._values) if self._has_target(node)]
        named = [node for node in targeting if isinstance(node, NamedNode)]
        if len(named) < len(targeting):
            raise ShapesError("A shape with a target has no IRI. Give it one, to name the rule.")
        return sorted((self._rule(node, book) for node in named), key=by_number)

    def _holder_of(self, iri: str) -> str:
        """Returns the rule that a named property shape belongs to, or the first of several."""
        for rule in self.rules(""):
            held: list[object] = [NamedNode(rule.iri)]
            for shape in held:
                held += [one for one in self._values[shape][f"{SH}property"] if one not in held]
            if NamedNode(iri) in held:
                return rule.iri
        raise ShapesError(f"The shape {iri} belongs to no rule. Give it a target.")

    def _has_target(self, node: object) -> bool:
        values = self._values[node]
        types = values.get(expand("rdf:type"), ())
        implicit = NamedNode(expand("rdfs:Class")) in types and NamedNode(f"{SH}NodeShape") in types
        return implicit or any(values.get(target) for target in _TARGETS)

    def _rule(self, node: NamedNode, book: str) -> Rule:
        shapes = [node, *self._values[node][f"{SH}property"]]
        name = re.split("[/#:]", node.value.rstrip("/#"))[-1]
        messages = next(filter(None, (self._texts(one, f"{SH}message") for one in shapes)), {})
        message = _english(messages) or f"Mend the record so that it keeps the rule {name}."
        texts = self._texts(node, expand("rdfs:comment")) or self._texts(node, f"{SH}description")
        return Rule(
            name,
            book,
            checked=_english(self._texts(node, f"{SH}deactivated")) != "true",
            severity=severity_name(next(self._severities(shapes), "")),
            text=_english(texts) or message,
            message=message,
            field=_english(self._texts(node, expand("op:field"))),
            messages=messages,
            iri=node.value,
            texts=texts,
        )

    def _severities(self, shapes: list[object]) -> Iterator[str]:
        for shape in shapes:
            found = self._values[shape][f"{SH}severity"]
            yield from (one.value for one in found if isinstance(one, NamedNode))

    def _literals(self, node: object, predicate: str) -> list[Literal]:
        return [one for one in self._values[node][predicate] if isinstance(one, Literal)]

    def _texts(self, node: object, predicate: str) -> dict[str, str]:
        return {one.language or "": one.value for one in self._literals(node, predicate)}


@lru_cache(maxsize=16)
def document(turtle: str) -> Document:
    return Document(turtle)


def _english(texts: dict[str, str]) -> str:
    return texts.get("en") or texts.get("") or next(iter(texts.values()), "")


def by_number(rule: Rule) -> tuple[str, int, str]:
    prefix = rule.id.rstrip("0123456789")
    return prefix, len(rule.id), rule.id
