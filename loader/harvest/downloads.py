"""Keeps the items that a harvest has downloaded but not yet published.

Each page is committed by itself, so a harvest that is killed can go on where it stopped.
"""

import sqlite3
from collections.abc import Iterator
from contextlib import suppress
from hashlib import blake2b
from pathlib import Path
from typing import NamedTuple

from operum.loader.harvest.client import HarvestError
from operum.loader.harvest.replies import OaiItem

_SCHEMA = """
PRAGMA locking_mode = EXCLUSIVE;
BEGIN EXCLUSIVE;
CREATE TABLE IF NOT EXISTS lists (prefix TEXT PRIMARY KEY, start, since, began, beyond, token);
CREATE TABLE IF NOT EXISTS items (
    prefix TEXT, identifier TEXT, metadata BLOB, encoding TEXT, UNIQUE (prefix, identifier)
);
COMMIT;
"""


class ListProgress(NamedTuple):
    """How far the harvest has come in the list of one metadata format."""

    prefix: str
    start: str
    """The `from` argument with which this harvest began."""
    since: str
    """The `from` argument of the current list or, once that has ended, of the next one."""
    began: str = ""
    """The server's time at the first page of the current list."""
    beyond: str = ""
    """The first moment that is later than every datestamp in the current list."""
    token: str = ""


class DownloadedItem(NamedTuple):
    position: int
    prefix: str
    identifier: str
    metadata: bytes | None
    encoding: str


class DownloadStore:
    def __init__(self, folder: Path, name: str) -> None:
        self._new_folders = [one for one in (folder, folder.parent) if not one.exists()]
        folder.mkdir(parents=True, exist_ok=True)
        self._file = folder / f"{blake2b(name.encode(), digest_size=8).hexdigest()}.sqlite"
        self._database = sqlite3.connect(self._file, timeout=0)
        try:
            self._database.executescript(_SCHEMA)
        except sqlite3.DatabaseError as error:
            self._database.close()
            if error.sqlite_errorcode == sqlite3.SQLITE_BUSY:
                raise HarvestError("this harvest is running already; wait for it") from None
            raise HarvestError(f"{self._file}: {error}; delete it to fetch afresh") from None

    def progress(self, prefix: str, start: str) -> ListProgress:
        """Returns the saved progress of a list.

        The list begins again if it was saved with another `start`.
        """
        query = "SELECT * FROM lists WHERE prefix = ? AND start = ?"
        if row := self._database.execute(query, (prefix, start)).fetchone():
            return ListProgress(*row)
        self._database.execute("DELETE FROM items WHERE prefix = ?", [prefix])
        return ListProgress(prefix, start, start)

    def add(self, listing: ListProgress, items: list[OaiItem], encoding: str) -> None:
        """Saves the items of a page together with the list's progress after that page."""
        with self._database as database:
            rows = ((listing.prefix, *item, encoding) for item in items)
            database.executemany("REPLACE INTO items VALUES (?, ?, ?, ?)", rows)
            database.execute("REPLACE INTO lists VALUES (?, ?, ?, ?, ?, ?)", listing)

    def count(self) -> int:
        return int(self._database.execute("SELECT count(*) FROM items").fetchone()[0])

    def records(self, prefix: str) -> Iterator[DownloadedItem]:
        # The plus sign stops SQLite from using the index, so the rows need no sorting.
        return self._items("+prefix = ? AND metadata NOT NULL", prefix)

    def deletions(self) -> Iterator[DownloadedItem]:
        return self._items("metadata IS NULL")

    def _items(self, condition: str, *values: str) -> Iterator[DownloadedItem]:
        query = f"SELECT rowid, * FROM items WHERE {condition} ORDER BY rowid"
        return map(DownloadedItem._make, self._database.execute(query, values))

    def close(self, *, keep: bool) -> None:
        if not keep:
            self._file.unlink()
        self._database.close()
        for folder in (self._file.parent, *self._new_folders):
            with suppress(OSError):
                folder.rmdir()
