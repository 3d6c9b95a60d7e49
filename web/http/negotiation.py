"""Chooses a format by the path's suffix or by `Accept`, and builds the answer in that format."""

from collections.abc import Sequence
from typing import NamedTuple

from flask import Response, request
from pyoxigraph import RdfFormat
from werkzeug.datastructures import MIMEAccept
from werkzeug.exceptions import NotAcceptable
from werkzeug.http import parse_accept_header

from operum.web.site import link

MEDIA_TYPE = "_mediatype"


class Format(NamedTuple):
    name: str
    media_type: str
    suffix: str
    syntax: RdfFormat | None = None


HTML = Format("HTML", "text/html", ".html")
JSON_LD = Format("JSON-LD", "application/ld+json", ".jsonld", RdfFormat.JSON_LD)
TURTLE = Format("Turtle", "text/turtle", ".ttl", RdfFormat.TURTLE)
N_TRIPLES = Format("N-Triples", "application/n-triples", ".nt", RdfFormat.N_TRIPLES)
RDF_XML = Format("RDF/XML", "application/rdf+xml", ".rdf", RdfFormat.RDF_XML)
JSON = Format("JSON", "application/json", ".jsonld", RdfFormat.JSON_LD)

RDF_FORMATS = (JSON_LD, TURTLE, N_TRIPLES, RDF_XML)
FORMATS = (HTML, *RDF_FORMATS, JSON)
"""If a client accepts several formats equally, it gets the first of them."""

# rdflib asks for a syntax by these names, and adds `*/*;q=0.1`. If we did not know the names, it
# would get an HTML page.
_OLDER_NAMES = {"text/plain": N_TRIPLES, "text/n3": TURTLE, "application/x-turtle": TURTLE}


def by_suffix(path: str, offers: Sequence[Format] = FORMATS) -> Format | None:
    return next((offer for offer in offers if path.endswith(offer.suffix)), None)


def accepted(offers: Sequence[Format]) -> Format | None:
    """Chooses a format by `?_mediatype=`, or else by `Accept`. Returns None if no offer fits."""
    # A plus sign that was not escaped arrives as a space.
    named = request.args.get(MEDIA_TYPE, "").replace(" ", "+")
    asked = parse_accept_header(named, MIMEAccept) if named else request.accept_mimetypes
    # Werkzeug would match `text/turtle;charset=utf-8` only to an offer with that parameter.
    wanted = [(kind.partition(";")[0].strip().lower(), q) for kind, q in asked]
    if not wanted:
        return offers[0]
    by_type = {offer.media_type: offer for offer in offers}
    accept = MIMEAccept(wanted)
    best = by_type.get(accept.best_match(by_type) or "")
    for kind, q in accept:
        if best is None or kind in by_type or kind not in _OLDER_NAMES:
            continue
        meant = _OLDER_NAMES[kind]
        if meant in offers and accept[meant.media_type]:
            return meant if q > accept[best.media_type] else best
    return best


def negotiate(offers: Sequence[Format]) -> Format:
    """Chooses a format as `accepted` does, but answers 406 if no offer fits."""
    if chosen := accepted(offers):
        return chosen
    types = ", ".join(offer.media_type for offer in offers)
    raise NotAcceptable(f"Ask for one of these in the Accept header: {types}.")


def answer(body: str | bytes, media_type: str) -> Response:
    """Builds a response with an ETag.

    The ETag is the hash of the body, so it stays valid after a load that does not change the body.
    """
    response = Response(body, mimetype=media_type)
    response.cache_control.no_cache = True
    response.add_etag()
    response.make_conditional(request)
    return response


def representation(
    body: str | bytes,
    path: str,
    chosen: Format,
    offers: Sequence[Format],
    query: str = "",
    common_query: str = "",
) -> Response:
    """Builds a response in one format of the resource at `path`, with links to the others.

    Each format also has an address of its own: the path with the format's suffix. `query` is the
    query string of this answer at that address. `common_query` is the part of it that applies to
    the other formats too.
    """
    response = answer(body, chosen.media_type)
    for offer in offers:
        if offer.suffix != chosen.suffix and offer != JSON:
            add_link(
                response,
                link(path + offer.suffix) + common_query,
                "alternate",
                type=offer.media_type,
            )
    if not request.path.endswith(chosen.suffix):
        response.vary.add("Accept")
        response.headers["Content-Location"] = link(path + chosen.suffix) + query
    return response


def add_link(response: Response, target: str, relation: str, **attributes: str) -> None:
    """Adds a link to the one `Link` header. Many clients read only the first such header."""
    parameters = "".join(f'; {name}="{value}"' for name, value in attributes.items())
    earlier, rel = response.headers.get("Link", ""), f'rel="{relation}"'
    if relation == "alternate" and response.is_json and rel in earlier:
        # PyLD cannot load a document that has two alternate links. It ignores a link whose relation
        # has no quotation marks, which is just as valid.
        rel = f"rel={relation}"
    response.headers["Link"] = ", ".join(filter(None, (earlier, f"<{target}>; {rel}{parameters}")))
