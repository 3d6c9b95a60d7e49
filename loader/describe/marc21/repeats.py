"""Drops the values that a record gives twice, such as in code and in words, or in two scripts."""

from typing import TypeVar

from operum.loader.describe.description import Entity, Resource

T = TypeVar("T")


def once(values: list[T]) -> list[T]:
    return list(dict.fromkeys(values)) if len(values) > 1 else values


def drop_repeats(entity: Entity) -> None:
    entity.identifiers = once(entity.identifiers)
    entity.texts = once(entity.texts)
    entity.terms = once(entity.terms)
    entity.notes = once(entity.notes)
    entity.locators = once(entity.locators)
    if isinstance(entity, Resource):
        entity.titles = once(entity.titles)
