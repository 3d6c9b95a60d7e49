"""Splits components into blocks, and has the rules group each block. This runs in the workers.

A block is the names or mentions that keys and decisions connect today. Nothing outside a block
affects how it is grouped.
"""

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence

import msgspec
from msgspec import Struct

from operum.loader.collocate import matching
from operum.loader.collocate.matching import (
    BlockResult,
    EntityGroup,
    NameFeatures,
    Override,
    WorkMention,
)
from operum.loader.collocate.storage.components import Component, overrides_by_node
from operum.loader.collocate.storage.register import Entries
from operum.loader.collocate.storage.tables import rank_of
from operum.loader.collocate.union_find import find_root


class RankedMention(Struct, frozen=True, array_like=True, gc=False):
    """A mention of a work, as the table `mentions` keeps it."""

    mention: WorkMention
    rank: bytes
    """It sorts by the record's key, and then by the mention's position in the record."""


NAME = msgspec.msgpack.Decoder(NameFeatures)
RANKED_MENTION = msgspec.msgpack.Decoder(RankedMention)


class GroupedNodes(Struct):
    """What one task has found, as rows for the tables."""

    entries: Entries = msgspec.field(default_factory=Entries)
    nodes: list[tuple[object, ...]] = []
    """The rows of `grouped_names` or `grouped_works`. They name groups by their entry numbers."""
    misses: list[tuple[str, int, int, bytes, str]] = []

    def add_block(
        self, result: BlockResult, nodes: Sequence[int], rank: bytes
    ) -> dict[str, dict[int, int]]:
        """Adds a block's groups and near misses. Returns each position's entry, for each kind."""
        entries: dict[str, dict[int, int]] = defaultdict(dict)
        for at, group in enumerate(result.groups):
            entry = self.entries.add(group.kind, rank + at.to_bytes(4), group.members)
            entries[group.kind] |= dict.fromkeys(group.positions, entry)
        self.misses += [
            (result.kind, nodes[first], nodes[second], rank + at.to_bytes(4), str(reason))
            for at, (first, second, reason) in enumerate(result.near_misses)
        ]
        return entries


def regroup_names(components: list[Component]) -> GroupedNodes:
    """Each row is a node, its encoded features, and how often records mention that name."""
    grouped = GroupedNodes()
    for component in components:
        names = {node: NAME.decode(features) for node, features, _ in component.rows}
        counts = {node: count for node, _, count in component.rows}
        order = {node: matching.name_order(name) for node, name in names.items()}
        keys = {node: matching.name_keys(name) for node, name in names.items()}
        decided = overrides_by_node(component.overrides)
        for block in _blocks(keys, decided):
            block.sort(key=order.__getitem__)
            result = matching.group_names(
                [names[node] for node in block],
                [counts[node] for node in block],
                _overrides_within(block, decided),
            )
            entries = grouped.add_block(result, block, rank_of([names[block[0]].member]))
            grouped.nodes += [(block[at], entry) for at, entry in entries[result.kind].items()]
    return grouped


def regroup_works(components: list[Component]) -> GroupedNodes:
    """Each row is a node and its encoded `RankedMention`."""
    grouped = GroupedNodes()
    for component in components:
        _regroup_mentions(component, grouped)
    return grouped


def _regroup_mentions(component: Component, grouped: GroupedNodes) -> None:
    ranked = {node: RANKED_MENTION.decode(features) for node, features in component.rows}
    in_order = sorted(ranked, key=lambda node: ranked[node].rank)
    keys = {node: matching.work_keys(ranked[node].mention) for node in in_order}
    decided = overrides_by_node(component.overrides)
    uses = Counter[tuple[str, str]]()
    for block in _blocks(keys, decided):
        rank = ranked[block[0]].rank
        block.sort(key=lambda node: ranked[node].mention.member)
        result = matching.group_works(
            [ranked[node].mention for node in block], _overrides_within(block, decided)
        )
        result.groups = [_with_unique_members(group, uses) for group in result.groups]
        entries = grouped.add_block(result, block, rank)
        works, expressions = entries["work"], entries["expression"]
        for at, (node, outcome) in enumerate(zip(block, result.outcomes, strict=True)):
            source = works[result.sources[at]] if at in result.sources else None
            encoded = msgspec.msgpack.encode(outcome)
            grouped.nodes.append((node, works[at], expressions.get(at), source, encoded))


def _with_unique_members(group: EntityGroup, uses: Counter[tuple[str, str]]) -> EntityGroup:
    """Adds a `+` to a member for each earlier group that has it, and counts it in `uses`.

    The register allows a member in one group only, but a record may name two works alike.
    Mentions with the same member are always in one component, so no other task needs the counts.
    """
    members = {}
    for member, weight in group.members.items():
        members[member + "+" * uses[group.kind, member]] = weight
        uses[group.kind, member] += 1
    return EntityGroup(group.kind, group.positions, members)


def _blocks(
    keys: Mapping[int, Iterable[str]], decided: Mapping[int, list[Override]]
) -> Iterable[list[int]]:
    """Returns the sets of nodes that share keys or decisions. They keep the order of `keys`."""
    nodes = list(keys)
    if len(nodes) == 1:
        return [nodes]
    parent = list(range(len(nodes)))
    first_with: dict[str | Override, int] = {}
    for at, node in enumerate(nodes):
        connections: list[str | Override] = [*keys[node], *decided.get(node, ())]
        for key in connections:
            other = first_with.setdefault(key, at)
            kept, lost = sorted((find_root(parent, other), find_root(parent, at)))
            parent[lost] = kept
    blocks = defaultdict(list)
    for at, node in enumerate(nodes):
        blocks[find_root(parent, at)].append(node)
    return blocks.values()


def _overrides_within(block: list[int], decided: Mapping[int, list[Override]]) -> list[Override]:
    """Returns the block's decisions, each once, with positions in the block in place of nodes."""
    position = {node: at for at, node in enumerate(block) if node in decided}
    overrides = (
        Override(merge, position[first], None if second is None else position[second])
        for node in position
        for merge, first, second in decided[node]
    )
    return list(dict.fromkeys(overrides))
