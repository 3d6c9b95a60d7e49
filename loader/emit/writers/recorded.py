"""Writes what the shapes judge: the headings as each record gives them, and the record's facts."""

import json
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence

from operum.headings import Parts, Style
from operum.loader.collocate.ids import new_id
from operum.loader.describe.punctuation import plain
from operum.loader.describe.recorded import Fact, Heading, HeadingUse
from operum.loader.emit.entity_data import Mention, RecordMetadata
from operum.loader.emit.writers.nodes import NodeWriter, literal
from operum.loader.emit.writers.result import WriterResult
from operum.ontology.terms import OP, term
from operum.shapes import book_class

_PARTS = {
    "title": OP.filingTitle,
    "article": OP.article,
    "subtitle": OP.otherTitle,
    "qualifiers": OP.titleQualifier,
    "part": OP.partTitle,
    "medium": OP.mediumTerm,
    "number": OP.serialNumber,
    "opus": OP.opusNumber,
    "catalogue": OP.thematicNumber,
    "key": OP.keyName,
    "nickname": OP.nickname,
    "selections": OP.selections,
    "form": OP.formName,
    "language": OP.languageName,
    "version": OP.versionName,
    "year": OP.yearOfVersion,
    "carrier": OP.carrierName,
    "arranged": OP.markedArranged,
}
# These are UNIMARC's subject subdivisions, volume and control subfields, and SBN's language codes.
_NOT_OF_THE_TITLE = "jvxyz0123456789"


def write_recorded(
    node: NodeWriter, admin: NodeWriter, mention: Mention, metadata: RecordMetadata
) -> None:
    """`node` is the entity that the record describes, and `admin` the record's own node."""
    for given in metadata.headings:
        heading, text = given.heading, _as_recorded(given.heading)
        recorded = node.fragment(OP.heading, "heading", _class_of(heading))
        quoted = _as_recorded(heading, coded=True) if _unpunctuated(heading) else text
        recorded.cite(mention.record, heading.field, quoted, heading.subfields)
        recorded.text(OP.asRecorded, text)
        recorded.text(OP.field, heading.field)
        recorded.link(OP.names, node.buffer.reference(given.work))
        for share in heading.shares:
            recorded.link(getattr(OP, share.link), node.buffer.reference(_path(share.key)))
        _write_parts(recorded, heading.parts)
        _write_facts(recorded, heading.facts)
    if metadata.facts:
        book = metadata.facts.book
        facts = node.fragment(OP.recordFacts, "facts", term(book_class(book, "record")))
        facts.cite(mention.record, value=metadata.facts.title)
        _write_facts(facts, metadata.facts.facts)
        for one in metadata.facts.judged_fields:
            field = facts.fragment(OP.judgedField, "field", term(book_class(book, "field")))
            field.cite(mention.record, one.field, one.value, one.subfields)
            _write_facts(field, one.facts)


def shared_headings(metadata: RecordMetadata) -> Iterator[tuple[str, str]]:
    """Yields what the record adds to `/heading/ID` nodes: a path, and a predicate and object."""
    for heading in (given.heading for given in metadata.headings):
        for share in heading.shares:
            path = _path(share.key)
            yield path, f"{OP.spelling} {literal(_as_recorded(heading))}"
            for fact in share.facts:
                yield path, f"{getattr(OP, fact.name)} {literal(str(fact.value))}"


def write_shared_heading(node: NodeWriter, links: Sequence[str]) -> WriterResult:
    """The links themselves are written by the caller. The first spelling is the label."""
    spelling = min(link for link in links if link.startswith(OP.spelling))
    label = json.loads(spelling.partition(" ")[2])
    node.a(OP.SharedHeading)
    node.label(label)
    for number in _most_linked(links):
        node.text(OP.mostLinkedWork, number)
    return WriterResult(OP.SharedHeading, label)


def _most_linked(links: Sequence[str]) -> list[str]:
    """SHACL Core cannot compare two counts, so the node says which works have the highest."""
    pairs = {link.partition(" ")[2] for link in links if link.startswith(OP.workAndRecord)}
    counts = Counter(json.loads(pair).partition(" ")[0] for pair in pairs)
    most = max(counts.values(), default=0)
    return [number for number, count in counts.items() if count == most]


def _as_recorded(heading: Heading, *, coded: bool = False) -> str:
    subfields = [pair for pair in heading.subfields if pair[0] not in _NOT_OF_THE_TITLE]
    # RISM puts no punctuation between subfields, so only their codes keep them apart.
    if heading.style == Style.RISM or coded:
        return plain(" ".join(f"${code} {value}" for code, value in subfields))
    return plain(" ".join(value for _, value in subfields))


def _unpunctuated(heading: Heading) -> bool:
    """UNIMARC, too, leaves the punctuation before a part or an addition to the display."""
    return heading.style != Style.AACR2 and any(code in "ehimrsuw" for code, _ in heading.subfields)


def _class_of(heading: Heading) -> str:
    """The class says which book a heading is under, and that book's shapes target it."""
    if not heading.book:
        return OP.Heading
    is_variant = heading.use is HeadingUse.VARIANT
    return term(book_class(heading.book, "variant" if is_variant else "heading"))


def _path(shared_key: str) -> str:
    return f"heading/{new_id(shared_key)}"


def _write_parts(node: NodeWriter, parts: Parts) -> None:
    for name, predicate in _PARTS.items():
        value = getattr(parts, name)
        if value is True:
            node.boolean(predicate, True)
        elif value:
            for text in (value,) if isinstance(value, str) else value:
                node.text(predicate, text)


def _write_facts(node: NodeWriter, facts: Iterable[Fact]) -> None:
    for fact in facts:
        if isinstance(fact.value, int):
            node.integer(getattr(OP, fact.name), fact.value)
        else:
            node.text(getattr(OP, fact.name), fact.value)
