"""Serves the lists of works and of names from A to Z."""

from urllib.parse import urlencode

from flask import Blueprint, Response, render_template, request

from operum.store.index.browse import browse_page, filed_words, initial_of
from operum.store.index.rows import Entry
from operum.web.http.negotiation import HTML, answer
from operum.web.pages import lists
from operum.web.pages.graph import GraphReader
from operum.web.site import snapshot

_ROWS = 50
_CHARACTERS_IN_LINK = 40

blueprint = Blueprint("browsing", __name__)


@blueprint.get("/browse/<any(works, agents):listed>")
def browse(listed: str) -> Response:
    kind, words = listed.removesuffix("s"), request.args.get("from", "").strip()
    path = f"{kind}/{request.args.get('at', '')}"
    start = snapshot().entries([path]).get(path)
    page = browse_page(snapshot().index, kind, start or words, _ROWS)
    rows = lists.rows(GraphReader(snapshot()), page.entries)
    body = render_template(
        "browse.html",
        kind=kind,
        words="" if start else words,
        initials=snapshot().initials[kind],
        rows=[
            (initial_of(entry.filing).label, row)
            for entry, row in zip(page.entries, rows, strict=True)
        ],
        earlier=_query(page.earlier),
        later=_query(page.later),
    )
    return answer(body, HTML.media_type)


def _query(entry: Entry | None) -> str:
    """Returns the query string of the page that starts at an entry.

    It includes the entry's first words, so the link still finds the place if a load removes the
    entry.
    """
    if entry is None:
        return ""
    words = filed_words(entry)[:_CHARACTERS_IN_LINK]
    return "?" + urlencode({"from": words, "at": entry.path.partition("/")[2]})
