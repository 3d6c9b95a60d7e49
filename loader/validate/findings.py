"""Turns the results of the shapes into findings that a cataloguer can act on."""

import msgspec

from operum.loader.corrections import corrections
from operum.loader.corrections.proposals import Subfields, proposals
from operum.loader.describe.punctuation import plain
from operum.loader.emit.writers.nodes import NodeOrigin
from operum.loader.validate.batches import ShapeFailure
from operum.loader.validate.rules_in_force import RulesInForce
from operum.marc import Kind, Privacy, Record, field_line
from operum.store.index.rows import Finding
from operum.store.records.record_store import Origin, RecordStore, SourceRecord

_NO_RECORD = Origin("", Kind.BIBLIOGRAPHIC, "", "", 0)
_NO_NODE_ORIGIN = NodeOrigin(_NO_RECORD.key)
_CODED = ("100", "116")
_RECORD = msgspec.json.Decoder(Record)


class FindingBuilder:
    def __init__(self, in_force: RulesInForce, record_store: RecordStore, privacy: Privacy) -> None:
        self._rules, self._record_store, self._privacy = in_force.rules, record_store, privacy

    def finding(self, failure: ShapeFailure) -> Finding:
        result, node_origin = failure.result, failure.node_origin or _NO_NODE_ORIGIN
        source, kind, number = node_origin.record.split("/", 2)
        stored = next(iter(self._record_store.find([(source, kind, number)])), None)
        origin = stored.origin if stored else _NO_RECORD
        field = node_origin.field or self._rules[result.rule].field
        subfields = node_origin.subfields
        value = node_origin.value or failure.value
        needs_record = not value or result.rule in corrections()
        record = self._public(stored) if stored and needs_record else None
        return Finding(
            result.rule,
            result.severity,
            origin.file,
            origin.position,
            origin.number,
            field,
            value or (_quoted(record, field) if record else ""),
            result.message,
            _fix(result.rule, record, field, subfields, value) if record else "",
            result.focus,
            origin.source,
            origin.kind,
            msgspec.json.encode(subfields).decode() if subfields else "",
        )

    def _public(self, stored: SourceRecord) -> Record | None:
        """Findings are served, so they quote and propose only what is public."""
        whole = _RECORD.decode(stored.record)
        return self._privacy.public(whole, stored.dialect, stored.origin.kind)


def _quoted(record: Record, tag: str) -> str:
    """Quotes a whole field, for a rule that compares several facts and blames no single value.

    If the field is missing, the record's title is quoted, to show which record is meant.
    """
    field = record.get(tag[:3])
    if field is None:
        return plain(record.value("245", "a") or record.value("200", "a"))
    # In coded data every blank counts.
    shown = str if field.tag in _CODED else plain
    return field.data or " ".join(f"${code} {shown(text)}" for code, text in field.subfields)


def _fix(rule: str, record: Record, tag: str, subfields: Subfields, value: str) -> str:
    proposed = list(proposals(rule, record, tag, subfields))
    quoting = [
        (at, mended)
        for at, mended in proposed
        if any(value in text for _, text in record.fields[at].subfields)
    ]
    return next((field_line(mended) for _, mended in quoting or proposed), "")
