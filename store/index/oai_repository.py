"""A snapshot's records as OAI-PMH lists them. No look-up grows with the number of records."""

from collections.abc import Iterator, Sequence
from heapq import merge
from itertools import islice
from typing import NamedTuple

from pyoxigraph import NamedNode, Triple

from operum.ontology.terms import expand
from operum.store.index.feed import own_triples
from operum.store.index.rows import PublicRecord
from operum.store.records.record_store import Key
from operum.store.records.stamps import PLACE_BITS
from operum.store.snapshots.snapshot import Snapshot

LAST_SERIAL = 2**63 - 1

_HEADERS = f"""SELECT serial, source, kind, number, format, published, deleted
               FROM Stamp CROSS JOIN Load ON load = serial >> {PLACE_BITS}"""
_OF_KEY = "source = ? AND kind = ? AND number = ?"


class OaiHeader(NamedTuple):
    serial: int
    source: str
    kind: str
    number: str
    format: str
    datestamp: str
    deleted: bool

    @property
    def key(self) -> Key:
        return self.source, self.kind, self.number


class Shelf(NamedTuple):
    """The records of one source and kind in one format, deleted ones included."""

    format: str
    source: str
    kind: str
    size: int


class Repository:
    def __init__(self, snapshot: Snapshot) -> None:
        self._snapshot, self._run = snapshot, snapshot.index.execute

    def earliest(self) -> str:
        return str(self._run("SELECT min(published) FROM Load").fetchone()[0])

    def shelves(self) -> list[Shelf]:
        return [Shelf(*row) for row in self._run("SELECT * FROM Shelf ORDER BY source, kind")]

    def serials(self, earliest: str, latest: str) -> tuple[int, int]:
        """What was stamped in that time has a serial after the first, up to the second."""
        first, last = self._run(
            """SELECT coalesce((SELECT min(load) FROM Load WHERE published >= ?), max(load) + 1),
                   coalesce((SELECT max(load) FROM Load WHERE published <= ?), 0) FROM Load""",
            (earliest, latest),
        ).fetchone()
        return first << PLACE_BITS, (last + 1) << PLACE_BITS if latest else LAST_SERIAL

    def headers(
        self, shelves: Sequence[Shelf], after: int, until: int, most: int
    ) -> list[OaiHeader]:
        query = f"""{_HEADERS} WHERE format = ? AND source = ? AND kind = ?
                    AND serial > ? AND serial <= ? ORDER BY serial LIMIT ?"""
        runs = (self._run(query, (*shelf[:3], after, until, most)) for shelf in shelves)
        return [OaiHeader(*row) for row in islice(merge(*runs), most)]

    def formats_of(self, key: Key) -> dict[str, OaiHeader]:
        return {row[4]: OaiHeader(*row) for row in self._run(f"{_HEADERS} WHERE {_OF_KEY}", key)}

    def record(self, key: Key) -> PublicRecord:
        columns = ", ".join(PublicRecord.__struct_fields__)
        row = self._run(f"SELECT {columns} FROM PublicRecord WHERE {_OF_KEY}", key).fetchone()
        return PublicRecord(*row)

    def triples(self, record: PublicRecord) -> Iterator[Triple]:
        """Its entity's own, and the links to its works. Its stamp accounts for nothing more."""
        base = self._snapshot.manifest.base_url
        yield from own_triples(self._snapshot, record.path)
        for expression, work in self._run(
            """SELECT DISTINCT expression, work FROM Placing
               WHERE source = ? AND record = ? AND manifestation = ? ORDER BY place""",
            (record.source, record.number, record.path),
        ):
            link = NamedNode(expand("bf:expressionOf"))
            yield Triple(NamedNode(base + expression), link, NamedNode(base + work))
