"""Runs the checks of `/check` one at a time, so that they cannot hold up the other pages."""

import logging
import os
import subprocess
import sys
import threading
from pathlib import Path
from tempfile import TemporaryDirectory

import msgspec

from operum.web.cataloguers import check_worker
from operum.web.cataloguers.check_worker import (
    UPLOAD,
    CheckResult,
    CheckTask,
    Refusal,
    RefusalReason,
)

# One check runs and two may wait. Each of them holds one of the server's eight threads for pages.
_queue_places = threading.BoundedSemaphore(3)
_running = threading.Lock()
_OUTCOME: msgspec.msgpack.Decoder[CheckResult | Refusal] = msgspec.msgpack.Decoder(
    CheckResult | Refusal
)

_log = logging.getLogger(__name__)


def run_check(task: CheckTask, data: bytes) -> CheckResult | Refusal:
    if not _queue_places.acquire(blocking=False):
        return Refusal(RefusalReason.BUSY)
    try:
        with _running, TemporaryDirectory(prefix="operum-check-") as folder:
            (Path(folder) / UPLOAD).write_bytes(data)
            return _run(task, folder)
    finally:
        _queue_places.release()


def _run(task: CheckTask, folder: str) -> CheckResult | Refusal:
    try:
        process = subprocess.run(
            [sys.executable, "-P", "-m", check_worker.__name__],
            input=msgspec.msgpack.encode(task),
            capture_output=True,
            cwd=folder,
            # The worker's temporary files are then removed with the folder, even if it is killed.
            env=os.environ | {"TMPDIR": folder},
            timeout=task.seconds,
            check=False,
        )
    except subprocess.TimeoutExpired:
        return Refusal(RefusalReason.TOO_SLOW)
    if process.returncode:
        cause = process.stderr.decode(errors="replace").strip().rpartition("\n")[2]
        _log.error("A check ended with status %s: %r", process.returncode, cause)
        return Refusal(RefusalReason.FAILED)
    return _OUTCOME.decode(process.stdout)
