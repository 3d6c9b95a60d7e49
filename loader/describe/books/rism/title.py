"""Reads a RISM standardised title as a count, a genre, or the opening words of a text."""

import re
from collections.abc import Iterator
from difflib import SequenceMatcher
from functools import lru_cache

from msgspec import Struct

from operum.headings import fold
from operum.headings.concepts import listed_spelling
from operum.headings.numerals import roman_value
from operum.loader.describe.recorded import Fact
from operum.marc import Record
from operum.ontology.codelists import code_list

_ROUND_BRACKETS = re.compile(r" ?\([^()]*\)")
_BRACKETS_AND_QUERIES = str.maketrans("", "", "[]()?")
_FIGURES = re.compile(r"([0-9]{1,4}) ")
_ROMAN = re.compile(r"C{0,3}(XC|XL|L?X{0,3})(IX|IV|V?I{0,3})")
_WORD = re.compile(r"[^\W\d_]+")
# Elsewhere "dei" is far more often the Italian preposition.
_OF_GOD = re.compile(r"\b(?:agnus|mater|verbum|filius|fili|gloriam?) $", re.IGNORECASE)
_REPETITION = re.compile(r"\b((?:[^\W\d_]+[ ,;!]+){0,7}?[^\W\d_]+)(?:[ ,;!]+\1\b(?!['’]))+", re.I)


class GenericTitle(Struct, frozen=True):
    """A generic title is the name of a genre, perhaps after a count: `Six Sonate`."""

    numeral: str
    words: str
    listed_name: str
    """These are the same words, as the code lists spell them."""
    genre: str
    """This is RISM's name for the genre."""


def title_facts(title: str, record: Record) -> Iterator[Fact]:
    if figures := _FIGURES.match(title.translate(_BRACKETS_AND_QUERIES)):
        yield Fact("statedCount", int(figures[1]))
    if found := generic(title):
        yield Fact("titleGenre", found.genre)
        yield Fact("numeralBeforeGenre", found.numeral)
        yield Fact("genreName", found.listed_name)
    yield from (Fact("divineName", word[0]) for word in divine_names(title))
    if repeated := _REPETITION.search(_bare(title)):
        yield Fact("repeatedWords", repeated[1])
    if incipits := [text for field in record.all("031") for text in field.all("t") if text]:
        words = fold(without_repetitions(_bare(title)))
        yield Fact("incipitLikeness", max(_likeness(words, text) for text in incipits))


@lru_cache(maxsize=5_000)
def generic(title: str) -> GenericTitle | None:
    words = _bare(title)
    first, _, rest = words.partition(" ")
    for numeral, name in (("", words), (first, rest)):
        if (not numeral or number_of(numeral)) and (genre := _genre(name)):
            return GenericTitle(numeral, name, _listed_name(name), genre)
    return None


def number_of(numeral: str) -> int:
    """Returns the value of `12`, `XII` or `twelve`, or else 0. A lone `I` is an Italian article."""
    numeral = numeral.rstrip(".")
    if numeral.isdecimal():
        return int(numeral[:4])
    if numeral != "I" and _ROMAN.fullmatch(numeral):
        return roman_value(numeral)
    word = code_list("rism-number").find(numeral)
    return int(word.code) if word else 0


def divine_names(title: str) -> list[re.Match[str]]:
    names = code_list("rism-divine-name")
    return [
        word
        for word in _WORD.finditer(title)
        if names.find(word[0]) or (word[0] == "dei" and _OF_GOD.search(title, 0, word.start()))
    ]


def without_repetitions(title: str) -> str:
    return _REPETITION.sub(r"\1", title)


def _bare(title: str) -> str:
    return (_ROUND_BRACKETS.sub("", title) or title).translate(_BRACKETS_AND_QUERIES).strip()


def _genre(words: str) -> str:
    own = code_list("rism-genre")
    if found := own.find(words):
        return found.label
    form = code_list("form").find(words)
    # A tempo marking or a liturgical text is a title as it stands.
    if not form or form.columns["kind"] not in ("type", "genre"):
        return ""
    return (own.get(form.code) or form).label


def _listed_name(words: str) -> str:
    """RISM writes some of its own names as one word and some as two, so blanks do not count."""
    if own := code_list("rism-genre").find(words):
        closed_up = fold(words).replace(" ", "")
        for name in (own.label, *own.values("terms")):
            if fold(name).replace(" ", "") == closed_up:
                return name
    return listed_spelling(words, code_list("form").find(words), "singular_en")


def _likeness(words: str, incipit: str) -> int:
    """Compares a folded title with the opening of the incipit. The result is a percentage."""
    text = fold(without_repetitions(incipit))
    if f"{text} ".startswith(f"{words} "):
        return 100
    opening = text[: len(words)] + text[len(words) :].partition(" ")[0]
    return min(99, int(100 * SequenceMatcher(None, words[:200], opening[:200]).ratio()))
