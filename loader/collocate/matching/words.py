"""Titles and credits, reduced to the words that count when they are compared."""

import re
from functools import cache, lru_cache
from itertools import pairwise, takewhile

from operum.headings import fold
from operum.headings.articles import is_article
from operum.headings.generic import generic_kind
from operum.loader.collocate.matching.evidence.features import TitleFeatures
from operum.loader.describe.values import Title
from operum.ontology.codelists import code_list

_FIRST_WORD = re.compile(r"\W*(\w+?['’ʼ]|\w+ )\W*(?=\w)")
_INTERPOLATION = re.compile(r"\[(?:sic|!|i\. ?e\.|that is)[^\]]*\]| / .*", re.IGNORECASE)
_PAUSE = re.compile(r"[.,;:] ")
_FIGURES = re.compile(r"\d+|\b[ivx]+\b")
_IDEOGRAPH = re.compile("[\u3040-\u9fff\uac00-\ud7af]")
# A count of voices or hands, which numbers no work.
_SCORING = re.compile(r"\b(?:a|for|pour|pr|per|fur|zu|para|pentru|для) \d+\b")
_SPELT_UMLAUT = re.compile("(?<=[aou])e")
_VOLUME = re.compile(r"\d{1,3}|[ivx]+")
_STEM = 5
# In words: room for `The favourite overture`, or for `Overture and airs of`.
_NEAR = 3


@cache
def words_for(*codes: str) -> frozenset[str]:
    rows = (row for row in code_list("title-word") if row.code in codes)
    return frozenset(fold(term) for row in rows for term in row.values("words"))


@cache
def _pattern(code: str) -> re.Pattern[str]:
    return re.compile(rf"\b(?:{'|'.join(sorted(words_for(code)))})\b")


def says(folded: str, code: str) -> bool:
    return bool(folded and _pattern(code).search(folded))


def comparable(text: str, nonfiling: int = 0, author: str = "") -> str:
    """Folded, and without its article, its conjunctions and the name of its (personal) author."""
    if not nonfiling and (first := _FIRST_WORD.match(text)) and is_article(first[1]):
        nonfiling = first.end()
    words = fold(text[nonfiling:])
    if author and (bare := _without_name(words, author)) != words:
        return comparable(bare)
    return _without_conjunctions(words)


def _without_conjunctions(folded: str) -> str:
    conjunctions = words_for("and")
    return " ".join(word for word in folded.split() if word not in conjunctions) or folded


@lru_cache(maxsize=5_000)
def _name_forms(author: str) -> tuple[str, str]:
    """In full, and as a title page shortens it: to the surname, or to a forename that leads."""
    surname, comma, forenames = author.partition("(")[0].partition(",")
    whole = fold(f"{forenames.partition(',')[0]} {surname}")
    return whole, fold(surname) if comma else whole.partition(" ")[0]


def _without_name(words: str, author: str) -> str:
    whole, surname = _name_forms(author)
    if surname not in words:
        return words
    # A surname alone may be a word of the title, so it goes only as a possessive.
    openings = [f"{name}{ending} " for name in (whole, surname) for ending in (" s", "s")]
    for opening in openings + [f"{whole} "] * (whole != surname):
        if words.startswith(opening):
            return words.removeprefix(opening)
    for name in (whole, surname):
        before, _, last = words.removesuffix(f" {name}").rpartition(" ")
        if before and words.endswith(f" {name}") and last in words_for("by"):
            return before
    return words


def title_features(
    title: Title, author: str, personal: bool, *, music: bool = False
) -> TitleFeatures:
    """`author` is the name that the work is entered under."""
    person = author * personal
    label, _, further = _INTERPOLATION.sub("", title.label).partition(" : ")
    parts = title.part_numbers or title.part_names
    subtitle = f"{further} {_INTERPOLATION.sub('', title.subtitle)}"
    if parts:
        label, subtitle = f"{label} {further}", title.subtitle
    main = comparable(label if parts else _before_description(label), title.nonfiling, person)
    if person and main in _name_forms(person):
        if not subtitle.strip():
            return TitleFeatures(main, "", True)
        main, subtitle = comparable(subtitle.strip(), 0, person), ""
    rest = _without_conjunctions(fold(subtitle))
    if _only_describes(rest) or rest.partition(" ")[0] in words_for("or"):
        rest = ""
    if _is_generic(main if personal else _without_body(main, author), music):
        whole = f"{main} {rest}".strip()
        return TitleFeatures(whole, "", not rest or _is_generic(whole, music))
    return TitleFeatures(main, rest)


def _before_description(label: str) -> str:
    """Without `, a novel` or `; or, The whale`."""
    for pause in _PAUSE.finditer(label):
        rest = fold(label[pause.end() :])
        alternative = " " in rest and rest.partition(" ")[0] in words_for("or")
        if alternative or (says(rest, "genre") and _only_describes(rest)):
            return label[: pause.start()]
    return label


def _only_describes(folded: str, *more: str) -> bool:
    """Such as `a tragedy in five acts`, which any edition may have or lack."""
    words, empty = folded.split(), words_for("minor", "and", "genre", "edition", "unit", *more)
    counts = {at - 1 for at, word in enumerate(words) if word in words_for("unit")}
    # `Volume 2` and `2nd part` name one of them; only `in 2 volumes` counts them.
    counts = {at for at in counts if at > 0 and words[at - 1] in ("in", "en", "в", "v")}
    return all(
        at in counts or (word in empty and not (at == len(words) - 1 and len(word) == 1))
        for at, word in enumerate(words)
    )


def is_explanatory(subtitle: str) -> bool:
    """Whether it explains the title. A word or two name a part, and two forms list two works."""
    forms = sum(word in words_for("unit") for word in subtitle.split())
    if figures(subtitle) or forms > 1 or says(subtitle, "excerpt"):
        return False
    if subtitle.partition(" ")[0] in words_for("others") or _numbers_a_part(subtitle):
        return False
    return length(subtitle) > 2 or says(subtitle, "edition")


def _numbers_a_part(folded: str) -> bool:
    """`The second part` and `canto quinto` have no figure to show it."""
    pairs = list(pairwise(significant(folded)))
    return any(
        one in words_for("part") and other in words_for("ordinal")
        for one, other in (*pairs, *(pair[::-1] for pair in pairs))
    )


def whole_of(title: Title, person: str) -> str:
    """Empty unless the title names a part of a work that has a title of its own."""
    if not (title.part_numbers or title.part_names or _numbers_a_part(fold(title.subtitle))):
        return ""
    whole = comparable(title.main, title.nonfiling, person)
    return "" if _is_generic(whole, music=False) else whole


def stated_genre(title: Title) -> str:
    """`staged` or `narrative`, where the words after the title open by saying which."""
    after = title.subtitle or title.label[len(_before_description(title.label)) :]
    opening = " ".join(significant(fold(after).removeprefix("a "))[:2])
    return next((genre for genre in ("staged", "narrative") if says(opening, genre)), "")


def names_piece_of(title: str, whole: str) -> bool:
    """Such as `Overture to Egmont`, or `From Egmont: an air`. Both are folded."""
    words, own = title.split(), whole.split()
    if not words:
        return False
    pieces, leading = words_for("piece", "stage-piece").difference(own), words_for("from")
    named = overlap(whole, " ".join(words[1:])) >= 0.5
    if named and words[0] in leading.difference(own):
        return not pieces.isdisjoint(words)
    telling = set(significant(whole)) - words_for("minor", "from")
    opening = list(
        takewhile(lambda word: word not in telling, title.split(whole or None)[0].split())
    )
    at = next((at for at, word in enumerate(opening[:_NEAR]) if word in pieces), None)
    if at is None:
        return False
    if named:
        return not leading.isdisjoint(opening[at + 1 :])
    # The whole may be named in another language. But the march of a regiment is a work itself.
    return words[at] in words_for("stage-piece") and not leading.isdisjoint(words[at:][: _NEAR + 1])


def _without_body(main: str, body: str) -> str:
    """`Annual report of the Ferry Board` says no more than `Annual report`."""
    named = set(fold(body).split()) | words_for("minor")
    words = main.split()
    while len(words) > 1 and words[-1] in named:
        words.pop()
    return " ".join(words)


def _is_generic(main: str, music: bool) -> bool:
    words = main.split()
    if not words or generic_kind(main) or _only_describes(main, "collective"):
        return True
    if _is_volume_of_collection(words):
        return True
    if not music or any(word.isdecimal() for word in _SCORING.sub(" ", main).split()[1:]):
        return False
    # Sonata in C, Quartet for strings: a composer may have written a dozen.
    return any(generic_kind(word) for word in significant(main))


def _is_volume_of_collection(words: list[str]) -> bool:
    """`Works, volume 1` holds other things in each edition."""
    counted = words_for("part", "unit")
    if counted.isdisjoint(words):
        return False
    empty = words_for("part", "unit", "ordinal", "minor")
    rest = (word for word in words if word not in empty and not _VOLUME.fullmatch(word))
    return generic_kind(" ".join(rest)) == "collective"


def significant(folded: str) -> list[str]:
    minor = words_for("minor")
    return [word for word in folded.split() if word not in minor or len(word) == 1]


def length(folded: str) -> int:
    """In significant words. Where a script has no blanks, two signs make a word."""
    return sum(len(word) > 1 for word in significant(folded)) + len(_IDEOGRAPH.findall(folded)) // 2


def figures(folded: str) -> frozenset[str]:
    return frozenset(_FIGURES.findall(folded))


def stem(folded: str) -> str:
    """Equal for titles that differ only in endings, small words, and `oe` for `ö`."""
    words = significant(folded.partition(" (")[0])
    return " ".join(_SPELT_UMLAUT.sub("", word)[:_STEM] for word in words)


def overlap(first: str, second: str) -> float:
    """The share of the shorter text's significant words that the longer has too."""
    fewer, more = sorted((set(significant(first)), set(significant(second))), key=len)
    return len(fewer & more) / len(fewer) if fewer else 0.0


def credited(statement: str, code: str) -> str | None:
    """The surname that follows a credit such as `retold`; None if there is no such credit."""
    for clause in statement.split(";"):
        words = clause.split()
        for at, word in enumerate(words):
            if fold(word) in words_for(code):
                return _surname(words[at + 1 :])
    return None


def _surname(words: list[str]) -> str:
    """The last word of the first name, which comes after `by` where there is one."""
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
