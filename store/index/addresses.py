"""All the entities of a kind, in parts. Reading a part costs the same in any size of catalogue."""

from operum.store.snapshots.snapshot import Snapshot

MOST = 50_000
"""What a sitemap may hold."""

_IDS = 16**16
_CODES = "concept"
# Ids are hashes, so equal ranges of them are nearly equally full. A part that should have 45,000
# strays from that by some 200, and never by 5,000.
_FILLED = 0.9


def parts_of(snapshot: Snapshot, kind: str) -> int:
    return -(-snapshot.manifest.entities.get(kind, 0) // int(MOST * _FILLED))


def addresses(snapshot: Snapshot, kind: str, part: int) -> list[tuple[str, str | None]]:
    """The paths of a part, counted from 1, each with the time of the load that last changed it."""
    start, end, limit, offset = f"{kind}/", f"{kind}0", MOST, 0
    parts = parts_of(snapshot, kind)
    if kind == _CODES:
        # These have no ids, and are few enough to count off.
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
