"""Writes the result of collocation into a description, so that each entity has its path."""

from msgspec.structs import replace

from operum.loader.collocate.placement import Placement, Target
from operum.loader.describe.description import Description, Manifestation, Relation, Work
from operum.loader.describe.identifiers import site_of
from operum.loader.describe.mentions import Mentions
from operum.ontology.codelists import code_list


def place(description: Description, placement: Placement) -> str:
    """Returns the path of what the record describes, or "" for holdings without a publication."""
    mentions = Mentions(description)
    for named, path in zip(mentions.named, placement.names, strict=True):
        named.id = path
    for work, path, expression in zip(
        mentions.works, placement.works, placement.expressions, strict=True
    ):
        work.id = path
        if work.expression:
            work.expression.id = expression
    for relation, target in zip(mentions.citing, placement.links, strict=True):
        if target:
            _set_target(relation, target)
    for at in placement.borrowed_headings:
        is_main = at == 0
        _drop_borrowed_heading(mentions.works[at], description.manifestation if is_main else None)
    for at, relationship, path in placement.derived:
        _derive(mentions.works[at], relationship, path)
    for item, path in zip(description.items, placement.items, strict=False):
        item.id = path
    if manifestation := description.manifestation:
        manifestation.id = placement.manifestation
        between_works = [link for link in manifestation.relations if _is_between_works(link)]
        manifestation.relations = [
            link for link in manifestation.relations if not _is_between_works(link)
        ]
        description.works[0].relations += between_works
        return manifestation.id
    if description.established:
        return description.established.id
    return description.items[0].id if placement.holdings_of else ""


def _level(relation: Relation) -> str:
    concept = code_list("relationship").get(relation.relationship)
    return concept.columns["level"] if concept else ""


def _set_target(relation: Relation, target: Target) -> None:
    relation.target = target.work if _level(relation) == "work" else target.manifestation


def _is_between_works(relation: Relation) -> bool:
    """A series link stays with the edition, since the same work may come out in another series."""
    if relation.relationship == "series":
        return False
    return _level(relation) == "work" or (relation.entity is not None and not relation.target)


def _drop_borrowed_heading(work: Work, manifestation: Manifestation | None) -> None:
    """The uniform title is another work's, and so are its identifiers."""
    work.identifiers = [one for one in work.identifiers if site_of(one)]
    if work.expression:
        work.expression.identifiers = []
    if manifestation and manifestation.titles:
        work.titles[:1] = [replace(manifestation.titles[0], kind="")]


def _derive(work: Work, relationship: str, path: str) -> None:
    """Links a work to the work that it derives from, or makes a merely "related" link exact."""
    stated = [one for one in work.relations if one.destination == path]
    for relation in stated:
        if relation.relationship == "related":
            relation.relationship = relationship
    if not stated:
        work.relations.append(Relation(relationship, target=path))
