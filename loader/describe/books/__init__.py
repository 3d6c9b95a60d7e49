"""Chooses the rule books for a record, and has each of them add the facts that its rules judge.

A book's `book.toml`, in its folder under `shapes/`, says which records it governs and names its
functions.
"""

from collections.abc import Callable
from functools import cache

from operum.loader.describe.description import Description
from operum.loader.describe.recorded import BookChoice
from operum.marc import Dialect, Record
from operum.shapes import BOOK_IDS, BOOKS, Book, book_code, chosen_books

Governs = Callable[[Record], bool]
Assign = Callable[[Record, Description, BookChoice], None]


def assign_books(record: Record, dialect: Dialect, description: Description, rules: str) -> None:
    """`rules` is `auto`, or the ids of some books with commas between them."""
    named = chosen_books(rules)
    if named is None:
        books = [book for book in _written_for(dialect) if _governs(book, record)]
    else:
        books = _among_named(named, dialect)
    choice = BookChoice(frozenset(book.id for book in books), named=named is not None)
    # Two books may share a function, and it is then called once.
    for name in dict.fromkeys(book.facts for book in books):
        assign: Assign = book_code(name)
        assign(record, description, choice)


def dialect_under(dialect: Dialect, rules: str) -> Dialect:
    """Returns the dialect to read a record in. A book that the library names may change it."""
    for book in _among_named(chosen_books(rules) or frozenset(), dialect):
        if book.reads_in_own_dialect:
            return Dialect(book.dialect)
    return dialect


@cache
def _written_for(dialect: Dialect) -> list[Book]:
    return [BOOKS[name] for name in BOOK_IDS if BOOKS[name].dialect == dialect]


@cache
def _among_named(named: frozenset[str], dialect: Dialect) -> list[Book]:
    """Returns the named books that are written for the dialect, or else those that accept it."""
    books = [BOOKS[name] for name in BOOK_IDS if name in named]
    written_for_it = [book for book in books if book.dialect == dialect]
    return written_for_it or [book for book in books if dialect in book.other_dialects]


def _governs(book: Book, record: Record) -> bool:
    if not book.governs:
        return True
    governs: Governs = book_code(book.governs)
    return governs(record)
