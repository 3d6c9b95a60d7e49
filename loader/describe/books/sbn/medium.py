"""Reads the voices and instruments that an SBN music uniform title names."""

import re
from functools import cache

from msgspec import Struct

from operum.headings import fold
from operum.headings.concepts import listed_spelling
from operum.headings.counts import CountNotation, split_count
from operum.ontology.codelists import Concept, code_list

_OPENING_WORD = re.compile(r"^(?:per|e) ", re.IGNORECASE)
_PART_NUMBER = re.compile(r"(?<=.) [0-9]$")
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
    listed_name: str
    """This is the name without details such as `solo`, spelt as in the code list if it is there."""
    count: int
    irregular_count: bool
    """The count is in words or in brackets, and not in figures before the name."""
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
        if phrase.strip():
            found.append(_performer(phrase.strip(), [*before, *found]))
    return found


def _name_and_count(phrase: str) -> tuple[str, int, bool]:
    """Returns the name, the count, and whether the count is in words or in brackets."""
    counted = split_count(_OPENING_WORD.sub("", phrase), CountNotation.FIGURES_BEFORE)
    name, figures = counted.name, counted.count
    in_words = in_brackets = ""
    first = split_count(name, CountNotation.WORD_BEFORE)
    if not figures and (number := _number_words().get(first.count.lower())):
        name, in_words = first.name, number
    last = split_count(name, CountNotation.IN_BRACKETS)
    if last.count.isdecimal():
        name, in_brackets = last.name, last.count
    else:
        name = _PART_NUMBER.sub("", name)
    return name, int(figures or in_brackets or in_words or 1), bool(in_words or in_brackets)


@cache
def _number_words() -> dict[str, str]:
    return {
        word.lower(): row.code
        for row in code_list("sbn-music-number")
        for word in (row.labels["it"], *row.values("terms"))
    }


def _performer(phrase: str, before: list[MediumPhrase]) -> MediumPhrase:
    name, count, irregular_count = _name_and_count(phrase)
    concept, spelling, listed_name = identify(_DETAIL.sub("", name).removesuffix(".") or name)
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
    return MediumPhrase(
        phrase, name, listed_name, count, irregular_count, spelling, concept, family, single
    )


def identify(name: str) -> tuple[Concept | None, str, str]:
    """Returns the voice or instrument, how the name is spelt, and the word of the code list."""
    media = code_list("medium")
    if italian := _italian().get(_stems(name)):
        # Cornetta and cornetto have one stem.
        if exact := media.by("it", name.lower()):
            return exact, "listed", name.lower()
        return italian[0], "listed", italian[1]
    code = re.sub(r"\.(?=[a-z])", "", name)
    codes = (code, code.lower()) if len(code) > 1 else (code,)
    for column in ("sbn", "rism"):
        for spelt in codes:
            if (concept := media.by(column, spelt)) and not media.find(spelt):
                return concept, "abbreviated", spelt
    if more := code_list("sbn-music-medium").by("abbreviations", code.lower()):
        return media.get(more.code), "abbreviated", code.lower()
    concept = media.find(name)
    return concept, "other", listed_spelling(name, concept)


@cache
def _italian() -> dict[str, tuple[Concept, str]]:
    """Maps the stems of each Italian name to its voice or instrument, and to the name itself."""
    media = code_list("medium")
    names = [
        (concept, name)
        for row in code_list("sbn-music-medium")
        for name in row.values("names")
        if (concept := media.get(row.code))
    ]
    names += [(concept, concept.labels["it"]) for concept in media if "it" in concept.labels]
    return {_stems(name): (concept, name) for concept, name in names}


def _stems(name: str) -> str:
    """Returns the same text for an Italian singular and its plural."""
    return re.sub(r"\b(\w{3,}?)h?i?[aeio]\b", r"\1_", fold(name))
