"""Defines the error for a query that is not answered, and its possible causes."""

from enum import StrEnum

from operum.store.errors import CatalogueError


class Cause(StrEnum):
    INVALID = "invalid"
    UPDATE = "update"
    SERVICE = "service"
    FORMAT = "format"
    UNAVAILABLE = "unavailable"
    OUTSIDE = "outside"
    """The outside store failed."""
    CUT = "cut"
    """The outside store has a limit of its own on rows."""
    # The value of each limit is the name of its setting.
    TIME = "query_time_ms"
    LENGTH = "query_length_bytes"
    RESULT = "query_result_mb"
    MEMORY = "query_memory_mb"
    BUSY = "queries_at_once"


class QueryError(CatalogueError):
    """A query was not answered. The message is one line, for whoever asked."""

    def __init__(self, cause: Cause, message: str) -> None:
        super().__init__(message)
        self.cause = cause


def limit_exceeded(limit: Cause, value: int, what: str, advice: str) -> QueryError:
    return QueryError(limit, f"{what} (limits.{limit} = {value}); {advice}")


def too_large(result_mb: int) -> QueryError:
    advice = "ask for less with LIMIT, or use the dump"
    return limit_exceeded(Cause.RESULT, result_mb, "the result is too large", advice)


def update_refused() -> QueryError:
    return QueryError(
        Cause.UPDATE,
        "updates are refused: the catalogue is read-only, "
        "and answers SELECT, ASK, CONSTRUCT and DESCRIBE",
    )
