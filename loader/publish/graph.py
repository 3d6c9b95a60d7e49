"""Fills the Oxigraph store. This is the slowest part of a whole build, so it runs in parallel."""

import multiprocessing
import os
from collections import deque
from collections.abc import Iterable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from multiprocessing.connection import Connection
from pathlib import Path

from pyoxigraph import RdfFormat, Store, parse

from operum.loader.emit.buckets.result import EmitResult
from operum.loader.errors import LoadError
from operum.loader.tasks.spool import unpacked
from operum.loader.tasks.workers import end_with_parent, interrupts_held

# This is about 450,000 triples, for which Oxigraph needs 600 MB. It needs three times as much if it
# gets all the triples as one stream.
_PIECE_BYTES = 70_000_000
_CORES_PER_THREAD, _MOST_THREADS = 3, 4


class GraphLoader:
    """Fills a new store. With `own_process`, it does so while buckets are being emitted."""

    def __init__(self, folder: Path, *, own_process: bool) -> None:
        self._folder = folder
        self._waiting: list[Path] = []
        self._process = None
        if own_process:
            context = multiprocessing.get_context("spawn")
            self._batches: multiprocessing.Queue[Path | None] = context.Queue()
            self._batches.cancel_join_thread()
            self._outcome, sender = context.Pipe(duplex=False)
            self._process = context.Process(
                target=_fill_in_process, args=(folder, self._batches, sender)
            )
            with interrupts_held():
                self._process.start()
            sender.close()

    def add(self, result: EmitResult) -> None:
        for batch in result.batches:
            if self._process:
                self._batches.put(batch)
            else:
                self._waiting.append(batch)

    def all_added(self) -> None:
        if self._process:
            self._batches.put(None)

    def finish(self) -> None:
        if not self._process:
            _fill(self._folder, self._waiting)
            return
        try:
            failure = self._outcome.recv()
        except EOFError:
            failure = "its process was stopped, perhaps for lack of memory"
        if failure:
            raise LoadError(f"the graph could not be stored: {failure}")

    def close(self) -> None:
        if self._process:
            self._process.kill()
            self._process.join()


class GraphUpdater:
    """Changes a backup of the published store. The backup is quick, since it uses hard links."""

    def __init__(self, folder: Path, published: Store) -> None:
        published.backup(folder)
        self._store: Store | None = Store(folder)

    def add(self, result: EmitResult) -> None:
        assert self._store is not None
        for quad in parse(result.removed, RdfFormat.N_TRIPLES):
            self._store.remove(quad)
        self._store.load(result.added, RdfFormat.N_TRIPLES)

    def all_added(self) -> None:
        assert self._store is not None
        self._store.flush()

    def finish(self) -> None:
        self.close()

    def close(self) -> None:
        self._store = None


def _fill_in_process(
    folder: Path, batches: "multiprocessing.Queue[Path | None]", outcome: Connection
) -> None:
    end_with_parent()
    try:
        _fill(folder, iter(batches.get, None))
    except Exception as error:
        outcome.send(str(error))
    else:
        outcome.send("")


def _fill(folder: Path, batches: Iterable[Path]) -> None:
    store = Store(folder)
    threads = min(max((os.cpu_count() or 1) // _CORES_PER_THREAD, 1), _MOST_THREADS)
    with ThreadPoolExecutor(threads) as pool:
        running: deque[Future[None]] = deque()
        for piece in _pieces(batches):
            running.append(pool.submit(store.bulk_load, piece, RdfFormat.N_TRIPLES))
            if len(running) >= threads:
                running.popleft().result()
        for loading in running:
            loading.result()
    # A store that is opened read-only silently leaves out what was not flushed.
    store.flush()
    # Each piece left files of its own, and a look-up is twice as quick once they are merged.
    store.optimize()


def _pieces(batches: Iterable[Path]) -> Iterator[bytes]:
    parts: list[bytes] = []
    for batch in batches:
        parts.append(unpacked(batch.read_bytes()))
        if sum(map(len, parts)) >= _PIECE_BYTES:
            piece, parts = b"".join(parts), []
            yield piece
    yield b"".join(parts)
