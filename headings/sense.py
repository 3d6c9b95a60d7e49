"""Checks that the parts of a heading make sense together."""

import re

from operum.headings.concepts import is_note, key_of
from operum.headings.parts import Parts, PartsError, Style

_FIGURE = re.compile(r"\d|^[IVXLC]+$")
_YEAR = re.compile(r"\d{3}|\d\d[-?u]")
_OPUS_IN_WORDS = re.compile(r"posth|postum", re.IGNORECASE)
_MODE = re.compile(r"\b(?:mod[eou]\w*|ton[eou]?s?|echos|ēchos)\b", re.IGNORECASE)
_NO_PLAYERS = re.compile(r"^0+ |\(0+\)$")


def check(parts: Parts, style: Style) -> None:
    """Raises `PartsError` for the first part that makes no sense."""
    if not parts.title.strip(" *") and not _is_lone_element(parts, style):
        raise PartsError("title", "is missing; every heading starts with a title")
    if parts.verbatim != style:
        _check_numbers(parts)
        _check_key_and_medium(parts)


def _check_numbers(parts: Parts) -> None:
    if parts.number and not _FIGURE.search(parts.number):
        raise PartsError("number", f"“{parts.number}” is no number; write it in figures, as 5")
    if parts.opus and not (_FIGURE.search(parts.opus) or _OPUS_IN_WORDS.search(parts.opus)):
        raise PartsError("opus", f"“{parts.opus}” is no opus number; write it as 67 or 27, no. 2")
    for name, number in (("number", parts.number), ("opus", parts.opus)):
        if number.startswith("-"):
            raise PartsError(name, f"“{number}” is below zero; leave out the minus sign")
    if parts.catalogue and not any(map(str.isalpha, parts.catalogue)):
        raise PartsError("catalogue", f"“{parts.catalogue}” lacks its siglum; write it as K. 387")
    if parts.year and not _YEAR.search(parts.year):
        raise PartsError("year", f"“{parts.year}” is no year; write it as 1961 or 1961?")


def _check_key_and_medium(parts: Parts) -> None:
    for key in map(str.strip, parts.key.split(";") if parts.key else ()):
        if not (key_of(key) or is_note(key) or _MODE.search(key)):
            raise PartsError(
                "key", f"“{key}” is no key or mode; write it as C minor, do minore or mode 1"
            )
    for term in parts.medium:
        if _NO_PLAYERS.search(term) or not any(map(str.isalpha, term)):
            raise PartsError("medium", f"“{term}” names no performer; write it as violins (2)")
    for soloist in parts.soloists:
        if soloist not in parts.medium:
            raise PartsError("soloists", f"“{soloist}” is not in the medium; add it there too")


def _is_lone_element(parts: Parts, style: Style) -> bool:
    """The music books also show how a medium or a thematic number is written by itself."""
    alone = (
        Parts("", medium=parts.medium, soloists=parts.soloists),
        Parts("", catalogue=parts.catalogue),
    )
    music = style not in (Style.AACR2, Style.SBN_WORKS)
    return music and parts in alone and parts != Parts("")
