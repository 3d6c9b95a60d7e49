"""Builds the long patterns and lists of a book's shapes from named parts.

A shape writes `{{month}}` in an `sh:pattern`, or `"{{month}}"` as a member of an `sh:in` list.
The part `month` is defined in the `patterns.toml` of the book's folder, or in the one beside this
module if several books use it. What comes out is standard SHACL, with no such names in it.
"""

import re
import tomllib
from collections.abc import Mapping

import msgspec
from msgspec import Struct
from pyoxigraph import Literal

from operum.ontology.codelists import code_list, schemes
from operum.shapes.errors import ShapesError

_PART_NAME = re.compile(r"\{\{(.*?)\}\}")
_QUOTED_PART_NAME = re.compile(r'"\{\{(.*?)\}\}"')
_STRING = r'"(?:[^"\\\n]|\\.)*"'
_CONSTRAINT = re.compile(
    rf"sh:pattern\s+(?P<pattern>{_STRING})|sh:in\s*\((?:\s*(?:{_STRING}|#.*\n))+\s*\)"
)
# XPath allows a backslash before these characters, but not before all that `re.escape` escapes.
_SPECIAL_CHARACTER = re.compile(r"[\\|.?*+(){}\[\]^$]")


class PatternPart(Struct, frozen=True, forbid_unknown_fields=True):
    """A part matches any one of its patterns, its words and its values from a code list."""

    means: str
    """What the part matches, in words for a cataloguer."""
    pattern: str | list[str] = []
    """A pattern, or a list of alternative patterns. They may name other parts."""
    words: list[str] = []
    """Plain text, in which a full stop is a full stop."""
    code_list: str = ""
    """The name of a table in `ontology/codes`."""
    columns: list[str] = []
    """The columns of the code list that give the values."""
    where: dict[str, list[str]] = {}
    """A row of the code list counts only if each of these columns has one of these values."""

    @property
    def patterns(self) -> list[str]:
        return [self.pattern] if isinstance(self.pattern, str) else self.pattern


def read_parts(*documents: str) -> dict[str, PatternPart]:
    """Returns the parts that some TOML documents define, by name."""
    parts = {}
    for document in documents:
        for name, table in tomllib.loads(document).items():
            if name in parts:
                raise ShapesError(f"The part “{name}” is defined twice. Rename one of the two.")
            try:
                parts[name] = msgspec.convert(table, PatternPart)
            except msgspec.ValidationError as error:
                raise ShapesError(f"The part “{name}” is not well formed: {error}.") from error
    return parts


def expand_parts(turtle: str, parts: Mapping[str, PatternPart]) -> str:
    """Returns the Turtle with each part's name replaced by the part."""

    def in_pattern(name: re.Match[str]) -> str:
        quoted = str(Literal(_as_pattern(name[1], parts)))
        return quoted[1:-1]

    def in_list(name: re.Match[str]) -> str:
        if _part(name[1], parts).patterns:
            raise ShapesError(f"The part “{name[1]}” has a pattern, but sh:in takes only words.")
        return " ".join(str(Literal(word)) for word in _words(name[1], parts))

    def in_constraint(constraint: re.Match[str]) -> str:
        if constraint["pattern"]:
            return _PART_NAME.sub(in_pattern, constraint[0])
        return _QUOTED_PART_NAME.sub(in_list, constraint[0])

    return _CONSTRAINT.sub(in_constraint, turtle)


def _part(name: str, parts: Mapping[str, PatternPart]) -> PatternPart:
    if name not in parts:
        raise ShapesError(f"There is no part “{name}”. Define it in patterns.toml.")
    return parts[name]


def _as_pattern(name: str, parts: Mapping[str, PatternPart], within: tuple[str, ...] = ()) -> str:
    """The result is one group, so that a `?` or a `*` after the name applies to the whole part."""
    if name in within:
        raise ShapesError(f"The part “{name}” uses itself: {' → '.join((*within, name))}.")
    alternatives = [
        _PART_NAME.sub(lambda inner: _as_pattern(inner[1], parts, (*within, name)), pattern)
        for pattern in _part(name, parts).patterns
    ]
    alternatives += [_SPECIAL_CHARACTER.sub(r"\\\g<0>", word) for word in _words(name, parts)]
    return f"({'|'.join(alternatives)})"


def _words(name: str, parts: Mapping[str, PatternPart]) -> list[str]:
    part = _part(name, parts)
    words = [*part.words, *_listed_values(name, part)]
    if not words and not part.patterns:
        raise ShapesError(f"The part “{name}” is empty. Give it a pattern, words or a code list.")
    return list(dict.fromkeys(words))


def _listed_values(name: str, part: PatternPart) -> list[str]:
    if not (part.code_list or part.columns or part.where):
        return []
    if part.code_list not in schemes():
        raise ShapesError(f"The part “{name}” needs a code list, and “{part.code_list}” is none.")
    rows = list(code_list(part.code_list))
    for column in (*part.columns, *part.where):
        if column not in rows[0].columns:
            raise ShapesError(
                f"The part “{name}” names the column “{column}”, "
                f"which {part.code_list}.tsv does not have."
            )
    for column, wanted in part.where.items():
        rows = [row for row in rows if set(row.values(column)).intersection(wanted)]
    values = [value for row in rows for column in part.columns for value in row.values(column)]
    if not values:
        raise ShapesError(
            f"The part “{name}” finds nothing in {part.code_list}.tsv. "
            "Check its “columns” and its “where”."
        )
    return values
