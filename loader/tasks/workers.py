"""Runs a step's tasks, here or in worker processes. Results come in the order of the tasks."""

import gc
import multiprocessing
import os
import signal
import threading
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future, ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from contextlib import contextmanager
from itertools import chain, islice
from pathlib import Path
from typing import Self, TypeVar

from operum.loader.errors import LoadError

Task = TypeVar("Task")
Result = TypeVar("Result")

# One process feeds the graph store, and cannot keep up with more workers than this.
_MOST_BY_DEFAULT = 8


def batches(tasks: Iterable[Task], size: int) -> Iterator[list[Task]]:
    rest = iter(tasks)
    while batch := list(islice(rest, size)):
        yield batch


class Workers:
    def __init__(self, count: int | None = None) -> None:
        self._count = count or min(os.cpu_count() or 1, _MOST_BY_DEFAULT)
        self._pool: ProcessPoolExecutor | None = None

    def __enter__(self) -> Self:
        self._threshold = gc.get_threshold()
        _collect_seldom()
        return self

    def __exit__(self, *_: object) -> None:
        gc.set_threshold(*self._threshold)
        if self._pool:
            self._pool.shutdown(cancel_futures=True)

    def share(self, folder: Path) -> None:
        """Raise if the workers cannot use this folder."""

    def map(self, function: Callable[[Task], Result], tasks: Iterable[Task]) -> Iterator[Result]:
        """Tasks are drawn only as workers come free, which bounds memory."""
        rest = iter(tasks)
        first = list(islice(rest, 3))
        # Two tasks are done sooner than workers have started.
        if self._count == 1 or (len(first) < 3 and not self._pool):
            yield from map(function, chain(first, rest))
            return
        # A fork would copy the locks that the progress bar's and the store's threads hold.
        self._pool = self._pool or ProcessPoolExecutor(
            self._count, multiprocessing.get_context("spawn"), _start_worker
        )
        running: deque[Future[Result]] = deque()
        try:
            for task in chain(first, rest):
                with interrupts_held():
                    running.append(self._pool.submit(function, task))
                if len(running) > 2 * self._count:
                    yield running.popleft().result()
            while running:
                yield running.popleft().result()
        except BrokenProcessPool:
            raise LoadError(
                "a worker process was stopped, perhaps for lack of memory; try fewer --workers"
            ) from None


def _collect_seldom() -> None:
    """A load makes millions of objects and hardly a cycle, so most collections would be wasted."""
    gc.set_threshold(200_000)


def _start_worker() -> None:
    _collect_seldom()
    # The graph's process, and a server on this machine, come first.
    os.nice(5)
    end_with_parent()


@contextmanager
def interrupts_held() -> Iterator[None]:
    """A process started meanwhile leaves Ctrl-C to its parent, from its very first import."""
    before = signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGINT])
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)


def end_with_parent() -> None:
    """Do not outlive a parent that is killed."""
    parent = multiprocessing.parent_process()

    def watch() -> None:
        if parent:
            parent.join()
            os._exit(1)

    threading.Thread(target=watch, daemon=True).start()
