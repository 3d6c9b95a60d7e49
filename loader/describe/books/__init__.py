"""Which rule book each record and heading is under, and the facts that its rules look at."""

from operum.headings import Parts, Style
from operum.loader.describe.books import aacr2, graphics, rism, sbn
from operum.loader.describe.description import Description
from operum.loader.describe.mentions import works
from operum.loader.describe.recorded import Heading, HeadingUse
from operum.marc import Dialect, Record
from operum.shapes import chosen_books

__all__ = ["assign_books"]

_SBN_BOOKS = frozenset({sbn.MUSIC, sbn.WORKS, graphics.BOOK})


def assign_books(record: Record, dialect: Dialect, description: Description, choice: str) -> None:
    """`choice` is `auto`, or a comma list of book ids."""
    named = chosen_books(choice)
    if dialect is Dialect.UNIMARC:
        _assign_sbn(record, description, named)
    elif book := _marc21_book(record, dialect, named):
        assign = rism.assign if book == rism.BOOK else aacr2.assign
        headings = [work.heading for work in works(description) if work.heading]
        if book == rism.BOOK and description.manifestation and not record.all("130", "240"):
            # That it lacks one is a breach, so an empty heading stands in its place.
            headings = [Heading("240", HeadingUse.MAIN, Style.RISM, Parts(""), ())]
            description.works[0].variant_headings += headings
        if headings:
            assign(record, headings)
        if book == aacr2.BOOK and record.leader[7] == "s" and description.works:
            aacr2.namesakes.share_title_proper(record, description.works[0])


def _marc21_book(record: Record, dialect: Dialect, named: frozenset[str] | None) -> str:
    own = rism.BOOK if dialect is Dialect.RISM else aacr2.BOOK
    if named is None:
        return own if dialect is Dialect.RISM or aacr2.governs(record) else ""
    return next((book for book in (own, rism.BOOK, aacr2.BOOK) if book in named), "")


def _assign_sbn(record: Record, description: Description, named: frozenset[str] | None) -> None:
    if named is None and not sbn.governs(record):
        return
    books = _SBN_BOOKS if named is None else named & _SBN_BOOKS
    if books - {graphics.BOOK}:
        sbn.assign(record, description, books)
    if (
        description.manifestation
        and graphics.BOOK in books
        and (len(books) == 1 or graphics.governs(record))
    ):
        description.facts = graphics.facts(record)
    elif description.established and named and graphics.BOOK in named:
        description.facts = graphics.name_facts(record) or description.facts
