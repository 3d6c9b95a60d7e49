"""Suggests entities while a reader is still typing."""

import sqlite3
from itertools import zip_longest

from operum.store.index.rows import Entry
from operum.store.search.query import every, every_and_prefix, first_rows, read_query
from operum.store.search.search_table import among, beginning_with, entries_of, with_form
from operum.store.search.words import tokens

_MOST_TRIED = 300
_LEAST_BEGINNING = 4


def suggest(index: sqlite3.Connection, text: str, kinds: tuple[str, ...], most: int) -> list[Entry]:
    """Returns the best suggestions, taking one of each kind in turn."""
    lists = [suggested_rows(index, text, kind, most) for kind in kinds]
    rows = [row for turn in zip_longest(*lists) for row in turn if row is not None]
    return entries_of(index, rows[:most])


def suggested_rows(index: sqlite3.Connection, text: str, kind: str, most: int) -> list[int]:
    """Finds titles or names that equal the text, then that begin with it, then that contain it.

    A full-text query for a prefix reads every occurrence of every word with that prefix. It
    therefore comes last, when the text has proved to be uncommon.
    """
    query = read_query(text)
    if not query.words:
        return []
    rows = [row for one in query.forms for row in with_form(index, kind, one, most)]
    *text_forms, _as_number = query.forms
    for start in text_forms:
        starting = among(beginning_with(index, kind, start, 3 * most))
        largest = f"SELECT row FROM Searched WHERE row IN {starting} ORDER BY size DESC, heading"
        rows += [row for (row,) in index.execute(largest)]
    last = tokens(query.words[-1])
    if len(set(rows)) < most:
        rows += first_rows(index, "TitleWords", kind, query.expression, most)
    if len(set(rows)) < most and len(query.words) > 1:
        tried = first_rows(index, "Words", kind, every(query.spellings[:-1]), _MOST_TRIED)
        finishing = index.execute(
            f"""SELECT row FROM Searched WHERE row IN {among(tried)}
                AND instr(' ' || heading || ' ' || creator, ?) ORDER BY size DESC, heading""",
            [" " + last],
        )
        rows += [row for (row,) in finishing]
    if len(set(rows)) < most and len(last.rpartition(" ")[2]) >= _LEAST_BEGINNING:
        rows += first_rows(
            index, "TitleWords", kind, every_and_prefix(query.spellings[:-1], last), most
        )
    return list(dict.fromkeys(rows))[:most]
