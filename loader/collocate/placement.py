"""Defines what collocation gives to the later steps: an address for each mention in a record."""

from msgspec import Struct

from operum.store.index.rows import RecordWorkRow
from operum.store.records.record_store import Key


class Target(Struct, frozen=True, array_like=True, gc=False):
    """The paths of the record that a link leads to."""

    manifestation: str
    work: str


class Placement(Struct, frozen=True, array_like=True, gc=False):
    """The paths for one record's mentions. Each list is in the order of `Mentions`."""

    manifestation: str
    names: list[str]
    works: list[str]
    expressions: list[str]
    """One for each work. It is empty if the record names no expression of that work."""
    links: list[Target | None]
    holdings_of: list[str]
    items: list[str]
    borrowed_headings: list[int]
    """The positions of the works whose uniform title names their source or their whole."""
    derived: list[tuple[int, str, str]]
    """Each is a work's position, a relationship that the record does not state, and its target."""


class CollocationResult(Struct, frozen=True, array_like=True, gc=False):
    """All that collocation has found for one record."""

    placement: Placement
    placings: list[RecordWorkRow]
    """A row of the index for each work that the record embodies."""


class Move(Struct, frozen=True, array_like=True, gc=False):
    """A record's encoded `CollocationResult` before and after this load.

    `before` is empty for a new record, and `after` is empty for a record that has gone.
    """

    key: Key
    before: bytes
    after: bytes
