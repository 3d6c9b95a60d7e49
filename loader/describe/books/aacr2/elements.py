"""Finds an AACR2 heading's article, its dates, and the order and punctuation of its additions."""

import re
from collections.abc import Iterator

from operum.headings import article_length, fold
from operum.headings.articles import certain_article_length, unmarked
from operum.loader.describe.books.aacr2.context import Context, years_in
from operum.loader.describe.recorded import Fact, Heading, HeadingUse

Subfields = tuple[tuple[str, str], ...]

_MUSIC_ELEMENTS = {"m": "medium", "n": "number", "r": "key"}
_ADDITIONS = {"n": "part", "p": "part", "l": "language", "s": "version", "f": "year"}
_SELECTIONS = re.compile(r"selecti(ons?|i)\b")
# The number of a whole work begins differently from the number of a part.
_OF_A_WORK = re.compile(r"(?:nos?|nr|opp?)\. |[A-Z][A-Za-z]{0,3}\.? ?\d")
_OF_A_PART = re.compile(r"(?:N[or]s?|N|Act|Akt|Acte|Atto|Book|Buch|Heft|Part|Pt|Set|Teil|Vol)\b")
ARRANGED_IN_TEXT = re.compile(r" ?[.,;:]? [(\[]?[Aa]rr(?:\.|anged|angement)?[)\]]?(?=\.?$)")
DESIGNATION_IN_TEXT = re.compile(
    r" ?\[(?:motion picture|film(?:strip)?|(?:sound |video ?)recording|electronic resource"
    r"|computer file|microform|music|text|manuscript|braille|înregistrare \w+)\]",
    re.IGNORECASE,
)


def facts(heading: Heading, context: Context) -> Iterator[Fact]:
    subfields = heading.subfields
    if article := _initial_article(heading, context):
        yield Fact("initialArticle", article)
    if (count := _nonfiling_indicator(heading)).isdecimal():
        yield Fact("nonfilingCount", int(count))
    if places := music_elements(subfields):
        yield Fact("musicElementOrder", "".join(_introduced(subfields, at) for at in places))
    if order := _addition_order(subfields):
        yield Fact("additionOrder", order)
    if years := years_in(heading.parts.year):
        yield Fact("headingYear", years[0])
    yield from _marked_additions(heading)


def _marked_additions(heading: Heading) -> Iterator[Fact]:
    """Finds the additions that have a subfield of their own, or are typed into another one."""
    subfields = heading.subfields
    treaties = heading.parts.title.startswith(("Treaties", "Tratate"))
    for at, (code, text) in enumerate(subfields):
        if code == "d" or (code == "f" and treaties):
            yield Fact("signingDate", unmarked(text))
        elif code == "h":
            yield Fact("materialDesignation", unmarked(text))
        elif code == "o":
            yield Fact("arrangementMark", f"{_mark_before(subfields, at)} {unmarked(text)}")
        else:
            if "[" in text and (found := DESIGNATION_IN_TEXT.search(text, 1)):
                yield Fact("materialDesignation", found[0].strip())
            if "rr" in text and (found := ARRANGED_IN_TEXT.search(text.rstrip())):
                yield Fact("arrangementMark", found[0].strip())


def addition_kind(code: str, text: str) -> str:
    if code in "kps" and _SELECTIONS.match(fold(text)):
        return "selections"
    return _ADDITIONS.get(code, "")


def _addition_order(subfields: Subfields) -> str:
    return " ".join(filter(None, (addition_kind(code, text) for code, text in subfields)))


def music_elements(subfields: Subfields) -> list[int]:
    """Returns the places of the whole work's medium, numbers and key, but not those of a part."""
    places = []
    for at, (code, text) in enumerate(subfields):
        if code == "p" or (code == "n" and _begins_a_part(subfields, at)):
            break
        # A year in brackets is a qualifier, though it is coded as a number.
        if code in _MUSIC_ELEMENTS and not text.lstrip().startswith("("):
            places.append(at)
    musical = any(subfields[at][0] in "mr" or subfields[at][1].startswith("op.") for at in places)
    return places if musical else []


def _begins_a_part(subfields: Subfields, at: int) -> bool:
    text, mark = subfields[at][1].lstrip(), _mark_before(subfields, at)
    if mark == "," or text.startswith(("(", "op.")):
        return False
    return mark == "." or bool(_OF_A_PART.match(text)) or not _OF_A_WORK.match(text)


def _introduced(subfields: Subfields, at: int) -> str:
    return f"{_mark_before(subfields, at)} {_MUSIC_ELEMENTS[subfields[at][0]]}"


def _mark_before(subfields: Subfields, at: int) -> str:
    last = subfields[at - 1][1].rstrip()[-1:] if at else ""
    return last if last in ",.;:" else ""


def _nonfiling_indicator(heading: Heading) -> str:
    if heading.field[1:] not in ("30", "40", "43"):
        return ""
    first = heading.field in ("130", "630", "730") and heading.use is not HeadingUse.ESTABLISHED
    return heading.indicators[0 if first else 1]


def _initial_article(heading: Heading, context: Context) -> str:
    if heading.parts.article:
        return heading.parts.article
    title = heading.parts.title
    languages = context.original_languages
    if not languages and not heading.parts.language:
        languages = context.languages
    # Only for the item's own works does the record tell the language of the title.
    if languages and heading.use in (HeadingUse.MAIN, HeadingUse.CONTAINED):
        length = max(article_length(title, code) for code in languages)
    else:
        length = certain_article_length(title)
    return title[:length].strip()
