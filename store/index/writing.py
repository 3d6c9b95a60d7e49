"""Writes a snapshot's index, either from nothing or by changing a copy of the earlier one."""

from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any

from msgspec.structs import astuple

from operum.store.databases import open_scratch
from operum.store.index.rows import IndexRow, SearchRow
from operum.store.records.record_store import Key, Origin
from operum.store.search.search_table import ROWS_PER_SIZE_CLASS

# The names are those of released snapshots. `Form.shelf` is a size class: see `search_table.py`.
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
# These are made last, which is quicker than updating them row by row.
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
# Full-text rows are inserted quickly only in the order of their numbers. Triggers copy later
# changes into the full-text tables.
_WORDS = f"""
INSERT INTO Words (rowid, titles, other, facets) SELECT row, titles, other, facets FROM Searched;
INSERT INTO Words (Words) VALUES ('optimize');
INSERT INTO TitleWords (rowid, titles) SELECT row, titles FROM Searched;
INSERT INTO TitleWords (TitleWords) VALUES ('optimize');
INSERT INTO Form
    SELECT row / {ROWS_PER_SIZE_CLASS}, value, row FROM Searched, json_each(forms) ORDER BY 1, 2, 3;
CREATE TRIGGER words_added AFTER INSERT ON Searched BEGIN
    INSERT INTO Words (rowid, titles, other, facets)
        VALUES (new.row, new.titles, new.other, new.facets);
    INSERT INTO TitleWords (rowid, titles) VALUES (new.row, new.titles);
    INSERT INTO Form
        SELECT new.row / {ROWS_PER_SIZE_CLASS}, value, new.row FROM json_each(new.forms);
END;
CREATE TRIGGER words_removed AFTER DELETE ON Searched BEGIN
    INSERT INTO Words (Words, rowid, titles, other, facets)
        VALUES ('delete', old.row, old.titles, old.other, old.facets);
    INSERT INTO TitleWords (TitleWords, rowid, titles) VALUES ('delete', old.row, old.titles);
    DELETE FROM Form WHERE shelf = old.row / {ROWS_PER_SIZE_CLASS} AND row = old.row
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

    def add(self, row_type: type[IndexRow], rows: Iterable[IndexRow]) -> None:
        self.insert(row_type.table, [astuple(row) for row in rows])

    def insert(self, table: str, rows: Sequence[tuple[Any, ...]]) -> None:
        if not rows:
            return
        placeholders = ", ".join("?" for _ in rows[0])
        statement = f"INSERT INTO {table} VALUES ({placeholders})"
        if table == SearchRow.table:
            rows = sorted(rows)
            self._many(statement, ((self._free_row(row), *rest) for row, *rest in rows))
        else:
            self._many(statement, rows)

    def _free_row(self, row: int) -> int:
        """Returns this row number, or the next free one in the same size class.

        The numbers are hashes, so a few of them collide in a large catalogue.
        """
        while self._database.execute("SELECT 1 FROM Searched WHERE row = ?", [row]).fetchone():
            size_class, place = divmod(row, ROWS_PER_SIZE_CLASS)
            row = size_class * ROWS_PER_SIZE_CLASS + (place + 1) % ROWS_PER_SIZE_CLASS
        return row

    def _many(self, statement: str, rows: Iterable[Sequence[Any]]) -> None:
        self._database.executemany(statement, rows)

    def clear(self, row_type: type[IndexRow]) -> None:
        self._database.execute(f"DELETE FROM {row_type.table}")

    def remove(self, paths: Iterable[str]) -> None:
        """Removes the rows of these entities and records, but not their findings."""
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
        """Removes the findings that an update makes again.

        These are the shapes' findings on the entities and their fragments, the loader's findings on
        the records, and the findings on whatever an earlier load rejected.
        """
        self._many(
            "DELETE FROM Finding WHERE node = ?1 OR node > ?1 || '#' AND node < ?1 || '$'",
            zip(entities),
        )
        # The plus before `node` keeps SQLite from choosing the index on that column.
        self._many(f"DELETE FROM Finding WHERE {_OF_RECORD} AND +node = ''", records)
        self._database.execute("DELETE FROM Finding WHERE source = '' AND +node = ''")

    def move_findings(self, records: Iterable[Origin]) -> None:
        """Updates the file and position in the findings of records that were read again."""
        self._many(
            f"UPDATE Finding SET file = ?, position = ? WHERE {_OF_RECORD}",
            ((one.file, one.position, *one.parts) for one in records),
        )

    def findings_by_rule(self) -> dict[str, dict[str, int]]:
        """Counts each rule's findings by severity. The most frequent rule comes first."""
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
