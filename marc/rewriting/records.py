"""Changes one field in a record's bytes.

Real files spell the same text in many ways, so each likely way is tried. A result is accepted only
if the reader gets exactly the wanted record from it, with no new notice.
"""

import re
from collections.abc import Iterator
from contextlib import suppress

from msgspec.structs import replace

from operum.marc.characters.encodings import ENCODINGS
from operum.marc.decoding import DecodeResult, decode
from operum.marc.raw import Container, RawRecord
from operum.marc.record import Dialect, Field, Record
from operum.marc.rewriting.layouts import LAYOUTS, FieldSpan, joined, with_directory, xml_text
from operum.marc.rewriting.spelling import Spelling, spellings
from operum.marc.sbnmarc.facts import TAGS

_MOST_PLACES_TRIED = 40


def rewritten(
    raw: RawRecord, at: int, new: Field, encoding: str | None = None, dialect: Dialect | None = None
) -> bytes | None:
    """Returns the record's bytes with `new` as field number `at`, or None if that is not safe."""
    before = decode(raw, encoding, dialect)
    if before.record is None:
        return None
    fields = before.record.fields
    wanted = Record(before.record.leader, (*fields[:at], new, *fields[at + 1 :]))
    noticed = {notice.rule for notice in before.notices}
    for data in _attempts(raw, before, fields[at], new, encoding):
        after = decode(replace(raw, data=data), encoding, dialect)
        same = after.record and _as_stated(after.record, raw) == _as_stated(wanted, raw)
        if same and noticed.issuperset(one.rule for one in after.notices):
            return data
    return None


def _as_stated(record: Record, raw: RawRecord) -> Record:
    """Removes the copies of headings that the reader adds to a record from SBNMARC."""
    if raw.container is not Container.SBNMARC:
        return record
    fields = (_without_heading(field) if field.tag in TAGS else field for field in record.fields)
    return Record(record.leader, tuple(fields))


def _without_heading(field: Field) -> Field:
    subfields = tuple((code, value) for code, value in field.subfields if code != "h")
    return replace(field, subfields=subfields)


def _attempts(
    raw: RawRecord, before: DecodeResult, old: Field, new: Field, encoding: str | None
) -> Iterator[bytes]:
    ways = [way for name in _encodings(raw, before, encoding) for way in spellings(name, raw.data)]
    places: list[FieldSpan] = []
    with suppress(ValueError, KeyError):
        places = [one for one in LAYOUTS[raw.container].places(raw.data) if one.tag == old.tag]
    for place in places:
        # The way that spells the old field as it stands is the file's own.
        held = raw.data[place.start : place.end]
        for way in sorted(ways, key=lambda way: not _spells(way, old, held)):
            with suppress(ValueError, IndexError):
                yield _spliced(raw, place, old, new, way)
    if raw.container is not Container.ISO2709:
        for way in ways:
            with suppress(ValueError):
                yield from _substituted(raw, old, new, way)


def _encodings(raw: RawRecord, before: DecodeResult, chosen: str | None) -> list[str]:
    """Returns the encodings that the record's bytes may be in, the likeliest first."""
    if not raw.data.isascii():
        with suppress(UnicodeDecodeError):
            raw.data.decode()
            return ["utf-8"]
        named = [chosen or raw.declared_encoding, *(one for one in ENCODINGS if one != "utf-8")]
        return [one for one in named if one and decode(raw, one).record == before.record]
    if chosen or raw.declared_encoding:
        return [chosen or raw.declared_encoding]
    if raw.container is not Container.ISO2709:
        return ["utf-8"]
    # A record that declares another set is not taken to be UTF-8 without a notice.
    return ["utf-8", "iso-5426" if before.dialect is Dialect.UNIMARC else "marc-8"]


def _spells(way: Spelling, field: Field, data: bytes) -> bool:
    try:
        texts = [way.marked(value) for _, value in field.subfields]
        return all(way.encode(text) in data or way.encode(xml_text(text)) in data for text in texts)
    except UnicodeError:
        return False


def _spliced(raw: RawRecord, place: FieldSpan, old: Field, new: Field, way: Spelling) -> bytes:
    layout, data = LAYOUTS[raw.container], raw.data
    if old.subfields:
        head, pieces, tail = layout.cut(data[place.start : place.end])
        kept = (
            dict(zip(old.subfields, pieces, strict=False))
            if len(pieces) == len(old.subfields)
            else {}
        )
        subfields = b"".join(
            kept.get((code, value))
            or way.encode(layout.subfield(pieces[0], code, way.marked(value)))
            for code, value in new.subfields
        )
        field = joined(raw.container, head, subfields, tail, new)
    elif raw.container is Container.ISO2709:
        field = way.encode(new.data)
    else:
        raise ValueError("a control field's text is substituted")
    spliced = data[: place.start] + field + data[place.end :]
    if raw.container is Container.ISO2709:
        return with_directory(data, spliced, place, new.tag)
    return spliced


def _substituted(raw: RawRecord, old: Field, new: Field, way: Spelling) -> Iterator[bytes]:
    """Replaces one changed text wherever it is found.

    This is for a field that has no bytes of its own in the file, as in SBNMARC.
    """
    texts = zip(_texts(old), _texts(new), strict=True)
    [(was, becomes)] = [(before, after) for before, after in texts if before != after]
    start = _common_prefix_length(was, becomes)
    end = _common_prefix_length(was[start:][::-1], becomes[start:][::-1])
    # The second try has only the part that differs, with three characters on each side.
    narrow = slice(max(start - 3, 0), -end + 3 if end > 3 else None)
    for pair in ((was, becomes), (was[narrow], becomes[narrow])):
        marked = [way.marked(text) for text in pair]
        if raw.data.lstrip().startswith(b"<"):
            marked = list(map(xml_text, marked))
        sought, put = map(way.encode, marked)
        for found in list(re.finditer(re.escape(sought), raw.data))[:_MOST_PLACES_TRIED]:
            yield raw.data[: found.start()] + put + raw.data[found.end() :]


def _texts(field: Field) -> list[str]:
    return [value for _, value in field.subfields] or [field.data]


def _common_prefix_length(one: str, other: str) -> int:
    pairs = enumerate(zip(one, other, strict=False))
    return next((at for at, (a, b) in pairs if a != b), min(len(one), len(other)))
