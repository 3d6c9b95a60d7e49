"""Lists works or agents in filing order, starting at any point."""

import re
import sqlite3
import unicodedata
from typing import NamedTuple

from operum.headings import filing_key
from operum.store.index.rows import Entry

BROWSED = ("work", "agent")

# These ranges have too many characters to give each a link, so each range shares one initial. A row
# has the first character, the one after the last, and the label.
_SHARED_INITIALS = (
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
        """Digits count as Latin letters, and the East Asian scripts count as one script."""
        if self.start < "\u0370":
            return "LATIN"
        if self.start < "\u3040":
            return unicodedata.name(self.start, "").partition(" ")[0]
        return "CJK"


class BrowsePage(NamedTuple):
    entries: list[Entry]
    earlier: Entry | None
    """This is the first entry of the page before."""
    later: Entry | None


def _from_clause(kind: str) -> str:
    """The condition must be spelt as in the partial index, or SQLite would not use the index."""
    return f"FROM Entry INDEXED BY {kind}s_as_filed WHERE path GLOB '{kind}/*'"


def browse_page(index: sqlite3.Connection, kind: str, start: Entry | str, size: int) -> BrowsePage:
    """Returns the page that begins with an entry, or at the place where some words would file."""
    if isinstance(start, str):
        start = Entry("", "", "", filing_key(start))

    def read(comparison: str, direction: str, most: int) -> list[Entry]:
        rows = index.execute(
            f"""SELECT * {_from_clause(kind)} AND (filing, byline, path) {comparison} (?, ?, ?)
                ORDER BY filing {direction}, byline {direction}, path {direction} LIMIT ?""",
            (start.filing, start.byline, start.path, most),
        )
        return [Entry(*row) for row in rows]

    before, after = read("<", "DESC", size), read(">=", "ASC", size + 1)
    earlier = before[-1] if before else None
    later = after[size] if len(after) > size else None
    return BrowsePage(after[:size], earlier, later)


def filed_words(entry: Entry) -> str:
    """Returns words that file at the same place as the entry.

    They are its filing key without the two digits that give the length of each number.
    """
    return re.sub("[0-9]{2}([0-9]*)", lambda number: number[1] or "0", entry.filing)


def initial_of(filing: str) -> Initial:
    first = filing[:1]
    for start, end, label in _SHARED_INITIALS:
        if start <= first < end:
            return Initial(label, start)
    return Initial(first.title(), first)


def initials(index: sqlite3.Connection, kind: str) -> list[Initial]:
    """Returns the initials under which something is filed. Each takes one look-up."""
    found, start = [], " "
    first = f"SELECT filing {_from_clause(kind)} AND filing >= ? ORDER BY filing LIMIT 1"
    while row := index.execute(first, [start]).fetchone():
        initial = initial_of(row[0])
        found.append(initial)
        ends = (end for begin, end, _ in _SHARED_INITIALS if begin == initial.start)
        start = next(ends, initial.start + "\U0010ffff")
    return found
