"""Reads the features of a title: which words identify the work, and which only describe it."""

import re
from itertools import pairwise, takewhile

from operum.headings import fold
from operum.headings.generic import generic_kind
from operum.loader.collocate.matching.evidence.features import TitleFeatures
from operum.loader.collocate.matching.words import (
    comparable,
    figures,
    name_forms,
    overlap,
    says,
    significant,
    without_conjunctions,
    word_count,
    words_for,
)
from operum.loader.describe.values import Title

_INTERPOLATION = re.compile(r"\[(?:sic|!|i\. ?e\.|that is)[^\]]*\]| / .*", re.IGNORECASE)
_PAUSE = re.compile(r"[.,;:] ")
# This counts voices or hands, and is not the number of a work.
_SCORING = re.compile(r"\b(?:a|for|pour|pr|per|fur|zu|para|pentru|для) \d+\b")
_VOLUME = re.compile(r"\d{1,3}|[ivx]+")
# This many words leave room for `The favourite overture`, or for `Overture and airs of`.
_NEAR = 3


def title_features(
    title: Title, author: str, personal: bool, *, music: bool = False
) -> TitleFeatures:
    """`author` is the name that the work is entered under."""
    person = author if personal else ""
    label, _, further = _INTERPOLATION.sub("", title.label).partition(" : ")
    parts = title.part_numbers or title.part_names
    subtitle = f"{further} {_INTERPOLATION.sub('', title.subtitle)}"
    if parts:
        label, subtitle = f"{label} {further}", title.subtitle
    main = comparable(label if parts else _before_description(label), title.nonfiling, person)
    if person and main in name_forms(person):
        if not subtitle.strip():
            return TitleFeatures(main, generic=True)
        main, subtitle = comparable(subtitle.strip(), 0, person), ""
    rest = without_conjunctions(fold(subtitle))
    if _only_describes(rest) or rest.partition(" ")[0] in words_for("or"):
        rest = ""
    if _is_generic(main if personal else _without_body(main, author), music):
        whole = f"{main} {rest}".strip()
        return TitleFeatures(whole, generic=not rest or _is_generic(whole, music))
    return TitleFeatures(main, rest)


def _before_description(label: str) -> str:
    """Returns the title without an ending such as `, a novel` or `; or, The whale`."""
    for pause in _PAUSE.finditer(label):
        rest = fold(label[pause.end() :])
        alternative = " " in rest and rest.partition(" ")[0] in words_for("or")
        if alternative or (says(rest, "genre") and _only_describes(rest)):
            return label[: pause.start()]
    return label


def _only_describes(folded: str, *more: str) -> bool:
    """Returns whether any edition may have or lack these words, as `a tragedy in five acts`."""
    words, empty = folded.split(), words_for("minor", "and", "genre", "edition", "unit", *more)
    counts = {at - 1 for at, word in enumerate(words) if word in words_for("unit")}
    # `Volume 2` and `2nd part` name one of them; only `in 2 volumes` counts them.
    counts = {at for at in counts if at > 0 and words[at - 1] in ("in", "en", "в", "v")}
    return all(
        at in counts or (word in empty and not (at == len(words) - 1 and len(word) == 1))
        for at, word in enumerate(words)
    )


def is_explanatory(subtitle: str) -> bool:
    """Returns whether the subtitle only explains the title.

    One or two words are more likely the name of a part, and two forms are a list of two works.
    """
    forms = sum(word in words_for("unit") for word in subtitle.split())
    if figures(subtitle) or forms > 1 or says(subtitle, "excerpt"):
        return False
    if subtitle.partition(" ")[0] in words_for("others") or _numbers_a_part(subtitle):
        return False
    return word_count(subtitle) > 2 or says(subtitle, "edition")


def _numbers_a_part(folded: str) -> bool:
    """Finds a part that is numbered in words, as in `The second part` or `canto quinto`."""
    parts, ordinals = words_for("part"), words_for("ordinal")
    return any(
        (first in parts and second in ordinals) or (first in ordinals and second in parts)
        for first, second in pairwise(significant(folded))
    )


def whole_of(title: Title, person: str) -> str:
    """Returns the title of the whole if this title names a part of it, and otherwise no text."""
    if not (title.part_numbers or title.part_names or _numbers_a_part(fold(title.subtitle))):
        return ""
    whole = comparable(title.main, title.nonfiling, person)
    return "" if _is_generic(whole, music=False) else whole


def stated_genre(title: Title) -> str:
    """Returns `staged` or `narrative` if the first words after the title say which it is."""
    after = title.subtitle or title.label[len(_before_description(title.label)) :]
    opening = " ".join(significant(fold(after).removeprefix("a "))[:2])
    return next((genre for genre in ("staged", "narrative") if says(opening, genre)), "")


def names_piece_of(title: str, whole: str) -> bool:
    """Returns whether the title names a piece of the whole, as `Overture to Egmont` does.

    Both arguments are folded.
    """
    words, own = title.split(), whole.split()
    if not words:
        return False
    pieces, leading = words_for("piece", "stage-piece").difference(own), words_for("from")
    named = overlap(whole, " ".join(words[1:])) >= 0.5
    if named and words[0] in leading.difference(own):
        return not pieces.isdisjoint(words)
    identifying = set(significant(whole)) - words_for("minor", "from")
    before_whole = title.partition(whole)[0].split() if whole else words[:1]
    opening = list(takewhile(lambda word: word not in identifying, before_whole))
    at = next((at for at, word in enumerate(opening[:_NEAR]) if word in pieces), None)
    if at is None:
        return False
    if named:
        return not leading.isdisjoint(opening[at + 1 :])
    # The whole may be named in another language. But the march of a regiment is a work itself.
    return words[at] in words_for("stage-piece") and not leading.isdisjoint(
        words[at : at + _NEAR + 1]
    )


def _without_body(main: str, body: str) -> str:
    """Removes the body's name: `Annual report of the Ferry Board` says only `Annual report`."""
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
    # A composer may have written a dozen works called `Sonata in C` or `Quartet for strings`.
    return any(generic_kind(word) for word in significant(main))


def _is_volume_of_collection(words: list[str]) -> bool:
    """A title such as `Works, volume 1` holds different works in each edition."""
    counted = words_for("part", "unit")
    if counted.isdisjoint(words):
        return False
    empty = words_for("part", "unit", "ordinal", "minor")
    rest = (word for word in words if word not in empty and not _VOLUME.fullmatch(word))
    return generic_kind(" ".join(rest)) == "collective"
