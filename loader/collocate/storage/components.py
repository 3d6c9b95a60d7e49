"""Finds the names, or the mentions of works, that must be grouped again by one worker.

Each name or mention is a numbered node. A component is all the nodes that a key or a decision has
ever connected. It is never split here, so after deletions it may hold several blocks. The worker
separates those.
"""

from array import array
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain
from typing import Any, NamedTuple

from operum.loader.collocate.matching import Override
from operum.loader.collocate.storage.tables import Tables
from operum.loader.collocate.union_find import find_root

_NODES_PER_TASK = 2000


class Component(NamedTuple):
    rows: list[Any]
    """What is stored of each node. A row begins with the node's number."""
    overrides: list[Override]
    """The decisions between these nodes, in the order of their lines."""


def overrides_by_node(overrides: Iterable[Override]) -> dict[int, list[Override]]:
    by_node = defaultdict(list)
    for override in overrides:
        for node in (override.first, override.second):
            if node is not None:
                by_node[node].append(override)
    return dict(by_node)


class Components:
    """A union-find structure over the nodes of one kind, `name` or `work`, kept between loads."""

    def __init__(self, tables: Tables, kind: str) -> None:
        self._tables, self._kind = tables, kind
        self._parent = array("i", tables.saved(f"{kind} parents"))
        # The nodes of a component form a circular list, so listing one reads no other component.
        self._next = array("i", tables.saved(f"{kind} next nodes"))
        self._first_new = len(self._parent)
        self._touched: set[int] = set()
        self._keys: list[tuple[int, int]] = []
        tables.script(
            f"""CREATE TEMP TABLE new_{kind}_keys (key INT, node INT);
                CREATE TEMP TABLE regrouped_{kind}s (node INTEGER PRIMARY KEY)"""
        )

    def add(self, keys: Iterable[int]) -> int:
        """Adds a node that has these keys, and returns its number."""
        node = len(self._parent)
        self._parent.append(node)
        self._next.append(node)
        self._keys += [(key, node) for key in keys]
        if len(self._keys) > _NODES_PER_TASK:
            self._write_keys()
        return node

    def touch(self, nodes: Iterable[int]) -> None:
        """Notes that these nodes have gone or changed, so their components are grouped again."""
        self._touched.update(node for node in nodes if node < self._first_new)

    def tasks(self, overrides: Sequence[Override], query: str) -> Iterator[list[Component]]:
        """Yields the components that have changed, with the rows that `query` has for their nodes.

        It also lists the nodes in `regrouped_names` or `regrouped_works`, even those that are gone.
        """
        self._connect(overrides)
        by_root: dict[int, list[Override]] = {}
        for override in overrides:
            by_root.setdefault(find_root(self._parent, override.first), []).append(override)
        for batch in self._changed_components():
            nodes = sorted(chain.from_iterable(batch))
            self._tables.among(
                f"INSERT INTO regrouped_{self._kind}s SELECT value FROM json_each(?)", nodes
            )
            rows = {row[0]: row for row in self._tables.among(query, nodes)}
            yield [
                Component(own_rows, by_root.get(find_root(self._parent, component[0]), []))
                for component in batch
                if (own_rows := [rows[node] for node in component if node in rows])
            ]

    def _write_keys(self) -> None:
        self._tables.run_many(f"INSERT INTO new_{self._kind}_keys VALUES (?, ?)", self._keys)
        self._keys = []

    def _connect(self, overrides: Sequence[Override]) -> None:
        tables, kind = self._tables, self._kind
        self._write_keys()
        tables.run(f"INSERT OR IGNORE INTO {kind}_keys SELECT * FROM new_{kind}_keys ORDER BY key")
        edges = tables.run(
            f"""SELECT new.node, known.node
                FROM new_{kind}_keys AS new CROSS JOIN {kind}_keys AS known USING (key)
                WHERE new.node != known.node"""
        )
        decided = ((one.first, one.second) for one in overrides if one.second is not None)
        parent, next_node = self._parent, self._next
        for one, other in chain(edges, decided):
            kept, lost = sorted((find_root(parent, one), find_root(parent, other)))
            if kept != lost:
                parent[lost] = kept
                # Swapping two successors makes one circular list out of two.
                next_node[kept], next_node[lost] = next_node[lost], next_node[kept]
        tables.run(f"DELETE FROM new_{kind}_keys")
        tables.save(f"{kind} parents", parent.tobytes())
        tables.save(f"{kind} next nodes", next_node.tobytes())
        now = overrides_by_node(overrides)
        before = tables.exchange(f"{kind} overrides", now, dict[int, list[Override]])
        self.touch(node for node in now | before if now.get(node) != before.get(node))

    def _changed_components(self) -> Iterator[list[list[int]]]:
        """Yields batches of the components that have a touched or a new node."""
        seen = bytearray(len(self._next))
        batch, size = [], 0
        for node in chain(sorted(self._touched), range(self._first_new, len(seen))):
            if seen[node]:
                continue
            component, at = [], node
            while not seen[at]:
                seen[at] = True
                component.append(at)
                at = self._next[at]
            batch.append(component)
            size += len(component)
            if size >= _NODES_PER_TASK:
                yield batch
                batch, size = [], 0
        if batch:
            yield batch
