"""Serves `/dumps/`, which offers the whole catalogue as files."""

from flask import Blueprint, redirect, render_template, request, send_file
from werkzeug import Response
from werkzeug.exceptions import NotFound

from operum.store.snapshots.dumps import CHECKSUMS, JSON_LINES, TRIPLES
from operum.store.snapshots.snapshot import DUMPS
from operum.web.http.negotiation import HTML, answer
from operum.web.site import link, snapshot

blueprint = Blueprint("dumps", __name__)


@blueprint.get("/dumps")
def folder() -> Response:
    """Redirects to `/dumps/`. Flask's own redirect would take its host from the request."""
    return redirect(link("dumps/"), 308)


@blueprint.get("/dumps/")
def listing() -> Response:
    records = dict(snapshot().manifest.dumps)
    triples, lines = records.pop(TRIPLES), records.pop(JSON_LINES)
    page = render_template("dumps.html", triples=triples, lines=lines, records=records)
    return answer(page, HTML.media_type)


@blueprint.get("/dumps/<name>")
def file(name: str) -> Response:
    path = snapshot().folder / DUMPS / name
    if name == CHECKSUMS:
        return answer(path.read_bytes(), "text/plain")
    dump = snapshot().manifest.dumps.get(name)
    if dump is None:
        raise NotFound()
    if request.range is None or request.range.units != "bytes" or len(request.range.ranges) > 1:
        # Werkzeug would answer 416, which tells a client that it has the whole file already.
        request.environ.pop("HTTP_RANGE", None)
    # The dump is sent as a gzip file, not with gzip as an encoding, so that clients save exactly
    # the bytes that the checksum covers. The checksum is also the ETag, so a download can resume
    # after a load that did not change the file.
    return send_file(path, "application/gzip", etag=dump.sha256)
