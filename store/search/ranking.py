"""Searches the full text and ranks the hits, in a time that does not grow with their number.

Only a limited number of hits are ranked: the exact titles, those with every word in a title, and
the largest of the rest. The other hits follow, the largest first. SQLite's bm25 is of no use here,
because it reads every occurrence of every word.
"""

import re
import sqlite3
from collections import Counter
from collections.abc import Mapping
from math import log2
from typing import NamedTuple

from msgspec import Struct

from operum.store.index.rows import Entry
from operum.store.search.query import (
    SearchQuery,
    every,
    first_rows,
    matching,
    read_query,
    with_other_names,
)
from operum.store.search.search_table import FACETS, among, entries_of, facet_token, with_form

MOST_COUNTED = 5_000
MOST_RANKED = 500

_MOST_EXACT = 50
_FACET_VALUE = re.compile(r"[0-9a-z]+")


class Hits(Struct, frozen=True):
    total: int
    entries: list[Entry]
    more: bool = False
    """This is true if counting stopped at `total`."""
    facets: dict[str, Counter[str]] = {}
    ranked: int = 0
    """The number of hits that were ranked, and counted in the facets."""


class _Hit(NamedTuple):
    row: int
    size: int
    heading: str
    creator: str
    facets: str


def search(
    index: sqlite3.Connection,
    text: str,
    kind: str,
    offset: int,
    limit: int,
    filters: Mapping[str, str] | None = None,
    most_ranked: int = MOST_RANKED,
    most_counted: int = MOST_COUNTED,
) -> Hits:
    """Finds the entities of one kind that have every word and each facet value in `filters`."""
    query, filters = read_query(text), filters or {}
    if not query.words or not all(map(_FACET_VALUE.fullmatch, filters.values())):
        return Hits(0, [])
    required = [facet_token(*pair) for pair in filters.items()]
    words = with_other_names(index, query) if kind == "work" else query.spellings
    expression = every([*words, *([token] for token in required)])
    source = matching("Words", kind)
    rows = set(first_rows(index, "Words", kind, expression, most_ranked))
    if not rows:
        return Hits(0, [])
    total = len(rows)
    titled = set(first_rows(index, "TitleWords", kind, query.expression, most_ranked))
    exact = [set(with_form(index, kind, one, _MOST_EXACT)) for one in query.forms]
    if total == most_ranked:
        counting = f"SELECT count(*) FROM (SELECT 1 {source} LIMIT {most_counted + 1})"
        (total,) = index.execute(counting, [expression]).fetchone()
        rows |= titled
        checking = "SELECT 1 FROM Words WHERE Words MATCH ? AND rowid = ?"
        unseen = set().union(*exact) - rows
        rows |= {row for row in unseen if index.execute(checking, (expression, row)).fetchone()}
    hits = _hits(index, rows, required)
    ranking = _Ranking(query, exact, titled)
    order = [hit.row for hit in sorted(hits, key=ranking.sort_key)]
    end = min(offset + limit, total, most_counted)
    shown = order[offset:end]
    if (wanted := end - offset - len(shown)) > 0:
        rest = f"SELECT rowid {source} AND +rowid NOT IN {among(order)} ORDER BY rowid LIMIT ?, ?"
        skipped = max(0, offset - len(order))
        shown += [row for (row,) in index.execute(rest, (expression, skipped, wanted))]
    entries = entries_of(index, shown)
    return Hits(min(total, most_counted), entries, total > most_counted, _facets(hits), len(hits))


def _hits(index: sqlite3.Connection, rows: set[int], required: list[str]) -> list[_Hit]:
    has_facets = "".join(" AND instr(' ' || facets || ' ', ?)" for _ in required)
    found = index.execute(
        f"SELECT {', '.join(_Hit._fields)} FROM Searched WHERE row IN {among(rows)}{has_facets}",
        [f" {token} " for token in required],
    )
    return list(map(_Hit._make, found))


def _facets(hits: list[_Hit]) -> dict[str, Counter[str]]:
    facets = {name: Counter[str]() for name in FACETS}
    for token, count in Counter(" ".join([hit.facets for hit in hits]).split()).items():
        name, _, value = token.partition("_")
        facets[name][value] = count
    return facets


class _Ranking:
    def __init__(self, query: SearchQuery, exact: list[set[int]], titled: set[int]) -> None:
        self._words = [[f" {one} " for one in spelt] for spelt in query.spellings]
        self._phrase = f" {query.forms[0]} "
        self._as_typed, self._exact, self._titled = exact[0], set().union(*exact), titled

    def sort_key(self, hit: _Hit) -> tuple[bool, bool, float, int, str, int]:
        """Puts exact titles first, and what the library has before what its records only cite.

        Between equal hits the shorter heading is first, which also puts no. 2 before no. 10.
        """
        inexact, popularity = hit.row not in self._exact, log2(hit.size or 1)
        # Editions decide between exact titles. Otherwise it is the words that count most.
        weight = self._relevance(hit) + popularity * (0.06 if inexact else 0.4)
        return inexact, not hit.size, -weight, len(hit.heading), hit.heading, hit.row

    def _relevance(self, hit: _Hit) -> float:
        heading, creator = f" {hit.heading} ", f" {hit.creator} "
        elsewhere = 0.8 if hit.row in self._titled else 0.25
        points, covered = 0.0, 0
        for spellings in self._words:
            best = elsewhere
            for word in spellings:
                if word in creator:
                    best = 1.4
                elif word in heading:
                    best, covered = 1.0, covered + len(word) - 1
                    break
            points += best
        relevance = points / len(self._words) + covered / len(heading) / 2
        if len(self._words) > 1 and self._phrase in heading:
            relevance += 0.3
        return relevance + (0.5 if hit.row in self._as_typed else 0)
