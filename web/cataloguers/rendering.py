"""What the cataloguers' pages have in common."""

from collections.abc import Iterable, Sequence
from itertools import chain
from pathlib import PurePosixPath

from flask import Blueprint, Response, render_template
from msgspec.structs import replace
from werkzeug.exceptions import NotFound

from operum.store.export.spreadsheet import csv_line
from operum.store.index.rows import Finding
from operum.web import site
from operum.web.cataloguers.wording import Wording, wording
from operum.web.http.negotiation import answer
from operum.web.http.parameters import page_number
from operum.web.language import gettext
from operum.web.pages.paging import Page

_PAGE_SIZE = 50
_COLUMNS = ("rule", "severity", "file", "position", "record", "field", "value", "message", "fix")
# Without it, Excel does not take a CSV file for UTF-8.
_BYTE_ORDER_MARK = "\ufeff"


def new_blueprint(name: str) -> Blueprint:
    """Pages that a library can switch off."""
    blueprint = Blueprint(f"cataloguers_{name}", __name__)
    blueprint.before_request(site.cataloguers_only)
    return blueprint


def render(template: str, **values: object) -> str:
    return render_template(f"cataloguers/{template}.html", words=wording(), **values)


def page(template: str, **values: object) -> Response:
    return answer(render(template, **values), "text/html")


def requested_page(total: int, parameters: dict[str, str]) -> Page:
    found = Page(page_number(), _PAGE_SIZE, total, parameters)
    if found.number > found.last:
        raise NotFound(gettext("The list has no such page."))
    return found


def public_finding(finding: Finding) -> Finding:
    """Without the server's folders, or a quotation that no privacy filter has seen."""
    was_read = finding.source or finding.node
    name = PurePosixPath(finding.file).name
    return replace(finding, file=name, value=finding.value if was_read else "")


def spreadsheet(name: str, header: Sequence[str], rows: Iterable[Iterable[object]]) -> Response:
    lines = chain([_BYTE_ORDER_MARK], map(csv_line, chain([header], rows)))
    response = Response(_in_pieces(lines), mimetype="text/csv")
    response.headers.set("Content-Disposition", "attachment", filename=name)
    return response


def _in_pieces(lines: Iterable[str]) -> Iterable[str]:
    """The server would send each line by itself."""
    piece = []
    for line in lines:
        piece.append(line)
        if len(piece) == 500:
            yield "".join(piece)
            piece.clear()
    yield "".join(piece)


def findings_spreadsheet(findings: Iterable[Finding], words: Wording) -> Response:
    worded = (replace(one, message=words.message(one).text) for one in findings)
    rows = ([getattr(one, column) for column in _COLUMNS] for one in worded)
    return spreadsheet("findings.csv", _COLUMNS, rows)
