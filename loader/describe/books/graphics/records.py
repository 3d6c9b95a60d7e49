"""Gathers the facts that the rules for graphics look at in one record."""

from operum.loader.describe.books.graphics import areas, codes, links
from operum.loader.describe.recorded import FieldFacts, RecordFacts
from operum.marc import Record
from operum.marc.sbnmarc.facts import Completeness, sbn_facts

BOOK = "sbn-graphics"


def facts(record: Record) -> RecordFacts | None:
    """Returns None for a record that SBNMARC gives only in brief, which is not under this book."""
    sbn = sbn_facts(record)
    if sbn and sbn.extent == Completeness.BRIEF:
        return None
    nature = codes.nature(record, sbn)
    fields = [*areas.fields(record), *links.fields(record, sbn, nature), codes.date_field(record)]
    values = codes.as_facts(
        (
            *codes.facts(record, sbn, nature),
            *areas.facts(record, keeps_asterisk=sbn is not None),
            *links.places(record),
            *_repeated_on_the_record(fields),
        )
    )
    return RecordFacts(BOOK, values, judged_fields=fields)


def name_facts(record: Record) -> RecordFacts | None:
    """In a name's own record, the book looks only at the links to other names."""
    sbn = sbn_facts(record)
    references = list(links.references(sbn.entry, sbn.links)) if sbn else []
    return RecordFacts(BOOK, judged_fields=references) if references else None


def _repeated_on_the_record(fields: list[FieldFacts]) -> codes.Values:
    """Yields the links and notes again, so that a rule on the whole record can count them."""
    for field in fields:
        for fact in field.facts:
            if fact.name in ("titleLink", "generalNote") or fact.name.endswith("Responsibility"):
                yield fact.name, fact.value
