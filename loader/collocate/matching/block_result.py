"""Defines what the rules return for one block. Names and mentions are known by their positions."""

from collections.abc import Mapping
from typing import NamedTuple

from msgspec import Struct

from operum.store.index.reasons import Doubt, Reason

Members = Mapping[str, int]
"""The texts that the register knows a group by, each with its weight in a dispute over an id.

A new group's id is made from its first member. What follows a member's last tab is its wording, in
which the register looks for corrections.
"""


class EntityGroup(NamedTuple):
    """The names or mentions that are one entity."""

    kind: str
    positions: list[int]
    members: Members


class Miss(NamedTuple):
    """Two groups that were kept apart but may be one. Each is given by one of its positions."""

    first: int
    second: int
    reason: Doubt


class MentionOutcome(Struct, frozen=True, array_like=True, gc=False):
    """What the rules found about one mention of a work, apart from its groups."""

    reason: Reason
    borrowed_heading: bool
    """Whether its uniform title names its source or its whole, and not the work itself."""
    relationship: str
    """How it is related to its source, if the block has one for it."""


class BlockResult(Struct):
    kind: str
    """`work`, `agent`, `subject` or `place`."""
    groups: list[EntityGroup]
    """Each position is in one group of that kind. A mention may be in one expression too."""
    near_misses: list[Miss]
    outcomes: list[MentionOutcome] = []
    """In a block of works, there is one for each mention."""
    sources: dict[int, int] = {}
    """For each adaptation or part, a mention of the work that it comes from."""
