"""Serves `/check`, which checks pasted or uploaded records and gives them back corrected.

Nothing is stored. The page of findings carries the records in its form, and a download checks them
again.
"""

import base64
import io
import re
from collections import Counter
from pathlib import PurePosixPath

from flask import Response, request, send_file
from werkzeug.exceptions import BadRequest, RequestEntityTooLarge

from operum.shapes import BOOKS, examples, most_severe_first
from operum.web.cataloguers import rendering
from operum.web.cataloguers.check_queue import run_check
from operum.web.cataloguers.check_worker import CheckResult, CheckTask, Refusal, RefusalReason
from operum.web.cataloguers.spreadsheets import findings_spreadsheet
from operum.web.cataloguers.wording import wording
from operum.web.language import figure, gettext
from operum.web.site import catalogue, settings

blueprint = rendering.new_blueprint("check")

_BOOK_CHOICES = tuple(book for book in BOOKS if book != "core")
_FORM_BYTES = 2**16
_LEAST_SECONDS, _KB_PER_SECOND = 60, 32
_PASTED_FILE_NAME = "records"
_TEXT_SHOWN_BYTES = 2**16


@blueprint.get("/check")
def form() -> Response:
    """Shows the form. `?example=RULE` fills it in with a record that breaks that rule."""
    name = request.args.get("example", "")
    for book in BOOKS:
        if example := examples(book).get(name):
            return _page(text=example.wrong, book=book)
    return _page()


@blueprint.post("/check")
def check() -> Response:
    most = settings().limits.check_upload_kb * 1024
    # This leaves room for a text with every byte escaped, for a text and a file together, or for
    # either of them in base64.
    request.max_content_length = request.max_form_memory_size = 3 * most + _FORM_BYTES
    try:
        name, data, text = _submitted()
    except RequestEntityTooLarge:
        return _refusal_page(Refusal(RefusalReason.TOO_LARGE))
    book = request.form.get("book", "")
    if book not in ("", "auto", *_BOOK_CHOICES):
        raise BadRequest(gettext("There is no rule book of that name."))
    if len(data) > most:
        return _refusal_page(Refusal(RefusalReason.TOO_LARGE), book=book)
    if not data.strip():
        return _page(400, book=book, problem=gettext("Paste a record, or choose a file."))
    seconds = max(_LEAST_SECONDS, settings().limits.check_upload_kb // _KB_PER_SECOND)
    task = CheckTask(name, str(catalogue().folder.absolute()), book, most, _most_records(), seconds)
    outcome = run_check(task, data)
    if isinstance(outcome, Refusal):
        return _refusal_page(outcome, text=text, book=book)
    if download := request.form.get("download"):
        return _download(download, name, outcome)
    counts = Counter((one.rule, one.severity) for one in outcome.findings)
    is_short = text and len(outcome.corrected) <= _TEXT_SHOWN_BYTES
    return _page(
        text=text,
        book=book,
        name=name,
        carried=base64.b64encode(data).decode(),
        outcome=outcome,
        by_rule=[
            (rule, severity, counts[rule, severity]) for rule, severity in most_severe_first(counts)
        ],
        corrected_text=outcome.corrected.decode(errors="replace") if is_short else "",
    )


def _most_records() -> int:
    """Allows one record per kilobyte, because even very small records take time to check."""
    return max(10, settings().limits.check_upload_kb)


def _submitted() -> tuple[str, bytes, str]:
    """Returns the file name and the bytes to check, and also the text if it was pasted."""
    if file := request.files.get("file"):
        return _plain_file_name(file.filename or ""), file.read(), ""
    if carried := request.form.get("carried"):
        try:
            return _plain_file_name(request.form.get("name", "")), base64.b64decode(carried), ""
        except ValueError:
            raise BadRequest() from None
    text = request.form.get("text", "")
    suffix = {"<": ".xml", "{": ".json", "[": ".json", "=": ".mrk"}.get(text.lstrip()[:1], ".txt")
    return _PASTED_FILE_NAME + suffix, text.encode(), text


def _plain_file_name(name: str) -> str:
    """Cleans a file name. The name is only shown and offered for a download, never opened."""
    last = re.split(r"[/\\]", name)[-1]
    return "".join(filter(str.isprintable, last))[-100:].strip(". ") or _PASTED_FILE_NAME


def _download(what: str, name: str, outcome: CheckResult) -> Response:
    if what == "findings":
        response = findings_spreadsheet(outcome.findings, wording())
    else:
        suffixes = "".join(PurePosixPath(name).suffixes[-2:])
        ending = ".zip" if outcome.is_archive else suffixes
        response = send_file(
            io.BytesIO(outcome.corrected),
            "application/octet-stream",
            as_attachment=True,
            download_name=f"{name.removesuffix(suffixes)}-corrected{ending}",
        )
    response.cache_control.no_store = True
    return response


def _refusal_page(refusal: Refusal, **values: object) -> Response:
    size, count = figure(settings().limits.check_upload_kb), figure(_most_records())
    status, problem = {
        RefusalReason.TOO_LARGE: (
            413,
            gettext("That is more than %(size)s kB, as it is or unpacked.", size=size),
        ),
        RefusalReason.TOO_MANY: (413, gettext("That is more than %(count)s records.", count=count)),
        RefusalReason.TOO_SLOW: (413, gettext("The check took too long, and was stopped.")),
        RefusalReason.UNREADABLE: (422, gettext("The records could not be read.")),
        RefusalReason.BUSY: (503, gettext("Other checks are running. Try again in a moment.")),
        RefusalReason.FAILED: (500, gettext("The check failed. The server’s log says why.")),
    }[refusal.why]
    response = _page(status, problem=problem, detail=refusal.detail, **values)
    if refusal.why is RefusalReason.BUSY:
        response.retry_after = 10
    return response


def _page(status: int = 200, **values: object) -> Response:
    body = rendering.render(
        "check", choices=_BOOK_CHOICES, most_records=_most_records(), status=status, **values
    )
    response = Response(body, status, mimetype="text/html")
    response.cache_control.no_store = True
    return response
