"""Splits an entity's RDF into pages, so that even one with a million links is quick to serve."""

from collections.abc import Iterator
from itertools import islice
from math import ceil
from typing import NamedTuple
from weakref import WeakKeyDictionary

from pyoxigraph import NamedNode, QuerySolution, QuerySolutions, Triple

from operum.store.export.entity import LABEL, TYPE, Terms, everything, standing_alone
from operum.store.snapshots.snapshot import Snapshot

PAGE_SIZE = 1000
"""This counts the entity's own triples. Each may bring a fragment or a label with it."""

Sizes = list[tuple[NamedNode, int]]

# The sizes are cached only for entities that have several pages, so the cache stays small.
_counted: WeakKeyDictionary[Snapshot, dict[str, Sizes]] = WeakKeyDictionary()


class EntityPage(NamedTuple):
    triples: list[Triple]
    """The list is empty for a page after the last."""
    last: int


def entity_page(
    snapshot: Snapshot, path: str, number: int, wanted: Terms = everything
) -> EntityPage:
    """Returns one page, which always has the entity's types and label.

    Properties with few values come before those with long lists.
    """
    subject = NamedNode(snapshot.manifest.base_url + path)
    counted = _counted.setdefault(snapshot, {})
    if path not in counted:
        quads = snapshot.graph.quads_for_pattern(subject, None, None)
        own = [quad.triple for quad in islice(quads, PAGE_SIZE + 1)]
        if len(own) <= PAGE_SIZE:
            return EntityPage(standing_alone(snapshot, own, wanted) if number == 1 else [], 1)
        counted[path] = _sizes(snapshot, subject)
    sizes = [(name, size) for name, size in counted[path] if wanted(name.value)]
    last = max(1, ceil(sum(size for _, size in sizes) / PAGE_SIZE))
    if number > last:
        return EntityPage([], last)
    own = [
        quad.triple
        for name in (TYPE, LABEL)
        for quad in snapshot.graph.quads_for_pattern(subject, name, None)
    ]
    own += _page_of_triples(snapshot, subject, sizes, (number - 1) * PAGE_SIZE)
    return EntityPage(standing_alone(snapshot, own, wanted), last)


def _sizes(snapshot: Snapshot, subject: NamedNode) -> Sizes:
    rows = _select(snapshot, f"SELECT ?p (COUNT(*) AS ?n) {{ {subject} ?p ?o }} GROUP BY ?p")
    sizes = [(name, int(size.value)) for name, size in rows if name not in (TYPE, LABEL)]
    return sorted(sizes, key=_fewest_first)


def _fewest_first(entry: tuple[NamedNode, int]) -> tuple[int, str]:
    name, size = entry
    return size, name.value


def _page_of_triples(
    snapshot: Snapshot, subject: NamedNode, sizes: Sizes, start: int
) -> Iterator[Triple]:
    """Yields a page's triples in the store's order, which is that of the terms' hashes.

    The store cannot seek to a place in a list, but `OFFSET` passes over keys without decoding them.
    """
    end = start + PAGE_SIZE
    for name, size in sizes:
        first, after = max(start, 0), min(end, size)
        if first < after:
            query = f"SELECT ?o {{ {subject} {name} ?o }} OFFSET {first} LIMIT {after - first}"
            yield from (Triple(subject, name, row[0]) for row in _select(snapshot, query))
        start, end = start - size, end - size


def _select(snapshot: Snapshot, query: str) -> Iterator[QuerySolution]:
    rows = snapshot.graph.query(query)
    assert isinstance(rows, QuerySolutions)
    return rows
