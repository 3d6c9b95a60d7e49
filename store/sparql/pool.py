"""Answers public queries with a few long-lived workers, and enforces the limits on each query."""

import logging
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import IO

import psutil

from operum.store.settings import Limits
from operum.store.snapshots.snapshot import Snapshot
from operum.store.sparql.errors import Cause, QueryError, limit_exceeded, too_large
from operum.store.sparql.messages import Role, SparqlQuery
from operum.store.sparql.worker import WATCH_SECONDS, Worker

MOST_WAITING = 24
"""Each waiting query holds a thread of the server, so the server needs more threads than this."""

_WAIT_SECONDS = 2.0
_SWEEP_SECONDS = 1.0
_MEGABYTE = 2**20

_log = logging.getLogger(__name__)


def too_long(limits: Limits) -> QueryError:
    return _exceeded(Cause.LENGTH, limits, "the query is too long", "shorten it")


def _exceeded(limit: Cause, limits: Limits, what: str, advice: str) -> QueryError:
    return limit_exceeded(limit, getattr(limits, limit), what, advice)


class _PublicWorker(Worker):
    def __init__(self, snapshot: Snapshot, role: Role) -> None:
        super().__init__(snapshot, role)
        self._usage = psutil.Process(self.pid)
        self._at_start = self._resident()
        self._measured_at, self._grown_mb = time.monotonic(), 0.0

    def grown_mb(self) -> float:
        """Measures the growth of memory from outside, because macOS does not enforce a limit."""
        # A measurement costs as much as a small query, so it is not taken at every call.
        if (now := time.monotonic()) - self._measured_at >= WATCH_SECONDS:
            self._measured_at, self._grown_mb = now, (self._resident() - self._at_start) / _MEGABYTE
        return self._grown_mb

    def _resident(self) -> int:
        with suppress(psutil.Error):
            return self._usage.memory_info().rss
        return 0


class _LimitEnforcer:
    """Stops a query that exceeds its limit on time, memory or size of result."""

    def __init__(self, worker: _PublicWorker, limits: Limits, output: IO[bytes]) -> None:
        self._worker = worker
        self._limits = limits
        self._output = output
        self._room = limits.query_result_mb * _MEGABYTE
        self._started = time.monotonic()

    def write(self, chunk: bytes) -> None:
        self._room -= len(chunk)
        if self._room < 0:
            raise too_large(self._limits.query_result_mb)
        self._output.write(chunk)

    def watch(self) -> None:
        elapsed = time.monotonic() - self._started
        if elapsed * 1000 > self._limits.query_time_ms:
            advice = "narrow it, or run it on the dump"
            raise _exceeded(Cause.TIME, self._limits, "the query ran out of time", advice)
        if elapsed >= WATCH_SECONDS and self._worker.grown_mb() > self._limits.query_memory_mb:
            advice = "sort or group fewer rows, or run it on the dump"
            raise _exceeded(Cause.MEMORY, self._limits, "the query ran out of memory", advice)


class Pool:
    """Starts workers when they are needed, and keeps them for later queries.

    Several threads may share a pool. Each worker stays with one snapshot. `current` gives the
    folder of the snapshot in use, and idle workers on any other snapshot are ended.
    """

    def __init__(self, current: Callable[[], Path]) -> None:
        self._current = current
        self._lock = threading.Condition()
        self._idle: list[_PublicWorker] = []
        self._running = 0
        self._waiting: list[object] = []
        self._sweeping = False

    def answer(
        self, snapshot: Snapshot, limits: Limits, query: SparqlQuery, output: IO[bytes]
    ) -> str:
        """Writes the whole result and returns its media type. After a QueryError, discard it."""
        if len(query.text.encode(errors="replace")) > limits.query_length_bytes:
            raise too_long(limits)
        role = Role.RELAY if query.outside else Role.PUBLIC
        try:
            with self._turn(limits), self._worker(snapshot, role, limits) as worker:
                enforcer = _LimitEnforcer(worker, limits, output)
                return worker.answer(query, enforcer.write, enforcer.watch)
        except OSError as error:
            _log.error("A query could not be run: %s", error)
            raise QueryError(
                Cause.UNAVAILABLE, f"the server cannot run queries now: {error.strerror}"
            ) from None

    def close(self) -> None:
        """Ends the idle workers."""
        self._end_idle(but=None)

    @contextmanager
    def _turn(self, limits: Limits) -> Iterator[None]:
        """Waits until the query may run. Queries are admitted in the order in which they came."""
        with self._lock:
            ticket = object()
            self._waiting.append(ticket)
            has_room = self._running + len(self._waiting) <= limits.queries_at_once + MOST_WAITING
            admitted = has_room and self._lock.wait_for(
                lambda: self._waiting[0] is ticket and self._running < limits.queries_at_once,
                _WAIT_SECONDS,
            )
            self._waiting.remove(ticket)
            self._lock.notify_all()
            if not admitted:
                raise _exceeded(
                    Cause.BUSY, limits, "too many queries are running", "try again shortly"
                )
            self._running += 1
        try:
            yield
        finally:
            with self._lock:
                self._running -= 1
                self._lock.notify_all()

    @contextmanager
    def _worker(self, snapshot: Snapshot, role: Role, limits: Limits) -> Iterator[_PublicWorker]:
        worker = self._take_idle(snapshot.folder, role) or _PublicWorker(snapshot, role)
        try:
            yield worker
        finally:
            # A process seldom gives memory back, and the next query should not pay for it.
            if worker.alive and worker.grown_mb() < limits.query_memory_mb / 2:
                self._keep(worker)
            else:
                worker.stop()

    def _take_idle(self, folder: Path, role: Role) -> _PublicWorker | None:
        while True:
            with self._lock:
                if not self._idle:
                    return None
                worker = self._idle.pop()
            if worker.alive and (worker.folder, worker.role) == (folder, role):
                return worker
            worker.stop()

    def _keep(self, worker: _PublicWorker) -> None:
        with self._lock:
            self._idle.append(worker)
            if not self._sweeping:
                self._sweeping = True
                threading.Thread(target=self._sweep, name="sparql-sweep", daemon=True).start()

    def _sweep(self) -> None:
        """Ends idle workers on old snapshots, which their leases would otherwise keep on disk."""
        while True:
            time.sleep(_SWEEP_SECONDS)
            with self._lock:
                if not self._idle:
                    self._sweeping = False
                    return
            self._end_idle(but=self._current())

    def _end_idle(self, but: Path | None) -> None:
        with self._lock:
            ending = [one for one in self._idle if one.folder != but or not one.alive]
            self._idle = [one for one in self._idle if one not in ending]
        for worker in ending:
            worker.stop()
