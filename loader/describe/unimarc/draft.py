"""Holds what the rows of a UNIMARC mapping remember while they read one record."""

from operum.loader.describe.description import (
    Agent,
    Contribution,
    Entity,
    Item,
    Resource,
    Work,
)
from operum.loader.describe.mapping import Draft, PublicationDraft
from operum.loader.describe.unimarc.origin import Agency
from operum.loader.describe.unimarc.sbn_links import SbnLinks
from operum.loader.describe.values import Locator, Note, Text, Title
from operum.marc import Field, Record
from operum.ontology.terms import Level

CopyDetail = Note | Text | Locator | Contribution


class UnimarcDraft(Draft):
    def __init__(self, record: Record, origin: Agency) -> None:
        super().__init__(record)
        self.origin = origin
        self.sbn = origin is Agency.SBN
        self.sbn_links = SbnLinks(record) if self.sbn else None
        self.stated = (
            self.sbn_links.facts.entry if self.sbn_links and self.sbn_links.facts else None
        )
        """This is what SBNMARC itself says of the record, such as its nature and level."""
        self.repeats: dict[int, list[Field]] = {}
        """For the `id` of a field, this has the same field in other scripts."""

    def repeats_of(self, field: Field) -> list[Field]:
        return self.repeats.get(id(field), [])

    def pass_over(self, field: Field) -> None:
        """Counts a field as unmapped, because it held nothing that its row could use."""
        self.description.unmapped.append(field.tag)


class UnimarcBibliographicDraft(UnimarcDraft, PublicationDraft):
    """`work` stands for the whole volume until its uniform titles have been counted."""

    def __init__(self, record: Record, origin: Agency) -> None:
        super().__init__(record, origin)
        self.language = record.value("101", "a").strip().lower()[:3]
        self.names: list[tuple[Field, Contribution]] = []
        self.uniform_titles: list[Field] = []
        self.work_title: Title | None = None
        """The work gets this title if it has no uniform title."""
        self.contained_titles: list[tuple[Title, bool]] = []
        """A volume with no collective title has these titles.

        Each comes with whether it is by the first author.
        """
        self.copy_keys: list[tuple[Item, str]] = []
        """This has each item, with its shelfmark as a $5 may spell it."""
        self.copy_details: list[tuple[str, CopyDetail]] = []
        """This has the details that belong to one copy, each after the $5 that says which copy."""


class UnimarcAuthorityDraft(UnimarcDraft):
    def __init__(self, record: Record, origin: Agency, established: Entity) -> None:
        super().__init__(record, origin)
        self.work = established if isinstance(established, Work) else None
        self.agent = established if isinstance(established, Agent) else None
        self.entity = (self.work.expression or self.work) if self.work else established
        """The record describes this entity. In an expression's record, it is the expression."""

    def at(self, level: Level | None) -> Entity:
        return self.work if self.work and level is Level.WORK else self.entity


class UnimarcHoldingsDraft(UnimarcDraft):
    def __init__(self, record: Record, origin: Agency) -> None:
        super().__init__(record, origin)
        self.item = Item()

    def at(self, level: Level | None) -> Resource:
        return self.item
