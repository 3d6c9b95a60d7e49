"""Reads the $9 by which Koha links a heading to its authority record.

Other systems use $9 for other things, so it is read only in a record that Koha exported.
"""

import re

from operum.marc import Field, Record

_HEADING = re.compile(r"[167](?:00|10|11)|6(?:48|5[015])")
_AUTHORITY_NUMBER = re.compile(r"[1-9][0-9]*")


def with_standard_links(record: Record) -> list[Field]:
    """Returns the record's fields. In a record from Koha, a heading's $9 is added as a last $0."""
    # Koha keeps its two numbers for the record in 999 $c and $d.
    if not any(one.get("c").isdecimal() and one.get("d").isdecimal() for one in record.all("999")):
        return list(record.fields)
    return [_linked(field) if _HEADING.fullmatch(field.tag) else field for field in record.fields]


def _linked(field: Field) -> Field:
    number = field.get("9").strip()
    # Koha may link a name and title to the record of the name alone.
    if not _AUTHORITY_NUMBER.fullmatch(number) or field.get("t"):
        return field
    return Field(field.tag, field.indicators, (*field.subfields, ("0", number)))
