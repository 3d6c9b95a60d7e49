"""Reads area 1, which gives the title, other title information, and who is responsible."""

import re

from msgspec import Struct

# Asterisks that stand for a withheld name, as in `Madame D***`, are text.
_ASTERISK = re.compile(r"(?<![\w*])\*(?=[^\s*])")
_SEQUENCE = re.compile(r"\[?([0-9]+|[A-Z])((?:[./][0-9A-Z]+)*)\]?: ")


class TitleArea(Struct, frozen=True, omit_defaults=True):
    title: str
    """This has no asterisk, and no brackets around it."""
    filing: str = ""
    """This is the title from its asterisk on. It is empty if the title has no asterisk."""
    other_title: tuple[str, ...] = ()
    responsibility: tuple[str, ...] = ()
    supplied: bool = False
    """This is true if the title stands in square brackets, as a devised title does."""


def parse_title(text: str) -> TitleArea:
    titles, _, statements = text.partition(" / ")
    whole = is_bracketed(titles)
    title, *others = (titles[1:-1] if whole else titles).split(" : ")
    if alone := is_bracketed(title):
        title = title[1:-1]
    mark = _ASTERISK.search(title)
    return TitleArea(
        without_asterisks(title),
        without_asterisks(title[mark.end() :]) if mark else "",
        tuple(map(without_asterisks, others)),
        tuple(statements.split(" ; ")) if statements else (),
        whole or alone,
    )


def split_sequence(text: str) -> tuple[str, str]:
    """Returns an item's position in its set, as in “2: Arena”, and the rest of the text."""
    found = _SEQUENCE.match(text)
    return (found[1] + found[2], text[found.end() :]) if found else ("", text)


def is_bracketed(text: str) -> bool:
    """Says whether one pair of square brackets holds all of the text."""
    depth = 0
    for place, character in enumerate(text, 1):
        if character == "[":
            depth += 1
        elif character == "]":
            depth -= 1
        if depth <= 0:
            return character == "]" and 1 < place == len(text)
    return False


def without_asterisks(text: str) -> str:
    return _ASTERISK.sub("", text)
