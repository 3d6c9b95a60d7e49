"""Sends findings and other rows as a CSV file that a spreadsheet program can open."""

from collections.abc import Iterable, Sequence
from itertools import chain

from flask import Response
from msgspec.structs import replace

from operum.store.export.spreadsheet import csv_line
from operum.store.index.rows import Finding
from operum.web.cataloguers.wording import Wording

_COLUMNS = ("rule", "severity", "file", "position", "record", "field", "value", "message", "fix")
# Without this mark, Excel does not read a CSV file as UTF-8.
_BYTE_ORDER_MARK = "\ufeff"
_LINES_PER_CHUNK = 500


def spreadsheet(name: str, header: Sequence[str], rows: Iterable[Iterable[object]]) -> Response:
    lines = chain([_BYTE_ORDER_MARK], map(csv_line, chain([header], rows)))
    response = Response(_in_chunks(lines), mimetype="text/csv")
    response.headers.set("Content-Disposition", "attachment", filename=name)
    return response


def _in_chunks(lines: Iterable[str]) -> Iterable[str]:
    """Joins the lines into chunks. The server would otherwise send each line by itself."""
    chunk = []
    for line in lines:
        chunk.append(line)
        if len(chunk) == _LINES_PER_CHUNK:
            yield "".join(chunk)
            chunk.clear()
    yield "".join(chunk)


def findings_spreadsheet(findings: Iterable[Finding], words: Wording) -> Response:
    translated = (replace(one, message=words.message(one).text) for one in findings)
    rows = ([getattr(one, column) for column in _COLUMNS] for one in translated)
    return spreadsheet("findings.csv", _COLUMNS, rows)
