"""Recognises a heading for the Bible or the Koran, and finds its Testament, book and passage."""

import re
from collections.abc import Iterator, Sequence

from msgspec import Struct

from operum.headings import fold
from operum.headings.scriptures import bible_book, divisions_above
from operum.loader.describe.recorded import Fact, Heading
from operum.ontology.codelists import Concept

APOCRYPHA = "Apocrypha"

_SCRIPTURES = {"bible": "bible", "biblia": "bible"} | dict.fromkeys(
    ("koran", "coranul", "coran", "quran", "qur an"), "koran"
)
_TESTAMENTS = dict.fromkeys(
    ("ot", "vt", "oldtestament", "oldtest", "vechiultestament"), "O.T."
) | dict.fromkeys(("nt", "newtestament", "newtest", "noultestament"), "N.T.")
_WORDS = "First|Second|Third|Fourth"
_ORDINAL = rf"[1-4](?:st|nd|rd|th|d)|{_WORDS}"
_NUMBER_FIRST = re.compile(rf"({_ORDINAL}|[1-4]|I{{1,3}}|IV)\.? +(\D.*)")
_NAME = re.compile(r"(.+?)((?:[,.]? +|,)(?:\d|(?:[IVXLC]+|[ivx]+|" + _WORDS + r")\b|ch\.).*)?")
_NUMBER_AFTER = re.compile(rf"[,.]? *(?:({_ORDINAL})|([1-4]|I{{1,3}}))(?=$|,? +(?:\d|[IVXLC]+\b))")
_FIGURES = re.compile(r"\d|[IVXLC]+\b(?! [A-Z][a-z])")
_QUALIFIER = re.compile(r" \(.*\)$")


class BibleCitation(Struct, frozen=True):
    """Holds a part of a Bible heading, such as `Corinthians, 1st, XIII`, in the heading's words."""

    name: str
    book: Concept | None
    number: str = ""
    numbered: str = ""
    """This is the name with its number."""
    passage: str = ""


def facts(heading: Heading) -> Iterator[Fact]:
    parts = heading.parts
    scripture = _SCRIPTURES.get(fold(parts.title))
    # Under a name, with a qualifier or as a series, the title belongs to some other work.
    if not scripture or parts.qualifiers or heading.field not in ("130", "630", "730"):
        return
    yield Fact("scripture", scripture)
    if scripture == "bible":
        yield from _division(parts.part)


def testament(text: str) -> str:
    """Returns `O.T.` or `N.T.` for any spelling of a Testament, and nothing for other text."""
    return _TESTAMENTS.get(fold(text).replace(" ", ""), "")


def citation(text: str) -> BibleCitation:
    text = _QUALIFIER.sub("", text.rstrip("] "))
    first = _NUMBER_FIRST.fullmatch(text)
    found = _NAME.fullmatch(first[2] if first else text)
    name, rest = (found[1].rstrip("."), found[2] or "") if found else (text, "")
    book, number = bible_book(name), first[1] if first else ""
    after = None if first else _NUMBER_AFTER.match(rest.rstrip("."))
    # After a book that stands alone, a plain number is a chapter.
    if after and (after[1] or _is_numbered(book, rest)):
        number, rest = after[1] or after[2], rest[after.end() :]
    if number and book and book.code == "john":
        book = bible_book("Epistle of John")
    numbered = text[: len(text) - len(rest)] if number else ""
    return BibleCitation(name, book, number, numbered, rest.strip(",. "))


def headings_above(book: Concept) -> list[str]:
    return [one.label for one in divisions_above(book)]


def accepted_names(book: Concept) -> list[str]:
    return list(dict.fromkeys((book.label, book.columns["ro"], *book.values("accepted"))))


def _is_numbered(book: Concept | None, rest: str) -> bool:
    if book and book.code == "john":
        return bool(re.fullmatch(", [1-3]", rest))
    return bool(book and book.columns["numbered"])


def _division(parts: Sequence[str]) -> Iterator[Fact]:
    above: list[str] = []
    cited: BibleCitation | None = None
    for text in _with_figures_joined(parts):
        if found := testament(text):
            yield Fact("testamentName", text.rstrip("]"))
            above.append(found)
        elif cited is None:
            cited = citation(text)
        elif (lower := citation(text)).book or _is_apocrypha(cited):
            above.append(APOCRYPHA if _is_apocrypha(cited) else "group")
            cited = lower
    if cited:
        yield Fact("placedUnder", " ".join(("Bible", *above)))
        yield from _book(cited)


def _with_figures_joined(parts: Sequence[str]) -> list[str]:
    """A number or passage may have a subfield of its own."""
    joined: list[str] = []
    for text in parts:
        if joined and _FIGURES.match(text) and not citation(text).book:
            joined[-1] += f" {text}"
        else:
            joined.append(text)
    return joined


def _is_apocrypha(cited: BibleCitation) -> bool:
    return cited.book is not None and cited.book.code == "apocrypha"


def _book(cited: BibleCitation) -> Iterator[Fact]:
    yield Fact("biblePartName", cited.name)
    if book := cited.book:
        names = accepted_names(book)
        own = fold(cited.name) in map(fold, names)
        yield Fact("listedPartName", cited.name if own else book.label)
        yield Fact("belongsUnder", " ".join(("Bible", *headings_above(book))))
        if fold(cited.name) == "ecleziastul":
            # The book gives Ecclesiastes and Ecclesiasticus one Romanian name.
            yield Fact("belongsUnder", f"Bible O.T. {APOCRYPHA}")
    if cited.numbered:
        yield Fact("numberedBook", cited.numbered)
    if cited.passage:
        yield Fact("biblePassage", cited.passage)
