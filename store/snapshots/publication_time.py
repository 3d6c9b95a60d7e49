"""Works out the time up to which a snapshot has every change.

A load gets its date a little before it is published. Suppose that a harvester is told a time
between those two moments, and later asks what has changed since then. It would never hear of that
load.
"""

import fcntl
import os
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from datetime import UTC, datetime

from operum.store.catalogue import Catalogue
from operum.store.databases import open_read_only
from operum.store.snapshots.snapshot import Snapshot

_MARKER = ".operum-publishing"


def datestamp(time: datetime) -> str:
    return f"{time.astimezone(UTC).replace(tzinfo=None).isoformat(timespec='seconds')}Z"


@contextmanager
def mark_as_publishing(catalogue: Catalogue) -> Iterator[None]:
    """Holds a locked marker file from before a load gets its date until it is published.

    A killed load may leave the file behind, but it is then no longer locked.
    """
    marker = catalogue.folder / _MARKER
    try:
        with marker.open("wb") as file:
            fcntl.flock(file, fcntl.LOCK_EX)
            yield
    finally:
        marker.unlink(missing_ok=True)


def complete_until(catalogue: Catalogue, snapshot: Snapshot) -> str:
    """Returns a time such that no load after the snapshot's has, or will have, an earlier one.

    The order matters: first the clock is read, then the marker file, and then the record store.
    """
    if not catalogue.record_store_file.exists():
        # A copy that is only served cannot know what has been published since it was made.
        return snapshot.manifest.published
    times = [datestamp(datetime.now(UTC))]
    marker = catalogue.folder / _MARKER
    with suppress(FileNotFoundError), marker.open("rb") as file:
        try:
            fcntl.flock(file, fcntl.LOCK_SH | fcntl.LOCK_NB)
        except BlockingIOError:
            times.append(datestamp(datetime.fromtimestamp(os.fstat(file.fileno()).st_mtime, UTC)))
    with closing(open_read_only(catalogue.record_store_file)) as database:
        later = database.execute(
            "SELECT published FROM snapshots WHERE rowid > ?",
            snapshot.index.execute("SELECT max(load) FROM Load").fetchone(),
        )
        return min(times + [published for (published,) in later])
