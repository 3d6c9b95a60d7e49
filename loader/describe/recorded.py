"""Headings and coded data exactly as a record gives them: what the rule books judge."""

from enum import StrEnum

from msgspec import Struct

from operum.headings.parts import Parts, Style


class HeadingUse(StrEnum):
    """What a heading does in its record."""

    MAIN = "main"
    CONTAINED = "contained"
    RELATED = "related"
    SUBJECT = "subject"
    SERIES = "series"
    ESTABLISHED = "established"
    VARIANT = "variant"


class Fact(Struct, frozen=True, array_like=True, gc=False):
    """Something that the record says, for a shape to judge. It is never a verdict."""

    name: str
    """A property of `ontology/headings.ttl`, without its prefix."""
    value: str | int


class SharedHeading(Struct, frozen=True, array_like=True, gc=False):
    """What a heading adds to a node that it has in common with other headings."""

    link: str
    """The property that leads to the node, without its prefix."""
    key: str
    facts: tuple[Fact, ...]


class Heading(Struct, omit_defaults=True):
    field: str
    """The tag, to cite in a finding."""
    use: HeadingUse
    style: Style
    parts: Parts
    subfields: tuple[tuple[str, str], ...]
    """The title's own subfields, untouched; a name before them is left out."""
    indicators: str = "  "
    book: str = ""
    """The rule book that it is under, if any."""
    facts: list[Fact] = []
    """What that book's rules need beyond the parts."""
    shares: list[SharedHeading] = []
    """One for each way in which its book compares it with other headings."""


class FieldFacts(Struct, array_like=True):
    """A field that rules judge by itself, such as a link. Findings cite its tag and value."""

    field: str
    value: str
    facts: list[Fact]
    subfields: tuple[tuple[str, str], ...] = ()


class RecordFacts(Struct, omit_defaults=True):
    """What the rules on a record as a whole look at."""

    book: str
    facts: list[Fact] = []
    title: str = ""
    """What findings on the record quote, where its rules are about what it lacks."""
    judged_fields: list[FieldFacts] = []
