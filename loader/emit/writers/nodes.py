"""Writes N-Triples. Each line is valid when it is made, so nothing has to repair it afterwards."""

import re
from functools import lru_cache

from msgspec import Struct

from operum.loader.collocate.ids import new_id
from operum.loader.describe.values import Term
from operum.ontology.aspects import scheme_of
from operum.ontology.codelists import code_list
from operum.ontology.terms import EDTF, RDF, RDFS, XSD

_ESCAPES = {ord("\\"): "\\\\", ord('"'): '\\"'} | {c: f"\\u{c:04X}" for c in range(0x20)}
_NEEDS_ESCAPE = re.compile(r'["\\\x00-\x1f]')
_LANGUAGE_TAG = re.compile(r"[a-z]{2,3}(-[a-z]{4})?(-[a-z]{2})?")
_SLUG = re.compile(r"[A-Za-z0-9][A-Za-z0-9-]{0,30}")
_EDTF = f"<{EDTF}>"
_TYPE = RDF.type

OPEN_LISTS = ("agency", "source")
"""These code lists have no table. Their concepts are whatever codes the records use."""


def literal(text: str) -> str:
    return f'"{text.translate(_ESCAPES)}"' if _NEEDS_ESCAPE.search(text) else f'"{text}"'


class ConceptUse(Struct, frozen=True, array_like=True, gc=False):
    scheme: str
    code: str
    word: str
    rdf_class: str


class NodeOrigin(Struct, frozen=True, array_like=True, gc=False):
    """The record and field that a node came from, which the findings on the node name."""

    record: str
    field: str = ""
    value: str = ""
    subfields: tuple[tuple[str, str], ...] = ()
    """The subfields, which tell the field from others with the same tag."""


class TripleBuffer:
    """Collects the triples of an entity, the concepts that they use, and each node's origin."""

    def __init__(self, base_url: str) -> None:
        self.base_url = base_url
        self.lines: list[str] = []
        self.concepts: set[ConceptUse] = set()
        self.origins: dict[str, NodeOrigin] = {}

    def node(self, path: str) -> "NodeWriter":
        return NodeWriter(self, self.base_url + path, {})

    def reference(self, path: str) -> str:
        return f"<{self.base_url}{path}>"


@lru_cache(maxsize=50_000)
def concept_iri(base_url: str, scheme: str, code: str, word: str) -> str:
    concept = code_list(scheme).get(code) if code else None
    if concept and concept.iri:
        return concept.iri
    if not code:
        code = word if scheme in OPEN_LISTS and _SLUG.fullmatch(word) else new_id(word)
    return f"{base_url}concept/{scheme}/{code}"


class NodeWriter:
    """Writes the triples of an entity or of one of its fragments.

    Predicates, classes and objects are given as N-Triples terms.
    """

    __slots__ = ("_add", "_names", "buffer", "iri", "term")

    def __init__(self, buffer: TripleBuffer, iri: str, names: dict[str, int]) -> None:
        self.buffer = buffer
        self.iri = iri
        self.term = f"<{iri}>"
        self._add = buffer.lines.append
        self._names = names

    def link(self, predicate: str, target: str) -> None:
        self._add(f"{self.term} {predicate} {target} .\n")

    def a(self, *classes: str) -> None:
        for rdf_class in classes:
            self._add(f"{self.term} {_TYPE} {rdf_class} .\n")

    def text(self, predicate: str, text: str, language: str = "") -> None:
        """Writes a literal, unless the text is empty."""
        if not text:
            return
        # Oxigraph keeps language tags in lower case, and the dump must agree with it.
        language = language.lower()
        tag = f"@{language}" if language and _LANGUAGE_TAG.fullmatch(language) else ""
        self._add(f"{self.term} {predicate} {literal(text)}{tag} .\n")

    def label(self, text: str) -> None:
        self.text(RDFS.label, text)

    def typed(self, predicate: str, text: str, datatype: str) -> None:
        """The text must be in the datatype's canonical form, or Oxigraph would rewrite it."""
        if text:
            self._add(f"{self.term} {predicate} {literal(text)}^^{datatype} .\n")

    def integer(self, predicate: str, number: int) -> None:
        self.typed(predicate, str(number), XSD.integer)

    def boolean(self, predicate: str, value: bool) -> None:
        self.typed(predicate, "true" if value else "false", XSD.boolean)

    def edtf(self, predicate: str, date: str) -> None:
        self.typed(predicate, date, _EDTF)

    def concept(self, predicate: str, term: Term, rdf_class: str) -> None:
        use = ConceptUse(scheme_of(term.aspect), term.code, term.word, rdf_class)
        self.buffer.concepts.add(use)
        iri = concept_iri(self.buffer.base_url, use.scheme, use.code, use.word)
        self._add(f"{self.term} {predicate} <{iri}> .\n")

    def fragment(self, predicate: str, name: str, *classes: str) -> "NodeWriter":
        """Adds a node under the entity's address: `#note`, for example, and then `#note-2`."""
        count = self._names[name] = self._names.get(name, 0) + 1
        address = self.iri.partition("#")[0]
        iri = f"{address}#{name}" if count == 1 else f"{address}#{name}-{count}"
        node = NodeWriter(self.buffer, iri, self._names)
        self._add(f"{self.term} {predicate} {node.term} .\n")
        node.a(*classes)
        return node

    def cite(
        self,
        record: str,
        field: str = "",
        value: str = "",
        subfields: tuple[tuple[str, str], ...] = (),
    ) -> None:
        """Makes the findings on this node name this record, field and value."""
        self.buffer.origins[self.iri] = NodeOrigin(record, field, value, subfields)
