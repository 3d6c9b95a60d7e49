"""Shows progress and warnings on standard error, as bars on a terminal and as lines in a log."""

import time
from typing import Self

from rich.console import Console
from rich.progress import Progress, TaskID, TimeElapsedColumn

from operum.cli.failure import one_line
from operum.loader.tasks.progress import ProgressWatcher

# A file of nothing but broken records must not bury the summary. The findings have them all.
_MOST_WARNINGS = 100
_SECONDS_BETWEEN_LINES = 10


class Display(ProgressWatcher):
    def __init__(self, *, quiet: bool = False) -> None:
        """`quiet` leaves only the warnings, for a command whose results share the terminal."""
        self._quiet = quiet
        self._console = Console(
            stderr=True, markup=False, highlight=False, emoji=False, soft_wrap=True
        )
        self._bars = Progress(
            *Progress.get_default_columns()[:3],
            TimeElapsedColumn(),
            console=self._console,
            transient=True,
            redirect_stdout=False,
            disable=quiet or not self._console.is_terminal,
        )
        self._steps: dict[str, TaskID] = {}
        self._last_line = time.monotonic()
        self._warnings = 0

    def __enter__(self) -> Self:
        self._bars.start()
        return self

    def __exit__(self, *_: object) -> None:
        if not self._bars.disable:
            self._bars.stop()
        if self._warnings > _MOST_WARNINGS:
            self._console.print(f"… and {self._warnings - _MOST_WARNINGS:,} more warnings")

    def progress(self, step: str, done: int, total: int) -> None:
        if self._quiet:
            return
        new = step not in self._steps
        if new:
            for earlier in self._steps.values():
                self._bars.update(earlier, total=1, completed=1)
            self._steps[step] = self._bars.add_task(step, total=None)
        self._bars.update(self._steps[step], completed=done, total=total or None)
        # The first step gets no line at its start. If a file cannot be read, the error is then the
        # only line.
        due = time.monotonic() - self._last_line > _SECONDS_BETWEEN_LINES
        if self._bars.disable and (due or (new and len(self._steps) > 1)):
            self._last_line = time.monotonic()
            self._console.print(f"{step}: {done / total:.0%}" if due and total else f"{step}…")

    def warn(self, message: str) -> None:
        self._warnings += 1
        if self._warnings <= _MOST_WARNINGS:
            self._console.print(one_line(message))
