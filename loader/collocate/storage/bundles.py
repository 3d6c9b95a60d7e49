"""The shuffle: which names, or which mentions of works, must go to one worker.

Each is a numbered node, and a bundle is the nodes that have ever been connected by a key or a
decision. It is one block, or after deletions a few, and the worker takes it apart.
"""

from array import array
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain
from typing import Any, NamedTuple

from operum.loader.collocate.matching.blocks import root, rulings_by_node
from operum.loader.collocate.matching.groups import Override
from operum.loader.collocate.storage.tables import Tables

_NODES_PER_TASK = 2000


class Bundle(NamedTuple):
    rows: list[Any]
    """What is stored of each node, its number first."""
    rulings: list[Override]
    """Between nodes, in the order of the decisions."""


class Bundles:
    def __init__(self, tables: Tables, name: str) -> None:
        self._tables, self._name = tables, name
        self._parent = array("i", tables.recall(f"{name} parents"))
        # The nodes of a bundle form a ring, so it can be listed without a look at any other.
        self._next = array("i", tables.recall(f"{name} rings"))
        self._first_new = len(self._parent)
        self._touched: set[int] = set()
        self._keys: list[tuple[int, int]] = []
        tables.script(
            f"""CREATE TEMP TABLE new_{name}_keys (key INT, node INT);
                CREATE TEMP TABLE regrouped_{name}s (node INTEGER PRIMARY KEY)"""
        )

    def add(self, keys: Iterable[int]) -> int:
        node = len(self._parent)
        self._parent.append(node)
        self._next.append(node)
        self._keys += [(key, node) for key in keys]
        if len(self._keys) > _NODES_PER_TASK:
            self._write_keys()
        return node

    def touch(self, nodes: Iterable[int]) -> None:
        """They have gone or changed, so their bundles are to be grouped again."""
        self._touched.update(node for node in nodes if node < self._first_new)

    def tasks(self, rulings: Sequence[Override], query: str) -> Iterator[list[Bundle]]:
        """The bundles that have changed, with the query's rows for their nodes.

        The nodes, those that have gone too, are listed in the table `regrouped_…s`.
        """
        self._connect(rulings)
        ruled: dict[int, list[Override]] = {}
        for ruling in rulings:
            ruled.setdefault(root(self._parent, ruling.first), []).append(ruling)
        for rings in self._changed_rings():
            nodes = sorted(chain.from_iterable(rings))
            self._tables.among(
                f"INSERT INTO regrouped_{self._name}s SELECT value FROM json_each(?)", nodes
            )
            rows = {row[0]: row for row in self._tables.among(query, nodes)}
            yield [
                Bundle(own, ruled.get(root(self._parent, ring[0]), []))
                for ring in rings
                if (own := [rows[node] for node in ring if node in rows])
            ]

    def _write_keys(self) -> None:
        self._tables.run_many(f"INSERT INTO new_{self._name}_keys VALUES (?, ?)", self._keys)
        self._keys = []

    def _connect(self, rulings: Sequence[Override]) -> None:
        tables, name = self._tables, self._name
        self._write_keys()
        tables.run(f"INSERT OR IGNORE INTO {name}_keys SELECT * FROM new_{name}_keys ORDER BY key")
        edges = tables.run(
            f"""SELECT new.node, known.node
                FROM new_{name}_keys AS new CROSS JOIN {name}_keys AS known USING (key)
                WHERE new.node != known.node"""
        )
        decided = ((one.first, one.second) for one in rulings if one.second is not None)
        parent, ring = self._parent, self._next
        for one, other in chain(edges, decided):
            kept, lost = sorted((root(parent, one), root(parent, other)))
            if kept != lost:
                parent[lost] = kept
                ring[kept], ring[lost] = ring[lost], ring[kept]
        tables.run(f"DELETE FROM new_{name}_keys")
        tables.note(f"{name} parents", parent.tobytes())
        tables.note(f"{name} rings", ring.tobytes())
        now = rulings_by_node(rulings)
        before = tables.exchange(f"{name} rulings", now, dict[int, list[Override]])
        self.touch(node for node in now | before if now.get(node) != before.get(node))

    def _changed_rings(self) -> Iterator[list[list[int]]]:
        seen = bytearray(len(self._next))
        rings, size = [], 0
        for node in chain(sorted(self._touched), range(self._first_new, len(seen))):
            if seen[node]:
                continue
            ring, at = [], node
            while not seen[at]:
                seen[at] = True
                ring.append(at)
                at = self._next[at]
            rings.append(ring)
            if (size := size + len(ring)) >= _NODES_PER_TASK:
                yield rings
                rings, size = [], 0
        if rings:
            yield rings
