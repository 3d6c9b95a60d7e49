"""Reads a snapshot's log of changes to entities, a page at a time.

A page is a fixed range of the log's numbers, so only the last page ever changes. Ranges that have
only changes to source records are skipped.
"""

from bisect import bisect_left
from typing import NamedTuple

from operum.store.snapshots.snapshot import Snapshot

PAGE_SIZE = 500

_OF_ENTITIES = "Change INDEXED BY change_of_entity"
_WHERE = "WHERE path NOT GLOB 'record/*'"


class Change(NamedTuple):
    number: int
    action: str
    path: str
    successor: str
    published: str


class Feed:
    def __init__(self, snapshot: Snapshot) -> None:
        self._run = snapshot.index.execute

    def page(self, number: int) -> list[Change]:
        rows = self._run(
            f"""SELECT change, action, path, note, published FROM Change JOIN Load USING (load)
                {_WHERE} AND change > ? AND change <= ? ORDER BY change""",
            ((number - 1) * PAGE_SIZE, number * PAGE_SIZE),
        )
        return [Change(*row) for row in rows]

    def after(self, page: int) -> int | None:
        """Returns the number of the next page that is not empty."""
        return self._page_of("change > ? ORDER BY change", page * PAGE_SIZE)

    def before(self, page: int) -> int | None:
        return self._page_of("change <= ? ORDER BY change DESC", (page - 1) * PAGE_SIZE)

    def last(self) -> int | None:
        return self._page_of("change > ? ORDER BY change DESC", 0)

    def since(self, time: str) -> int | None:
        """Returns the page of the first change at or after this time, or else the last page."""
        (total,) = self._run("SELECT coalesce(max(change), 0) FROM Change").fetchone()
        first = bisect_left(range(1, total + 1), time, key=self._time_of)
        return self._page_of("change > ? ORDER BY change", first) or self.last()

    def _time_of(self, change: int) -> str:
        query = "SELECT published FROM Change JOIN Load USING (load) WHERE change = ?"
        return str(self._run(query, [change]).fetchone()[0])

    def _page_of(self, condition: str, change: int) -> int | None:
        query = f"SELECT change FROM {_OF_ENTITIES} {_WHERE} AND {condition} LIMIT 1"
        row = self._run(query, [change]).fetchone()
        return (row[0] - 1) // PAGE_SIZE + 1 if row else None
