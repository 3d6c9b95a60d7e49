"""Decides whether two headings name one work. A wrong merge is worse than a missed one."""

import re

from operum.headings.folding import fold
from operum.headings.generic import generic_kind
from operum.headings.parts import Parts, Style

_BEFORE_FIGURES = re.compile(r"(?<=[^\W\d])(?=\d)")
_NUMBER_WORD = re.compile(r"\b(?:n|no|nr) (?=\d)")
_NUMBERED_SET = re.compile(r"(?:book|bk|set|libro|livre|heft) \d")
_FIGURE = re.compile(r"\d")


def work_key(parts: Parts) -> str:
    """Returns a key that the headings of one work share, whatever their language or year."""
    numbered = parts.number or parts.opus or parts.catalogue
    elements = (
        parts.title,
        parts.subtitle,
        # A thematic number names the work whatever a source is scored for.
        *(() if _has_thematic_number(parts) else parts.medium),
        f"no {parts.number}" if parts.number else "",
        f"op {_plain_number(parts.opus)}" if parts.opus else "",
        _plain_number(parts.catalogue) if parts.catalogue else "",
        parts.key,
        "" if numbered else parts.nickname,
        *parts.qualifiers,
        *parts.part,
    )
    key = fold(" ".join(elements))
    # No folded title has a bracket, so none can be taken for a selection or a libretto.
    if parts.selections:
        key += " (selections)"
    if parts.is_libretto:
        key += " (libretto)"
    return key


def is_distinctive(parts: Parts, style: Style) -> bool:
    """Tells whether the heading, with its author, identifies one work."""
    if parts.selections or not fold(parts.title):
        # Two selections from one work need have nothing in common.
        return False
    kind = generic_kind(parts.title)
    if style == Style.RISM:
        return _is_distinctive_in_rism(parts, kind)
    if not kind or parts.number or parts.opus or _has_thematic_number(parts):
        return True
    if kind == "liturgical":
        # AACR2 adds to such a title whenever a composer set the text twice; SBN often has not.
        return style in (Style.AACR2, Style.SBN_WORKS) or bool(parts.qualifiers)
    if kind == "legal":
        # The other party alone does not tell one treaty from the next, and single acts are often
        # entered under the heading of the compilation that they were printed for.
        treaty = fold(parts.title).startswith(("tr", "vertr"))
        return treaty and any(map(_FIGURE.search, parts.qualifiers))
    if kind == "music" and parts.part and _NUMBERED_SET.match(fold(parts.part[0])):
        return True
    # `(Sketches)` is a qualifier in form only.
    return any(generic_kind(qualifier) != "collective" for qualifier in parts.qualifiers)


def _is_distinctive_in_rism(parts: Parts, kind: str) -> bool:
    """RISM's title gathers like works, and nobody adds to it to tell two of them apart."""
    if parts.title.endswith("?") or parts.title.startswith("["):
        return False
    if _has_thematic_number(parts):
        return True
    counted = parts.title.split()[0].isdecimal()
    if parts.opus:
        # An opus may be a set, and the source any one of its pieces.
        return not kind or counted or bool(parts.key or parts.number or "/" in parts.opus)
    # Operas, oratorios and cantatas have no key. A title with one is a text incipit or a genre.
    return not (kind or counted or parts.key or generic_kind(parts.title.split()[-1]))


def _has_thematic_number(parts: Parts) -> bool:
    """`deest` says that the catalogue lacks the work."""
    return bool(parts.catalogue and _FIGURE.search(parts.catalogue))


def _plain_number(text: str) -> str:
    """`K.387` and `K 387` agree, as do `27, no. 2` and `27/2`."""
    return _NUMBER_WORD.sub("", _BEFORE_FIGURES.sub(" ", fold(text)))
