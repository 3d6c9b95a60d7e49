"""Finds each document and authority element in an SBNMARC message, and the records inside them."""

import math
import re
from collections.abc import Iterable, Iterator
from xml.etree.ElementTree import Element, SubElement, tostring

from operum.marc.characters.encodings import to_text
from operum.marc.containers.xml_splitting import (
    MARC_ELEMENT,
    PREFIX,
    declared_encoding,
    root_of,
    segments,
    token_for,
)
from operum.marc.errors import UnreadableError
from operum.marc.limits import RECORD_BYTES
from operum.marc.notices import Notices
from operum.marc.raw import Piece
from operum.marc.sbnmarc.elements import (
    TARGETS,
    child,
    data_of,
    links_of,
    target_of,
    tree_of,
    value,
)
from operum.marc.sbnmarc.entries import entry_of, is_work

_RECORDS = rb"(?:Documento|ElementoAut|Cancella|Fonde)"
_TOKEN = token_for(_RECORDS)
_SBNMARC_ELEMENT = re.compile(
    rb"<"
    + PREFIX
    + rb"(?:SBNMarc|idCancella|idPartenza|Dati(?:Documento|TitAccesso|ElementoAut))[\s/>]"
)
_ENVELOPE = re.compile(rb"<" + PREFIX + rb"(SbnOutput|Crea|Modifica|oggettoVariato)\b[^<>]{0,999}>")
_CHANGES_MEANING = re.compile(
    rb"""Modifica>|Modifica\s|tipoOutput\s*=\s*["']00[13]|["']Cancellato"""
)
_NUMBER = re.compile(rb"T001>\s*([^<\s]{1,40})")
_RESULT = re.compile(rb"testoEsito>\s*([^<]{1,200})")
_MOVED_LINK = re.compile(rb"\A<" + PREFIX + rb"Fonde\b.*?spostaID>\s*+[^<]", re.DOTALL)
_UNNAMED = "deletions that come without their record, and were not made"
_MOVES = "requests to move links (Fonde with spostaID), which were not made"
_DOWNWARD = ("463", "464")


def recognises(head: bytes) -> bool:
    element = _SBNMARC_ELEMENT.search(head) if head.lstrip().startswith(b"<") else None
    return bool(element and not MARC_ELEMENT.search(head))


def split(chunks: Iterable[bytes], head: bytes) -> Iterator[Piece | str]:
    root, declared = root_of(head), declared_encoding(head)
    bare = not root or re.fullmatch(PREFIX + _RECORDS, root)
    before = after = b""
    records = deletions = moves = 0
    # This has the size of each record given so far, so that a nested one is not given twice.
    given: dict[str, float] = {}
    for data, opened, closed in segments(chunks, _TOKEN):
        if closed is None and (opened or (records and not bare and b"</" + root not in data)):
            records += 1
            yield Piece(data, True, declared)
        elif _MOVED_LINK.search(data):
            moves += 1
        elif opened or closed:
            records += 1
            deletions -= 1 if b"Cancellato" in before else 0
            yield Piece(before + data + after, False, declared)
            if number := _NUMBER.search(data):
                given[number[1].decode("latin-1")] = math.inf
            if not before and b"Legato" in data and len(data) <= RECORD_BYTES:
                yield from _nested(data, declared, given)
        else:
            # If the envelope changes the meaning of its records, each record gets a copy of it.
            for found in _ENVELOPE.finditer(data):
                deletions += 1 if b"Cancellato" in found[0] else 0
                matters = _CHANGES_MEANING.search(found[0]) and not found[0].endswith(b"/>")
                before = b"<" + found[0][found.start(1) - found.start() :] if matters else b""
                after = b"</%b>" % found[1] if matters else b""
    undone = [
        f"{what}: {count:,}"
        for what, count in ((_UNNAMED, deletions), (_MOVES, moves))
        if count > 0
    ]
    yield from _remarks(undone, records, head)


def _remarks(undone: list[str], records: int, head: bytes) -> Iterator[str]:
    if undone and not records:
        raise UnreadableError(f"it has only {'; and '.join(undone)}")
    yield from undone
    if not records:
        result = _RESULT.search(head)
        words = " ".join(result[1].decode(errors="replace").split()) if result else ""
        reason = f" (SBN's reply: {words})" if words and words.isprintable() else ""
        raise UnreadableError(f"it is an SBNMARC message with no record in it{reason}")


def is_nested(data: bytes) -> bool:
    """Says whether a piece was cut out of another record, and so has no bytes of its own."""
    return data.startswith(tuple(f"<{name}>".encode() for name in TARGETS))


def without_envelope(data: bytes) -> bytes:
    """Returns a piece as it stands in the file."""
    envelope = _ENVELOPE.match(data)
    return data[envelope.end() : data.rindex(b"</")] if envelope else data


def _nested(data: bytes, declared: str, given: dict[str, float]) -> Iterator[Piece]:
    try:
        record = tree_of(to_text(data, declared, None, Notices()), Notices())
    except UnreadableError:
        # Decoding will reject the outer record, and say why.
        return
    for inner in _described_within(record):
        number = value(data_of(inner), "T001")
        size = sum(1 for _ in inner.iter())
        if size > given.get(number, 0):
            given[number] = size
            inner.tail = None
            yield Piece(tostring(inner, "unicode").encode(), False, "utf-8")


def _described_within(record: Element) -> Iterator[Element]:
    """Yields the nested documents and works that are given in full. Only those have a T005."""
    whole = _cited(record)
    for link in links_of(record):
        inner = target_of(link)
        data = data_of(inner)
        entry = entry_of(inner)
        if entry.number and value(data, "T005") and (entry.kind == "document" or is_work(entry)):
            alone = Element(inner.tag)
            alone.extend(inner)
            if link.get("tipoLegame") in _DOWNWARD:
                _link_up(alone, link, whole)
            yield alone
        yield from _described_within(inner)


def _cited(record: Element) -> Element:
    """Returns as much of a document as a link to it needs."""
    cited, data = Element("DocumentoLegato"), data_of(record)
    kept = (one for one in data if one.tag in ("guida", "T001", "T101", "T102", "T200"))
    SubElement(cited, "DatiDocumento", data.attrib).extend(kept)
    cited.extend([one for one in links_of(record) if one.get("tipoLegame") in ("700", "710")][:1])
    return cited


def _link_up(part: Element, down: Element, whole: Element) -> None:
    """Adds the link from a part up to its whole.

    A reply gives each link once, from above, but an export gives it from both ends.
    """
    number = value(data_of(whole), "T001")
    if all(value(child(link, "idArrivo"), "idArrivo") != number for link in links_of(part)):
        up = SubElement(part, "LegameDoc", tipoLegame="461", implied="S")
        up.extend([*(one for one in down if one.tag in ("sequenza", "noteLegame")), whole])
