"""Serves the address of each work, agent or other entity, as a page or as RDF."""

from flask import Blueprint, redirect, render_template, request
from werkzeug import Response
from werkzeug.exceptions import Gone, NotFound

from operum.store.index.rows import Entry
from operum.web.data_clients import profiles
from operum.web.data_clients.entity_rdf import entity_data
from operum.web.http.negotiation import (
    FORMATS,
    JSON,
    RDF_FORMATS,
    accepted,
    by_suffix,
    negotiate,
    representation,
)
from operum.web.language import gettext, language
from operum.web.pages import editions, facts, labels, lists
from operum.web.pages.attribution import Attribution
from operum.web.pages.book_headings import headings
from operum.web.pages.cache import SnapshotCache
from operum.web.pages.graph import GraphReader
from operum.web.pages.link_diagram import link_diagram
from operum.web.pages.paging import Pager
from operum.web.pages.timeline import timeline
from operum.web.site import link, snapshot

KINDS = "work, expression, manifestation, item, agent, subject, place, concept, heading"


def _page_bytes(rendered: tuple[bytes, str]) -> int:
    page, _ = rendered
    return len(page)


_page_cache: SnapshotCache[tuple[bytes, str]] = SnapshotCache(_page_bytes, max_size=32 * 2**20)

blueprint = Blueprint("entities", __name__)


@blueprint.get(f"/<any({KINDS}):kind>/<path:name>")
def entity(kind: str, name: str) -> Response:
    named = by_suffix(name)
    suffix = named.suffix if named else ""
    path = f"{kind}/{name.removesuffix(suffix)}"
    entry = snapshot().entries([path]).get(path)
    if entry is None:
        return missing_entity(path, suffix)
    profile = profiles.asked_profile()
    chosen = named
    if not chosen and profile:
        # An HTML page has no profile. A client that names one gets RDF, if it accepts any.
        chosen = accepted((*RDF_FORMATS, JSON))
    if not chosen:
        chosen = negotiate(FORMATS)
    if chosen.syntax:
        return entity_data(path, chosen, profile or profiles.WHOLE)
    key = (path, language(), request.script_root, request.query_string)
    page, query = _page_cache.get(snapshot(), key, lambda: _page(kind, entry))
    response = representation(page, path, chosen, FORMATS, query)
    profiles.announce(response, path, chosen, None)
    return response


def missing_entity(path: str, suffix: str) -> Response:
    """Answers for a path that has no entity: 301 if merged, 410 if deleted, and otherwise 404."""
    gone = snapshot().retired(path)
    if gone is None:
        raise NotFound()
    if not gone.successor:
        raise Gone(gettext("What this address stood for is no longer in the catalogue."))
    response = redirect(link(gone.successor + suffix) + profiles.redirect_query(), 301)
    # A later load may undo a merge, and browsers would keep a 301 for ever.
    response.cache_control.no_cache = True
    return response


def _page(kind: str, entry: Entry) -> tuple[bytes, str]:
    """Returns the page, and the query string that says which page of which list it shows."""
    pager = Pager()
    node = GraphReader(snapshot()).entity(entry.path)
    page = render_template(
        f"entity/{'subject' if kind == 'place' else kind}.html",
        entry=entry,
        node=node,
        page_entity=node,
        pager=pager,
        facts=facts,
        lists=lists,
        editions=editions,
        words=labels,
        headings_of=headings,
        Attribution=Attribution,
        timeline=timeline,
        picture=link_diagram,
        formats=RDF_FORMATS,
    )
    pager.check()
    query = pager.requested.query(pager.requested.number) if pager.requested else ""
    return page.encode(), query
