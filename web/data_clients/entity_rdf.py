"""Answers with an entity's RDF in one profile and one format. A large entity comes in pages."""

from flask import Response
from pyoxigraph import RdfFormat, parse, serialize
from werkzeug.exceptions import NotFound

from operum.store.export.entity import everything, serialised
from operum.store.export.entity_pages import entity_page
from operum.store.export.jsonld import indented
from operum.web.crawlers.schema_org import schema_org_summary
from operum.web.data_clients import profiles
from operum.web.data_clients.profiles import LISTING, SCHEMA, WHOLE, Profile
from operum.web.http.negotiation import FORMATS, RDF_FORMATS, Format, add_link, representation
from operum.web.http.parameters import page_number
from operum.web.language import gettext
from operum.web.pages.graph import GraphReader
from operum.web.site import link, snapshot


def entity_data(path: str, chosen: Format, profile: Profile) -> Response:
    assert chosen.syntax
    number = page_number()
    body, last = _body(path, chosen.syntax, profile, number)
    if number > last:
        raise NotFound(gettext("The list has no such page."))
    # The HTML page is divided differently, so it is an alternative only to the first page of the
    # whole.
    offers = FORMATS if profile == WHOLE and number == 1 else RDF_FORMATS
    query = profiles.query(profile, number)
    response = representation(body, path, chosen, offers, query, query)
    profiles.announce(response, path, chosen, profile)
    neighbours = {"first": 1, "prev": number - 1, "next": number + 1, "last": last}
    for relation, other in neighbours.items():
        if last > 1 and 1 <= other <= last:
            add_link(
                response, link(path + chosen.suffix) + profiles.query(profile, other), relation
            )
    return response


def _body(path: str, syntax: RdfFormat, profile: Profile, number: int) -> tuple[bytes, int]:
    """Returns one page of RDF, and the number of the last page."""
    if profile == LISTING:
        return serialised(profiles.listing(snapshot().manifest.base_url + path), syntax), 1
    if profile == SCHEMA:
        document = indented(schema_org_summary(GraphReader(snapshot()).entity(path)))
        if syntax == RdfFormat.JSON_LD:
            return document, 1
        triples = dict.fromkeys(quad.triple for quad in parse(document, RdfFormat.JSON_LD))
        return serialize(triples, format=syntax, prefixes={"schema": SCHEMA.iri}) or b"", 1
    wanted = profile.has if profile.without else everything
    page = entity_page(snapshot(), path, number, wanted)
    body = serialised(page.triples, syntax, wanted) if page.triples else b""
    return body, page.last
