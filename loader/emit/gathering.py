"""Divides descriptions among their entities, and links those both ways in BIBFRAME and LRM."""

from collections.abc import Iterable

from operum.loader.collocate.placement import Placement
from operum.loader.describe.description import (
    Description,
    Entity,
    Resource,
    Subject,
    SubjectKind,
    Work,
)
from operum.loader.describe.mentions import Mentions, creator
from operum.loader.emit import joins
from operum.loader.emit.editions import edition_of
from operum.loader.emit.entity_data import (
    RECORD,
    EntityData,
    GivenHeading,
    Mention,
    Rank,
    RecordMetadata,
    RecordRows,
)
from operum.loader.emit.joins import Join
from operum.loader.emit.writers.recorded import shared_headings
from operum.ontology.terms import BF
from operum.store.records.record_store import Origin


class EntityCollector:
    def __init__(self, base_url: str) -> None:
        self._base_url = base_url
        self._entity_data: dict[str, EntityData] = {}

    def all(self) -> Iterable[EntityData]:
        return self._entity_data.values()

    def add_record_rows(self, origin: Origin, record_rows: RecordRows) -> None:
        self._of(RECORD + origin.key).record_rows = record_rows

    def add(self, origin: Origin, description: Description, placement: Placement) -> None:
        mentions, record = Mentions(description), origin.key
        headings = _headings(mentions)
        metadata = RecordMetadata(origin, description.provenance, headings, description.facts)
        for named in mentions.named:
            own = named is description.established
            rank = Rank.AUTHORITY if own else Rank.CITED_HEADING
            self._mention(named, Mention(record, rank, named, metadata if own else None))
        for work in mentions.works:
            self._add_work(work, description, record, metadata)
        held = placement.holdings_of
        if manifestation := description.manifestation:
            self._mention(manifestation, Mention(record, Rank.TRANSCRIBED, manifestation, metadata))
            held = [manifestation.id]
        for item in description.items:
            self._mention(
                item, Mention(record, Rank.TRANSCRIBED, item, None if manifestation else metadata)
            )
            for path in held:
                self._join(path, item.id, joins.EXEMPLIFIED)
            if item.holder:
                self._join(item.id, item.holder.id, joins.HELD)
        for path, link in shared_headings(metadata):
            self._of(path).links.append(link)

    def _add_work(
        self, work: Work, description: Description, record: str, metadata: RecordMetadata
    ) -> None:
        manifestation, edition = description.manifestation, None
        if work is description.established:
            self._mention(work, Mention(record, Rank.AUTHORITY, work, metadata))
        else:
            if manifestation and description.embodies(work):
                edition = edition_of(work, manifestation, description)
            rank = Rank.OWN_HEADING if edition else Rank.CITED_HEADING
            if not (work.heading and work.heading.parts.title):
                rank = Rank.TRANSCRIBED
            self._mention(work, Mention(record, rank, work, None, edition))
        if expression := work.expression:
            self._mention(expression, Mention(record, Rank.TRANSCRIBED, work, None, edition))
            self._join(work.id, expression.id, joins.REALISED)
            if edition:
                self._join(expression.id, edition.path, joins.EMBODIED)
        self._add_subjects(work)

    def _add_subjects(self, work: Work) -> None:
        """BIBFRAME's profiles look for subjects on bf:Work, so the expression repeats them."""
        for subject in work.subjects:
            if subject.id == work.id:
                continue
            genre = isinstance(subject, Subject) and subject.kind is SubjectKind.GENRE
            self._join(work.id, subject.id, joins.OF_GENRE if genre else joins.ABOUT)
            if work.expression:
                self._link(work.expression.id, BF.genreForm if genre else BF.subject, subject.id)

    def _mention(self, entity: Entity, mention: Mention) -> None:
        path = entity.id
        self._of(path).mentions.append(mention)
        for place in entity.places:
            self._join(path, place.id, joins.at_place(entity))
        for relation in entity.relations:
            target = relation.destination
            if target and target != path:
                self._join(path, target, joins.related(entity, relation, target))
        if isinstance(entity, Resource):
            for contribution in entity.contributions:
                self._join(path, contribution.agent.id, joins.contributed(path, contribution))
                self._link(
                    contribution.agent.id,
                    BF.agentOf,
                    joins.contribution_of(path, contribution.agent),
                )

    def _join(self, first: str, second: str, join: Join) -> None:
        for predicate in join.there:
            self._link(first, predicate, second)
        for predicate in join.back:
            self._link(second, predicate, first)

    def _link(self, path: str, predicate: str, target: str) -> None:
        self._of(path).links.append(f"{predicate} <{self._base_url}{target}>")

    def _of(self, path: str) -> EntityData:
        data = self._entity_data.get(path)
        if data is None:
            data = self._entity_data[path] = EntityData(path)
        return data


def _headings(mentions: Mentions) -> list[GivenHeading]:
    return [
        GivenHeading(heading, work.id, author.id if (author := creator(work)) else "")
        for work in mentions.works
        for heading in (work.heading, *work.variant_headings)
        if heading and heading.field
    ]
