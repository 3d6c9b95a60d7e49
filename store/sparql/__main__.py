"""Runs a worker process, which reads queries from standard input and replies on standard output."""

import io
import sys
from collections.abc import Callable
from contextlib import nullcontext, suppress
from functools import partial
from multiprocessing.connection import Connection
from pathlib import Path
from typing import TYPE_CHECKING, BinaryIO

from msgspec import msgpack
from pyoxigraph import Store

from operum.store.snapshots.lease import lease
from operum.store.sparql import confinement
from operum.store.sparql.errors import Cause, QueryError
from operum.store.sparql.evaluation import evaluate
from operum.store.sparql.messages import (
    FailureReply,
    LastReply,
    ReadyReply,
    Reply,
    ResultBytes,
    Role,
    SparqlQuery,
)
from operum.store.sparql.syntax import may_name_service

if TYPE_CHECKING:
    from _typeshed import ReadableBuffer

_CHUNK_BYTES = 2**16

_queries = Connection(0, writable=False)
_replies = Connection(1, readable=False)


def _send(reply: Reply) -> None:
    _replies.send_bytes(msgpack.encode(reply))


class _ResultWriter(io.RawIOBase):
    """Collects the result, and sends it to the parent whenever a chunk is full."""

    def __init__(self) -> None:
        self.rest = bytearray()

    def writable(self) -> bool:
        return True

    def write(self, data: "ReadableBuffer") -> int:
        part = memoryview(data)[:_CHUNK_BYTES]
        self.rest += part
        if len(self.rest) >= _CHUNK_BYTES:
            _send(ResultBytes(bytes(self.rest)))
            self.rest.clear()
        return len(part)


def _serve(answer: Callable[[SparqlQuery, BinaryIO], str]) -> None:
    _send(ReadyReply())
    with suppress(EOFError):
        while True:
            query = msgpack.decode(_queries.recv_bytes(), type=SparqlQuery)
            chunks = _ResultWriter()
            try:
                with io.BufferedWriter(chunks, _CHUNK_BYTES) as output:
                    media_type = answer(query, output)
                _send(LastReply(media_type, bytes(chunks.rest)))
            except QueryError as error:
                _send(FailureReply(error.cause, " ".join(str(error).split())))


def _evaluate_guarded(graph: Store, query: SparqlQuery, output: BinaryIO) -> str:
    """Forbids new sockets while a query runs, if the query may name SERVICE.

    That also stops the store from opening its files, so other queries run without the guard.
    """
    with confinement.no_new_descriptors() if may_name_service(query.text) else nullcontext():
        return evaluate(graph, query, output)


def _work(folder: Path, parent_pipe: int, role: Role) -> None:
    confinement.end_with_parent(parent_pipe)
    confinement.leave_no_core_dump()
    if role == Role.RELAY:
        # The other workers start sooner without HTTP and TLS.
        from operum.store.sparql.outside_store import relay

        _serve(relay)
        return
    # This comes before the store starts its threads, so that it applies to them too.
    confined = confinement.give_up_network()
    try:
        leased_manifest = lease(folder.parent)
        graph = Store.read_only(str(folder))
    except (OSError, RuntimeError) as error:
        _send(FailureReply(Cause.UNAVAILABLE, f"the graph could not be opened: {error}"))
        return
    with leased_manifest:
        _serve(partial(evaluate if confined or role == Role.LOCAL else _evaluate_guarded, graph))


_work(Path(sys.argv[1]), int(sys.argv[2]), Role(sys.argv[3]))
