"""Blocks: the mentions that keys connect. Nothing outside a block bears on its grouping."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, MutableSequence, Sequence
from itertools import chain

from operum.loader.collocate.matching.groups import Override


def root(parent: MutableSequence[int], at: int) -> int:
    while parent[at] != at:
        parent[at] = parent[parent[at]]
        at = parent[at]
    return at


def _blocks(keys: Iterable[Iterable[str]]) -> Iterable[list[int]]:
    """The connected components, given each mention's keys."""
    parent: list[int] = []
    first: dict[str, int] = {}
    for at, own in enumerate(keys):
        parent.append(at)
        for key in own:
            kept, lost = sorted((root(parent, first.setdefault(key, at)), root(parent, at)))
            parent[lost] = kept
    members = defaultdict(list)
    for at in range(len(parent)):
        members[root(parent, at)].append(at)
    return members.values()


def ruled_blocks(
    nodes: Sequence[int],
    keys: Iterable[Iterable[str]],
    rulings: Sequence[Override],
    order: Callable[[int], tuple[str, int]] | None = None,
) -> Iterator[tuple[list[int], list[Override]]]:
    """The blocks of a bundle, as places in it, each with its rulings, which are keys too."""
    if len(nodes) == 1 and not rulings:
        yield [0], []
        return
    decided = rulings_by_node(rulings)
    every_key = (
        chain(own, map(repr, decided[node])) if node in decided else own
        for node, own in zip(nodes, keys, strict=True)
    )
    for block in _blocks(every_key):
        block.sort(key=order)
        place = {nodes[at]: own for own, at in enumerate(block) if nodes[at] in decided}
        own_rulings = {
            Override(merge, place[first], None if second is None else place[second]): None
            for node in place
            for merge, first, second in decided[node]
        }
        yield block, list(own_rulings)


def rulings_by_node(rulings: Iterable[Override]) -> dict[int, list[Override]]:
    decided = defaultdict(list)
    for ruling in rulings:
        for node in (ruling.first, ruling.second):
            if node is not None:
                decided[node].append(ruling)
    return dict(decided)
