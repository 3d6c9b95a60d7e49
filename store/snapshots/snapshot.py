"""Reads a published snapshot: its graph, index and dumps. A snapshot never changes."""

import json
import sqlite3
import threading
import weakref
from collections.abc import Iterable, Iterator
from functools import cached_property
from pathlib import Path

import msgspec
from msgspec import Struct
from pyoxigraph import Store

from operum.marc import Dialect, Kind, Record
from operum.store.databases import open_read_only
from operum.store.index.browse import BROWSED, Initial, initials
from operum.store.index.rows import Entry, Finding, RecordWorkRow, RetiredAddress
from operum.store.search.ranking import Hits, search
from operum.store.snapshots.dumps import Dump
from operum.store.snapshots.lease import lease

GRAPH = "graph"
INDEX = "index.sqlite"
DUMPS = "dumps"
SHAPES = "shapes.ttl"


class Manifest(Struct, frozen=True):
    base_url: str
    published: str
    """An xsd:dateTime in UTC."""
    triples: int
    entities: dict[str, int]
    """The number of entities of each kind. The key is the first step of their addresses."""
    dumps: dict[str, Dump] = {}
    findings: dict[str, dict[str, int]] = {}
    """The number of findings, by rule and then by severity."""
    earlier_findings: dict[str, dict[str, int]] | None = None
    """The same numbers for the load before, if there was one."""


class ServedRecord(Struct, frozen=True):
    record: Record
    dialect: Dialect
    path: str


class Snapshot:
    """Reads one snapshot. Several threads may share the object."""

    def __init__(self, folder: Path) -> None:
        manifest = lease(folder)
        self.release = weakref.finalize(self, manifest.close)
        """Call this to let a load remove the snapshot before the object is garbage-collected."""
        self.folder = folder.resolve()
        self.manifest = msgspec.json.decode(manifest.read(), type=Manifest)
        self._thread = threading.local()

    @cached_property
    def graph(self) -> Store:
        return Store.read_only(str(self.folder / GRAPH))

    @property
    def index(self) -> sqlite3.Connection:
        """Returns this thread's own connection to the index."""
        if not hasattr(self._thread, "index"):
            self._thread.index = open_read_only(self.folder / INDEX)
        index: sqlite3.Connection = self._thread.index
        return index

    def entries(self, paths: Iterable[str]) -> dict[str, Entry]:
        """Returns the entries of these paths. A path that names no entity is skipped."""
        rows = self.index.execute(
            "SELECT * FROM Entry WHERE path IN (SELECT value FROM json_each(?))",
            [json.dumps(list(paths))],
        )
        return {row[0]: Entry(*row) for row in rows}

    def in_order(self, paths: Iterable[str]) -> list[str]:
        """Sorts the paths as a list shows them: works first, and each kind in filing order."""
        rows = self.index.execute(
            """SELECT path FROM Entry WHERE path IN (SELECT value FROM json_each(?))
               ORDER BY path NOT GLOB 'work/*', substr(path, 1, 4), filing, label, byline, path""",
            [json.dumps(list(paths))],
        )
        return [path for (path,) in rows]

    def editions(
        self, work: str, offset: int = 0, limit: int = -1
    ) -> list[tuple[Entry, Entry, str]]:
        """Returns a work's editions, each as its expression, manifestation and reason.

        The largest expression comes first, and within an expression the oldest manifestation. The
        reason says why the edition is in the work.
        """
        rows = self.index.execute(
            """SELECT version.*, edition.*, reason FROM Placing
               JOIN Entry AS version ON version.path = expression
               JOIN Entry AS edition ON edition.path = manifestation
               WHERE work = ?
               ORDER BY version.size DESC, version.byline, version.path,
                   edition.filing, edition.label, edition.path
               LIMIT ? OFFSET ?""",
            (work, limit, offset),
        )
        split = len(Entry.__struct_fields__)
        return [(Entry(*row[:split]), Entry(*row[split:-1]), row[-1]) for row in rows]

    def works_in(self, manifestation: str, works: Iterable[str]) -> dict[str, str]:
        """Returns the manifestation's works with their reasons, in the record's order."""
        rows = self.index.execute(
            """SELECT work, reason FROM Placing
               WHERE work IN (SELECT value FROM json_each(?)) AND manifestation = ?
               ORDER BY place""",
            (json.dumps(list(works)), manifestation),
        )
        return dict(rows)

    def largest_works(self, limit: int) -> list[Entry]:
        rows = self.index.execute(
            "SELECT * FROM Entry WHERE path GLOB 'work/*' ORDER BY size DESC, filing LIMIT ?",
            [limit],
        )
        return [Entry(*row) for row in rows]

    def retired(self, path: str) -> RetiredAddress | None:
        row = self.index.execute("SELECT * FROM Retired WHERE path = ?", [path]).fetchone()
        return RetiredAddress(*row) if row else None

    def record(self, source: str, number: str, kind: Kind) -> ServedRecord | None:
        row = self.index.execute(
            "SELECT record, dialect, path FROM PublicRecord"
            " WHERE source = ? AND kind = ? AND number = ?",
            (source, kind, number),
        ).fetchone()
        if row is None:
            return None
        return ServedRecord(msgspec.json.decode(row[0], type=Record), Dialect(row[1]), row[2])

    def search(self, query: str, kind: str = "work", offset: int = 0, limit: int = 20) -> Hits:
        return search(self.index, query, kind, offset, limit)

    @cached_property
    def initials(self) -> dict[str, list[Initial]]:
        """Returns the initials of the works, and those of the agents."""
        return {kind: initials(self.index, kind) for kind in BROWSED}

    def placings(self) -> Iterator[tuple[RecordWorkRow, Entry]]:
        """Returns the works of every record, in the record's order. The main work is first."""
        rows = self.index.execute(
            "SELECT * FROM Placing JOIN Entry ON Entry.path = work ORDER BY source, record, place"
        )
        split = len(RecordWorkRow.__struct_fields__)
        return ((RecordWorkRow(*row[:split]), Entry(*row[split:])) for row in rows)

    def findings(self) -> Iterator[Finding]:
        rows = self.index.execute(
            "SELECT * FROM Finding ORDER BY file, position, rule, field, value"
        )
        return (Finding(*row) for row in rows)
