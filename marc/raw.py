"""Defines the values that pass from splitting a file to decoding its records."""

from enum import StrEnum

from msgspec import Struct

# Every container's fields are brought to the form that ISO 2709 gives them.
SUBFIELD = "\x1f"
FIELD_END = "\x1e"


class Container(StrEnum):
    ISO2709 = "iso2709"
    XML = "xml"
    JSON = "json"
    MNEMONIC = "mrk"
    ALEPH = "aleph"
    SBNMARC = "sbnmarc"


class RawRecord(Struct, frozen=True, array_like=True, gc=False):
    """Holds one record's bytes as they came, except that UTF-16 has become UTF-8.

    A record that SBNMARC nests in another is cut out of it, and written anew.
    `cut_off` marks the piece, perhaps empty, at which a file breaks off. It is always rejected.
    `deleted` is what an OAI-PMH header says of the record that follows it.
    """

    file: str
    position: int
    container: Container
    data: bytes
    cut_off: bool = False
    declared_encoding: str = ""
    deleted: bool = False


class Remark(Struct, frozen=True, gc=False):
    """Reports something that was passed over because it is not a record."""

    file: str
    message: str


class Piece(Struct, frozen=True, gc=False):
    """Holds the bytes that a container's `split` finds, before they get a file and a position."""

    data: bytes
    cut_off: bool = False
    declared_encoding: str = ""
    deleted: bool = False


class RawFields(Struct, gc=False):
    """Holds a record's fields as its container gave them, before they are checked.

    Each text is a field's indicators and subfields, or the data of a control field.
    """

    leader: str
    tags: list[str]
    texts: list[str]
