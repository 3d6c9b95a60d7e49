"""Lists the works and agents that may be duplicates, each pair with a line for `decisions.csv`."""

from collections.abc import Iterator
from typing import NamedTuple

from operum.store.index.rows import Entry
from operum.store.snapshots.snapshot import Snapshot

_PAIRS = """FROM NearMiss CROSS JOIN Entry AS one ON one.path = first
            CROSS JOIN Entry AS other ON other.path = second"""


class Pair(NamedTuple):
    kind: str
    first: Entry
    second: Entry
    reason: str

    def merge(self, base_url: str) -> tuple[str, ...]:
        """Returns the cells of the line in `decisions.csv` that would merge the two."""
        addresses = base_url + self.first.path, base_url + self.second.path
        note = f"{self.reason}: {self.first.heading} | {self.second.heading}"
        return "merge", self.kind, *addresses, note


def pairs_by_kind(snapshot: Snapshot) -> dict[str, int]:
    return dict(snapshot.index.execute(f"SELECT kind, count(*) {_PAIRS} GROUP BY kind"))


def pairs(snapshot: Snapshot, kind: str = "", offset: int = 0, limit: int = -1) -> Iterator[Pair]:
    rows = snapshot.index.execute(
        f"""SELECT kind, reason, one.*, other.* {_PAIRS} WHERE ? IN ('', kind)
            ORDER BY NearMiss.rowid LIMIT ? OFFSET ?""",
        (kind, limit, offset),
    )
    width = len(Entry.__struct_fields__)
    return (
        Pair(of_kind, Entry(*both[:width]), Entry(*both[width:]), reason)
        for of_kind, reason, *both in rows
    )
