"""Reads a snapshot's findings, either by rule and a page at a time, or by record."""

import json
import threading
from array import array
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain
from weakref import WeakKeyDictionary

from operum.store.index.rows import Entry, Finding
from operum.store.snapshots.snapshot import Snapshot

Group = tuple[str, str]
"""A group of findings is named by a rule and a severity."""

_BATCH = 1000

_rows: WeakKeyDictionary[Snapshot, dict[Group, Sequence[int]]] = WeakKeyDictionary()
_lock = threading.Lock()


def _rows_by_group(snapshot: Snapshot) -> dict[Group, Sequence[int]]:
    """Sorts the row numbers once for each snapshot, so that any page is found at once.

    This takes eight bytes of memory for each finding.
    """
    with _lock:
        if snapshot not in _rows:
            found: dict[Group, array[int]] = defaultdict(lambda: array("q"))
            for row, rule, severity in snapshot.index.execute(
                "SELECT rowid, rule, severity FROM Finding ORDER BY file, position, field, value"
            ):
                found[rule, severity].append(row)
            _rows[snapshot] = dict(found)
        return _rows[snapshot]


def findings_in(
    snapshot: Snapshot, groups: Iterable[Group], offset: int = 0, limit: int | None = None
) -> Iterator[Finding]:
    """Returns the findings group after group, each group in the order of the files."""
    by_group, rows = _rows_by_group(snapshot), array("q")
    for group in groups:
        rows.extend(by_group.get(group, ()))
    rows = rows[offset:][:limit]
    index = snapshot.index
    batches = (
        index.execute(
            "SELECT Finding.* FROM json_each(?) AS wanted"
            " CROSS JOIN Finding ON Finding.rowid = wanted.value ORDER BY wanted.key",
            [json.dumps(rows[start : start + _BATCH].tolist())],
        )
        for start in range(0, len(rows), _BATCH)
    )
    return (Finding(*row) for row in chain.from_iterable(batches))


def findings_on(snapshot: Snapshot, source: str, kind: str, number: str) -> list[Finding]:
    rows = snapshot.index.execute(
        "SELECT * FROM Finding WHERE source = ? AND kind = ? AND record = ? ORDER BY field, rule",
        (source, kind, number),
    )
    return [Finding(*row) for row in rows]


def entity_of_finding(snapshot: Snapshot, finding: Finding) -> Entry | None:
    """Returns the entity that the finding's record describes."""
    row = snapshot.index.execute(
        "SELECT Entry.* FROM PublicRecord JOIN Entry USING (path)"
        " WHERE source = ? AND kind = ? AND number = ?",
        (finding.source, finding.kind, finding.record),
    ).fetchone()
    return Entry(*row) if row else None
