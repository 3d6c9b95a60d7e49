"""Defines the rules on how a record fits into the catalogue, and turns notices into findings.

The rules on how a record was saved are in `operum.marc`.
"""

from operum.marc import READ_RULES, Notice, ReadRule
from operum.store.index.rows import Finding
from operum.store.records.record_store import Origin

NO_NUMBER = ReadRule("READ-40", "warning", "A record has a control number.")
SHARED_NUMBER = ReadRule("READ-41", "warning", "Different records do not share a control number.")
NO_PUBLICATION = ReadRule("READ-42", "warning", "Holdings belong to a record of the catalogue.")
NOT_DESCRIBED = ReadRule("READ-43", "warning", "A record describes something that Operum models.")

RULES = {
    rule.id: rule for rule in (*READ_RULES, NO_NUMBER, SHARED_NUMBER, NO_PUBLICATION, NOT_DESCRIBED)
}


def finding(origin: Origin, notice: Notice) -> Finding:
    return Finding(
        notice.rule,
        RULES[notice.rule].severity,
        origin.file,
        origin.position,
        origin.number,
        notice.field,
        notice.value,
        notice.message,
        source=origin.source,
        kind=origin.kind,
    )
