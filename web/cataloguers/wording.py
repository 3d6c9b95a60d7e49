"""Finds the rules in force, and gives their texts and messages in the reader's language."""

import logging
import threading
from typing import NamedTuple
from weakref import WeakKeyDictionary

from operum.shapes import BOOKS, Rule, ShapesError
from operum.shapes.books import LOCAL
from operum.shapes.showing import ShownShapes
from operum.store.index.rows import Finding
from operum.store.settings import Rules
from operum.store.snapshots.snapshot import SHAPES, Snapshot
from operum.web import site
from operum.web.language import N_, language, reworded, translated

_BOOK_TITLES = {book.id: book.short_title or book.title for book in BOOKS.values()}
# The pages list the rule books first, and Operum's own model last.
_TITLES = {
    **{book: title for book, title in _BOOK_TITLES.items() if book != "core"},
    LOCAL: N_("The library’s own rules"),
    "reading": N_("How records are saved and numbered"),
    "core": _BOOK_TITLES["core"],
}
_SEVERITIES = {
    "violation": (N_("Violation"), "bad"),
    "warning": (N_("Warning"), "warn"),
    "info": (N_("Information"), "info"),
}

_log = logging.getLogger(__name__)


class TranslatedText(NamedTuple):
    text: str
    language: str
    """The language is empty if a library's own shape does not state it."""


class Wording:
    def __init__(self, rules: dict[str, Rule], shapes: ShownShapes, tag: str) -> None:
        self.rules, self._shapes, self._tag = rules, shapes, tag

    def rule(self, name: str) -> Rule:
        """Returns the rule of that name, or a placeholder if there is none.

        A library may have removed one of its own shapes since the findings were made.
        """
        return self.rules.get(name) or Rule(name, LOCAL, False, "info", name, "")

    def books(self) -> dict[str, str]:
        """Returns the title of each book that has rules, by the book's id."""
        present = {rule.book for rule in self.rules.values()}
        return {book: self.book(book) for book in _TITLES if book in present}

    def book(self, book: str) -> str:
        return translated(_TITLES[book])

    def severity(self, severity: str) -> str:
        caption, _ = _SEVERITIES[severity]
        return translated(caption)

    def tone(self, severity: str) -> str:
        """Returns the CSS class that gives a severity its colour."""
        _, css_class = _SEVERITIES[severity]
        return css_class

    def text(self, rule: Rule) -> TranslatedText:
        if self._tag not in rule.texts and (own := translated(rule.text, "rule")) != rule.text:
            return TranslatedText(own, self._tag)
        return self._in_language(rule.texts, rule.text)

    def message(self, of: Finding | Rule) -> TranslatedText:
        wordings = self._shapes.messages.get(of.message, {})
        if self._tag not in wordings and (own := reworded(of.message, "finding", self._tag)):
            return TranslatedText(own, self._tag)
        return self._in_language(wordings, of.message)

    def shape(self, rule: Rule) -> str:
        return self._shapes.turtle(rule.iri, self._tag)

    def _in_language(self, wordings: dict[str, str], default: str) -> TranslatedText:
        if self._tag in wordings:
            return TranslatedText(wordings[self._tag], self._tag)
        return TranslatedText(
            default, next((tag for tag in wordings if wordings[tag] == default), "en")
        )


_rules_and_shapes: WeakKeyDictionary[Snapshot, tuple[dict[str, Rule], ShownShapes]] = (
    WeakKeyDictionary()
)
_lock = threading.Lock()


def wording() -> Wording:
    snapshot = site.snapshot()
    with _lock:
        if snapshot not in _rules_and_shapes:
            shapes = ShownShapes((snapshot.folder / SHAPES).read_text(encoding="utf-8"))
            _rules_and_shapes[snapshot] = _rules(), shapes
        return Wording(*_rules_and_shapes[snapshot], language())


def _rules() -> dict[str, Rule]:
    from operum.loader.check import LoadError, RulesInForce

    folder = site.catalogue().folder
    try:
        return RulesInForce(site.settings().rules, folder).rules
    except (LoadError, ShapesError) as error:
        _log.warning("Listing the rules without the settings: %s", error)
        return RulesInForce(Rules(), folder).rules
