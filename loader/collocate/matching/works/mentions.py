"""Makes a record's mentions of works from its evidence and from what other records add to it."""

from collections import defaultdict
from typing import NamedTuple

from msgspec import Struct

from operum.loader.collocate.matching.evidence.features import (
    EditionFeatures,
    Evidence,
    Form,
    Number,
    TitleFeatures,
    WorkFeatures,
)
from operum.loader.collocate.matching.evidence.links import CITES
from operum.loader.collocate.matching.words import word_count
from operum.loader.collocate.matching.works.members import work_member

CITED_RECORD = "record"
"""The scope of a number that a cited work shares with the record that its field links to."""
_NO_EDITION = EditionFeatures()
# With no author, a title of fewer significant words may have been given to many works.
_LONG_TITLE = 4


class RecordLink(NamedTuple):
    """A link that the storage has followed from one record to another."""

    record_key: str
    target_key: str
    position: int
    """Its position in `citations_of` the linking record."""
    role: str
    outgoing: bool
    """Whether the record at hand is the one that has the link."""


class RecordContext(NamedTuple):
    """What the rest of the catalogue adds to one record's evidence."""

    names: list[str]
    """The path of each of the record's names."""
    links: list[RecordLink]
    agent_numbers: set[Number]
    """The identifiers that this record gives to a work, and that any record gives to an agent."""


class EditionLink(Struct, frozen=True, array_like=True, gc=False):
    """A link between two editions of a work. Both records have it, with the same key."""

    key: str
    relationship: str
    stated: bool
    """Whether this is the record that has the linking field."""


class WorkMention(Struct, frozen=True, array_like=True, gc=False):
    """A work as one record names it."""

    features: WorkFeatures
    member: str
    """The text that the register knows the mention by."""
    author: str
    """The path of the work's creator. It is empty if the record names none."""
    editor: str = ""
    realisers: tuple[str, ...] = ()
    """The paths of the translators or performers of its expression."""
    numbers: tuple[Number, ...] = ()
    edition_links: tuple[EditionLink, ...] = ()

    @property
    def key(self) -> str:
        return self.features.key

    @property
    def known_by_wording(self) -> bool:
        """Whether the member is made from the heading, and so changes when that is corrected."""
        return not self.features.is_described

    @property
    def edition(self) -> EditionFeatures:
        return self.features.edition or _NO_EDITION

    @property
    def language(self) -> str:
        return self.features.expression.language if self.features.expression else ""

    @property
    def translated(self) -> bool:
        return bool(self.features.expression and self.features.expression.translated)

    @property
    def all_numbers(self) -> tuple[Number, ...]:
        """An expression's identifier joins works too, but it never keeps two works apart."""
        expression = self.features.expression
        return self.numbers + (expression.numbers if expression else ())

    def identifies(self, title: TitleFeatures) -> bool:
        """Returns whether this title of the mention is enough to identify its work."""
        if title.generic or self.features.form is Form.SELECTION:
            return False
        return bool(self.author) or word_count(title.full) >= _LONG_TITLE


class RecordMentions(NamedTuple):
    works: list[WorkMention]
    """The record's main work comes first."""
    manifestation: str
    """The member of the record's manifestation. It is empty if the record describes none."""
    items: list[str]
    """The member of each copy that is published."""


def mentions_of(evidence: Evidence, context: RecordContext) -> RecordMentions:
    key = evidence.origin.key
    is_publication = bool(evidence.numbers)
    # Holdings are published only once the record of their publication has been found.
    holds_publication = any(
        link.outgoing and link.position >= len(evidence.links) for link in context.links
    )
    items = evidence.items if is_publication or holds_publication else ()
    return RecordMentions(
        _work_mentions(evidence, context),
        key if is_publication else "",
        [f"{key}\t{mark}" for mark in items],
    )


def _work_mentions(evidence: Evidence, context: RecordContext) -> list[WorkMention]:
    names, cited = context.names, _cited_records(evidence, context.links)
    mentions = []
    for at, work in enumerate(evidence.works):
        author = "" if work.author is None else names[work.author]
        editor = work.edition.editor if work.edition else None
        realisers = work.expression.realisers if work.expression else ()
        # A name's identifier is often put after the title, where it would join all of their works.
        numbers = (number for number in work.numbers if number not in context.agent_numbers)
        mentions.append(
            WorkMention(
                features=work,
                member=work_member(evidence, work, author),
                author=author,
                editor="" if editor is None else names[editor],
                realisers=tuple(names[realiser] for realiser in realisers),
                numbers=(*numbers, *sorted(cited.get(at, ()))),
                edition_links=_edition_links(context.links) if at == 0 else (),
            )
        )
    return mentions


def _cited_records(evidence: Evidence, links: list[RecordLink]) -> dict[int, set[Number]]:
    """Gives one number to a work that a linking field names and to the linked record's main work.

    Returns these numbers by the position of the work in this record.
    """
    cited = defaultdict(set)
    for link in links:
        if link.role == CITES:
            work = evidence.links[link.position].work if link.outgoing else None
            cited[0 if work is None else work].add((CITED_RECORD, link.target_key))
    return cited


def _edition_links(links: list[RecordLink]) -> tuple[EditionLink, ...]:
    return tuple(
        EditionLink(f"{link.record_key} {link.target_key}", link.role, link.outgoing)
        for link in links
        if link.role not in ("", CITES)
    )
