"""A record's fields, with each finding beside the field that it is about."""

from collections import defaultdict
from hashlib import blake2b

import msgspec
from msgspec import Struct

from operum.marc import Field, Record
from operum.store.index.rows import Finding

_SUBFIELDS = msgspec.json.Decoder(tuple[tuple[str, str], ...])
LEADER = "LDR"


class MarkedField(Struct, frozen=True):
    field: Field
    findings: list[Finding]


class MarkedRecord(Struct, frozen=True):
    lines: list[MarkedField]
    others: list[Finding]
    """On a field that is missing, or on the whole record."""


def mark_record(record: Record | None, findings: list[Finding]) -> MarkedRecord:
    if record is None:
        return MarkedRecord([], findings)
    # The leader is cited like a field.
    record = Record(record.leader, (Field(LEADER, data=record.leader), *record.fields))
    placed: dict[int | None, list[Finding]] = defaultdict(list)
    for finding in findings:
        placed[_place(record, finding)].append(finding)
    lines = [MarkedField(field, placed.get(at, [])) for at, field in enumerate(record.fields)]
    return MarkedRecord(lines, placed[None])


def _place(record: Record, finding: Finding) -> int | None:
    from operum.loader.check import cited_fields

    subfields = _SUBFIELDS.decode(finding.subfields or "[]")
    places = cited_fields(record, finding.field, subfields)
    if subfields and places:
        return places[0]
    places = places or cited_fields(record, finding.field, ())
    if len(places) > 1:
        # To mark the wrong one of several would be worse than to mark none.
        places = [at for at in places if _quotes(record.fields[at], finding.value)]
    return places[0] if places else None


def _quotes(field: Field, value: str) -> bool:
    """Letters and figures only, since a quotation may lack the field's marks."""
    wanted = _letters(value)
    texts = ("".join(text for _, text in field.subfields), "".join(map("".join, field.subfields)))
    return bool(wanted) and any(wanted in _letters(text) for text in (field.data, *texts))


def _letters(text: str) -> str:
    return "".join(filter(str.isalnum, text))


def anchor(finding: Finding) -> str:
    """The same after a new load, so that a link to a finding can be kept."""
    said = msgspec.json.encode((finding.field, finding.value, finding.subfields, finding.node))
    return blake2b(said + finding.rule.encode(), digest_size=5).hexdigest()
