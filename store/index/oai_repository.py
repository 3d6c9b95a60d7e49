"""Lists a snapshot's records for OAI-PMH. No look-up gets slower as the catalogue grows."""

from collections.abc import Iterator, Sequence
from heapq import merge
from itertools import islice
from typing import NamedTuple

from pyoxigraph import NamedNode, Triple

from operum.ontology.terms import expand
from operum.store.export.entity import own_triples
from operum.store.index.rows import PublicRecord
from operum.store.records.oai_stamps import SERIALS_PER_LOAD, serial_before
from operum.store.records.record_store import Key
from operum.store.snapshots.snapshot import Snapshot

LAST_SERIAL = 2**63 - 1

_HEADERS = f"""SELECT serial, source, kind, number, format, published, deleted
               FROM Stamp CROSS JOIN Load ON load = serial / {SERIALS_PER_LOAD}"""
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


class RecordSet(NamedTuple):
    """Counts the records of one source and kind in one format, deleted ones included.

    It is a row of the table `Shelf`, which keeps the name that it has in released snapshots.
    """

    format: str
    source: str
    kind: str
    size: int


class Repository:
    def __init__(self, snapshot: Snapshot) -> None:
        self._snapshot, self._run = snapshot, snapshot.index.execute

    def earliest(self) -> str:
        return str(self._run("SELECT min(published) FROM Load").fetchone()[0])

    def record_sets(self) -> list[RecordSet]:
        return [RecordSet(*row) for row in self._run("SELECT * FROM Shelf ORDER BY source, kind")]

    def serials(self, earliest: str, latest: str) -> tuple[int, int]:
        """Returns the range of serials that were stamped between these two times.

        The first number is outside the range, and the second is inside it.
        """
        first, last = self._run(
            """SELECT coalesce((SELECT min(load) FROM Load WHERE published >= ?), max(load) + 1),
                   coalesce((SELECT max(load) FROM Load WHERE published <= ?), 0) FROM Load""",
            (earliest, latest),
        ).fetchone()
        until = serial_before(last + 1) if latest else LAST_SERIAL
        return serial_before(first), until

    def headers(
        self, record_sets: Sequence[RecordSet], after: int, until: int, most: int
    ) -> list[OaiHeader]:
        query = f"""{_HEADERS} WHERE format = ? AND source = ? AND kind = ?
                    AND serial > ? AND serial <= ? ORDER BY serial LIMIT ?"""
        runs = (
            self._run(query, (one.format, one.source, one.kind, after, until, most))
            for one in record_sets
        )
        return [OaiHeader(*row) for row in islice(merge(*runs), most)]

    def formats_of(self, key: Key) -> dict[str, OaiHeader]:
        headers = (OaiHeader(*row) for row in self._run(f"{_HEADERS} WHERE {_OF_KEY}", key))
        return {header.format: header for header in headers}

    def record(self, key: Key) -> PublicRecord:
        columns = ", ".join(PublicRecord.__struct_fields__)
        row = self._run(f"SELECT {columns} FROM PublicRecord WHERE {_OF_KEY}", key).fetchone()
        return PublicRecord(*row)

    def triples(self, record: PublicRecord) -> Iterator[Triple]:
        """Yields the triples of the record's entity, and the links to its works.

        The record's datestamp follows these triples and no others.
        """
        base = self._snapshot.manifest.base_url
        yield from own_triples(self._snapshot, record.path)
        for expression, work in self._run(
            """SELECT DISTINCT expression, work FROM Placing
               WHERE source = ? AND record = ? AND manifestation = ? ORDER BY place""",
            (record.source, record.number, record.path),
        ):
            link = NamedNode(expand("bf:expressionOf"))
            yield Triple(NamedNode(base + expression), link, NamedNode(base + work))
