"""Reads the code lists. Each is one table in `codes/`, for the loader, shapes and pages alike.

A table is tab-separated. Lines that start with `#` name its source; the next line names the
columns. `code` and `en` are required. `it` and `ro` are labels too, `iri` is the concept's address
where an outside body has given it one, and `terms` lists other words for it, parted by `|`.
Further columns belong to the list, such as a relator's `level` or its `unimarc` codes.
"""

import unicodedata
from collections.abc import Iterator
from functools import cache, cached_property
from importlib.resources import files

from msgspec import Struct

LABEL_LANGUAGES = ("en", "it", "ro")

# RISM writes B flat as "B|b", so the bar parts nothing in this column.
_SINGLE_VALUED = {("key", "rism")}


class Concept(Struct, frozen=True):
    scheme: str
    code: str
    columns: dict[str, str]

    @property
    def label(self) -> str:
        return self.columns["en"]

    @property
    def labels(self) -> dict[str, str]:
        """Returns the label in each language that has one."""
        return {tag: self.columns[tag] for tag in LABEL_LANGUAGES if self.columns.get(tag)}

    @property
    def iri(self) -> str:
        return self.columns.get("iri", "")

    def values(self, column: str) -> list[str]:
        """Returns the values of a column that may hold several."""
        cell = self.columns.get(column, "")
        values = [cell] if (self.scheme, column) in _SINGLE_VALUED else cell.split("|")
        return [value for value in values if value]


class CodeList:
    def __init__(self, concepts: list[Concept]) -> None:
        self._concepts = {concept.code: concept for concept in concepts}
        self._indexes: dict[str, dict[str, Concept]] = {}

    def __iter__(self) -> Iterator[Concept]:
        return iter(self._concepts.values())

    def get(self, code: str) -> Concept | None:
        return self._concepts.get(code)

    def by(self, column: str, value: str) -> Concept | None:
        """Returns the first concept that has exactly this value in a column."""
        if column not in self._indexes:
            self._indexes[column] = {
                found: concept
                for concept in reversed(self._concepts.values())
                for found in concept.values(column)
            }
        return self._indexes[column].get(value)

    def find(self, term: str) -> Concept | None:
        """Returns the concept that a word names in any language, ignoring case and punctuation."""
        return self._by_term.get(_plain(term))

    @cached_property
    def _by_term(self) -> dict[str, Concept]:
        last_first = list(reversed(self._concepts.values()))
        terms = {_plain(term): one for one in last_first for term in one.values("terms")}
        return terms | {_plain(label): one for one in last_first for label in one.labels.values()}


def _plain(term: str) -> str:
    """Keeps the letters and digits, and the signs that tell B♭ major from B major."""
    folded = unicodedata.normalize("NFKD", term.casefold().replace("#", "♯"))
    return "".join(sign for sign in folded if sign.isalnum() or sign in "♭♯")


def schemes() -> list[str]:
    """Returns the name of every list."""
    tables = (files("operum.ontology") / "codes").iterdir()
    return sorted(table.name.removesuffix(".tsv") for table in tables)


@cache
def code_list(scheme: str) -> CodeList:
    text = (files("operum.ontology") / "codes" / f"{scheme}.tsv").read_text(encoding="utf-8")
    header, *lines = (line.split("\t") for line in text.splitlines() if line and line[0] != "#")
    # A row may stop at its last filled cell, as editors strip trailing tabs.
    rows = (dict.fromkeys(header, "") | dict(zip(header, line, strict=False)) for line in lines)
    return CodeList([Concept(scheme, row["code"], row) for row in rows])
