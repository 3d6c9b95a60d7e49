"""What passes between a worker and its parent."""

from enum import StrEnum

from msgspec import Struct

from operum.store.sparql.errors import Cause


class Role(StrEnum):
    LOCAL = "local"
    PUBLIC = "public"
    RELAY = "relay"
    """It keeps the network to ask an outside store, and so runs no query itself."""


class Dataset(Struct, frozen=True):
    """Graphs of the store, by IRI. They take the place of a query's FROM and FROM NAMED."""

    default: tuple[str, ...]
    named: tuple[str, ...]


class Outside(Struct, frozen=True):
    """A triple store that answers in place of the snapshot."""

    endpoint: str
    graph: str
    result_mb: int


class SparqlQuery(Struct, frozen=True):
    text: str
    base: str
    """What relative IRIs are resolved against."""
    solutions_as: str | None
    """The media type for SELECT and ASK; None if the client accepts none of ours."""
    graph_as: str | None
    """The same for CONSTRUCT and DESCRIBE."""
    dataset: Dataset | None = None
    outside: Outside | None = None


class Ready(Struct, tag=True):
    pass


class ResultBytes(Struct, tag=True):
    data: bytes


class Done(Struct, tag=True):
    media_type: str
    data: bytes
    """The end of the result. For most results it is the whole, and the parent wakes once."""


class Failed(Struct, tag=True):
    cause: Cause
    message: str


Reply = Ready | ResultBytes | Done | Failed
