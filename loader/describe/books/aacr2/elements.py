"""A heading's elements: its article, the order and punctuation of its additions, its dates."""

import re
from collections.abc import Iterator

from operum.headings import article_length, fold
from operum.headings.articles import certain_article_length, unmarked
from operum.loader.describe.books.aacr2.context import Context
from operum.loader.describe.recorded import Fact, Heading, HeadingUse

Subfields = tuple[tuple[str, str], ...]

_MUSIC_ELEMENTS = {"m": "medium", "n": "number", "r": "key"}
_ADDITIONS = {"n": "part", "p": "part", "l": "language", "s": "version", "f": "year"}
_SELECTIONS = re.compile(r"selecti(ons?|i)\b")
# What opens the number of a whole work, as opposed to that of a part.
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
    if count := _nonfiling_count(heading):
        yield Fact("nonfilingCount", count)
    if places := music_elements(subfields):
        yield Fact("musicElementOrder", "".join(_introduced(subfields, at) for at in places))
    if heading.parts.selections and heading.parts.language:
        yield Fact("additionOrder", addition_order(subfields))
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


def has_part(heading: Heading) -> bool:
    """Some cataloguers leave the part in $a."""
    return bool(heading.parts.part) or ". " in heading.parts.title


def addition_kind(code: str, text: str) -> str:
    if code in "kps" and _SELECTIONS.match(fold(text)):
        return "selections"
    return _ADDITIONS.get(code, "")


def addition_order(subfields: Subfields) -> str:
    return " ".join(filter(None, (addition_kind(code, text) for code, text in subfields)))


def music_elements(subfields: Subfields) -> list[int]:
    """The places of the whole work's medium, numbers and key. A part has elements of its own."""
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


def _nonfiling_count(heading: Heading) -> int:
    if heading.field[1:] not in ("30", "40", "43"):
        return 0
    first = heading.field in ("130", "630", "730") and heading.use is not HeadingUse.ESTABLISHED
    count = heading.indicators[0 if first else 1]
    return int(count) if count.isdecimal() else 0


def _initial_article(heading: Heading, context: Context) -> str:
    if heading.parts.article:
        return heading.parts.article
    title = heading.parts.title
    languages = context.original_languages or ([] if heading.parts.language else context.languages)
    # Only for the item's own works does the record tell the language of the title.
    if languages and heading.use in (HeadingUse.MAIN, HeadingUse.CONTAINED):
        length = max(article_length(title, code) for code in languages)
    else:
        length = certain_article_length(title)
    return title[:length].strip()
