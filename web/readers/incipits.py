"""Serves each incipit as a picture at its own address, so that no page waits for the drawing."""

from flask import Blueprint, Response
from werkzeug.exceptions import NotFound

from operum.web.http.negotiation import answer
from operum.web.pages.graph import GraphReader
from operum.web.readers.incipit_engraver import IncipitCode, engrave
from operum.web.readers.theme import IMAGE_POLICY
from operum.web.site import snapshot

# This is served if the code cannot be drawn. The page shows the code itself below the picture.
_EMPTY_PICTURE = '<svg xmlns="http://www.w3.org/2000/svg" width="1" height="1"/>'

blueprint = Blueprint("incipits", __name__)


@blueprint.get("/incipit/<expression>/<name>.svg")
def picture(expression: str, name: str) -> Response:
    reader, path = GraphReader(snapshot()), f"expression/{expression}"
    known = reader.entity(path).only("op:incipit") if snapshot().entries([path]) else []
    iri = f"{reader.base_url}{path}#{name}"
    if iri not in known:
        raise NotFound()
    names = ("op:clef", "op:keySignature", "op:timeSignature", "op:plaineAndEasie")
    clef, key, time, notes = map(reader.node(iri).text, names)
    svg = engrave(IncipitCode(clef or "G-2", key.removeprefix("$"), time, notes))
    response = answer(svg or _EMPTY_PICTURE, "image/svg+xml")
    response.headers["Content-Security-Policy"] = IMAGE_POLICY
    return response
