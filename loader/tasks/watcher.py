"""How a load tells its caller what it is doing."""


class Watcher:
    """This one shows nothing. The command line has one that does."""

    def progress(self, step: str, done: int, total: int) -> None:
        """`total` is 0 where it is not known."""

    def warn(self, message: str) -> None:
        """Something was passed over or rejected, and the load goes on."""
