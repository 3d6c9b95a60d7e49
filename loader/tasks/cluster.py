"""Runs tasks on a Dask cluster, whose workers must see the load's folders at the same paths."""

import logging
import os
import time
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import CancelledError
from contextlib import contextmanager
from importlib.metadata import version
from pathlib import Path
from typing import Any, Self

from operum.loader.errors import LoadError
from operum.loader.tasks.installation import installation_digest
from operum.loader.tasks.workers import Result, Task, Workers

_SECONDS_TO_ANSWER = 30
_SECONDS_WITHOUT_WORKERS = 60
_POLL_SECONDS = 1


class Cluster(Workers):
    """Each task writes only its own files, so Dask may run it again if a worker dies."""

    def __init__(self, address: str) -> None:
        super().__init__(1)
        self._address = address

    def __enter__(self) -> Self:
        try:
            from distributed import Client
        except ImportError:
            raise LoadError(
                "--scheduler needs Dask: install Operum with its extra, [dask]"
            ) from None
        # Dask logs, with tracebacks, each failure that it then raises.
        logging.getLogger("distributed").setLevel(logging.CRITICAL)
        try:
            self._client: Any = Client(
                self._address, timeout=_SECONDS_TO_ANSWER, set_as_default=False
            )
        except (OSError, ValueError) as error:
            raise LoadError(f"{self._address}: no Dask scheduler answers there ({error})") from None
        return super().__enter__()

    def __exit__(self, *raised: object) -> None:
        self._client.close()
        super().__exit__(*raised)

    def check_folder(self, folder: Path) -> None:
        with self._connected():
            self._threads()
            try:
                self._client.run_on_scheduler(installation_digest)
                installed = self._client.run(installation_digest)
            except Exception as error:
                # A worker's ImportError arrives as a plain Exception.
                if "No module named" not in str(error):
                    raise
                raise LoadError(
                    f"{self._address}: install Operum for the scheduler and every worker"
                ) from None
            usable = self._client.run(os.access, folder, os.R_OK | os.W_OK | os.X_OK)
        for worker, theirs in installed.items():
            if theirs != installation_digest():
                raise LoadError(
                    f"the worker at {worker} has another installation than this machine; give it "
                    f"Operum {version('operum')}, with the same Python and libraries"
                )
        for worker, uses in usable.items():
            if not uses:
                raise LoadError(
                    f"the worker at {worker} cannot write to {folder}; the catalogue, or TMPDIR "
                    "for `convert`, must be on a file system that the workers share, at one path"
                )

    def map(self, function: Callable[[Task], Result], tasks: Iterable[Task]) -> Iterator[Result]:
        with self._connected():
            window = 2 * self._threads()
        running: deque[Any] = deque()
        for task in tasks:
            with self._connected():
                running.append(self._client.submit(_Call(function, task), pure=False))
            if len(running) > window:
                yield self._result(running.popleft())
        while running:
            yield self._result(running.popleft())

    def _result(self, future: Any) -> Any:
        with self._connected():
            while True:
                try:
                    return future.result(_POLL_SECONDS)
                except TimeoutError:
                    if future.status == "error":
                        return future.result()
                    # Dask itself would wait for ever for a worker.
                    self._threads()

    def _threads(self) -> int:
        """Returns the number of worker threads, and waits a while if there is no worker."""
        deadline = time.monotonic() + _SECONDS_WITHOUT_WORKERS
        while not (threads := sum(self._client.nthreads().values())):
            if time.monotonic() > deadline:
                raise LoadError(f"{self._address}: the scheduler has no workers; start some")
            time.sleep(_POLL_SECONDS)
        return int(threads)

    @contextmanager
    def _connected(self) -> Iterator[None]:
        from distributed import KilledWorker
        from distributed.comm import CommClosedError

        try:
            yield
        except KilledWorker:
            raise LoadError(
                "a task has ended one Dask worker after another; give them more memory"
            ) from None
        except Exception as error:
            if self._client.status == "running" and not isinstance(
                error, CancelledError | CommClosedError
            ):
                raise
            raise LoadError(
                f"{self._address}: the connection to the Dask cluster was lost"
            ) from None


class _Call:
    """Keeps a task whole: Dask would look into its lists and tuples for tasks of its own."""

    def __init__(self, function: Callable[[Any], Any], task: object) -> None:
        self._function, self._task = function, task

    def __call__(self) -> object:
        return self._function(self._task)


def workers_for(count: int | None, scheduler: str = "") -> Workers:
    return Cluster(scheduler) if scheduler else Workers(count)
