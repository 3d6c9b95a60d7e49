"""Serves `/record/SOURCE/NUMBER`, which leads from a control number to its entity or its XML."""

from flask import Blueprint, redirect
from werkzeug import Response
from werkzeug.exceptions import NotFound
from werkzeug.routing import BaseConverter

from operum.marc import Kind, normal_number, to_marcxml
from operum.store.snapshots.snapshot import ServedRecord
from operum.web.data_clients.profiles import redirect_query
from operum.web.http.negotiation import answer
from operum.web.http.parameters import one_of
from operum.web.language import gettext
from operum.web.site import link, snapshot

_DECLARATION = b'<?xml version="1.0" encoding="UTF-8"?>\n'


class AnyTextConverter(BaseConverter):
    """Matches any text. A control number may hold any character, and may start with a slash."""

    regex = ".+"
    part_isolating = False


blueprint = Blueprint("records", __name__)
blueprint.record_once(lambda state: state.app.url_map.converters.update(text=AnyTextConverter))


@blueprint.get("/record/<source>/<text:number>")
def record(source: str, number: str) -> Response:
    kind = Kind(one_of("kind", list(Kind)))
    bare = number.removesuffix(".xml")
    if bare != number and (found := _find(source, bare, kind)):
        return answer(_DECLARATION + to_marcxml(found.record, found.dialect), "application/xml")
    found = _find(source, number, kind)
    if found is None:
        message = gettext("This source has no record of that kind with that number.")
        if others := [other for other in Kind if _find(source, bare, other)]:
            message += " " + gettext("Add ?kind=%(kind)s for the one that it has.", kind=others[0])
        raise NotFound(message)
    if not found.path:
        message = gettext("The record describes nothing in the catalogue. Add .xml to read it.")
        raise NotFound(message)
    return redirect(link(found.path) + redirect_query(), 303)


def _find(source: str, number: str, kind: Kind) -> ServedRecord | None:
    return snapshot().record(source, normal_number(number), kind)
