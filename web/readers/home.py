"""Serves the home page."""

from flask import Blueprint, redirect, render_template
from werkzeug import Response

from operum.web.http.negotiation import HTML, RDF_FORMATS, accepted, answer
from operum.web.pages import lists
from operum.web.pages.graph import GraphReader
from operum.web.site import link, snapshot

_LARGEST_WORKS = 8

blueprint = Blueprint("home", __name__)


# Under a prefix the path may be empty, and Flask would redirect to the request's own host.
@blueprint.get("/", strict_slashes=False)
def home() -> Response:
    """Shows the home page. A client that asks for RDF is sent to the dataset's description."""
    if accepted((HTML, *RDF_FORMATS)) in RDF_FORMATS:
        response = redirect(link(".well-known/void"), 303)
    else:
        works = lists.rows(GraphReader(snapshot()), snapshot().largest_works(_LARGEST_WORKS))
        response = answer(render_template("home.html", works=works), HTML.media_type)
    response.vary.add("Accept")
    return response
