"""Writes what any entity may have: identifiers, texts, codes, notes, links and relations."""

from collections.abc import Iterable, Sequence
from functools import cache
from typing import TypeVar

from operum.loader.describe.description import Entity, Relation
from operum.loader.describe.values import Identifier, Locator, Note, Term, Text
from operum.loader.emit.writers.nodes import NodeWriter
from operum.ontology.aspects import TERMS, TEXTS
from operum.ontology.codelists import code_list
from operum.ontology.iris import web_address
from operum.ontology.terms import BF, OP, RDF, SKOS, term

T = TypeVar("T")

_INVALID = Term("status", "cancinv")
# These classes do not say by themselves which list a number is in.
_GENERAL_SCHEMES = ("other", "local", "uri")


def distinct(lists: Iterable[Iterable[T]]) -> list[T]:
    """Returns each value once, in the order in which the records give them."""
    return list(dict.fromkeys(value for values in lists for value in values))


def write_details(node: NodeWriter, entities: Sequence[Entity], same_as: str) -> None:
    """`same_as` is the property that leads to the same thing at another site."""
    for identifier in distinct(entity.identifiers for entity in entities):
        write_identifier(node, identifier, same_as)
    for text in distinct(entity.texts for entity in entities):
        _write_text(node, text)
    for coded in distinct(entity.terms for entity in entities):
        write_term(node, coded)
    for note in distinct(entity.notes for entity in entities):
        _write_note(node, note)
    for locator in distinct(entity.locators for entity in entities):
        _write_locator(node, locator)
    relations: dict[tuple[str, ...], Relation] = {}
    for link in (link for one in entities for link in one.relations):
        # One record may only imply a link that another states, with its code and note.
        known = relations.setdefault(_identity(link), link)
        if (link.link_code, link.note) > (known.link_code, known.note):
            relations[_identity(link)] = link
    for relation in relations.values():
        write_relation(node, relation)


@cache
def _identifier_class(scheme: str) -> tuple[str, Term | None]:
    concept = code_list("identifier").get(scheme)
    name = concept.columns["class"] if concept else "Identifier"
    listed = concept and name == "Identifier" and scheme not in _GENERAL_SCHEMES
    return term(f"bf:{name}"), Term("identifier", scheme) if listed else None


def write_identifier(node: NodeWriter, identifier: Identifier, same_as: str = "") -> None:
    if identifier.iri.startswith(node.buffer.base_url):
        return
    if identifier.iri and same_as:
        node.link(same_as, f"<{identifier.iri}>")
        if identifier.scheme == "uri":
            return
    rdf_class, source = _identifier_class(identifier.scheme)
    number = node.fragment(BF.identifiedBy, "identifier", rdf_class)
    number.text(RDF.value, identifier.value)
    number.text(BF.qualifier, identifier.qualifier)
    if source or identifier.source:
        number.concept(BF.source, source or Term("source", word=identifier.source), BF.Source)
    if identifier.invalid:
        number.concept(BF.status, _INVALID, BF.Status)


def _write_text(node: NodeWriter, text: Text) -> None:
    aspect = TEXTS[text.aspect]
    predicate = term(aspect.predicate)
    if aspect.node:
        child = node.fragment(predicate, text.aspect.replace(" ", "-"), term(aspect.node))
        child.label(text.value)
    else:
        node.text(predicate, text.value)
    if aspect.lrm:
        node.text(term(aspect.lrm), text.value)


def write_term(node: NodeWriter, coded: Term) -> None:
    aspect = TERMS[coded.aspect]
    node.concept(term(aspect.predicate), coded, term(aspect.node))
    if aspect.lrm:
        node.concept(term(aspect.lrm), coded, term(aspect.node))


def _write_note(node: NodeWriter, note: Note) -> None:
    child = node.fragment(BF.note, "note", BF.Note)
    child.label(note.text)
    child.text(BF.noteType, note.kind)


def _write_locator(node: NodeWriter, locator: Locator) -> None:
    address = web_address(locator.address)
    if not address:
        _write_note(node, Note(f"{locator.label} {locator.address}".strip(), "electronic location"))
        return
    if not locator.related:
        node.link(BF.electronicLocator, f"<{address}>")
        if not locator.label:
            return
    link = (
        node.fragment(BF.supplementaryContent, "link", BF.SupplementaryContent)
        if locator.related
        else node.fragment(OP.digitalCopy, "link", OP.DigitalCopy)
    )
    link.label(locator.label)
    link.link(BF.electronicLocator, f"<{address}>")


def _identity(relation: Relation) -> tuple[str, ...]:
    cited = relation.destination or repr(relation.citation)
    return relation.relationship, cited, relation.numbering, relation.wording


def write_relation(node: NodeWriter, relation: Relation) -> None:
    target, citation = relation.destination, relation.citation
    if node.buffer.reference(target) == node.term or not (target or citation):
        return
    link = node.fragment(BF.relation, "relation", BF.Relation)
    link.concept(BF.relationship, Term("relationship", relation.relationship), BF.Relationship)
    link.text(
        BF.seriesEnumeration if relation.relationship == "series" else BF.part, relation.numbering
    )
    link.label(relation.wording)
    if relation.link_code:
        link.concept(OP.linkCode, Term("link-code", relation.link_code), SKOS.Concept)
    if relation.note:
        _write_note(link, Note(relation.note))
    if target:
        link.link(BF.associatedResource, node.buffer.reference(target))
    elif citation:
        cited = link.fragment(BF.associatedResource, "cited", OP.CitedResource)
        numbers = [*citation.identifiers, *(Identifier("local", one) for one in citation.numbers)]
        cited.label(citation.label or (numbers[0].value if numbers else ""))
        if citation.nature:
            cited.concept(OP.nature, Term("nature", citation.nature), SKOS.Concept)
        for identifier in dict.fromkeys(numbers):
            write_identifier(cited, identifier)
