"""A worker's task: bundles in; their groups, and what each node has come to, out."""

from collections import defaultdict
from collections.abc import Sequence

import msgspec
from msgspec import Struct

from operum.loader.collocate.matching.blocks import ruled_blocks
from operum.loader.collocate.matching.evidence.features import NameFeatures
from operum.loader.collocate.matching.groups import Miss
from operum.loader.collocate.matching.names.rules import (
    group_names,
    name_keys,
    name_member,
    name_order,
)
from operum.loader.collocate.matching.works.expressions import group_expressions
from operum.loader.collocate.matching.works.mentions import WorkMention, work_keys
from operum.loader.collocate.matching.works.rules import BlockResult, group_works
from operum.loader.collocate.storage.bundles import Bundle
from operum.loader.collocate.storage.inheritance import Members
from operum.loader.collocate.storage.mentioning import SITED, Sited
from operum.loader.collocate.storage.name_members import group_members
from operum.loader.collocate.storage.register import Entries
from operum.loader.collocate.storage.tables import rank_of

NAME = msgspec.msgpack.Decoder(NameFeatures)
# In a split, the records that embody a work outweigh any number that only cite it.
_EMBODIED_WEIGHT = 1000


class Regrouped(Struct):
    entries: Entries = msgspec.field(default_factory=Entries)
    nodes: list[tuple[object, ...]] = []
    """Each node with the number of its entry, and for a work what else its block has found."""
    misses: list[tuple[str, int, int, bytes, str]] = []

    def miss(self, kind: str, misses: list[Miss], nodes: Sequence[int], rank: bytes) -> None:
        self.misses += [
            (kind, nodes[one], nodes[other], rank + at.to_bytes(4), doubt.value)
            for at, (one, other, doubt) in enumerate(misses)
        ]


def regroup_names(bundles: list[Bundle]) -> Regrouped:
    """A row is a node, its sign and how often it is mentioned."""
    found = Regrouped()
    for rows, rulings in bundles:
        counts = {NAME.decode(sign): count for _, sign, count in rows}
        node_of = {sign: row[0] for sign, row in zip(counts, rows, strict=True)}
        signs = sorted(counts, key=name_order)
        nodes = [node_of[sign] for sign in signs]
        for block, own_rulings in ruled_blocks(nodes, map(name_keys, signs), rulings):
            own = [signs[at] for at in block]
            parts, misses = group_names(own, [counts[sign] for sign in own], own_rulings)
            groups = [[own[at] for at in part] for part in parts]
            kind, rank = own[0].kind, rank_of([name_member(own[0])])
            for at, members in enumerate(group_members(groups, counts)):
                entry = found.entries.add(kind, rank + at.to_bytes(4), members)
                found.nodes += [(node_of[sign], entry) for sign in groups[at]]
            if misses and kind == "agent":
                found.miss(kind, misses, [nodes[at] for at in block], rank)
    return found


def regroup_works(bundles: list[Bundle]) -> Regrouped:
    """A row is a node and its `Sited`."""
    found = Regrouped()
    for bundle in bundles:
        _Works(found).regroup(bundle)
    return found


class _Works:
    """Mentions with one member are always in one bundle, which is why it can tell them apart."""

    def __init__(self, found: Regrouped) -> None:
        self._found = found
        self._seen: dict[tuple[str, str], int] = {}

    def regroup(self, bundle: Bundle) -> None:
        rows = [(SITED.decode(sign), node) for node, sign in bundle.rows]
        rows.sort(key=lambda row: row[0].rank)
        nodes, mentions = [node for _, node in rows], [one.mention for one, _ in rows]
        for block, rulings in ruled_blocks(
            nodes, map(work_keys, mentions), bundle.rulings, lambda at: (mentions[at].member, at)
        ):
            outcome = group_works([mentions[at] for at in block], rulings)
            rank, own_nodes = rows[min(block)][0].rank, [nodes[at] for at in block]
            self._enter(outcome, [rows[at][0] for at in block], own_nodes, rank)
            self._found.miss("work", outcome.near_misses, own_nodes, rank)

    def _enter(
        self, outcome: BlockResult, block: list[Sited], nodes: list[int], rank: bytes
    ) -> None:
        works: dict[int, int] = {}
        expressions: dict[int, int] = {}
        for group in outcome.groups:
            works |= self._entry("work", rank, block, group)
            signs = {
                at: (sign, frozenset(block[at].realisers))
                for at in group
                if (sign := block[at].mention.sign.expression)
            }
            realised = list(signs)
            for version in group_expressions(list(signs.values())) if signs else ():
                expressions |= self._entry(
                    "expression", rank, block, [realised[n] for n in version]
                )
        derived = {
            at: ("part-of" if is_part else "based-on", works[source])
            for at, source, is_part in outcome.derivations
        }
        self._found.nodes += [
            (
                *(node, works[at], expressions.get(at), outcome.reasons[at].value),
                *(int(at in outcome.disowned), *derived.get(at, ("", None))),
            )
            for at, node in enumerate(nodes)
        ]

    def _entry(
        self, kind: str, rank: bytes, block: list[Sited], group: list[int]
    ) -> dict[int, int]:
        entries = self._found.entries
        members = self._members(kind, [block[at].mention for at in group])
        entry = entries.add(kind, rank + len(entries.entities).to_bytes(4), members)
        return dict.fromkeys(group, entry)

    def _members(self, kind: str, group: list[WorkMention]) -> Members:
        """A new entity is named after its smallest record key, or if only cited, its heading."""
        weights: dict[str, int] = defaultdict(int)
        for one in sorted(group, key=lambda one: (one.sign.role, one.member)):
            weights[one.member] += _EMBODIED_WEIGHT if one.sign.embodied else 1
        # A member is in one group only, though a record may name two entities alike.
        members = {}
        for member, weight in weights.items():
            seen = self._seen.get((kind, member), 0)
            members[member + "+" * seen] = weight
            self._seen[kind, member] = seen + 1
        return members
