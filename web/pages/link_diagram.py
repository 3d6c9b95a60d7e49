"""Lays out a small diagram of a work's links.

The works that it comes from are above it, and the works that come from it are below.
"""

import unicodedata
from typing import NamedTuple

from operum.web.pages.graph import Node
from operum.web.pages.lists import Listing, ListRow, rows_of
from operum.web.pages.paging import Page

_LINKS_SHOWN_ABOVE = (
    *("part-of", "series", "based-on", "supplement-to", "accompanies", "data-source", "is-about"),
    *("preceded-by", "continues", "continues-in-part", "absorbed", "merger-of", "separated-from"),
)
_MOST_IN_A_BRANCH = 3
_CAPTION_HEIGHT = 22
_LINE_HEIGHT = 16
_PADDING = 11
_GAP = 4
_BOX_LETTERS = 32
_CENTRE_LETTERS = 29


class Box(NamedTuple):
    y: int
    lines: list[str]
    row: ListRow | None
    """The row is None for the box that stands for the rest of a long list."""

    @property
    def end(self) -> int:
        return self.y + _PADDING + _LINE_HEIGHT * len(self.lines)


class Branch(NamedTuple):
    listing: Listing
    y: int
    boxes: list[Box]
    rest: int


class LinkDiagram(NamedTuple):
    branches: list[Branch]
    centre: Box
    height: int


def link_diagram(work: Node, listings: list[Listing]) -> LinkDiagram | None:
    shown = [one for one in listings if one.kind == "relation" or one.key == "about"]
    if topics := [one for one in work.nodes("bf:subject") if one.kind == "work" and one != work]:
        page = Page(1, len(topics), len(topics), {})
        shown.append(Listing("link", "is-about", "", page, rows_of(topics)))
    if not shown:
        return None
    above, y = _branches([one for one in shown if one.key in _LINKS_SHOWN_ABOVE], 0, work.label)
    centre = Box(y + _GAP, _lines(work.label, _CENTRE_LETTERS), None)
    below, y = _branches(
        [one for one in shown if one.key not in _LINKS_SHOWN_ABOVE], centre.end + _GAP, work.label
    )
    return LinkDiagram(above + below, centre, y)


def _branches(listings: list[Listing], y: int, title: str) -> tuple[list[Branch], int]:
    branches = []
    for listing in listings:
        is_whole = listing.page.total <= _MOST_IN_A_BRANCH + 1
        rows = listing.rows if is_whole else _chosen(listing)
        branch = Branch(listing, y, [], listing.page.total - len(rows))
        branches.append(branch)
        y += _CAPTION_HEIGHT
        for row in rows if is_whole else [*rows, None]:
            lines = _lines(_wording(row, title), _BOX_LETTERS) if row else [""]
            branch.boxes.append(Box(y, lines, row))
            y = branch.boxes[-1].end + _GAP
    return branches, y


def _chosen(listing: Listing) -> list[ListRow]:
    """Picks a few rows: the first parts or volumes, or the best-known adaptations and studies."""
    rows = listing.rows
    if listing.key in ("source-of", "about"):
        rows = sorted(rows, key=lambda row: -(row.editions or 0))
    return rows[:_MOST_IN_A_BRANCH]


def _wording(row: ListRow, title: str) -> str:
    """Returns the text of a box.

    An adaptation or a study often has the work's own title, and then a surname is added.
    """
    surname = row.entry.byline.partition(",")[0] if row.entry else ""
    is_alike = row.label.casefold().endswith(title.casefold())
    return f"{row.label} / {surname}" if surname and is_alike else row.label


def _lines(text: str, letters: int) -> list[str]:
    """Wraps text into at most two lines, because SVG does not wrap. The rest is cut off."""
    first = _fitting(text, letters)
    rest = text[len(first) :].strip()
    if not rest:
        return [first]
    second = _fitting(rest, letters - 1)
    return [first, second if second == rest else f"{second}…"]


def _fitting(text: str, room: float) -> str:
    """Returns as many whole words as fit. If no word fits, it returns as many letters as fit."""
    for at, character in enumerate(text):
        room -= _width(character)
        if room < 0:
            return text[: at + 1].rpartition(" ")[0] or text[:at]
    return text


def _width(character: str) -> float:
    """Estimates the width of a character. An average small Latin letter has the width 1."""
    if unicodedata.east_asian_width(character) in "WF":
        return 1.9
    # Greek, Cyrillic and the other scripts come after U+036F.
    return 1.3 if character.isupper() or character > "\u036f" else 1
