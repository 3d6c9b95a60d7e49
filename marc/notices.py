"""Defines the READ rules, and collects the reader's notices on how a record was saved."""

from collections.abc import Sequence
from typing import Literal

from msgspec import Struct

from operum.marc.limits import NOTICES_PER_RECORD

_QUOTED_CHARACTERS = 200
# A quoted value shows its subfields with `$`, and other control characters as pictures.
_VISIBLE = (
    {code: 0x2400 + code for code in range(0x20)}
    | dict.fromkeys([*range(0x7F, 0xA0), *range(0xD800, 0xE000), 0xFFFE, 0xFFFF], 0xFFFD)
    | {0x1F: ord("$")}
)


class ReadRule(Struct, frozen=True):
    id: str
    severity: Literal["violation", "warning", "info"]
    text: str


class Notice(Struct, frozen=True, gc=False):
    """`field` is a tag, perhaps followed by ` $a`, or empty. Only `value` quotes the record."""

    rule: str
    field: str
    value: str
    message: str


UNREADABLE = ReadRule("READ-01", "violation", "A record can be read.")
CUT_OFF = ReadRule("READ-02", "violation", "A file is whole to its end.")
TOO_LARGE = ReadRule("READ-03", "violation", "A record is within the reader's size limit.")
LENGTHS = ReadRule(
    "READ-04", "warning", "The leader and directory give the true lengths of record and fields."
)
LEADER = ReadRule("READ-05", "warning", "A record has one leader, of 24 characters.")
TAG = ReadRule("READ-06", "warning", "A field has a tag of three letters or digits.")
INDICATORS = ReadRule(
    "READ-07", "warning", "A data field has two indicators, each a digit, a letter or a blank."
)
SUBFIELD_CODE = ReadRule(
    "READ-08", "warning", "A data field's text is in subfields, coded by a letter or a digit."
)
EMPTY = ReadRule("READ-09", "info", "Fields and subfields are not empty.")
CONTROL_FIELD = ReadRule(
    "READ-10", "warning", "A control field has no subfields, and an 008 has its full length."
)
REPEATED_NUMBER = ReadRule("READ-11", "warning", "A record has no more than one 001.")
BLANKS = ReadRule("READ-12", "info", "A blank is saved as a blank, and not as a sign such as #.")
SYNTAX = ReadRule("READ-13", "warning", "A record keeps to the syntax of its file's format.")
MISDECLARED = ReadRule("READ-20", "info", "A record in UTF-8 does not declare another encoding.")
GUESSED = ReadRule(
    "READ-21", "warning", "A record that is not in UTF-8 is in the encoding that it declares."
)
BAD_BYTES = ReadRule("READ-22", "warning", "Every byte stands for a character.")
ENCODED_TWICE = ReadRule("READ-23", "warning", "Text is converted to UTF-8 only once.")
CONTROL_CHARACTER = ReadRule("READ-24", "info", "Text is free of control characters.")
NON_SORT = ReadRule("READ-25", "info", "Non-sort marks come in pairs.")
DIALECT = ReadRule("READ-30", "warning", "A record's fields show if it is MARC 21 or UNIMARC.")

READ_RULES: Sequence[ReadRule] = tuple(
    rule for rule in list(globals().values()) if isinstance(rule, ReadRule)
)


class Notices:
    """Collects the notices of one record, without repeats."""

    def __init__(self) -> None:
        self._found: dict[Notice, None] = {}

    def add(self, rule: ReadRule, message: str, field: str = "", value: str = "") -> None:
        if len(self._found) < NOTICES_PER_RECORD or rule.severity == "violation":
            quoted = value[:_QUOTED_CHARACTERS].translate(_VISIBLE)
            self._found[Notice(rule.id, field.translate(_VISIBLE), quoted, message)] = None

    def all(self) -> tuple[Notice, ...]:
        return tuple(self._found)
