"""The rows of a snapshot's index: what is looked up by key or in order."""

from msgspec import Struct


class IndexRow(Struct, frozen=True, gc=False):
    pass


def access_point(author: str, title: str) -> str:
    if not author:
        return title
    return f"{author} {title}" if author[-1] in ".-" else f"{author}. {title}"


class Entry(IndexRow, frozen=True):
    """An entity, as a list shows it."""

    path: str
    """Its address after the base URL, such as `work/0123456789abcdef`."""
    label: str
    byline: str = ""
    """A work's creator."""
    filing: str = ""
    size: int = 0
    """How many manifestations a work has; how many mentions an agent, subject or place has."""

    @property
    def heading(self) -> str:
        return access_point(self.byline, self.label)


class PublicRecord(IndexRow, frozen=True):
    source: str
    kind: str
    number: str
    dialect: str
    path: str
    """The entity that it describes."""
    record: bytes
    """As JSON, without its private fields."""
    works: str
    """The paths of its works, the main one first, parted by spaces."""


class Retired(IndexRow, frozen=True):
    path: str
    successor: str
    """Empty if the entity is gone."""


class Placing(IndexRow, frozen=True):
    """Where a bibliographic record went, for one of its works."""

    source: str
    record: str
    manifestation: str
    expression: str
    work: str
    reason: str
    place: int = 0
    """Among the record's works."""


class NearMiss(IndexRow, frozen=True):
    """Two works, or two agents, that were kept apart but may be one."""

    kind: str
    first: str
    second: str
    reason: str


class Finding(IndexRow, frozen=True):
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
    """As JSON: those that tell the field from others with its tag."""

    @property
    def order(self) -> tuple[str, int, str, str, str]:
        return self.file, self.position, self.rule, self.field, self.value

    @property
    def where(self) -> str:
        number = f" ({self.record})" if self.record else ""
        return f"{self.file}, record {self.position:,}{number}" if self.file else self.node


class Searched(IndexRow, frozen=True):
    """What an entity is found by. Texts are search tokens; the long ones are last, so that
    ranking need not read them."""

    row: int
    path: str
    size: int
    heading: str
    creator: str
    facets: str
    forms: str
    """As JSON: its whole titles or names, and its numbers."""
    titles: str
    """Or the names of an agent, subject or place. A bar follows each."""
    worded: str
    """As JSON: the same as they are written."""
    other: str
