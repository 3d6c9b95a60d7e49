"""Starts a worker process, sends it queries and reads its replies."""

import os
import select
import signal
import subprocess
import sys
import time
from collections.abc import Callable
from contextlib import suppress
from multiprocessing import Pipe
from typing import TYPE_CHECKING

from msgspec import msgpack

from operum.store.sparql.errors import Cause, QueryError
from operum.store.sparql.messages import (
    FailureReply,
    LastReply,
    Reply,
    ResultBytes,
    Role,
    SparqlQuery,
)

if TYPE_CHECKING:
    from operum.store.snapshots.snapshot import Snapshot

WATCH_SECONDS = 0.02
_START_SECONDS = 60
_STACK_OVERFLOW = (-signal.SIGSEGV, -signal.SIGBUS, -signal.SIGILL)
_decoder: msgpack.Decoder[Reply] = msgpack.Decoder(Reply)


class Worker:
    """Answers one query at a time, on one snapshot."""

    def __init__(self, snapshot: "Snapshot", role: Role) -> None:
        # Workers import this module too, and they start in half the time without this import.
        from operum.store.snapshots.snapshot import GRAPH

        self.folder, self.role = snapshot.folder, role
        its_queries, self._queries = Pipe(duplex=False)
        self._replies, its_replies = Pipe(duplex=False)
        # `Connection.poll` would build a selector for each call.
        self._poller = select.poll()
        self._poller.register(self._replies, select.POLLIN)
        parent_pipe, self._parent_pipe = Pipe(duplex=False)
        arguments = (self.folder / GRAPH, str(parent_pipe.fileno()), role)
        with its_queries, its_replies, parent_pipe:
            self._process = subprocess.Popen(
                [sys.executable, "-P", "-m", "operum.store.sparql", *arguments],
                stdin=its_queries.fileno(),
                stdout=its_replies.fileno(),
                stderr=None if os.environ.get("OPERUM_DEBUG") else subprocess.DEVNULL,
                pass_fds=[parent_pipe.fileno()],
                # Ctrl-C is for the parent to act on.
                process_group=0,
            )
        self.pid = self._process.pid
        try:
            self._await_ready()
        except BaseException:
            self.stop()
            raise

    @property
    def alive(self) -> bool:
        return self._process.poll() is None

    def stop(self) -> None:
        self._process.kill()
        self._process.wait()
        for pipe in (self._queries, self._replies, self._parent_pipe):
            pipe.close()

    def answer(
        self,
        query: SparqlQuery,
        write: Callable[[bytes], object],
        watch: Callable[[], None] = lambda: None,
    ) -> str:
        """Passes the result to `write`, and returns its media type.

        Meanwhile `watch` is called repeatedly. If it or `write` raises an error, the query is
        stopped.
        """
        try:
            request = msgpack.encode(query)
        except UnicodeEncodeError:
            raise QueryError(Cause.INVALID, "the query is not UTF-8 text") from None
        try:
            # If the worker has died, that is noticed when its reply is read.
            with suppress(BrokenPipeError):
                self._queries.send_bytes(request)
            while isinstance(reply := self._next(watch), ResultBytes):
                write(reply.data)
        except BaseException:
            self.stop()
            raise
        if isinstance(reply, FailureReply):
            raise QueryError(reply.cause, reply.message)
        assert isinstance(reply, LastReply)
        write(reply.data)
        return reply.media_type

    def _await_ready(self) -> None:
        deadline = time.monotonic() + _START_SECONDS

        def watch() -> None:
            if time.monotonic() > deadline:
                raise QueryError(Cause.UNAVAILABLE, "the graph took too long to open")

        if isinstance(reply := self._next(watch), FailureReply):
            raise QueryError(reply.cause, reply.message)

    def _next(self, watch: Callable[[], None]) -> Reply:
        watch()
        while not self._poller.poll(WATCH_SECONDS * 1000):
            watch()
        try:
            return _decoder.decode(self._replies.recv_bytes())
        except (EOFError, OSError):
            raise self._crash() from None

    def _crash(self) -> QueryError:
        status = self._process.wait()
        if status in _STACK_OVERFLOW:
            return QueryError(
                Cause.INVALID,
                "the query crashed the SPARQL engine; it is probably nested too deeply, "
                "or has too long a chain of patterns or operators",
            )
        if status > 0:
            return QueryError(
                Cause.UNAVAILABLE, "the SPARQL engine failed; OPERUM_DEBUG=1 shows the cause"
            )
        return QueryError(
            Cause.UNAVAILABLE, "the query's process was stopped, perhaps for lack of memory"
        )
