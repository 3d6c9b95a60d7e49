"""Works or agents in filing order, read from any point of an index."""

import re
import sqlite3
import unicodedata
from typing import NamedTuple

from operum.headings import filing_key
from operum.store.index.rows import Entry

BROWSED = ("work", "agent")

# Too many initials for a link each: from the first character, to the one after the last.
_RUNS = (
    ("0", ":", "0–9"),
    ("\u3040", "\u3100", "かな"),
    ("\u3400", "\ua000", "漢字"),
    ("\uac00", "\ud7a4", "한글"),
    ("\U00020000", "\U00040000", "𠀀"),
)


class Initial(NamedTuple):
    label: str
    start: str

    @property
    def script(self) -> str:
        """Figures go with the Latin letters, and the East Asian scripts with one another."""
        if self.start < "\u0370":
            return "LATIN"
        return (
            unicodedata.name(self.start, "").partition(" ")[0] if self.start < "\u3040" else "CJK"
        )


class Stretch(NamedTuple):
    entries: list[Entry]
    earlier: Entry | None
    """The first entry of the page before."""
    later: Entry | None


def _of(kind: str) -> str:
    """Spelt as in the partial index, or SQLite would not use it."""
    return f"FROM Entry INDEXED BY {kind}s_as_filed WHERE path GLOB '{kind}/*'"


def stretch(index: sqlite3.Connection, kind: str, start: Entry | str, size: int) -> Stretch:
    """A page that begins with an entry, or where some words would be filed."""
    if isinstance(start, str):
        start = Entry("", "", "", filing_key(start))

    def read(comparison: str, way: str, most: int) -> list[Entry]:
        rows = index.execute(
            f"""SELECT * {_of(kind)} AND (filing, byline, path) {comparison} (?, ?, ?)
                ORDER BY filing {way}, byline {way}, path {way} LIMIT ?""",
            (start.filing, start.byline, start.path, most),
        )
        return [Entry(*row) for row in rows]

    before, after = read("<", "DESC", size), read(">=", "ASC", size + 1)
    return Stretch(after[:size], before[-1] if before else None, next(iter(after[size:]), None))


def filed_words(entry: Entry) -> str:
    """Words that are filed where the entry is: its key, without each number's length."""
    return re.sub("[0-9]{2}([0-9]*)", lambda number: number[1] or "0", entry.filing)


def initial_of(filing: str) -> Initial:
    first = filing[:1]
    for start, end, label in _RUNS:
        if start <= first < end:
            return Initial(label, start)
    return Initial(first.title(), first)


def initials(index: sqlite3.Connection, kind: str) -> list[Initial]:
    """Those that something is filed under. It takes one look-up for each."""
    found, start = [], " "
    first = f"SELECT filing {_of(kind)} AND filing >= ? ORDER BY filing LIMIT 1"
    while row := index.execute(first, [start]).fetchone():
        initial = initial_of(row[0])
        found.append(initial)
        ends = (end for begin, end, _ in _RUNS if begin == initial.start)
        start = next(ends, initial.start + "\U0010ffff")
    return found
