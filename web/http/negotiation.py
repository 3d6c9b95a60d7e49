"""Choosing a format by suffix or by `Accept`, and answering in it."""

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
"""Of formats that a client likes equally, it gets the first."""

# By these rdflib asks for a syntax, with `*/*;q=0.1` beside them, which alone would get it a page.
_OLDER_NAMES = {"text/plain": N_TRIPLES, "text/n3": TURTLE, "application/x-turtle": TURTLE}


def by_suffix(path: str, offers: Sequence[Format] = FORMATS) -> Format | None:
    return next((offer for offer in offers if path.endswith(offer.suffix)), None)


def accepted(offers: Sequence[Format]) -> Format | None:
    """By `?_mediatype=`, else by `Accept`."""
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
        meant = None if kind in by_type else _OLDER_NAMES.get(kind)
        if best and meant and meant in offers and accept[meant.media_type]:
            return meant if q > accept[best.media_type] else best
    return best


def negotiate(offers: Sequence[Format]) -> Format:
    if chosen := accepted(offers):
        return chosen
    types = ", ".join(offer.media_type for offer in offers)
    raise NotAcceptable(f"Ask for one of these in the Accept header: {types}.")


def answer(body: str | bytes, media_type: str) -> Response:
    """The tag is the body's hash, so it outlives the loads that leave this answer as it was."""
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
    shared: str = "",
) -> Response:
    """One format of what is at `path`. Each format is also at the path with its suffix.

    `query` picks this answer out in its format, and `shared` is the part of it that holds in all.
    """
    response = answer(body, chosen.media_type)
    for offer in offers:
        if offer.suffix != chosen.suffix and offer != JSON:
            add_link(
                response, link(path + offer.suffix) + shared, "alternate", type=offer.media_type
            )
    if not request.path.endswith(chosen.suffix):
        response.vary.add("Accept")
        response.headers["Content-Location"] = link(path + chosen.suffix) + query
    return response


def add_link(response: Response, target: str, relation: str, **attributes: str) -> None:
    """All links share one header, as many clients read only the first."""
    said = "".join(f'; {name}="{value}"' for name, value in attributes.items())
    earlier, rel = response.headers.get("Link", ""), f'rel="{relation}"'
    if relation == "alternate" and response.is_json and rel in earlier:
        # PyLD cannot load a document that has two. It passes over this spelling, which is as valid.
        rel = f"rel={relation}"
    response.headers["Link"] = ", ".join(filter(None, (earlier, f"<{target}>; {rel}{said}")))
