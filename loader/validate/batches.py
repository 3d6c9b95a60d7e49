"""Validates one batch of entities at a time.

A batch has the entities' own triples. The summary of each node that they link to is added to it, so
no batch needs the whole graph.
"""

import json
from collections.abc import Iterable
from contextlib import closing
from pathlib import Path

import msgspec
from msgspec import Struct

from operum.loader.emit.buckets.result import ORIGINS_SUFFIX
from operum.loader.emit.writers.entities import NodeSummary
from operum.loader.emit.writers.nodes import NodeOrigin
from operum.loader.tasks.spool import unpacked
from operum.shapes import Result, terms_seen, validate
from operum.store.databases import open_read_only, open_scratch

_ORIGINS = msgspec.msgpack.Decoder(dict[str, NodeOrigin])


class ShapeFailure(Struct, frozen=True):
    result: Result
    node_origin: NodeOrigin | None
    value: str
    """The value at fault. Another publication is given by its control number, not by its IRI."""


class SummaryStore:
    """Keeps the summary of every node, for the batches that link to it."""

    def __init__(self, file: Path) -> None:
        self._database = open_scratch(file)
        self._database.execute(
            """CREATE TABLE IF NOT EXISTS summaries (node TEXT PRIMARY KEY, triples, number)
               WITHOUT ROWID"""
        )

    def change(self, stale: Iterable[str], summaries: Iterable[NodeSummary]) -> None:
        self._database.executemany("DELETE FROM summaries WHERE node = ?", zip(stale))
        self._database.executemany("INSERT OR REPLACE INTO summaries VALUES (?, ?, ?)", summaries)

    def close(self) -> None:
        self._database.commit()
        self._database.close()


class Validator(Struct, frozen=True):
    shapes: str
    engine: str | None
    summaries: Path

    def __call__(self, batch: Path) -> list[ShapeFailure]:
        # The lines stay bytes. In a string, one letter outside Latin-1 would double the size of the
        # whole batch.
        lines = unpacked(batch.read_bytes()).split(b"\n")[:-1]
        own, linked = self._relevant(lines)
        with closing(open_read_only(self.summaries)) as database:
            summaries = database.execute(
                "SELECT summaries.* FROM json_each(?) CROSS JOIN summaries ON node = value",
                [json.dumps(linked)],
            ).fetchall()
        own.append("".join(triples for _, triples, _ in summaries).encode())
        results = validate(b"\n".join(own), self.shapes, self.engine)
        if not results:
            return []
        # Results on a node of another batch are dropped, since its summary is not the whole node.
        subjects = {line[1 : line.index(b">")] for line in lines}
        origins = _ORIGINS.decode(batch.with_suffix(ORIGINS_SUFFIX).read_bytes())
        numbers = {node[1:-1]: number for node, _, number in summaries if number}
        return [
            ShapeFailure(
                result,
                origins.get(result.focus) or origins.get(result.focus.partition("#")[0]),
                numbers.get(result.value, result.value),
            )
            for result in results
            if result.focus.encode() in subjects
        ]

    def _relevant(self, lines: list[bytes]) -> tuple[list[bytes], list[str]]:
        """Returns the triples that a shape could look at, and the nodes that they link to."""
        seen = terms_seen(self.shapes)
        predicates = {term.encode() for term in seen or ()}
        endings = {term + b" ." for term in predicates}
        kept, values = [], set()
        for line in lines:
            _, predicate, ending = line.split(b" ", 2)
            if predicate in predicates or ending in endings or seen is None:
                kept.append(line)
                values.add(ending)
        linked = (one.removesuffix(b" .").decode() for one in values if one.startswith(b"<"))
        return kept, sorted(linked)
