"""Reads Aleph sequential, where each line has a record's system number and one field."""

import re
from collections.abc import Iterable, Iterator

from operum.marc import notices as rules
from operum.marc.characters.encodings import to_text
from operum.marc.containers.lines import LINE_END, lines
from operum.marc.limits import RECORD_BYTES
from operum.marc.notices import Notices
from operum.marc.raw import SUBFIELD, Piece, RawFields

_FIELD_LINE = re.compile(rb"(?:\xef\xbb\xbf|\s)*+(\d{9})\W{1,2}(\w{3}).{2,5}?\W[A-Z](?:\W|$)")
_FIELD = re.compile(r"[\s\ufeff]*([0-9]{9})\s(\w{3})(..)\s[A-Z](?:\s|$)(.*)", re.DOTALL)
# The format has no end mark, so a file is known to be cut off only if its last line has no text.
_FRAGMENT = re.compile(rb"\d{1,9}|\d{9} (?:[ -~]{0,8}|LDR   L [ -~]{0,19})")
# A value may end in a dollar sign, so the delimiter is the last two of a run.
_DELIMITER = re.compile(r"\$\$(?!\$)")


def recognises(head: bytes) -> bool:
    first = [line for line in head.splitlines() if line.strip()[:1] not in (b"", b"#")][:3]
    return any(map(_FIELD_LINE.match, first))


def split(chunks: Iterable[bytes]) -> Iterator[Piece | str]:
    record, between = bytearray(), bytearray()
    line = number = b""
    has_leader = False
    for line in lines(chunks):
        if line.strip(b" \t\r\n\x00\x1a")[:1] in (b"", b"#"):
            if record and len(between) <= RECORD_BYTES:
                between += line
            continue
        if field := _FIELD_LINE.match(line):
            leader = field[2] == b"LDR"
            # Files made for import give every record the same number.
            if field[1] != number or (has_leader and (leader or field[2] == b"FMT")):
                yield from _piece(record, number)
                record.clear()
                number, has_leader = field[1], False
            has_leader |= leader
        if len(record) <= RECORD_BYTES:
            record += between + line if between and record else line
        between.clear()
    if number and _FRAGMENT.fullmatch(line):
        yield Piece(bytes(record), cut_off=True)
    else:
        yield from _piece(record, number)


def _piece(record: bytearray, number: bytes) -> Iterator[Piece | str]:
    if number:
        yield Piece(bytes(record))
    elif record:
        yield "text that is part of no record was passed over"


def parse(data: bytes, encoding: str | None, notices: Notices) -> RawFields:
    raw_fields = RawFields("", [], [])
    number = ""
    for line in LINE_END.split(to_text(data, "", encoding, notices).replace("\x1e", "\x7f")):
        field = _FIELD.match(line)
        if not field:
            if line.strip(" \t\x00\x1a")[:1] not in ("", "#"):
                notices.add(rules.SYNTAX, "A line with no system number and tag was left out.")
            continue
        number, tag, indicators, text = field.groups()
        indicators = indicators.replace("\xa0", " ")
        if tag == "LDR":
            raw_fields.leader = text.replace("^", " ")
            continue
        raw_fields.tags.append(tag)
        if text.startswith("$$") or (tag.isdigit() and tag >= "010"):
            raw_fields.texts.append(indicators + _DELIMITER.sub(SUBFIELD, text))
        else:
            raw_fields.texts.append(text.replace("^", " "))
    if "001" not in raw_fields.tags and number.strip("0"):
        raw_fields.tags.insert(0, "001")
        raw_fields.texts.insert(0, number)
    return raw_fields
