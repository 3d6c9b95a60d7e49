"""Serves `/quality`: the findings of the last load, and the possible duplicates."""

from pathlib import PurePosixPath
from typing import NamedTuple
from urllib.parse import urlencode

from flask import Response, request
from msgspec.structs import replace
from werkzeug.exceptions import BadRequest, NotFound

from operum.marc import Kind, normal_number
from operum.shapes import SEVERITIES
from operum.store.decisions import COLUMNS
from operum.store.export.spreadsheet import csv_line
from operum.store.index.findings import entity_of_finding, findings_in, findings_on
from operum.store.index.near_misses import pairs, pairs_by_kind
from operum.store.index.rows import Entry, Finding
from operum.web.cataloguers import rendering
from operum.web.cataloguers.finding_counts import FindingCounts
from operum.web.cataloguers.marked_record import anchor, mark_record
from operum.web.cataloguers.spreadsheets import findings_spreadsheet, spreadsheet
from operum.web.cataloguers.wording import wording
from operum.web.http.parameters import one_of
from operum.web.language import gettext
from operum.web.site import link, snapshot

blueprint = rendering.new_blueprint("quality")

_KINDS = ("work", "agent")


class ListedFinding(NamedTuple):
    finding: Finding
    entry: Entry | None
    address: str
    """This links to the record with the field marked. It is empty if the record was rejected."""


def listed_findings(counts: FindingCounts, offset: int, limit: int) -> list[ListedFinding]:
    return [
        ListedFinding(_public(one), entity_of_finding(snapshot(), one), _address(one))
        for one in findings_in(snapshot(), counts.groups(), offset, limit)
    ]


def _public(finding: Finding) -> Finding:
    """Removes the server's folders, and any quoted value that the privacy filter has not seen."""
    was_read = finding.source or finding.node
    name = PurePosixPath(finding.file).name
    return replace(finding, file=name, value=finding.value if was_read else "")


def _address(finding: Finding) -> str:
    if not finding.source:
        return ""
    query = urlencode({"source": finding.source, "kind": finding.kind, "number": finding.record})
    return f"{link('quality/record')}?{query}#{anchor(finding)}"


@blueprint.get("/quality")
def overview() -> Response:
    counts, words = FindingCounts(snapshot().manifest), wording()
    by_book = counts.by(lambda rule, _: words.rule(rule).book)
    return rendering.page(
        "quality",
        whole=counts.whole(),
        by_severity=counts.by(lambda _, severity: severity),
        by_book=dict(sorted(by_book.items(), key=lambda pair: -pair[1].total)),
        by_rule=counts.by(lambda rule, _: rule),
        duplicates=pairs_by_kind(snapshot()),
    )


def _filtered_counts() -> tuple[dict[str, str], FindingCounts]:
    """Returns the filters that the request sets, and the counts of the findings that pass them."""
    words, manifest = wording(), snapshot().manifest
    book, severity = one_of("book", ["", *words.books()]), one_of("severity", ["", *SEVERITIES])
    rule = request.args.get("rule", "")
    if rule not in {"", *words.rules, *manifest.findings, *(manifest.earlier_findings or ())}:
        raise BadRequest(gettext("There is no rule of that name."))

    def wanted(of_rule: str, of_severity: str) -> bool:
        in_book = book in ("", words.rule(of_rule).book)
        return in_book and rule in ("", of_rule) and severity in ("", of_severity)

    chosen = {"book": book, "rule": rule, "severity": severity}
    return {name: value for name, value in chosen.items() if value}, FindingCounts(manifest, wanted)


@blueprint.get("/quality/findings")
def findings() -> Response:
    chosen, counts = _filtered_counts()
    whole = counts.whole()
    page = rendering.requested_page(whole.total, chosen)
    rows = listed_findings(counts, page.offset, page.size)
    return rendering.page("findings", chosen=chosen, whole=whole, page=page, rows=rows)


@blueprint.get("/quality/findings.csv")
def findings_csv() -> Response:
    _, counts = _filtered_counts()
    found = findings_in(snapshot(), counts.groups())
    return findings_spreadsheet(map(_public, found), wording())


@blueprint.get("/quality/record")
def record() -> Response:
    source = request.args.get("source", "local")
    kind, number = Kind(one_of("kind", list(Kind))), normal_number(request.args.get("number", ""))
    served = snapshot().record(source, number, kind)
    found = [_public(one) for one in findings_on(snapshot(), source, kind, number)]
    if not (served or found):
        raise NotFound(gettext("This source has no record of that kind with that number."))
    return rendering.page(
        "record",
        source=source,
        number=number,
        entry=snapshot().entries([served.path]).get(served.path) if served else None,
        findings=found,
        record=mark_record(served.record if served else None, found),
        anchor=anchor,
    )


@blueprint.get("/quality/duplicates")
def duplicates() -> Response:
    kind, counts = one_of("kind", _KINDS), pairs_by_kind(snapshot())
    page = rendering.requested_page(counts.get(kind, 0), {"kind": kind})
    base = snapshot().manifest.base_url
    rows = [
        (pair, csv_line(pair.merge(base)).rstrip("\n"))
        for pair in pairs(snapshot(), kind, page.offset, page.size)
    ]
    return rendering.page("duplicates", kind=kind, counts=counts, page=page, rows=rows)


@blueprint.get("/quality/duplicates.csv")
def duplicates_csv() -> Response:
    found, base = pairs(snapshot(), one_of("kind", ["", *_KINDS])), snapshot().manifest.base_url
    return spreadsheet("duplicates.csv", COLUMNS, (pair.merge(base) for pair in found))
