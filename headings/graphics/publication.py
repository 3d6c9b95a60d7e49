"""Reads area 4, which gives the places, the publishers, the date and the printer."""

import re
from collections.abc import Iterable

from msgspec import Struct

from operum.headings.graphics.dates import MONTHS, parse_date

_SEPARATOR = re.compile(r"( [:;] |, )")
_PRINTING = re.compile(r" \( ?((?:[^()]|\([^()]*\))*)\)$")
_DATE_WORDS = "dopo|prima|non|tra|fra|circa|ca|c|cop|stampa|sec|secolo|anno|an|a|s\\. ?d"
_DATE_OPENING = re.compile(
    rf"\[?(?:[0-9©]|c[0-9]|(?-i:[MDCLXVI.]+)(?!\w)|(?:{_DATE_WORDS}|{'|'.join(MONTHS)})\b)",
    re.IGNORECASE,
)
_NO_DATE = re.compile(r"\[?s\. ?d\.?\]?", re.IGNORECASE)


class Statement(Struct, frozen=True):
    """Holds some publishers, producers or distributors, and the places that they share."""

    places: list[str]
    names: list[str]


class Printing(Struct, frozen=True, omit_defaults=True):
    place: str = ""
    name: str = ""
    date: str = ""


class Publication(Struct, frozen=True):
    statements: list[Statement]
    date: str = ""
    printing: Printing | None = None


def parse_publication(text: str) -> Publication:
    text, printing = _split_printing(text)
    elements, date = _elements(text)
    statements: list[Statement] = []
    for separator, element in elements:
        if not statements or (separator == " ; " and statements[-1].names):
            statements.append(Statement([], []))
        if separator == " : ":
            statements[-1].names.append(element)
        else:
            statements[-1].places.append(element)
    return Publication(statements, date, printing)


def own_brackets(elements: Iterable[str]) -> list[str]:
    """Gives each element its own brackets where one pair holds several, as in [S.l. : s.n.]."""
    closed, depth = [], 0
    for element in elements:
        opening = "[" * depth
        depth = max(0, depth + element.count("[") - element.count("]"))
        closed.append(opening + element + "]" * depth)
    return closed


def is_undated(text: str) -> bool:
    """Says whether the text is “s.d.”, which means that there is no date."""
    return bool(_NO_DATE.fullmatch(text))


def _split_printing(text: str) -> tuple[str, Printing | None]:
    """Round brackets after the date hold the printer. After a place, they hold its province."""
    found = _PRINTING.search(text)
    if not found:
        return text, None
    before = text[: found.start()]
    if " : " not in found[1] and not _elements(before)[1]:
        return text, None
    elements, date = _elements(found[1])
    places = [element for separator, element in elements if separator != " : "]
    names = [element for separator, element in elements if separator == " : "]
    return before, Printing(" ; ".join(places), " : ".join(names), date)


def _elements(text: str) -> tuple[list[tuple[str, str]], str]:
    """Returns each place or name with the separator before it, and then the date."""
    pieces = ["", *_SEPARATOR.split(text)]
    separators, texts = pieces[::2], pieces[1::2]
    date_start = len(texts)
    while (
        date_start and separators[date_start - 1] in ("", ", ") and _is_date(texts[date_start - 1])
    ):
        date_start -= 1
    joined: list[tuple[str, str]] = []
    for place, (separator, piece) in enumerate(zip(separators, texts, strict=True)):
        if separator == ", " and place != date_start:
            # A comma that does not come before the date is a part of the name.
            joined[-1] = (joined[-1][0], f"{joined[-1][1]}, {piece}")
        else:
            joined.append((separator, piece))
    closed = own_brackets(element for _, element in joined)
    date = closed.pop() if date_start < len(texts) else ""
    return [(pair[0], element) for pair, element in zip(joined, closed, strict=False)], date


def _is_date(text: str) -> bool:
    return bool(_DATE_OPENING.match(text)) and (parse_date(text) is not None or is_undated(text))
