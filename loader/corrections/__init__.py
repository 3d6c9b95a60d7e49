"""Proposes corrected fields for the rules' findings. Each rule book has a table of corrections."""

from functools import cache
from pkgutil import resolve_name

from operum.loader.corrections.correction import Correction
from operum.shapes import BOOKS


@cache
def corrections() -> dict[str, Correction]:
    """Returns the corrections of all books, by the id of the rule."""
    tables = (resolve_name(book.corrections) for book in BOOKS.values() if book.corrections)
    return {rule: correction for table in tables for rule, correction in table.items()}
