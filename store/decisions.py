"""Reads a cataloguer's merges and splits from `decisions.csv`, however a spreadsheet saved it."""

import codecs
import csv
import io
import re
from collections.abc import Iterator
from pathlib import Path

from msgspec import Struct

from operum.store.errors import CatalogueError

COLUMNS = ("action", "kind", "first", "second", "note")
_CHOICES = {"action": ("merge", "split"), "kind": ("work", "agent")}
_LINE_END = re.compile(r"\r\n?")


class Decision(Struct, frozen=True):
    line: int
    action: str
    kind: str
    first: str
    second: str
    """`first` and `second` are addresses or `SOURCE/NUMBER`. A split may leave `second` empty."""


def start_decisions(file: Path) -> None:
    file.write_text(",".join(COLUMNS) + "\n", encoding="utf-8")


def read_decisions(file: Path) -> list[Decision]:
    """Raises CatalogueError for an unclear line, because skipping it would undo a decision."""
    try:
        text = _LINE_END.sub("\n", _decoded(file.read_bytes()))
    except (FileNotFoundError, NotADirectoryError):
        return []
    except OSError as error:
        raise CatalogueError(f"{file}: cannot be read: {error.strerror}") from None
    if not text.strip():
        return []
    try:
        for delimiter in ",;\t|":
            rows = _rows(text, delimiter)
            for line, cells in rows:
                header = [cell.lower() for cell in cells]
                if set(COLUMNS[:4]) <= set(header):
                    return [_decision(file, at, header, row) for at, row in rows]
                if set(_CHOICES["action"]) & set(header):
                    raise CatalogueError(_no_header(file, line))
    except csv.Error as error:
        raise CatalogueError(f"{file}: not CSV ({error}); look for an unclosed quote") from None
    raise CatalogueError(_no_header(file, 1))


def _no_header(file: Path, line: int) -> str:
    return f"{file}, line {line}: the header is missing; start the file with {','.join(COLUMNS)}"


def _decoded(content: bytes) -> str:
    if content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return content.decode("utf-16", errors="replace")
    # Only a note is likely to go beyond ASCII, so a legacy code page does no harm.
    return content.decode("utf-8-sig", errors="replace").rstrip("\x1a\0")


def _rows(text: str, delimiter: str) -> Iterator[tuple[int, list[str]]]:
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True)
    line = 1
    for row in reader:
        cells = [cell.strip().strip("\ufeff\u200b") for cell in row]
        if any(cells) and not cells[0].startswith("#"):
            yield line, cells
        line = reader.line_num + 1


def _decision(file: Path, line: int, header: list[str], cells: list[str]) -> Decision:
    row = dict.fromkeys(COLUMNS, "") | dict(zip(header, cells, strict=False))
    where = f"{file}, line {line}"
    if any(re.search(r"\n(?:merge|split)\W+(?:work|agent)\W", cell, re.I) for cell in cells):
        raise CatalogueError(f"{where}: a quote is not closed, and hides the lines after it")
    for column, choices in _CHOICES.items():
        if row[column].lower() not in choices:
            raise CatalogueError(
                f"{where}: the {column} is {row[column]!r}; write {' or '.join(choices)}"
            )
    action = row["action"].lower()
    for column in ("first", "second") if action == "merge" else ("first",):
        if not row[column]:
            raise CatalogueError(f"{where}: {column} is empty; give an address or SOURCE/NUMBER")
    return Decision(line, action, row["kind"].lower(), row["first"], row["second"])
