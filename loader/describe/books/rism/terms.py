"""Finds the voice or instrument that a term of a scoring summary names, and its RISM wording."""

import re
from functools import lru_cache

from msgspec import Struct
from msgspec.structs import replace

from operum.headings.concepts import RISM, label_in, listed_spelling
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
    abbreviation: str = ""
    """The term uses this abbreviation, without register or role. It may be written wrongly."""
    name: str = ""
    """The term uses this name instead of an abbreviation. It is spelt as in the code list."""


@lru_cache(maxsize=5_000)
def term_of(written: str) -> ScoringTerm:
    if medium := _abbreviated(written):
        return ScoringTerm(written, written, _family(medium), abbreviation=written)
    affixed = _AFFIXED.fullmatch(written)
    register, core, role = affixed.groups() if affixed else ("", written, "")
    if medium := _abbreviated(core):
        return ScoringTerm(written, written, _family(medium, role), abbreviation=core)
    if medium := _named(core):
        standard = register + label_in(medium, RISM) + role
        term = ScoringTerm(written, standard, _family(medium, role))
        if not _abbreviated(core.rstrip(".")) and code_list("medium").find(core):
            return replace(term, name=listed_spelling(core, medium))
        return replace(term, abbreviation=core)
    # `vla bastarda` and `Coro S` are kinds of `vla` and `Coro`.
    first_word = core.partition(" ")[0]
    if medium := _abbreviated(first_word):
        return ScoringTerm(written, written, _family(medium, role), abbreviation=first_word)
    return ScoringTerm(written, written)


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


def _family(medium: Concept, role: str = "") -> str:
    family = rism_family(medium.columns["family"], medium.code)
    return "solo" if _SOLO.search(role) and family not in ("voice", "chorus") else family
