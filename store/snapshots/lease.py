"""Keeps a snapshot on disk while anyone reads it.

Readers share a lock on its manifest. The system lifts the lock when a reader ends, however it ends.
"""

import fcntl
import shutil
from pathlib import Path
from typing import BinaryIO

MANIFEST = "manifest.json"


def lease(snapshot: Path) -> BinaryIO:
    """Returns the open manifest. Closing it ends the lease.

    Raises FileNotFoundError if the snapshot has gone.
    """
    manifest = (snapshot / MANIFEST).open("rb")
    fcntl.flock(manifest, fcntl.LOCK_SH)
    if not (snapshot / MANIFEST).exists():
        manifest.close()
        raise FileNotFoundError(snapshot)
    return manifest


def remove_unless_leased(snapshot: Path) -> None:
    try:
        with (snapshot / MANIFEST).open("rb") as manifest:
            fcntl.flock(manifest, fcntl.LOCK_EX | fcntl.LOCK_NB)
            (snapshot / MANIFEST).unlink()
    except FileNotFoundError:
        pass  # An earlier removal was cut short.
    except OSError:
        return  # It is leased, or not ours to remove.
    shutil.rmtree(snapshot, ignore_errors=True)
