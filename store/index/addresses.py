"""Lists the addresses of all entities of a kind, in parts that each fit in one sitemap.

Reading a part takes the same time in a catalogue of any size.
"""

from math import ceil

from operum.store.snapshots.snapshot import Snapshot

MOST = 50_000
"""A sitemap may hold this many addresses."""

_IDS = 16**16
_CODES = "concept"
# Ids are hashes, so equal ranges of ids hold nearly equal numbers of entities. A part that should
# have 45,000 differs from that by some 200, and never by 5,000.
_FILLED = 0.9


def parts_of(snapshot: Snapshot, kind: str) -> int:
    return ceil(snapshot.manifest.entities.get(kind, 0) / int(MOST * _FILLED))


def addresses(snapshot: Snapshot, kind: str, part: int) -> list[tuple[str, str | None]]:
    """Returns the paths in a part, each with the time of its last change. Parts count from 1."""
    # The character after "/" is "0", so every path of this kind sorts between these two.
    start, end = f"{kind}/", f"{kind}0"
    limit, offset = MOST, 0
    parts = parts_of(snapshot, kind)
    if kind == _CODES:
        # Concepts have no hashed ids, and are few enough to be paged with an offset.
        limit = int(MOST * _FILLED)
        offset = (part - 1) * limit
    else:
        start += f"{_IDS * (part - 1) // parts:016x}"
        if part < parts:
            end = f"{kind}/{_IDS * part // parts:016x}"
    return snapshot.index.execute(
        """SELECT path, published
           FROM (SELECT path FROM Entry WHERE path >= ? AND path < ? ORDER BY path LIMIT ? OFFSET ?)
           LEFT JOIN Latest USING (path) LEFT JOIN Change USING (change, path)
           LEFT JOIN Load USING (load) ORDER BY path""",
        (start, end, limit, offset),
    ).fetchall()
