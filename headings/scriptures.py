"""Names the parts of the Bible and of other sacred texts as each rule book does."""

import re

from msgspec.structs import replace

from operum.headings.concepts import label_in
from operum.headings.folding import fold
from operum.headings.parts import Parts
from operum.ontology.codelists import Concept, code_list

BOOK = re.compile(
    r"(?P<name>.+?)(?:, (?P<book_number>[1-4](?:st|nd|rd|th)?))?"
    r"(?:(?<!,) (?P<passage>[IVXLC]+(?:[,-] ?[\dIVXLC]+)*))?"
)
_ORDINALS = {"1": "1st", "2": "2nd", "3": "3rd", "4": "4th"}


def is_bible(title: str) -> bool:
    text = code_list("sacred-text").find(title)
    return text is not None and text.code == "bible"


def bible_book(name: str) -> Concept | None:
    """Finds a book of the Bible, or a group of books, by any of its names."""
    book = code_list("sacred-text").find(name)
    return book if book and book.columns["within"] else None


def divisions_above(book: Concept) -> list[Concept]:
    """Returns the book's Testament, and then the Apocrypha if the book is among them."""
    within = code_list("sacred-text").get(book.columns["within"])
    return [*divisions_above(within), within] if within else []


def italian_testament(part: str) -> str:
    """Names the Testament of the book that a part opens with, as in `1 Re` or `Vangelo di Luca`."""
    words = [word for word in fold(part).split() if not word.isdigit()]
    for length in range(len(words), 0, -1):
        if book := bible_book(" ".join(words[:length])):
            return divisions_above(book)[0].labels["it"]
    return ""


def numbered_book(part: str, vocabulary: str) -> str:
    """Writes `Corinthians, 1st` in English, and a plain figure in the other languages."""
    found = BOOK.fullmatch(part)
    if not found or not found["book_number"]:
        return part
    figure = found["book_number"][0]
    number = _ORDINALS[figure] if vocabulary == "en" else figure
    return part[: found.start("book_number")] + number + part[found.end("book_number") :]


def scripture_in(parts: Parts, vocabulary: str) -> Parts:
    """Translates a sacred text's heading, and adds the Testament that RDA leaves out."""
    texts = code_list("sacred-text")
    whole = texts.find(parts.title)
    if whole is None or whole.columns["within"] or whole.code.endswith("testament"):
        return parts
    names: list[str] = []
    for part in parts.part:
        found = BOOK.fullmatch(part)
        book = texts.find(found["name"]) if found else None
        if not found or book is None:
            names.append(part)
            continue
        if vocabulary == "it" and book.code == "apocrypha" and part != parts.part[-1]:
            continue
        divisions = divisions_above(book)
        if vocabulary == "it":
            # SBN counts the Apocrypha among the books of the Old Testament.
            divisions = divisions[:1]
        above = [label_in(one, vocabulary) for one in divisions]
        if whole.code == "bible" and names == above[: len(names)]:
            names = above
        accepted = vocabulary == "ro" and found["name"] in book.values("accepted")
        name = found["name"] if accepted else label_in(book, vocabulary)
        names.append(numbered_book(name + part[found.end("name") :], vocabulary))
    return replace(parts, title=label_in(whole, vocabulary), article="", part=tuple(names))
