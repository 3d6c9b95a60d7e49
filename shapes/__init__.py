"""Holds the rule books as SHACL shapes, and lists and runs their rules."""

from operum.shapes.books import BOOK_IDS, BOOKS, Book, book_class, book_code, chosen_books
from operum.shapes.engines import ENGINES, Result, default_engine, validate
from operum.shapes.errors import ShapesError
from operum.shapes.guidance import RuleExample, examples
from operum.shapes.in_force import SWITCHED_OFF, RuleSettings, rules, shapes_in_force
from operum.shapes.reading import SEVERITIES, Rule
from operum.shapes.severity_order import most_severe_first
from operum.shapes.used_terms import terms_seen

__all__ = [
    "BOOKS",
    "BOOK_IDS",
    "ENGINES",
    "SEVERITIES",
    "SWITCHED_OFF",
    "Book",
    "Result",
    "Rule",
    "RuleExample",
    "RuleSettings",
    "ShapesError",
    "book_class",
    "book_code",
    "chosen_books",
    "default_engine",
    "examples",
    "most_severe_first",
    "rules",
    "shapes_in_force",
    "terms_seen",
    "validate",
]
