"""Defines the rows of a snapshot's index, with one class for each table."""

from typing import ClassVar

from msgspec import Struct


class IndexRow(Struct, frozen=True, gc=False):
    table: ClassVar[str]
    """The name of the SQL table. It must not change, because released snapshots have it."""


def access_point(author: str, title: str) -> str:
    if not author:
        return title
    return f"{author} {title}" if author[-1] in ".-" else f"{author}. {title}"


class Entry(IndexRow, frozen=True):
    """Holds what a list shows of an entity."""

    table = "Entry"

    path: str
    """The entity's address after the base URL, such as `work/0123456789abcdef`."""
    label: str
    byline: str = ""
    """A work's creator."""
    filing: str = ""
    size: int = 0
    """For a work this counts manifestations. For an agent, subject or place it counts mentions."""

    @property
    def heading(self) -> str:
        return access_point(self.byline, self.label)


class PublicRecord(IndexRow, frozen=True):
    table = "PublicRecord"

    source: str
    kind: str
    number: str
    dialect: str
    path: str
    """The path of the entity that the record describes."""
    record: bytes
    """The record as JSON, without its private fields."""
    works: str
    """The paths of the record's works, separated by spaces. The main work is first."""


class RetiredAddress(IndexRow, frozen=True):
    """Holds an address that is no longer in use, and the address that has taken its place."""

    table = "Retired"

    path: str
    successor: str
    """This is empty if the entity is gone."""


class RecordWorkRow(IndexRow, frozen=True):
    """Says which manifestation, expression and work a bibliographic record belongs to.

    A record has one of these for each of its works.
    """

    table = "Placing"

    source: str
    record: str
    manifestation: str
    expression: str
    work: str
    reason: str
    place: int = 0
    """The position of this work among the record's works."""


class NearMiss(IndexRow, frozen=True):
    """Names two works, or two agents, that were kept apart but may be one."""

    table = "NearMiss"

    kind: str
    first: str
    second: str
    reason: str


class Finding(IndexRow, frozen=True):
    table = "Finding"

    rule: str
    severity: str
    file: str
    position: int
    record: str
    field: str
    value: str
    message: str
    fix: str = ""
    node: str = ""
    """The IRI that a shape was checking."""
    source: str = ""
    kind: str = ""
    subfields: str = ""
    """The subfields, as JSON, that tell this field from others with the same tag."""

    @property
    def order(self) -> tuple[str, int, str, str, str]:
        return self.file, self.position, self.rule, self.field, self.value

    @property
    def where(self) -> str:
        number = f" ({self.record})" if self.record else ""
        return f"{self.file}, record {self.position:,}{number}" if self.file else self.node


class SearchRow(IndexRow, frozen=True):
    """Holds what a search finds an entity by.

    The texts are search tokens. The long ones come last, so that ranking need not read them.
    """

    table = "Searched"

    row: int
    path: str
    size: int
    heading: str
    creator: str
    facets: str
    forms: str
    """The entity's whole titles or names, and its numbers, as JSON."""
    titles: str
    """A work's titles, or the names of an agent, subject or place. A bar follows each."""
    worded: str
    """The same titles or names as they are written, as JSON."""
    other: str
