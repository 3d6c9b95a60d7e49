"""Works out which rules a catalogue's settings put in force."""

from pathlib import Path

from operum.loader.errors import LoadError
from operum.loader.read.notices import RULES
from operum.shapes import (
    BOOKS,
    SWITCHED_OFF,
    Rule,
    RuleSettings,
    chosen_books,
    rules,
    shapes_in_force,
)
from operum.store.settings import Rules

READING = "reading"


class RulesInForce:
    """The shapes and the rules of reading. The settings can switch off or regrade either kind."""

    def __init__(self, settings: Rules, folder: Path) -> None:
        chosen_books(settings.books)
        of_shapes = RuleSettings(
            [name for name in settings.off if name not in RULES],
            {name: level for name, level in settings.severity.items() if name not in RULES},
            [_turtle(folder / name) for name in settings.shapes],
        )
        of_reading = [
            Rule(
                rule.id,
                READING,
                rule.id not in settings.off,
                settings.severity.get(rule.id, rule.severity),
                rule.text,
                "",
                kind=READING,
                why=SWITCHED_OFF if rule.id in settings.off else "",
            )
            for rule in RULES.values()
        ]
        self.rules = {rule.id: rule for rule in (*rules(of_shapes), *of_reading)}
        self.shapes = shapes_in_force(of_shapes)


def _turtle(file: Path) -> str:
    try:
        return file.read_text(encoding="utf-8-sig")
    except OSError as error:
        raise LoadError(f"{file}, named in [rules] shapes: {error.strerror}") from None
    except UnicodeDecodeError:
        raise LoadError(f"{file}, named in [rules] shapes: not in UTF-8") from None


def book_title(book: str) -> str:
    if book == READING:
        return "How records are saved and numbered"
    return BOOKS[book].title if book in BOOKS else "The library's own shapes"
