"""Finds the voice or instrument that a term of a scoring summary names, and its RISM wording."""

import re
from functools import lru_cache

from msgspec import Struct

from operum.headings import fold
from operum.headings.score_order import rism_family
from operum.ontology.codelists import Concept, code_list

# Any abbreviation may take a register before it, and a role, a pitch or a player after it.
_REGISTER = r"contra-|bariton-|[satb]-"
_ROLE = r" (?:princ|conc|solo|rip|ad lib|obl|in [A-G]\S*|[0-9] ?hands)|:.*|\.picc"
_AFFIXED = re.compile(rf"(?P<register>(?:{_REGISTER})*)(?P<name>.+?)(?P<role>(?:{_ROLE})*)")
_SOLO = re.compile(r" (?:princ|conc|solo)\b")
_COUNTED_WORD = re.compile(r"[^ ()]+(?: \([0-9X]+\))?")


class ScoringTerm(Struct, frozen=True):
    written: str
    standard: str
    """This is RISM's abbreviation, or else the English name. An unknown term stays as written."""
    family: str = ""
    """The family is empty if the term is not known."""
    wording: str = ""
    """Empty for RISM's abbreviation, and for what is not known."""


@lru_cache(maxsize=5_000)
def term_of(written: str) -> ScoringTerm:
    if medium := _abbreviated(written):
        return ScoringTerm(written, written, _family(medium))
    affixed = _AFFIXED.fullmatch(written)
    register, name, role = affixed.groups() if affixed else ("", written, "")
    # `vla bastarda` and `Coro S` are kinds of `vla` and `Coro`.
    listed = _abbreviated(name)
    medium = listed or _named(name) or _abbreviated(name.partition(" ")[0])
    if not medium:
        return ScoringTerm(written, written)
    family = _family(medium)
    if _SOLO.search(role) and family not in ("voice", "chorus"):
        family = "solo"
    if listed or not _named(name):
        return ScoringTerm(written, written, family)
    abbreviation = next(iter(medium.values("rism")), "")
    english = fold(name).removesuffix("s") == fold(medium.label).removesuffix("s")
    wording = "English name" if english else "other name"
    if english and abbreviation:
        wording = "English name of an abbreviated term"
    return ScoringTerm(written, register + (abbreviation or medium.label) + role, family, wording)


def abbreviations_in(element: str) -> list[str]:
    """`vl (2) vla` is two elements with only a blank between; `vla da gamba` is one."""
    words = _COUNTED_WORD.findall(element)
    listed = [_abbreviated(word.partition(" ")[0]) for word in words]
    section = len(words) == 2 and element.startswith("Coro ") and words[1] in tuple("SATBV")
    if all(listed) and " ".join(words) == element and not section and not _abbreviated(element):
        return words
    return [element]


def _abbreviated(name: str) -> Concept | None:
    return code_list("medium").by("rism", name) or code_list("rism-medium").by("rism", name)


def _named(name: str) -> Concept | None:
    """Finds a name in any language, or an abbreviation with a wrong capital or a full stop."""
    short = name.rstrip(".")
    return (
        _abbreviated(short)
        or code_list("medium").find(name)
        or (len(short) > 1 and (_abbreviated(short.lower()) or _abbreviated(short.capitalize())))
        or None
    )


def _family(medium: Concept) -> str:
    return rism_family(medium.columns["family"], medium.code)
