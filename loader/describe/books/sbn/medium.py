"""Reads the voices and instruments that an SBN music uniform title names."""

import re
from functools import cache

from msgspec import Struct

from operum.headings import fold
from operum.ontology.codelists import Concept, code_list

COUNTED = re.compile(
    r"(?:per |e )?(?:([0-9]{1,3}) ?|(due|tre|quattro|cinque|sei|sette|otto|nove|II|III|IV) )?(.+?)"
    r"(?: ?\(([0-9]{1,2})\)| ([0-9]))?",
    re.IGNORECASE,
)
NUMBERS = {"due": 2, "tre": 3, "quattro": 4, "cinque": 5, "sei": 6, "sette": 7, "otto": 8}
NUMBERS |= {"nove": 9, "ii": 2, "iii": 3, "iv": 4}
_REMARK = r" ?\(.*\)| ad lib.*| o .*"
_HANDS_OR_VOICES = r" (?:a )?[0-9]+ (?:mani|voci)"
_ROLE = r" (?:sol[oaie]|obbligat[oaie]|concertante)$"
_PITCH = r" in (?:do|re|mi|fa|sol|la|si)\b.*"
_FIRST_OR_SECOND = r" [12]\.?$"
_DETAIL = re.compile(
    f"{_REMARK}|{_HANDS_OR_VOICES}|{_ROLE}|{_PITCH}|{_FIRST_OR_SECOND}", re.IGNORECASE
)
_ENSEMBLE = re.compile(r"\b(?:orchest|complesso|ensemble|band[ae]?\b|fanfar)")
_VOCAL = re.compile(r"(cor[oi])\b|voc[ei]\b")
_FAMILIES = {"strings": "bowed", "woodwinds": "woodwind", "brasses": "brass"}
_FAMILIES |= {"plucked-instruments": "plucked", "winds": "winds"}


class MediumPhrase(Struct, frozen=True):
    phrase: str
    """This is the text of the heading, with the count."""
    name: str
    count: int
    spelling: str
    """The spelling is `listed` for an Italian name, and otherwise `abbreviated` or `other`."""
    concept: Concept | None
    family: str
    """The family is empty for a term that has no place in score order."""
    single: bool = True
    """This is False for the name of a family or an ensemble."""


def is_medium(piece: str, *, expected: bool) -> bool:
    """Where no medium is `expected`, a lone letter or a foreign word is not taken for one."""
    found = performers(piece, [])
    return bool(found) and all(
        (one.concept or one.family) and (expected or _is_unmistakable(one)) for one in found
    )


def _is_unmistakable(one: MediumPhrase) -> bool:
    if one.spelling == "other":
        return one.name.startswith(("orchestr", "Orchestr")) or one.phrase == "piano"
    return len(one.name) > 1 and (one.concept is not None or one.phrase.islower())


def performers(piece: str, before: list[MediumPhrase]) -> list[MediumPhrase]:
    found: list[MediumPhrase] = []
    for phrase in re.split(r" ed? (?![^(]*\))", piece):
        if counted := COUNTED.fullmatch(phrase.strip()):
            found.append(_performer(counted, [*before, *found]))
    return found


def _performer(counted: re.Match[str], before: list[MediumPhrase]) -> MediumPhrase:
    figure, word, name, bracketed, _ = counted.groups()
    count = int(figure or bracketed or NUMBERS.get((word or "").lower(), 1))
    concept, spelling = identify(_DETAIL.sub("", name).removesuffix(".") or name)
    family = concept.columns["family"] if concept else ""
    single, folded = family != "ensemble", fold(name)
    if concept and concept.code in _FAMILIES:
        # Without a count, the strings or the winds may be a whole ensemble.
        family = _FAMILIES[concept.code] if count > 1 else "section"
    elif concept is None and _ENSEMBLE.search(folded):
        family, single = "ensemble", False
    elif concept is None and (vocal := _VOCAL.match(folded)):
        family, spelling = "chorus" if vocal[1] else "voice", "listed"
    elif concept and concept.code == "bass" and before and before[-1].family == "bowed":
        concept, family = code_list("medium").get("bass-instrument"), "continuo"
    return MediumPhrase(counted[0], name, count, spelling, concept, family, single)


def identify(name: str) -> tuple[Concept | None, str]:
    """Returns the voice or instrument that the name stands for, and how it is spelt."""
    media = code_list("medium")
    if concept := _italian().get(_stems(name)):
        # Cornetta and cornetto have one stem.
        exact = media.by("it", name.lower())
        return exact or concept, "listed"
    code = re.sub(r"\.(?=[a-z])", "", name)
    codes = (code, code.lower()) if len(code) > 1 else (code,)
    for column in ("sbn", "rism"):
        for spelt in codes:
            if (concept := media.by(column, spelt)) and not media.find(spelt):
                return concept, "abbreviated"
    if more := code_list("sbn-music-medium").by("abbreviations", code.lower()):
        return media.get(more.code), "abbreviated"
    return media.find(name), "other"


@cache
def _italian() -> dict[str, Concept]:
    media = code_list("medium")
    more = {
        _stems(name): concept
        for row in code_list("sbn-music-medium")
        for name in row.values("names")
        if (concept := media.get(row.code))
    }
    return more | {_stems(one.labels["it"]): one for one in media if "it" in one.labels}


def _stems(name: str) -> str:
    """Returns the same text for an Italian singular and its plural."""
    return re.sub(r"\b(\w{3,}?)h?i?[aeio]\b", r"\1_", fold(name))
