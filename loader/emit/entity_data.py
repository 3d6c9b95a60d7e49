"""Defines the data that is gathered for an entity before it is written."""

from collections import Counter
from enum import IntEnum

from msgspec import Struct

from operum.loader.describe.description import (
    Agent,
    Item,
    Manifestation,
    Provenance,
    Subject,
    Work,
)
from operum.loader.describe.recorded import Heading, RecordFacts
from operum.loader.describe.values import Title
from operum.store.index.rows import PublicRecord, RecordWorkRow
from operum.store.records.record_store import Origin

RECORD = "record/"
"""The path of a source record is this prefix and the record's key."""


class Rank(IntEnum):
    """Says whose wording is preferred. The best comes first."""

    AUTHORITY = 0
    OWN_HEADING = 1
    CITED_HEADING = 2
    TRANSCRIBED = 3


class GivenHeading(Struct, array_like=True):
    heading: Heading
    work: str
    """The path of the work that the heading names."""
    author: str
    """The author's path. It is empty if the heading is not entered under a name."""


class RecordMetadata(Struct, array_like=True):
    """What is published about a record itself, as part of the entity that it describes."""

    origin: Origin
    provenance: Provenance
    headings: list[GivenHeading]
    facts: RecordFacts | None


class Edition(Struct, array_like=True):
    """What a work or expression takes from a manifestation that embodies it."""

    path: str
    title: Title | None
    """The title proper, if the manifestation holds this work alone."""
    issuance: str
    titles: list[str] = []
    other: list[str] = []


class Mention(Struct, array_like=True):
    """What one record says of one entity."""

    record: str
    """The record's key. It settles ties, and leads a finding back to the record."""
    rank: Rank
    entity: Agent | Subject | Work | Manifestation | Item
    """The entity as the record describes it. For an expression, this is its work."""
    metadata: RecordMetadata | None = None
    edition: Edition | None = None


class RecordRows(Struct, array_like=True):
    """The index rows of a source record. Records go through the buckets as entities do."""

    public: PublicRecord
    placings: list[RecordWorkRow]


class EntityData(Struct, array_like=True):
    """All that the records say of one entity."""

    path: str
    mentions: list[Mention] = []
    links: list[str] = []
    """The predicate and object of each triple that leads to another entity."""
    record_rows: RecordRows | None = None

    def __bool__(self) -> bool:
        return bool(self.mentions or self.links or self.record_rows)

    def changed(self, added: "EntityData | None", removed: "EntityData | None") -> "EntityData":
        """Returns the data after an update. `removed` must be exactly what was once added."""
        mentions, links, record_rows = self.mentions, self.links, self.record_rows
        if removed is not None:
            records = {mention.record for mention in removed.mentions}
            mentions = [mention for mention in mentions if mention.record not in records]
            links, record_rows = list((Counter(links) - Counter(removed.links)).elements()), None
        if added is None:
            return EntityData(self.path, mentions, links, record_rows)
        return EntityData(
            self.path, mentions + added.mentions, links + added.links, added.record_rows
        )
