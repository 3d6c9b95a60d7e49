"""Turns an error into a response, in the format that the client asked for."""

import logging
import os

from flask import Response, json, render_template, request
from jinja2 import TemplateError, TemplateSyntaxError
from markupsafe import Markup
from pyoxigraph import BlankNode, Literal, NamedNode, RdfFormat, Triple, serialize
from werkzeug.exceptions import HTTPException, InternalServerError

from operum.marc.containers.marcxml import NOT_XML
from operum.ontology.terms import expand
from operum.web.http.negotiation import FORMATS, HTML, JSON, JSON_LD, Format, accepted, by_suffix

_HTTP = "http://www.w3.org/2011/http#"
_TERMS = {
    "status": _HTTP + "statusCodeValue",
    "title": _HTTP + "reasonPhrase",
    "detail": expand("rdfs:comment"),
}

_TEXT = Format("Text", "text/plain", ".txt")
_XML = Format("XML", "application/xml", ".xml")
_PROBLEM = Format("JSON", "application/problem+json", ".json")
# A format that cannot state an error, such as BibTeX, is answered in the nearest one that can.
_OFFERS = (
    *FORMATS,
    JSON._replace(suffix=".json"),
    _PROBLEM,
    _XML,
    _XML._replace(media_type="text/xml"),
    *(_TEXT._replace(suffix=suffix) for suffix in (".txt", ".bib", ".ris", ".csv")),
)
# RFC 9457 defines this form.
_AS_XML = Markup(
    '<?xml version="1.0" encoding="UTF-8"?>\n<problem xmlns="urn:ietf:rfc:7807">'
    "<status>{status}</status><title>{title}</title><detail>{detail}</detail></problem>\n"
)

_log = logging.getLogger(__name__)


def http_error(error: HTTPException) -> Response:
    problem: dict[str, int | str] = {
        "status": error.code or 500,
        "title": error.name,
        "detail": NOT_XML.sub("\ufffd", error.description or ""),
    }
    chosen = by_suffix(request.path, _OFFERS) or accepted(_OFFERS) or _TEXT
    body: str | bytes
    if chosen.media_type == _TEXT.media_type:
        body = f"{problem['title']}. {problem['detail']}\n"
    elif chosen == HTML:
        # Werkzeug's default descriptions are written for programmers, so a page prefers ours.
        body = _as_page(problem, has_own_description="description" in vars(error))
    elif chosen.name == JSON.name:
        body = json.dumps(problem) + "\n"
    elif chosen == JSON_LD:
        body = json.dumps({"@context": _TERMS, **problem}) + "\n"
    elif chosen.name == _XML.name:
        body = _AS_XML.format(**problem)
    else:
        body = _as_rdf(problem, chosen.syntax)
    response = Response(body, error.code, error.get_headers())
    response.mimetype = chosen.media_type
    response.vary.add("Accept")
    return response


def _as_rdf(problem: dict[str, int | str], syntax: RdfFormat | None) -> bytes:
    node = BlankNode("problem")
    triples = [Triple(node, NamedNode(_TERMS[key]), Literal(problem[key])) for key in problem]
    return serialize(triples, format=syntax) or b""


def _as_page(problem: dict[str, int | str], has_own_description: bool) -> str:
    try:
        return render_template(
            "problem.html", **problem, worded=has_own_description, is_refusal=True
        )
    except TemplateError as error:
        # A library's own base.html may be what failed.
        _log.error("The error page failed: %s", _cause(error))
        return Markup("<!doctype html><title>{title}</title><h1>{title}</h1>").format(**problem)


def _cause(error: Exception) -> str:
    if isinstance(error, TemplateSyntaxError):
        return f"{error.filename}, line {error.lineno}: {error.message}"
    return repr(error)


def unexpected_error(error: Exception) -> Response:
    debugging = bool(os.environ.get("OPERUM_DEBUG"))
    cause = _cause(error)
    _log.error("%r failed: %s. OPERUM_DEBUG=1 shows where", request.path, cause, exc_info=debugging)
    return http_error(InternalServerError())
