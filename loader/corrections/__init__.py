"""Proposes corrected fields for the rules' findings. Each rule book has a table of corrections."""

from functools import cache

from operum.loader.corrections.correction import Correction
from operum.shapes import BOOKS, book_code


@cache
def corrections() -> dict[str, Correction]:
    """Returns the corrections of all books, by the id of the rule."""
    tables = (book_code(book.corrections) for book in BOOKS.values() if book.corrections)
    return {rule: correction for table in tables for rule, correction in table.items()}
