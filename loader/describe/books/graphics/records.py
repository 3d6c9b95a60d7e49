"""Gathers the facts that the rules for graphics look at in one record."""

from operum.loader.describe.books.graphics import areas, codes, links
from operum.loader.describe.recorded import Fact, RecordFacts
from operum.marc import Record
from operum.marc.sbnmarc.facts import Completeness, sbn_facts

BOOK = "sbn-graphics"


def facts(record: Record) -> RecordFacts | None:
    """None for a record that its message gives only in brief: what it lacks is no fault."""
    sbn = sbn_facts(record)
    if sbn and sbn.extent == Completeness.BRIEF:
        return None
    nature = codes.nature(record, sbn)
    fields = [*areas.fields(record), *links.fields(record, sbn, nature)]
    said = codes.stated(
        (
            *codes.facts(record, sbn, nature),
            *areas.facts(record, starred=sbn is not None),
            *links.places(record),
            *((one.name, one.value) for field in fields for one in field.facts if _in_sum(one)),
        )
    )
    return RecordFacts(BOOK, said, judged_fields=fields)


def name_facts(record: Record) -> RecordFacts | None:
    """Of a name's own record, the book looks only at its links to other names."""
    sbn = sbn_facts(record)
    references = list(links.references(sbn.entry, sbn.links)) if sbn else []
    return RecordFacts(BOOK, judged_fields=references) if references else None


def _in_sum(fact: Fact) -> bool:
    """Other rules count these, or ask whether the record has any."""
    return fact.name in ("titleLink", "generalNote") or fact.name.endswith("Responsibility")
