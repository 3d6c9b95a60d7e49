"""Splits the name of a voice or instrument from the number of its players, as in `vl (2)`.

Each caller says which notations it reads, because the same text means different things in
different places. In RISM's full scoring `vl 2` is the second violin. In a scoring summary it is
two violins, written wrongly.
"""

import re
from enum import Enum

from msgspec import Struct

_FIGURES = "[0-9]{1,3}"
FIGURES_OR_RANGE = f"{_FIGURES}(?:-{_FIGURES})?"
_NAME = "(?P<name>.+?)"
_NAME_IN_LETTERS = r"(?P<name>[^\W\d].*)"


class CountNotation(Enum):
    # The rule books write counts in these ways. X is RISM's mark for an unknown number.
    BEFORE = re.compile(f"(?P<count>{_FIGURES}|X) {_NAME}")
    """Reads `2 violini` and `X i`."""
    IN_BRACKETS = re.compile(rf"{_NAME} ?\((?P<count>{_FIGURES}|X)\)")
    """Reads `violins (2)` and `V (X)`."""
    FIGURES_BEFORE = re.compile(f"(?P<count>{_FIGURES}) ?{_NAME}")
    """Reads `2 violini` and SBN's code `2vl`."""

    # These notations are faults. They are read so that a rule can report them.
    WORD_BEFORE = re.compile(rf"(?P<count>\w+) {_NAME_IN_LETTERS}")
    """Reads `due flauti` and `II vl`. The caller decides whether the word is a number."""
    MULTIPLIER_BEFORE = re.compile(
        rf"\(?(?P<count>{FIGURES_OR_RANGE})\)?(?: ?[x×] | ?){_NAME_IN_LETTERS}"
    )
    """Reads `2 x vl`, `(2) vl` and `1-2 vl`."""
    IN_ANY_BRACKETS = re.compile(rf"{_NAME} ?[(\[] ?(?P<count>{FIGURES_OR_RANGE}|\?|\w+) ?[)\]]")
    """Reads `vl [2]`, `vl (two)` and `V (?)`. The caller decides whether a word is a number."""
    FIGURES_AFTER = re.compile(f"{_NAME}(?: ?[×*] ?| x ?| ?)(?P<count>{_FIGURES})")
    """Reads `vl 2` and `vl x2`."""
    LETTERS_AFTER = re.compile(f"{_NAME} (?P<count>X|I{{1,3}})")
    """Reads `vl II` and `V X`."""


class CountedName(Struct, frozen=True):
    name: str
    count: str = ""
    """The count is given as it is written. It is empty if the text has none."""
    notation: CountNotation | None = None
    outline: str = ""
    """This is the text with an ellipsis in place of the name, such as `… (2)`."""


def split_count(text: str, *notations: CountNotation) -> CountedName:
    """Reads the text in the first notation that fits. If none fits, all of it is the name."""
    for notation in notations:
        if found := notation.value.fullmatch(text):
            outline = f"{text[: found.start('name')]}…{text[found.end('name') :]}"
            return CountedName(found["name"], found["count"], notation, outline)
    return CountedName(text)
