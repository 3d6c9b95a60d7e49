"""Holds what the rows of a MARC 21 mapping remember while they read one record."""

from operum.loader.describe.description import (
    Agent,
    AgentKind,
    Entity,
    Item,
    Relation,
    Resource,
    Subject,
    Work,
)
from operum.loader.describe.mapping import Draft, PublicationDraft
from operum.marc import Field, Record
from operum.ontology.terms import Level

Named = Agent | Subject | Work


class Marc21Draft(Draft):
    def __init__(self, record: Record) -> None:
        super().__init__(record)
        self.in_other_script = False
        """This is true while an 880 is read under the tag of the field that it repeats."""
        self.partners: dict[tuple[str, str], list[Named | Relation]] = {}
        """This holds what was made of each field that has an 880, by tag and occurrence number."""
        self._further_copies: dict[str, Item] = {}

    def remember(self, field: Field, *made: Named | Relation) -> None:
        if link := field.get("6"):
            self.partners.setdefault((field.tag, occurrence(link)), []).extend(made)

    def pass_over(self, field: Field) -> None:
        """Counts a field as unmapped, because it held nothing that its row could use."""
        self.description.unmapped.append("880" if self.in_other_script else field.tag)

    def last_item(self) -> Item:
        """Returns the latest copy, which a further field of holdings goes on describing."""
        items = self.description.items
        if not items:
            items.append(Item())
        return items[-1]

    def copy_at(self, institution: str) -> Item:
        """Returns the copy that a $5 means. If none or several could be meant, it adds a copy."""
        items = self.description.items
        held = [item for item in items if _is_held_by(item, institution)]
        if len(held) == 1:
            return held[0]
        if institution not in self._further_copies:
            items.append(Item(holder=library(institution)))
            self._further_copies[institution] = items[-1]
        return self._further_copies[institution]


class BibliographicDraft(Marc21Draft, PublicationDraft):
    def __init__(self, record: Record) -> None:
        super().__init__(record)
        self.fixed = record.control("008").ljust(40)

    def at(self, level: Level | None) -> Resource:
        return self.copy_at("") if level is Level.ITEM else super().at(level)

    def has(self, level: Level, aspect: str) -> bool:
        """Says whether a field has given a code for the aspect, and not just an unlisted word."""
        return any(term.aspect == aspect and term.code for term in self.at(level).terms)


class HoldingsDraft(Marc21Draft):
    def at(self, level: Level | None) -> Entity:
        return self.last_item()

    def copy_at(self, institution: str) -> Item:
        return self.last_item()


class AuthorityDraft(Marc21Draft):
    def __init__(self, record: Record, established: Named) -> None:
        super().__init__(record)
        self.established = self.description.established = established

    def at(self, level: Level | None) -> Entity:
        """If the heading names an expression, the record's numbers and notes belong to that."""
        established = self.established
        if isinstance(established, Work) and level is not Level.WORK:
            return established.expression or established
        return established


def occurrence(link: str) -> str:
    """Returns the number in a $6 such as `880-01/(N`. It is empty if the field has no partner."""
    return link.partition("-")[2].partition("/")[0].strip(" \u200e\u200f").lstrip("0")


def library(name: str) -> Agent | None:
    return Agent(kind=AgentKind.ORGANIZATION, label=name, name=name) if name else None


def _is_held_by(item: Item, institution: str) -> bool:
    return not institution or (item.holder is not None and item.holder.label == institution)
