"""Reads MARC-in-JSON, saved as one object, as an array, or as one object on each line."""

import json
import re
from collections.abc import Iterable, Iterator
from contextlib import suppress
from typing import Any

from operum.marc import notices as rules
from operum.marc.characters.encodings import to_text
from operum.marc.errors import UnreadableError
from operum.marc.limits import RECORD_BYTES
from operum.marc.notices import Notices
from operum.marc.raw import SUBFIELD, Piece, RawFields

# This matches an object with a leader or fields, perhaps after an id. It cannot match inside a
# string, where the quotes would be escaped. Records are therefore found without parsing, and a
# broken record does not spoil the others.
_START = re.compile(
    rb'\{\s*+(?:"[A-Za-z_@][^"]{1,40}"\s*+:\s*+(?:"[^"]{0,200}"|[\w.-]{1,40}'
    rb'|\{\s*+"\$\w{1,20}"[^{}]{1,80}\})\s*+,\s*+){0,8}?'
    rb'"(?:leader"\s*+:|fields"\s*+:\s*+\[\s*+\{\s*+"\w{3}")'
)
_LONGEST_START = 4000
_DECODER = json.JSONDecoder(strict=False, parse_int=str, parse_float=str)
_DELIMITERS = {0x1E: 0x7F, 0x1F: 0x7F}


def recognises(head: bytes) -> bool:
    return bool(re.match(rb"\s*(?:\[\s*)*(?:\{|\]\s*$)", head) or _START.search(head[:500]))


def split(chunks: Iterable[bytes], head: bytes) -> Iterator[Piece]:
    buffer = bytearray()
    started = False
    at = 0
    for chunk in chunks:
        buffer += chunk
        while start := _START.search(buffer, at):
            cut, at = start.start(), start.end() - start.start()
            if started:
                yield from _separated(bytes(buffer[:cut]).rstrip(b", \t\r\n"))
            del buffer[:cut]
            started = True
        at = max(at, len(buffer) - _LONGEST_START)
        if at > RECORD_BYTES + 1:
            del buffer[RECORD_BYTES + 1 : at]
            at = RECORD_BYTES + 1
    if not started:
        raise UnreadableError('it is not MARC-in-JSON: no object has a "leader" and "fields"')
    yield from _last(bytes(buffer), in_array=head.lstrip().startswith(b"["))


def _separated(data: bytes) -> Iterator[Piece]:
    """Separates a record with a damaged beginning from the one before, so that it is counted."""
    if data.count(b'"fields"') > 1:
        with suppress(json.JSONDecodeError, RecursionError):
            _, end = _DECODER.raw_decode(data.decode("latin-1"))
            yield Piece(data[:end])
            data = data[end:].lstrip(b", \t\r\n")
    if data:
        yield Piece(data)


def _last(data: bytes, in_array: bool) -> Iterator[Piece]:
    try:
        _, end = _DECODER.raw_decode(data.decode("latin-1"))
    except json.JSONDecodeError as error:
        bare = data.rstrip()
        closed = bare.endswith((b"}", b"]")) and not error.msg.startswith("Unterminated")
        ran_out = error.pos >= len(bare) or not closed
        yield Piece(data, cut_off=ran_out)
    except RecursionError:
        yield Piece(data)
    else:
        yield Piece(data[:end])
        rest = data[end:]
        if b'"fields"' in rest:
            yield Piece(rest.lstrip(b", \t\r\n"))
        elif rest.count(b"{") > rest.count(b"}") or (in_array and b"]" not in rest):
            yield Piece(rest, cut_off=True)


def parse(data: bytes, encoding: str | None, notices: Notices) -> RawFields:
    text = to_text(data, "", encoding, notices)
    try:
        record, _ = _DECODER.raw_decode(text)
    except json.JSONDecodeError as error:
        raise UnreadableError(
            f"Its JSON is malformed in line {error.lineno} of the record."
        ) from None
    except RecursionError:
        raise UnreadableError("Its JSON is nested too deep.") from None
    if not isinstance(record, dict):
        raise UnreadableError("It is not a JSON object.")
    raw_fields = RawFields(_text(record.get("leader")), [], [])
    for tag, content in _members(record.get("fields")):
        raw_fields.tags.append(tag)
        if not isinstance(content, dict):
            raw_fields.texts.append(_text(content))
            continue
        parts = [(_text(content.get(key)) or " ")[0] for key in ("ind1", "ind2")]
        for code, value in _members(content.get("subfields", [])):
            if len(code) != 1:
                notices.add(rules.SYNTAX, "A subfield's code is not one character.", tag[:3])
            parts.append(SUBFIELD + (_text(code)[:1] or "?") + _text(value))
        raw_fields.texts.append("".join(parts))
    return raw_fields


def _members(entries: Any) -> list[tuple[str, Any]]:
    if not isinstance(entries, list) or not all(isinstance(entry, dict) for entry in entries):
        raise UnreadableError("Its fields and subfields are not lists of objects.")
    return [member for entry in entries for member in entry.items()]


def _text(value: Any) -> str:
    if value is None:
        return ""
    if not isinstance(value, str):
        raise UnreadableError("It has a value that is not text.")
    return value if value.isprintable() else value.translate(_DELIMITERS)
