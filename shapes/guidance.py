"""Reads a book's guidance, which is the rules that no shape checks, and its example records."""

import tomllib
from functools import cache
from importlib.resources import files
from typing import Literal, TypeVar

import msgspec
from msgspec import Struct

from operum.shapes.errors import ShapesError
from operum.shapes.reading import Rule

_Entry = TypeVar("_Entry")

_WHY = {
    "judgement": "It needs a cataloguer’s judgement, and is given as guidance.",
    "model": "It says what the graph must be able to hold, and Operum’s model holds it.",
    "build": "It says how a heading is put together, and the composer follows it.",
}


class _Guideline(Struct, forbid_unknown_fields=True):
    kind: Literal["judgement", "model", "build", "unchecked"]
    text: str
    why: str = ""


class RuleExample(Struct, frozen=True, forbid_unknown_fields=True):
    """Holds a right and a wrong record, as MarcEdit lines or as SBNMARC."""

    right: str
    wrong: str
    fix: str = ""
    """The rule proposes this field for the wrong record."""


@cache
def guidance(book: str) -> list[Rule]:
    return [
        Rule(name, book, False, "info", one.text, "", kind=one.kind, why=one.why or _WHY[one.kind])
        for name, one in _table(book, "guidance.toml", _Guideline).items()
    ]


@cache
def examples(book: str) -> dict[str, RuleExample]:
    """Returns the book's examples, by the id of the rule."""
    return _table(book, "examples.toml", RuleExample)


def _table(book: str, name: str, entry: type[_Entry]) -> dict[str, _Entry]:
    file = files("operum.shapes") / book / name
    try:
        table = tomllib.loads(file.read_text(encoding="utf-8")) if file.is_file() else {}
    except tomllib.TOMLDecodeError as error:
        raise ShapesError(f"shapes/{book}/{name} cannot be read: {error}") from error
    entries = {}
    for rule, keys in table.items():
        try:
            entries[rule] = msgspec.convert(keys, entry)
        except msgspec.ValidationError as error:
            raise ShapesError(f"shapes/{book}/{name}, under [{rule}]: {error}") from error
    return entries
