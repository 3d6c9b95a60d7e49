"""What is gathered for an entity before it is written."""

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
from operum.store.index.rows import Placing, PublicRecord
from operum.store.records.record_store import Origin

RECORD = "record/"
"""What the path of a source record begins with; its key follows."""


class Rank(IntEnum):
    """Whose wording is preferred, best first."""

    AUTHORITY = 0
    OWN_HEADING = 1
    CITED_HEADING = 2
    TRANSCRIBED = 3


class GivenHeading(Struct, array_like=True):
    heading: Heading
    work: str
    author: str
    """Paths; the author's is empty if the heading stands under no name."""


class Account(Struct, array_like=True):
    """The record itself, for the entity that it describes."""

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
    record: str
    """Its key, which settles ties and finds its origin again."""
    rank: Rank
    entity: Agent | Subject | Work | Manifestation | Item
    """For an expression, the work that holds it."""
    account: Account | None = None
    edition: Edition | None = None


class Served(Struct, array_like=True):
    """A source record as it is served. Records go through the buckets as entities do."""

    public: PublicRecord
    placings: list[Placing]


class Dossier(Struct, array_like=True):
    path: str
    mentions: list[Mention] = []
    links: list[str] = []
    """The predicate and object of each triple that leads to another entity."""
    served: Served | None = None

    def __bool__(self) -> bool:
        return bool(self.mentions or self.links or self.served)

    def changed(self, added: "Dossier | None", removed: "Dossier | None") -> "Dossier":
        """`removed` is just what some records had added before."""
        mentions, links, served = self.mentions, self.links, self.served
        if removed is not None:
            records = {mention.record for mention in removed.mentions}
            mentions = [mention for mention in mentions if mention.record not in records]
            links, served = list((Counter(links) - Counter(removed.links)).elements()), None
        if added is None:
            return Dossier(self.path, mentions, links, served)
        return Dossier(self.path, mentions + added.mentions, links + added.links, added.served)
