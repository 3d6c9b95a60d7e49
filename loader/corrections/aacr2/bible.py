"""Corrects the headings for the Bible."""

import re
from collections.abc import Iterator

from operum.headings.punctuation import bare
from operum.loader.corrections.aacr2.editing import (
    Subfield,
    in_romanian,
    rearranged,
    reworded,
    with_addition,
    without,
)
from operum.loader.corrections.aacr2.numbering import ARABIC, roman
from operum.loader.describe.books.aacr2.context import Context
from operum.loader.describe.books.aacr2.elements import Subfields, addition_kind
from operum.loader.describe.books.aacr2.scriptures import (
    BibleCitation,
    accepted_names,
    citation,
    headings_above,
    testament,
)
from operum.ontology.codelists import Concept

_ORDER = ("", "part", "language", "version", "selections", "year")
_RDA_ORDER = ("", "part", "selections", "language", "version", "year")
_ORDINALS = {"1": "1st", "2": "2nd", "3": "3rd", "4": "4th"}
_NUMBERS = {"First": "1", "Second": "2", "Third": "3", "Fourth": "4", **ARABIC}
_IN_FULL = {
    "O.T.": ("Old Testament", "Vechiul Testament"),
    "N.T.": ("New Testament", "Noul Testament"),
}
_CHAPTER, _VERSE = r"(\d{1,3}|[IVXLC]+)", r"(?:[:,.] ?(\d+[A-C]?))?"
_PASSAGE = re.compile(rf"{_CHAPTER}{_VERSE}(?: ?[-–] ?{_CHAPTER}{_VERSE})?")


def order_additions(title: Subfields, context: Context) -> Subfields | None:
    order = _RDA_ORDER if context.follows_rda else _ORDER
    ranked = sorted(title, key=lambda one: (one[0] == "h", order.index(addition_kind(*one))))
    return rearranged(title, ranked)


def write_testament(title: Subfields, context: Context) -> Subfields | None:
    for at, (code, text) in enumerate(title):
        if code in "np" and (found := testament(text)):
            title = reworded(title, at, _testament(found, title, context))
    return title


def _testament(short: str, title: Subfields, context: Context) -> str:
    romanian = in_romanian(title, context)
    if context.follows_rda:
        in_english, translated = _IN_FULL[short]
        return translated if romanian else in_english
    return "V.T." if romanian and short == "O.T." else short


def place_book(title: Subfields, context: Context) -> Subfields | None:
    cited = [(at, one.book) for at, one in _citations(title) if one.book]
    if not cited:
        return None
    at, book = cited[-1]
    above: list[Subfield] = []
    if not context.follows_rda:
        short, *apocrypha = headings_above(book)
        names = ["Apocrifele"] if apocrypha and in_romanian(title, context) else apocrypha
        above = [("p", name) for name in (_testament(short, title, context), *names)]
    return rearranged(title, [*(one for one in title[:at] if one[0] != "p"), *above, *title[at:]])


def name_book(title: Subfields, context: Context) -> Subfields | None:
    for at, cited in _citations(title):
        if cited.book:
            name = _name(cited, cited.book, in_romanian(title, context))
            title = reworded(title, at, bare(title[at][1]).replace(cited.name, name, 1))
    return title


def number_book(title: Subfields, context: Context) -> Subfields | None:
    romanian = in_romanian(title, context)
    for at, cited in _citations(title):
        if cited.book and cited.book.columns["numbered"] and cited.number:
            figure = _NUMBERS.get(cited.number, cited.number[0])
            name = _name(cited, cited.book, romanian)
            plain = romanian and title[0][1].startswith("Biblia")
            numbered = f"{name}, {figure if plain else _ORDINALS[figure]}"
            rest = bare(title[at][1])[len(cited.numbered) :]
            return reworded(title, at, numbered + re.sub(r"^\.$|^ (?=[\dIVXLC])", _comma, rest))
    return None


def _comma(found: re.Match[str]) -> str:
    return ", " if found[0] == " " else ""


def cite_passage(title: Subfields, _context: Context) -> Subfields | None:
    for at, cited in _citations(title):
        found = _PASSAGE.fullmatch(cited.passage.upper())
        if not found or not cited.book or not found[1].strip("0"):
            continue
        chapter, verse, last, last_verse = found.groups()
        passage = _chapter_and_verse(chapter, verse)
        if last and verse and not last_verse and last.isdecimal():
            passage += f"-{last}"
        elif last:
            passage += f"-{_chapter_and_verse(last, last_verse)}"
        book = f"{cited.numbered}," if cited.numbered else cited.name
        after = bare(title[at][1]).rpartition(cited.passage)[2].rstrip(".")
        return reworded(title, at, f"{book} {passage}{after}")
    return None


def _chapter_and_verse(chapter: str, verse: str | None) -> str:
    letters = roman(int(chapter)) if chapter.isdecimal() else chapter
    return f"{letters}, {verse.lower()}" if verse else letters


def polyglot(title: Subfields, context: Context) -> Subfields | None:
    if context.follows_rda:
        return None
    name = "Ediție multilingvă" if in_romanian(title, context) else "Polyglot"
    return without(with_addition(title, ("l", name), "skf"), "s")


def drop_version(title: Subfields, _context: Context) -> Subfields | None:
    return without(title, "s")


def short_version(title: Subfields, _context: Context) -> Subfields | None:
    for at, (code, text) in enumerate(title):
        words = set(re.findall(r"\w+", text)) - {"version", "Version", "Bible"}
        known = {"Rheims", "Reims", "Douai", "Douay", "Challoner", "Confraternity"}
        if code == "s" and words and words <= known:
            return reworded(title, at, "Confraternity" if "Confraternity" in words else "Douai")
    return None


def _citations(title: Subfields) -> Iterator[tuple[int, BibleCitation]]:
    for at, (code, text) in enumerate(title):
        if code == "p" and not testament(text) and bare(text):
            yield at, citation(bare(text))


def _name(cited: BibleCitation, book: Concept, romanian: bool) -> str:
    if cited.name in accepted_names(book):
        return cited.name
    return book.columns["ro"] if romanian else book.label
