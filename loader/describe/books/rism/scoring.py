"""Reads the elements of a RISM scoring summary (240 $m), even if it is written wrongly."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from functools import lru_cache

from msgspec import Struct
from msgspec.structs import replace

from operum.headings.counts import FIGURES_OR_RANGE, CountNotation, split_count
from operum.loader.describe.books.rism.terms import ScoringTerm, abbreviations_in, term_of
from operum.loader.describe.books.rism.title import number_of
from operum.loader.describe.recorded import Fact

_SEPARATING_MARK = r" ?[,;+&/] ?(?:and |or )?"
_SEPARATING_WORD = r" (?:and|with|und|et|e|or|oder|ou|oppure|o|-) "
_OUTSIDE_BRACKETS = r"(?![^(]*\))"
_SEPARATOR = re.compile(f"({_SEPARATING_MARK}|{_SEPARATING_WORD}){_OUTSIDE_BRACKETS}")
# All that follows names the instruments that play the bass: `bc: org, vlne`.
_CONTINUO_GROUP = re.compile(r"\bbc?:")
_OR = ("or", "oder", "ou", "oppure", "o")
_COUNT_LAST = (
    CountNotation.IN_ANY_BRACKETS,
    CountNotation.FIGURES_AFTER,
    CountNotation.LETTERS_AFTER,
)
_COUNT_FIRST = (CountNotation.MULTIPLIER_BEFORE, CountNotation.WORD_BEFORE)
_DOUBT = re.compile(r"(?<!\()\?")
_ASIDE = re.compile(r"(.+?) ?\(([^()]+)\)")


class ScoringElement(Struct, frozen=True):
    text: str
    """This is the whole element as the record writes it."""
    separator: str
    """This stands before the element. Every word for an alternative is given as `or`."""
    term: ScoringTerm
    count: str = ""
    """The count is a number in figures, a range, or X."""
    notation: str = ""
    """This shows how the count is written, with an ellipsis for the term: `2 …`."""
    aside: str = ""
    """These words stand in brackets after the element."""


@lru_cache(maxsize=5_000)
def scoring_facts(scoring: str) -> tuple[Fact, ...]:
    return tuple(dict.fromkeys(_facts(elements_of(scoring))))


@lru_cache(maxsize=5_000)
def comparable_facts(scorings: tuple[str, ...]) -> tuple[Fact, ...]:
    """Returns facts that are equal for the same performers, whatever their wording and order."""
    alternatives = [elements_of(scoring) for scoring in scorings]
    performers = {tally(one) or ", ".join(sorted(e.text for e in one)) for one in alternatives}
    families = {element.term.family for one in alternatives for element in one}
    families = {"bowed" if family == "strings" else family or "other" for family in families}
    return (
        Fact("performersNamed", " or ".join(sorted(performers))),
        Fact("familiesNamed", " ".join(sorted(families))),
    )


def elements_of(scoring: str) -> list[ScoringElement]:
    text = scoring.strip(" ,")
    continuo = _CONTINUO_GROUP.search(text)
    cut = continuo.end() if continuo else len(text)
    pieces = ["", *_SEPARATOR.split(text[:cut])]
    pieces[-1] += text[cut:]
    found: list[ScoringElement] = []
    for before, piece in zip(pieces[::2], pieces[1::2], strict=True):
        separator = "or" if before.strip(" ,") in _OR else before.strip()
        for at, words in enumerate(abbreviations_in(piece.strip())):
            found.append(_element(words, "blank" if at else separator))
    # A stroke parts alternatives, unless it is all that parts unlike performers.
    if "," in scoring or len({one.term.family for one in found}) == 1:
        found = [replace(one, separator="or") if one.separator == "/" else one for one in found]
    return [_without_part_number(one, found) for one in found]


def tally(elements: Sequence[ScoringElement]) -> str:
    """Lists the terms in alphabetical order with their totals, if every count is exact."""
    totals: Counter[str] = Counter()
    for one in elements:
        if one.separator == "or" or not (one.count or "1").isdecimal():
            return ""
        totals[one.term.standard] += int(one.count or "1")
    return ", ".join(f"{term} ({n})" if n > 1 else term for term, n in sorted(totals.items()))


def _facts(elements: list[ScoringElement]) -> Iterator[Fact]:
    for one in elements:
        # Before words that we do not know, “and” may be part of a name or a remark.
        if one.term.family or not one.separator.isalpha():
            yield Fact("scoringSeparator", one.separator)
        if one.aside and _element(one.aside, "").term.family:
            yield Fact("termInBrackets", one.aside)
        yield Fact("countNotation", one.notation)
        yield Fact("scoringAbbreviation", one.term.abbreviation)
        yield Fact("scoringName", one.term.name)
        if not one.term.family:
            yield Fact("unknownTerm", one.term.written)
    first_choice = [one for one in elements if one.separator != "or"]
    terms = Counter(one.term.standard for one in first_choice)
    yield Fact("scoringTermCount", len(terms))
    yield from (Fact("repeatedTerm", term) for term, times in terms.items() if times > 1)
    families = [one.term.family for one in first_choice if one.term.family]
    yield Fact("scoringFamilies", " ".join(families))
    yield Fact("instrumentTally", tally(elements))


def _element(text: str, separator: str) -> ScoringElement:
    words, aside = _DOUBT.sub("", text).strip(), ""
    if (found := _ASIDE.fullmatch(words)) and not _count(found[2].strip()):
        words, aside = found.groups()
    name, count, notation = _counted(words) or (words, "", "")
    return ScoringElement(text, separator, term_of(name), count, notation, aside)


def _counted(words: str) -> tuple[str, str, str] | None:
    """Returns the name, the count and the notation, if the words have a count."""
    for notations in (_COUNT_LAST, _COUNT_FIRST):
        found = split_count(words, *notations)
        if found.count and (count := _count(found.count)):
            # Beside an unknown word, only brackets or opening figures are a count: `a 3` has none.
            certain = found.notation is CountNotation.IN_ANY_BRACKETS or words[0].isdigit()
            if certain or term_of(found.name).family:
                return found.name, count, found.outline
    return None


def _count(text: str) -> str:
    if text in ("X", "x", "?"):
        return "X"
    if text == "I" or re.fullmatch(FIGURES_OR_RANGE, text):
        return text.replace("I", "1")
    # V, C and L alone are a voice or a pitch.
    return str(number_of(text) or "") if len(text) > 1 else ""


def _without_part_number(one: ScoringElement, elements: list[ScoringElement]) -> ScoringElement:
    """`vl 1, vl 2` numbers two parts. `V 5` among other voices and `Coro 2` are names."""
    if not re.fullmatch("… ([0-9]+|I+)", one.notation):
        return one
    others = [other.term for other in elements if other is not one]
    among_voices = one.term.standard == "V" and any(term.family == "voice" for term in others)
    if among_voices or (one.term.family == "chorus" and one.term in others):
        name = f"{one.term.written} {one.count}"
        named = replace(one.term, written=name, standard=name)
        return replace(one, term=named, count="", notation="")
    return replace(one, count="", notation="") if one.term in others or one.count == "1" else one
