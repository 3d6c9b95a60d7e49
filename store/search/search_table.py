"""Builds and reads the index's table of the words by which each entity is found.

Rows are numbered by kind, then by size, then by a hash of the path. A search that stops early has
therefore seen the works with the most editions, and the same ones after an update as after a
rebuild. A size class holds the rows of one kind that have about the same size. In SQL, its column
is called `shelf`.
"""

import json
import sqlite3
from bisect import bisect_right
from collections.abc import Iterable
from zlib import crc32

from operum.store.index.rows import Entry, SearchRow
from operum.store.search.words import form, number_form, searchable, tokens

KINDS = ("work", "agent", "subject", "place")
FACETS = ("language", "type", "date", "creator")
NUMBER = "#"
"""The form of a number begins with this, so that no title is taken for a number."""
ROWS_PER_SIZE_CLASS = 2**32

_SIZES = (1, 2, 4, 16, 64)
_CLASSES_PER_KIND = len(_SIZES) + 1
# No text of a record has a control character.
_MARK = "\x1f"


def coded_term(name: str, value: str) -> str:
    """Encodes a value that is more than a word, so that it can travel among an entity's words.

    `name` is a facet, `year`, `number`, or `form` for a whole title or name.
    """
    return f"{_MARK}{name}{_MARK}{value}"


def facet_token(name: str, value: str) -> str:
    """Returns a token that nothing typed can match, because no word has an underscore."""
    return f"{name}_{value}"


def size_classes(kind: str) -> range:
    """Returns the numbers of a kind's size classes. The first holds the largest entities."""
    first = KINDS.index(kind) * _CLASSES_PER_KIND
    return range(first, first + _CLASSES_PER_KIND)


def search_row_of(entry: Entry, titles: Iterable[str], other: Iterable[str]) -> SearchRow:
    words, forms, facets, coded = set(), set(), set(), set()
    for text in set(other):
        if not text.startswith(_MARK):
            words.add(text)
            continue
        _, name, value = text.split(_MARK, 2)
        if name == "form":
            forms.add(form(value))
        elif name == "number":
            number = number_form(value)
            forms.add(NUMBER + number)
            words.add(number)
        elif name == "year":
            coded.add(facet_token(name, value))
        else:
            facets.add(facet_token(name, value))
    worded = sorted({title.strip() for title in titles})
    smallest_first = size_classes(entry.path.partition("/")[0])[::-1]
    size_class = smallest_first[bisect_right(_SIZES, entry.size)]
    return SearchRow(
        size_class * ROWS_PER_SIZE_CLASS + crc32(entry.path.encode()),
        entry.path,
        entry.size,
        tokens(entry.label),
        tokens(entry.byline),
        " ".join(sorted(facets)),
        json.dumps(sorted(forms - {"", NUMBER}), ensure_ascii=False),
        searchable(worded, apart=True),
        json.dumps(worded, ensure_ascii=False),
        " ".join([searchable(sorted(words)), *sorted(coded)]),
    )


def with_form(index: sqlite3.Connection, kind: str, whole: str, most: int) -> list[int]:
    """Returns the rows that have exactly this title, name or number, the largest first."""
    return _rows_with_form(index, kind, "form = ?", [whole, most])


def beginning_with(index: sqlite3.Connection, kind: str, start: str, most: int) -> list[int]:
    return _rows_with_form(
        index, kind, "form >= ? AND form < ?", [start, start + "\U0010ffff", most]
    )


def _rows_with_form(
    index: sqlite3.Connection, kind: str, condition: str, values: list[str | int]
) -> list[int]:
    rows = index.execute(
        f"""SELECT row FROM Form WHERE shelf IN {tuple(size_classes(kind))} AND {condition}
            ORDER BY shelf, form, row LIMIT ?""",
        values,
    )
    return list(dict.fromkeys(row for (row,) in rows))


def among(rows: Iterable[int]) -> str:
    """Returns SQL for a set of row numbers."""
    return f"({','.join(map(str, rows))})"


def entries_of(index: sqlite3.Connection, rows: list[int]) -> list[Entry]:
    found = index.execute(
        f"SELECT row, Entry.* FROM Searched JOIN Entry USING (path) WHERE row IN {among(rows)}"
    )
    entries = {row: Entry(*values) for row, *values in found}
    return [entries[row] for row in rows]
