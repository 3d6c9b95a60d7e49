"""What collocation comes to for a record: an address for each of its mentions."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

import msgspec
from msgspec import Struct

from operum.loader.collocate.matching.evidence.features import Evidence
from operum.loader.collocate.placement import CollocationResult, Placement, Target
from operum.loader.collocate.storage.mentioning import MANIFESTATION
from operum.loader.collocate.storage.tables import AMONG, EVIDENCE, Tables
from operum.store.index.rows import Placing

_OUTCOMES = f"""
SELECT record, work, expression, reason, disowned, relationship, source
FROM mentions CROSS JOIN outcomes USING (mention) WHERE record {AMONG} ORDER BY record, at
"""
_OWN_PATHS = f"SELECT record, at, path FROM own_paths WHERE record {AMONG} ORDER BY record, at"
_TARGETS = f"""
SELECT links.record, links.at, path, work FROM links
    CROSS JOIN own_paths ON own_paths.record = target AND own_paths.at = {MANIFESTATION}
    CROSS JOIN mentions ON mentions.record = target AND mentions.at = 0
    CROSS JOIN outcomes USING (mention)
WHERE links.record {AMONG} ORDER BY links.record, links.at
"""


class Rows(Struct, frozen=True):
    """What the tables have on some records. Each row starts with its record."""

    records: list[tuple[int, bytes, list[str]]]
    outcomes: list[Any]
    own_paths: list[Any]
    targets: list[Any]


class _MentionResult(NamedTuple):
    work: str
    expression: str
    reason: str
    disowned: int
    relationship: str
    source: str


def rows_on(tables: Tables, records: Sequence[int]) -> Rows:
    rows = (tables.among(query, records).fetchall() for query in (_OUTCOMES, _OWN_PATHS, _TARGETS))
    return Rows(tables.witnessed(records), *rows)


def place_records(task: Rows) -> list[tuple[int, bytes]]:
    """A worker's task: each record with its `CollocationResult`."""
    outcomes, own_paths, targets = map(_by_record, (task.outcomes, task.own_paths, task.targets))
    placed = []
    for record, encoded, names in task.records:
        evidence, paths = EVIDENCE.decode(encoded), dict(own_paths[record])
        works = list(map(_MentionResult._make, outcomes[record]))
        links = {at: Target(manifestation, work) for at, manifestation, work in targets[record]}
        placement = Placement(
            paths.pop(MANIFESTATION, ""),
            names,
            [one.work for one in works],
            [one.expression for one in works],
            [links.get(at) for at in range(len(evidence.links))],
            [one.manifestation for at, one in links.items() if at >= len(evidence.links)],
            list(paths.values()),
            [at for at, one in enumerate(works) if one.disowned],
            list(_derived(evidence, works)),
        )
        placings = _placings(evidence, placement.manifestation, works)
        placed.append((record, msgspec.msgpack.encode(CollocationResult(placement, placings))))
    return placed


def _by_record(rows: list[Any]) -> dict[int, list[Any]]:
    found = defaultdict(list)
    for row in rows:
        found[row[0]].append(row[1:])
    return found


def _derived(evidence: Evidence, works: list[_MentionResult]) -> Iterator[tuple[int, str, str]]:
    """A source that the record cites comes before one that the block has found."""
    for at, (sign, one) in enumerate(zip(evidence.works, works, strict=True)):
        if sign.edition and sign.edition.source is not None:
            yield at, "based-on", works[at + sign.edition.source].work
        elif one.relationship:
            yield at, one.relationship, one.source


def _placings(evidence: Evidence, manifestation: str, works: list[_MentionResult]) -> list[Placing]:
    origin = evidence.origin
    embodied: dict[str, _MentionResult] = {}
    for sign, one in zip(evidence.works, works, strict=True):
        if sign.embodied:
            embodied.setdefault(one.work, one)
    return [
        Placing(origin.source, origin.number, manifestation, one.expression, one.work, one.reason)
        for one in embodied.values()
    ]
