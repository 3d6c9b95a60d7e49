"""Reads the query, the dataset and the accepted formats from a SPARQL 1.1 Protocol request."""

from functools import lru_cache
from urllib.parse import parse_qsl

from flask import request
from msgspec import Struct
from pyoxigraph import NamedNode
from werkzeug.datastructures import MIMEAccept, MultiDict
from werkzeug.exceptions import BadRequest, UnsupportedMediaType
from werkzeug.http import parse_accept_header

from operum.store.settings import Limits
from operum.store.sparql.errors import update_refused
from operum.store.sparql.messages import Dataset
from operum.store.sparql.pool import too_long

Parameters = MultiDict[str, str]

DATASET = ("default-graph-uri", "named-graph-uri")

_FORM = "application/x-www-form-urlencoded"
_DIRECT = "application/sparql-query"
_RDFLIB_DEFAULT = "urn:x-rdflib:default"
_MOST_PARAMETERS = 1000
_MOST_ACCEPT = 4096
_BYTES_BESIDE_QUERY = 2**16


class ResultFormat(Struct, frozen=True):
    name: str
    """This is the value of the `format` parameter."""
    label: str
    media_type: str
    w3c_name: str
    aliases: tuple[str, ...] = ()

    @property
    def iri(self) -> str:
        return f"http://www.w3.org/ns/formats/{self.w3c_name}"


# In each list, the first is the default.
SOLUTIONS = (
    ResultFormat(
        "json",
        "JSON",
        "application/sparql-results+json",
        "SPARQL_Results_JSON",
        ("application/json",),
    ),
    ResultFormat(
        "xml",
        "XML",
        "application/sparql-results+xml",
        "SPARQL_Results_XML",
        ("application/xml", "text/xml"),
    ),
    ResultFormat("csv", "CSV", "text/csv", "SPARQL_Results_CSV"),
    ResultFormat("tsv", "TSV", "text/tab-separated-values", "SPARQL_Results_TSV"),
)
GRAPHS = (
    ResultFormat(
        "ttl",
        "Turtle",
        "text/turtle",
        "Turtle",
        ("application/x-turtle", "application/turtle", "text/n3"),
    ),
    ResultFormat("nt", "N-Triples", "application/n-triples", "N-Triples", ("text/plain",)),
    ResultFormat(
        "rdf", "RDF/XML", "application/rdf+xml", "RDF_XML", ("application/xml", "text/xml")
    ),
    ResultFormat("jsonld", "JSON-LD", "application/ld+json", "JSON-LD", ("application/json",)),
)
_BY_NAME = {one.name: one for one in SOLUTIONS + GRAPHS}
# rdflib's SPARQLStore asks only for a format of rows, even for a query that gives a graph. It can
# read the matching graph format.
_COUNTERPARTS = {
    "application/sparql-results+json": "application/ld+json",
    "application/sparql-results+xml": "application/rdf+xml",
}


def parameters(limits: Limits) -> Parameters:
    """Returns the parameters of the URL and the body. A body that is a bare query is `query`."""
    given = _decoded(request.query_string)
    if request.method == "POST":
        given.update(_posted(limits))
    if "update" in given:
        raise update_refused()
    if len(given.getlist("query")) > 1:
        raise BadRequest("the request has more than one query; send one")
    return given


def _posted(limits: Limits) -> Parameters:
    if request.mimetype == "application/sparql-update":
        raise update_refused()
    if request.mimetype not in (_FORM, _DIRECT):
        raise UnsupportedMediaType(f"post a query with the Content-Type {_DIRECT} or {_FORM}")
    if request.mimetype_params.get("charset", "utf-8").lower() not in ("utf-8", "utf8", "us-ascii"):
        raise UnsupportedMediaType("post the query in UTF-8")
    # A form may encode each byte of the query as three bytes.
    if (request.content_length or 0) > 3 * limits.query_length_bytes + _BYTES_BESIDE_QUERY:
        raise too_long(limits)
    if request.mimetype == _FORM:
        return _decoded(request.get_data())
    try:
        return MultiDict({"query": request.get_data().decode("utf-8-sig")})
    except UnicodeDecodeError:
        raise BadRequest("the query is not UTF-8 text") from None


def _decoded(encoded: bytes) -> Parameters:
    """Decodes strictly. Werkzeug would replace bad bytes silently, and so change the query."""
    try:
        pairs = parse_qsl(
            encoded.decode(),
            keep_blank_values=True,
            errors="strict",
            max_num_fields=_MOST_PARAMETERS,
        )
    except UnicodeDecodeError:
        raise BadRequest("the parameters are not UTF-8 text") from None
    except ValueError:
        raise BadRequest(f"the request has more than {_MOST_PARAMETERS} parameters") from None
    return MultiDict(pairs)


def dataset(given: Parameters) -> Dataset | None:
    default, named = (_graphs(given, name) for name in DATASET)
    return Dataset(default, named) if default or named else None


def _graphs(given: Parameters, name: str) -> tuple[str, ...]:
    # Query forms send the field even when it is left empty, and rdflib's Dataset sends its own
    # name for the default graph.
    iris = [iri for iri in given.getlist(name) if iri not in ("", _RDFLIB_DEFAULT)]
    try:
        return tuple(dict.fromkeys(NamedNode(iri).value for iri in iris))
    except ValueError:
        raise BadRequest(f"each {name} must be an absolute IRI") from None


class AcceptedFormats(Struct, frozen=True):
    """Holds the media type for each kind of answer, or None if the client accepts none of ours."""

    page: bool
    solutions: str | None
    graph: str | None
    error: str | None


def wanted(given: Parameters) -> AcceptedFormats:
    """Chooses the formats by the parameter `format`, or else by `Accept`.

    An unsuitable `format` is not an error, because SPARQLWrapper sends several that are meant for
    other servers.
    """
    named = _BY_NAME.get(given.get("format", ""))
    return _wanted(request.environ.get("HTTP_ACCEPT", "")[:_MOST_ACCEPT], named)


# Negotiating costs more than a small query, and a client sends the same header each time.
@lru_cache(maxsize=64)
def _wanted(header: str, named: ResultFormat | None) -> AcceptedFormats:
    # Werkzeug would find no match for `text/csv; charset=utf-8`.
    ranges = [(kind.partition(";")[0].strip(), q) for kind, q in parse_accept_header(header)]
    accept = MIMEAccept(ranges or [("*/*", 1)])

    def best(formats: tuple[ResultFormat, ...]) -> str | None:
        if named and named in formats:
            return named.media_type
        offered = _offered(formats)
        return offered.get(accept.best_match(offered) or "")

    first = accept.best_match([*_offered(SOLUTIONS + GRAPHS), "text/html"])
    error = accept.best_match(["text/plain", "application/json", SOLUTIONS[0].media_type])
    solutions = best(SOLUTIONS)
    graph = best(GRAPHS) or _COUNTERPARTS.get(solutions or "")
    return AcceptedFormats(not named and first == "text/html", solutions, graph, error)


def _offered(formats: tuple[ResultFormat, ...]) -> dict[str, str]:
    """Maps each media type that a client may ask for to the one that is sent."""
    offered = {one.media_type: one.media_type for one in formats}
    return offered | {alias: one.media_type for one in formats for alias in one.aliases}
