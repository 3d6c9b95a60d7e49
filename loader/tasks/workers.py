"""Runs a step's tasks in this process or in worker processes, and keeps the results in order."""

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

    def check_folder(self, folder: Path) -> None:
        """Raises an error if the workers cannot use this folder. Local workers always can."""

    def map(self, function: Callable[[Task], Result], tasks: Iterable[Task]) -> Iterator[Result]:
        """Takes the next task only when a worker is nearly free, which limits memory."""
        rest = iter(tasks)
        first = list(islice(rest, 3))
        # Doing two tasks here is quicker than starting the workers.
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
    """Runs the garbage collector less often: a load makes millions of objects but few cycles."""
    gc.set_threshold(200_000)


def _start_worker() -> None:
    _collect_seldom()
    # The process that fills the graph, and any server on this machine, get the processor first.
    os.nice(5)
    end_with_parent()


@contextmanager
def interrupts_held() -> Iterator[None]:
    """Blocks Ctrl-C, so that a process started meanwhile leaves it to its parent from the start."""
    before = signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGINT])
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)


def end_with_parent() -> None:
    """Makes this process end when its parent does, even if the parent is killed."""
    parent = multiprocessing.parent_process()

    def watch() -> None:
        if parent:
            parent.join()
            os._exit(1)

    threading.Thread(target=watch, daemon=True).start()
