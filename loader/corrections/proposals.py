"""Finds the field that a finding is about, and proposes the corrected field."""

from collections.abc import Iterator

from operum.loader.corrections import corrections
from operum.marc import Field, Record

Subfields = tuple[tuple[str, str], ...]


def cited_fields(record: Record, tag: str, subfields: Subfields) -> list[int]:
    """Returns the places of the fields with this tag and these subfields, the closest fit first."""
    fitting = [
        at
        for at, field in enumerate(record.fields)
        if field.tag == tag[:3] and _holds(field, subfields)
    ]
    if not subfields:
        return fitting
    return sorted(fitting, key=lambda at: len(record.fields[at].subfields))


def _holds(field: Field, subfields: Subfields) -> bool:
    """The subfields must be in this order, but others may stand between them."""
    # Each search goes on from the place where the last one ended.
    rest = iter(field.subfields)
    return all(one in rest for one in subfields)


def proposals(
    rule: str, record: Record, tag: str, subfields: Subfields
) -> Iterator[tuple[int, Field]]:
    """Yields the place of each cited field that the rule can correct, and the corrected field."""
    correction = corrections().get(rule)
    if correction is None:
        return
    places = cited_fields(record, tag, subfields)
    if subfields:
        places = places[:1]
    for at in places:
        mended = correction.mend(record.fields[at], record)
        if mended and mended != record.fields[at]:
            yield at, mended
