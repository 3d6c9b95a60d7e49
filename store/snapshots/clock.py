"""The time up to which a snapshot tells the whole story.

A load is dated before it is published. A harvester that was told a time between the two, and next
asked for what has changed since, would never hear of that load.
"""

import fcntl
import os
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from datetime import UTC, datetime

from operum.store.catalogue import Catalogue
from operum.store.records.record_store import open_read_only
from operum.store.snapshots.snapshot import Snapshot

_SIGN = ".operum-publishing"


def datestamp(time: datetime) -> str:
    return f"{time.astimezone(UTC).replace(tzinfo=None).isoformat(timespec='seconds')}Z"


@contextmanager
def held_back(catalogue: Catalogue) -> Iterator[None]:
    """From before a load is dated until it is published. A killed load's sign has no lock."""
    sign = catalogue.folder / _SIGN
    try:
        with sign.open("wb") as file:
            fcntl.flock(file, fcntl.LOCK_EX)
            yield
    finally:
        sign.unlink(missing_ok=True)


def complete_until(catalogue: Catalogue, snapshot: Snapshot) -> str:
    """No load after the snapshot's has or will have an earlier time. The order here matters."""
    if not catalogue.record_store_file.exists():
        # A copy that is only served cannot know what has been published since it was made.
        return snapshot.manifest.published
    times = [datestamp(datetime.now(UTC))]
    sign = catalogue.folder / _SIGN
    with suppress(FileNotFoundError), sign.open("rb") as file:
        try:
            fcntl.flock(file, fcntl.LOCK_SH | fcntl.LOCK_NB)
        except BlockingIOError:
            times.append(datestamp(datetime.fromtimestamp(os.fstat(file.fileno()).st_mtime, UTC)))
    with closing(open_read_only(catalogue.record_store_file)) as record_store:
        later = record_store.execute(
            "SELECT published FROM snapshots WHERE rowid > ?",
            snapshot.index.execute("SELECT max(load) FROM Load").fetchone(),
        )
        return min(times + [published for (published,) in later])
