"""Defines the messages that pass between a worker and its parent."""

from enum import StrEnum

from msgspec import Struct

from operum.store.sparql.errors import Cause


class Role(StrEnum):
    LOCAL = "local"
    PUBLIC = "public"
    RELAY = "relay"
    """A relay keeps the network to ask an outside store, and so runs no query itself."""


class Dataset(Struct, frozen=True):
    """Names graphs of the store by IRI. They take the place of a query's FROM and FROM NAMED."""

    default: tuple[str, ...]
    named: tuple[str, ...]


class OutsideStore(Struct, frozen=True):
    """Describes a triple store that answers in place of the snapshot."""

    endpoint: str
    graph: str
    result_mb: int


class SparqlQuery(Struct, frozen=True):
    text: str
    base: str
    """Relative IRIs are resolved against this."""
    solutions_as: str | None
    """The media type for SELECT and ASK. It is None if the client accepts none of ours."""
    graph_as: str | None
    """The media type for CONSTRUCT and DESCRIBE, or None likewise."""
    dataset: Dataset | None = None
    outside: OutsideStore | None = None


class ReadyReply(Struct, tag=True):
    pass


class ResultBytes(Struct, tag=True):
    data: bytes


class LastReply(Struct, tag=True):
    media_type: str
    data: bytes
    """The end of the result. Most results fit here whole, so the parent wakes only once."""


class FailureReply(Struct, tag=True):
    cause: Cause
    message: str


Reply = ReadyReply | ResultBytes | LastReply | FailureReply
