"""Writing a snapshot's index: a new one, or a copy of the one before with some rows changed."""

from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any

from msgspec.structs import astuple

from operum.store.index.rows import IndexRow, Searched
from operum.store.records.record_store import Key, Origin, open_scratch
from operum.store.search.search_table import SHELF_BITS

_SCHEMA = """
CREATE TABLE Entry (path TEXT PRIMARY KEY, label, byline, filing, size) WITHOUT ROWID;
CREATE TABLE PublicRecord (source, kind, number, dialect, path, record, works);
CREATE TABLE Retired (path TEXT PRIMARY KEY, successor) WITHOUT ROWID;
CREATE TABLE Placing (source, record, manifestation, expression, work, reason, place);
CREATE TABLE NearMiss (kind, first, second, reason);
CREATE TABLE Finding (
    rule, severity, file, position, record, field, value, message, fix, node TEXT,
    source, kind, subfields
);
CREATE TABLE Searched (
    row INTEGER PRIMARY KEY, path TEXT, size, heading, creator, facets, forms, titles, worded, other
);
CREATE TABLE Form (shelf, form, row, PRIMARY KEY (shelf, form, row)) WITHOUT ROWID;
CREATE VIRTUAL TABLE Words USING fts5(
    titles, other, facets, content = '', columnsize = 0, tokenize = "ascii tokenchars '_'"
);
CREATE VIRTUAL TABLE TitleWords USING fts5(
    titles, content = '', columnsize = 0, tokenize = 'ascii'
);
CREATE TABLE Change (change INTEGER PRIMARY KEY, load INTEGER, action, path TEXT, note);
CREATE TABLE Latest (path TEXT PRIMARY KEY, change INTEGER) WITHOUT ROWID;
CREATE TABLE Load (load INTEGER PRIMARY KEY, published TEXT);
"""
# Made last, which is quicker than keeping them up row by row.
_INDEXES = """
CREATE UNIQUE INDEX record_by_number ON PublicRecord (source, kind, number);
CREATE INDEX record_by_path ON PublicRecord (path);
CREATE INDEX placing_by_work ON Placing (work);
CREATE INDEX placing_by_record ON Placing (source, record, place);
CREATE INDEX largest_works ON Entry (size DESC, filing) WHERE path GLOB 'work/*';
CREATE INDEX finding_by_node ON Finding (node);
CREATE INDEX finding_by_record ON Finding (source, kind, record);
CREATE INDEX searched_by_path ON Searched (path);
CREATE INDEX works_as_filed ON Entry (filing, byline) WHERE path GLOB 'work/*';
CREATE INDEX agents_as_filed ON Entry (filing, byline) WHERE path GLOB 'agent/*';
"""
# Full-text rows go in quickly only in the order of their numbers. Later changes follow by trigger.
_WORDS = f"""
INSERT INTO Words (rowid, titles, other, facets) SELECT row, titles, other, facets FROM Searched;
INSERT INTO Words (Words) VALUES ('optimize');
INSERT INTO TitleWords (rowid, titles) SELECT row, titles FROM Searched;
INSERT INTO TitleWords (TitleWords) VALUES ('optimize');
INSERT INTO Form
    SELECT row >> {SHELF_BITS}, value, row FROM Searched, json_each(forms) ORDER BY 1, 2, 3;
CREATE TRIGGER words_added AFTER INSERT ON Searched BEGIN
    INSERT INTO Words (rowid, titles, other, facets)
        VALUES (new.row, new.titles, new.other, new.facets);
    INSERT INTO TitleWords (rowid, titles) VALUES (new.row, new.titles);
    INSERT INTO Form SELECT new.row >> {SHELF_BITS}, value, new.row FROM json_each(new.forms);
END;
CREATE TRIGGER words_removed AFTER DELETE ON Searched BEGIN
    INSERT INTO Words (Words, rowid, titles, other, facets)
        VALUES ('delete', old.row, old.titles, old.other, old.facets);
    INSERT INTO TitleWords (TitleWords, rowid, titles) VALUES ('delete', old.row, old.titles);
    DELETE FROM Form WHERE shelf = old.row >> {SHELF_BITS} AND row = old.row
        AND form IN (SELECT value FROM json_each(old.forms));
END;
"""
_OF_RECORD = "source = ? AND kind = ? AND record = ?"


class IndexWriter:
    def __init__(self, file: Path) -> None:
        self._new = not file.exists()
        self._database = open_scratch(file)
        self._database.execute("PRAGMA cache_size = -64000")
        if self._new:
            self._database.executescript(_SCHEMA)

    def add(self, table: type[IndexRow], rows: Iterable[IndexRow]) -> None:
        self.insert(table.__name__, [astuple(row) for row in rows])

    def insert(self, table: str, rows: Sequence[tuple[Any, ...]]) -> None:
        if not rows:
            return
        marks = ", ".join("?" * len(rows[0]))
        statement = f"INSERT INTO {table} VALUES ({marks})"
        if table == Searched.__name__:
            rows = sorted(rows)
            self._many(statement, ((self._free_row(row), *rest) for row, *rest in rows))
        else:
            self._many(statement, rows)

    def _free_row(self, row: int) -> int:
        """The numbers are hashes, so a few in a large catalogue are taken."""
        while self._database.execute("SELECT 1 FROM Searched WHERE row = ?", [row]).fetchone():
            shelf, place = divmod(row, 2**SHELF_BITS)
            row = shelf << SHELF_BITS | (place + 1) % 2**SHELF_BITS
        return row

    def _many(self, statement: str, rows: Iterable[Sequence[Any]]) -> None:
        self._database.executemany(statement, rows)

    def clear(self, table: type[IndexRow]) -> None:
        self._database.execute(f"DELETE FROM {table.__name__}")

    def remove(self, paths: Iterable[str]) -> None:
        """The rows of these entities and records, but not their findings."""
        run = self._database.execute
        for path in paths:
            if path.startswith("record/"):
                _, source, kind, number = path.split("/", 3)
                key = source, kind, number
                run("DELETE FROM PublicRecord WHERE source = ? AND kind = ? AND number = ?", key)
                if kind == "bibliographic":
                    run("DELETE FROM Placing WHERE source = ? AND record = ?", (source, number))
                continue
            run("DELETE FROM Entry WHERE path = ?", [path])
            run("DELETE FROM Searched WHERE path = ?", [path])

    def forget_findings(self, entities: Iterable[str], records: Iterable[Key]) -> None:
        """Those of the shapes on these IRIs and their fragments, those of the loader on these
        records, and those on what an earlier load rejected."""
        self._many(
            "DELETE FROM Finding WHERE node = ?1 OR node > ?1 || '#' AND node < ?1 || '$'",
            zip(entities),
        )
        self._many(f"DELETE FROM Finding WHERE {_OF_RECORD} AND +node = ''", records)
        self._database.execute("DELETE FROM Finding WHERE source = '' AND +node = ''")

    def move_findings(self, records: Iterable[Origin]) -> None:
        """These records were read again, from another place."""
        self._many(
            f"UPDATE Finding SET file = ?, position = ? WHERE {_OF_RECORD}",
            ((one.file, one.position, *one.parts) for one in records),
        )

    def findings_by_rule(self) -> dict[str, dict[str, int]]:
        """How many there are of each severity, the most frequent rule first."""
        counts: dict[str, dict[str, int]] = {}
        for rule, severity, count in self._database.execute(
            "SELECT rule, severity, count(*) FROM Finding GROUP BY 1, 2 ORDER BY 3 DESC, 1"
        ):
            counts.setdefault(rule, {})[severity] = count
        return counts

    def finish(self) -> None:
        self._database.commit()
        if self._new:
            self._database.executescript(_INDEXES + _WORDS)

    def close(self) -> None:
        self._database.close()
