"""Lets a load report its progress and its warnings to its caller."""


class ProgressWatcher:
    """Ignores every report. The command line has a subclass that shows them."""

    def progress(self, step: str, done: int, total: int) -> None:
        """Reports how far a step has come. `total` is 0 if it is not known."""

    def warn(self, message: str) -> None:
        """Reports that something was skipped or rejected. The load goes on."""
