"""Turns the addresses that a record's mentions have got into the result for that record."""

from collections.abc import Iterator
from typing import NamedTuple

from operum.loader.collocate.matching.block_result import MentionOutcome
from operum.loader.collocate.matching.evidence.features import Evidence
from operum.loader.collocate.placement import CollocationResult, Placement, Target
from operum.store.index.rows import RecordWorkRow


class MentionPaths(NamedTuple):
    """The addresses for one mention of a work. A path is empty if there is no such entity."""

    work: str
    expression: str
    source: str
    outcome: MentionOutcome


class RecordPaths(NamedTuple):
    manifestation: str
    items: list[str]
    names: list[str]
    works: list[MentionPaths]
    links: dict[int, Target]
    """The links that lead to a record, by their positions in `citations_of`."""


def result_of(evidence: Evidence, paths: RecordPaths) -> CollocationResult:
    works, linking_fields = paths.works, len(evidence.links)
    placement = Placement(
        manifestation=paths.manifestation,
        names=paths.names,
        works=[one.work for one in works],
        expressions=[one.expression for one in works],
        links=[paths.links.get(at) for at in range(linking_fields)],
        holdings_of=[one.manifestation for at, one in paths.links.items() if at >= linking_fields],
        items=paths.items,
        borrowed_headings=[at for at, one in enumerate(works) if one.outcome.borrowed_heading],
        derived=list(_derived(evidence, works)),
    )
    return CollocationResult(placement, _placings(evidence, paths))


def _derived(evidence: Evidence, works: list[MentionPaths]) -> Iterator[tuple[int, str, str]]:
    """A source that the record cites is preferred to one that was found in the block."""
    for at, (features, one) in enumerate(zip(evidence.works, works, strict=True)):
        if features.edition and features.edition.source is not None:
            yield at, "based-on", works[at + features.edition.source].work
        elif one.outcome.relationship:
            yield at, one.outcome.relationship, one.source


def _placings(evidence: Evidence, paths: RecordPaths) -> list[RecordWorkRow]:
    source, number = evidence.origin.source, evidence.origin.number
    embodied: dict[str, MentionPaths] = {}
    for features, one in zip(evidence.works, paths.works, strict=True):
        if features.embodied:
            embodied.setdefault(one.work, one)
    return [
        RecordWorkRow(
            source, number, paths.manifestation, one.expression, one.work, one.outcome.reason.value
        )
        for one in embodied.values()
    ]
