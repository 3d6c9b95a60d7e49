"""Puts each finding on a record beside the field that it is about."""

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
    """These findings are about a missing field, or about the whole record."""


def mark_record(record: Record | None, findings: list[Finding]) -> MarkedRecord:
    if record is None:
        return MarkedRecord([], findings)
    # The leader is cited like a field.
    record = Record(record.leader, (Field(LEADER, data=record.leader), *record.fields))
    by_field: dict[int | None, list[Finding]] = defaultdict(list)
    for finding in findings:
        by_field[_field_index(record, finding)].append(finding)
    lines = [MarkedField(field, by_field.get(at, [])) for at, field in enumerate(record.fields)]
    return MarkedRecord(lines, by_field[None])


def _field_index(record: Record, finding: Finding) -> int | None:
    from operum.loader.check import cited_fields

    subfields = _SUBFIELDS.decode(finding.subfields or "[]")
    indexes = cited_fields(record, finding.field, subfields)
    if subfields and indexes:
        return indexes[0]
    indexes = indexes or cited_fields(record, finding.field, ())
    if len(indexes) > 1:
        # It is better to mark no field than to mark the wrong one of several.
        indexes = [at for at in indexes if _contains(record.fields[at], finding.value)]
    return indexes[0] if indexes else None


def _contains(field: Field, value: str) -> bool:
    """Compares only letters and digits, because a quoted value may lack the field's punctuation."""
    wanted = _letters(value)
    texts = ("".join(text for _, text in field.subfields), "".join(map("".join, field.subfields)))
    return bool(wanted) and any(wanted in _letters(text) for text in (field.data, *texts))


def _letters(text: str) -> str:
    return "".join(filter(str.isalnum, text))


def anchor(finding: Finding) -> str:
    """Returns an HTML id for a finding. It stays the same after a load, so links keep working."""
    identity = msgspec.json.encode((finding.field, finding.value, finding.subfields, finding.node))
    return blake2b(identity + finding.rule.encode(), digest_size=5).hexdigest()
