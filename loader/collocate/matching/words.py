"""Reduces titles and credits to the words that count when they are compared."""

import re
from functools import cache, lru_cache

from operum.headings import fold
from operum.headings.articles import is_article
from operum.ontology.codelists import code_list

_FIRST_WORD = re.compile(r"\W*(\w+?['’ʼ]|\w+ )\W*(?=\w)")
_FIGURES = re.compile(r"\d+|\b[ivx]+\b")
_IDEOGRAPH = re.compile("[\u3040-\u9fff\uac00-\ud7af]")
_SPELT_UMLAUT = re.compile("(?<=[aou])e")
_STEM_LENGTH = 5


@cache
def words_for(*codes: str) -> frozenset[str]:
    """Returns the folded words that the code list `title-word` has under these codes."""
    rows = (row for row in code_list("title-word") if row.code in codes)
    return frozenset(fold(term) for row in rows for term in row.values("words"))


@cache
def _pattern(code: str) -> re.Pattern[str]:
    return re.compile(rf"\b(?:{'|'.join(sorted(words_for(code)))})\b")


def says(folded: str, code: str) -> bool:
    """Returns whether the text has one of the words under this code."""
    return bool(folded and _pattern(code).search(folded))


def comparable(text: str, nonfiling: int = 0, author: str = "") -> str:
    """Returns the text folded, without its article, its conjunctions and its author's name."""
    if not nonfiling and (first := _FIRST_WORD.match(text)) and is_article(first[1]):
        nonfiling = first.end()
    words = fold(text[nonfiling:])
    if author and (bare := _without_name(words, author)) != words:
        return comparable(bare)
    return without_conjunctions(words)


def without_conjunctions(folded: str) -> str:
    conjunctions = words_for("and")
    return " ".join(word for word in folded.split() if word not in conjunctions) or folded


@lru_cache(maxsize=5_000)
def name_forms(author: str) -> tuple[str, str]:
    """Returns the name in full, and its short form: the surname, or a forename that leads."""
    surname, comma, forenames = author.partition("(")[0].partition(",")
    whole = fold(f"{forenames.partition(',')[0]} {surname}")
    return whole, fold(surname) if comma else whole.partition(" ")[0]


def _without_name(words: str, author: str) -> str:
    whole, surname = name_forms(author)
    if surname not in words:
        return words
    # A surname alone may be a word of the title, so it is removed only as a possessive.
    openings = [f"{name}{ending} " for name in (whole, surname) for ending in (" s", "s")]
    if whole != surname:
        openings.append(f"{whole} ")
    for opening in openings:
        if words.startswith(opening):
            return words.removeprefix(opening)
    for name in (whole, surname):
        before, _, last = words.removesuffix(f" {name}").rpartition(" ")
        if before and words.endswith(f" {name}") and last in words_for("by"):
            return before
    return words


def significant(folded: str) -> list[str]:
    minor = words_for("minor")
    return [word for word in folded.split() if word not in minor or len(word) == 1]


def word_count(folded: str) -> int:
    """Counts the significant words. In a script with no blanks, two characters count as a word."""
    return sum(len(word) > 1 for word in significant(folded)) + len(_IDEOGRAPH.findall(folded)) // 2


def figures(folded: str) -> frozenset[str]:
    """Returns the Arabic and Roman numerals in the text."""
    return frozenset(_FIGURES.findall(folded))


def stem(folded: str) -> str:
    """Returns one key for titles that differ only in endings, small words, or `oe` for `ö`."""
    words = significant(folded.partition(" (")[0])
    return " ".join(_SPELT_UMLAUT.sub("", word)[:_STEM_LENGTH] for word in words)


def overlap(first: str, second: str) -> float:
    """Returns the share of the shorter text's significant words that the longer has too."""
    fewer, more = sorted((set(significant(first)), set(significant(second))), key=len)
    return len(fewer & more) / len(fewer) if fewer else 0.0


def credited(statement: str, code: str) -> str | None:
    """Returns the surname after a credit such as `retold`, or None if there is no such credit."""
    for clause in statement.split(";"):
        words = clause.split()
        for at, word in enumerate(words):
            if fold(word) in words_for(code):
                return _surname(words[at + 1 :])
    return None


def _surname(words: list[str]) -> str:
    """Returns the last word of the first name here. If there is a `by`, the name follows it."""
    by = [at for at, word in enumerate(words) if word.lower() in words_for("by") | {"da", "por"}]
    names: list[str] = []
    for word in words[by[0] + 1 if by else 0 :]:
        if word.lstrip("[<(")[:1].isupper():
            names.append(word)
            if word.endswith(","):
                break
        elif names and word.lower() not in words_for("by"):
            break
    return fold(" ".join(names)).rpartition(" ")[2]
