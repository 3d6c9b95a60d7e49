"""Defines what the rule books judge: headings and coded data, exactly as a record gives them."""

from enum import StrEnum

from msgspec import Struct

from operum.headings.parts import Parts, Style


class BookChoice(Struct, frozen=True):
    """Tells a rule book which books apply to the record that it is given."""

    books: frozenset[str]
    named: bool
    """It is true if the library named the books, and false if they were chosen under `auto`."""


class HeadingUse(StrEnum):
    """Says what a heading does in its record."""

    MAIN = "main"
    CONTAINED = "contained"
    RELATED = "related"
    SUBJECT = "subject"
    SERIES = "series"
    ESTABLISHED = "established"
    VARIANT = "variant"


class Fact(Struct, frozen=True, array_like=True, gc=False):
    """A fact is something that the record says, for a shape to judge. It is never a verdict."""

    name: str
    """This is a property of `ontology/headings.ttl` or `ontology/books/`, without its prefix."""
    value: str | int


class SharedHeading(Struct, frozen=True, array_like=True, gc=False):
    """Holds what a heading adds to a node that it has in common with other headings."""

    link: str
    """This property, which is given without its prefix, leads to the node."""
    key: str
    facts: tuple[Fact, ...]


class Heading(Struct, omit_defaults=True):
    field: str
    """A finding cites this tag."""
    use: HeadingUse
    style: Style
    parts: Parts
    subfields: tuple[tuple[str, str], ...]
    """These are the title's own subfields, unchanged. A name before them is left out."""
    indicators: str = "  "
    book: str = ""
    """This is the id of the rule book that the heading is under, if there is one."""
    facts: list[Fact] = []
    """That book reads these facts, beyond the parts."""
    shares: list[SharedHeading] = []
    """There is one for each way in which the book compares the heading with others."""


class FieldFacts(Struct, array_like=True):
    """Holds a field that rules judge by itself, such as a link. Findings cite its tag and value."""

    field: str
    value: str
    facts: list[Fact]
    subfields: tuple[tuple[str, str], ...] = ()


class RecordFacts(Struct, omit_defaults=True):
    """Holds the facts for the rules that judge a record as a whole."""

    book: str
    facts: list[Fact] = []
    title: str = ""
    """A finding quotes this title when it is about something that the record lacks."""
    judged_fields: list[FieldFacts] = []
