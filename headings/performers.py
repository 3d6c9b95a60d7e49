"""Reads the terms of a medium of performance, and writes them in each rule book's words."""

import re
from collections.abc import Sequence
from functools import cache

from msgspec import Struct

from operum.headings.concepts import RISM, is_foreign, label_in
from operum.headings.counts import CountNotation, split_count
from operum.ontology.codelists import Concept, code_list

_VOICES = re.compile(r"(.+) \((\d{1,3}) voci\)")
_HANDS = re.compile(r"\d+ hands")
# AACR2 headings use these Italian words as English ones.
_ALSO_ENGLISH = frozenset({"violoncello", "contralto", "cantus"})


class MediumTerm(Struct, frozen=True):
    name: str
    concept: Concept | None = None
    count: str = ""
    """The count is empty for one performer. `X` is RISM's mark for an unknown number."""
    voices: str = ""
    """A chorus sings in this number of parts."""

    @property
    def code(self) -> str:
        return self.concept.code if self.concept else ""

    @property
    def family(self) -> str:
        return self.concept.columns["family"] if self.concept else ""

    @property
    def size(self) -> int:
        return int(self.count) if self.count.isdecimal() else 1


def performer(code: str, size: int = 1) -> MediumTerm:
    return MediumTerm("", code_list("medium").get(code), str(size) if size > 1 else "")


def performers_of(medium: Sequence[str], vocabulary: str) -> list[MediumTerm]:
    """The vocabulary settles a word such as `cor`: a horn in RISM, a chorus in Romanian."""
    terms: list[str] = []
    for term in medium:
        if terms and _HANDS.fullmatch(term):
            terms[-1] += f", {term}"
        else:
            terms.append(term)
    return [_performer(term, vocabulary) for term in terms]


def _performer(term: str, vocabulary: str) -> MediumTerm:
    name, voices = term, ""
    if found := _VOICES.fullmatch(name):
        name, voices = found.groups()
    counted = split_count(name, CountNotation.BEFORE, CountNotation.IN_BRACKETS)
    name, media = counted.name, code_list("medium")
    concept = (
        media.by(vocabulary, name)
        or media.by("en", name)
        or media.by(RISM, name)
        or medium_named(name)
    )
    return MediumTerm(name, concept, counted.count, voices) if concept else MediumTerm(term)


def medium_named(word: str) -> Concept | None:
    """Finds a voice or instrument by its singular or plural name in any language."""
    return code_list("medium").find(word) or _plurals().get(word.casefold())


@cache
def _plurals() -> dict[str, Concept]:
    return {
        plural.casefold(): concept
        for concept in code_list("medium")
        for plural in (*concept.values("plural_en"), *concept.values("plural_it"))
    }


def needs_translating(one: MediumTerm, vocabulary: str) -> bool:
    if one.concept is None:
        return False
    columns, abbreviations = one.concept.columns, one.concept.values(RISM)
    if vocabulary == RISM:
        return one.name not in abbreviations and one.name != label_in(one.concept, RISM)
    own = ("ro", "en") if vocabulary == "ro" else (vocabulary,)
    names = {columns.get(column, "").casefold() for tag in own for column in (tag, f"plural_{tag}")}
    if one.name.casefold() in names or (vocabulary != "it" and one.name in _ALSO_ENGLISH):
        return False
    return one.name in (*abbreviations, columns["plural_en"], columns["plural_it"]) or is_foreign(
        one.name, one.concept, vocabulary
    )


def term_for(one: MediumTerm, vocabulary: str, *, translated: bool) -> str:
    """Writes `2 violini` for SBN, `violins (2)` for AACR2 and `vl (2)` for RISM."""
    name = one.name
    if one.concept and translated:
        name = label_in(one.concept, vocabulary)
        if one.count not in ("", "1") or (not one.count and _is_plural(one)):
            name = one.concept.columns.get(f"plural_{vocabulary}") or name
    count = "" if one.count == "X" and vocabulary != RISM else one.count
    if translated and vocabulary == RISM and not count and one.concept and _is_plural(one):
        count = "X"
    if translated and count == "1":
        count = ""
    if vocabulary != "it":
        return f"{name} ({count})" if count else name
    voices = f"({one.voices} voci)" if one.voices else ""
    return " ".join(filter(None, (count, name, voices)))


def _is_plural(one: MediumTerm) -> bool:
    return one.name.casefold() in _plurals()
