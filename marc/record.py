"""Defines a MARC record of any dialect, and its fields."""

from enum import StrEnum

from msgspec import Struct

# The reader turns every spelling of the non-sort marks into this pair.
NON_SORT_BEGIN = "\x98"
NON_SORT_END = "\x9c"


class Dialect(StrEnum):
    MARC21 = "marc21"
    RISM = "rism"
    UNIMARC = "unimarc"


class Kind(StrEnum):
    BIBLIOGRAPHIC = "bibliographic"
    AUTHORITY = "authority"
    HOLDINGS = "holdings"


class Field(Struct, frozen=True, array_like=True, gc=False):
    """A data field has two indicators and subfields; a control field has only `data`."""

    tag: str
    indicators: str = "  "
    subfields: tuple[tuple[str, str], ...] = ()
    data: str = ""

    def get(self, code: str) -> str:
        """Returns the first subfield with this code, or an empty string."""
        for found, value in self.subfields:
            if found == code:
                return value
        return ""

    def all(self, codes: str) -> list[str]:
        """Returns every subfield that has one of these codes, in the field's order."""
        return [value for code, value in self.subfields if code in codes]


class Record(Struct, frozen=True, array_like=True, gc=False):
    """The leader always has 24 characters, and all text is in NFC."""

    leader: str
    fields: tuple[Field, ...]

    def get(self, tag: str) -> Field | None:
        """Returns the first field with this tag, or None."""
        for field in self.fields:
            if field.tag == tag:
                return field
        return None

    def all(self, *tags: str) -> list[Field]:
        """Returns every field that has one of these tags, in the record's order."""
        return [field for field in self.fields if field.tag in tags]

    def control(self, tag: str) -> str:
        """Returns the data of a control field, or an empty string."""
        field = self.get(tag)
        return field.data if field else ""

    def value(self, tag: str, code: str) -> str:
        """Returns the first such subfield of the first such field, or an empty string."""
        field = self.get(tag)
        return field.get(code) if field else ""
