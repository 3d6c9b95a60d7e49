"""Defines a mapping, which is a table with a row for each MARC field.

The same rows fill in a description and print `docs/mapping.md`.
"""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Generic, TypeVar

from operum.loader.describe.description import (
    Description,
    Entity,
    Expression,
    Manifestation,
    Provenance,
    Resource,
    Work,
)
from operum.marc import Field, Record
from operum.ontology.terms import Level


class Draft:
    """Holds a description while the rows fill it in. A dialect adds what its rows must remember."""

    def __init__(self, record: Record) -> None:
        self.record = record
        self.description = Description(Provenance())

    def at(self, level: Level | None) -> Entity:
        """Returns the entity that receives what a field says at this level."""
        raise NotImplementedError


class PublicationDraft(Draft):
    """Holds the description of a bibliographic record while the rows fill it in."""

    def __init__(self, record: Record) -> None:
        super().__init__(record)
        self.expression = Expression()
        self.work = Work(expression=self.expression)
        self.manifestation = self.description.manifestation = Manifestation()
        self.description.works.append(self.work)

    def at(self, level: Level | None) -> Resource:
        if level is Level.WORK:
            return self.work
        return self.expression if level is Level.EXPRESSION else self.manifestation


D = TypeVar("D", bound=Draft)
D_contra = TypeVar("D_contra", bound=Draft, contravariant=True)


@dataclass(frozen=True, slots=True)
class Row(Generic[D_contra]):
    tags: str
    """Spaces separate the tags. `LDR` stands for the leader."""
    subfields: str
    """These are the subfield codes, or a control field's positions, for the documentation."""
    meaning: str
    goes_to: str
    """The documentation shows this level and RDF term, as in ``manifestation: `bf:extent` ``."""
    apply: Callable[[Field, D_contra], None] | None
    """This reads the field. It is None if other code reads the field, outside the table."""


class Mapping(Generic[D]):
    def __init__(self, title: str, rows: Iterable[Row[D]]) -> None:
        self.title = title
        self.rows = list(rows)
        self._actions: dict[str, list[Callable[[Field, D], None]]] = {}
        for row in self.rows:
            for tag in row.tags.split():
                actions = self._actions.setdefault(tag, [])
                if row.apply:
                    actions.append(row.apply)

    def apply(self, fields: Iterable[Field], draft: D) -> None:
        for field in fields:
            actions = self._actions.get(field.tag)
            if actions is None:
                draft.description.unmapped.append(field.tag)
                continue
            for action in actions:
                action(field, draft)
