"""Passes a query to an outside triple store, and writes the result only if it is complete."""

import time
from collections.abc import Iterator
from contextlib import closing, contextmanager
from http.client import HTTPConnection, HTTPException, HTTPResponse, HTTPSConnection
from tempfile import SpooledTemporaryFile
from typing import IO, BinaryIO
from urllib.parse import urlencode, urlsplit

from pyoxigraph import (
    QueryBoolean,
    QueryResultsFormat,
    QuerySolutions,
    RdfFormat,
    parse,
    parse_query_results,
)

from operum.store.sparql.errors import Cause, QueryError, too_large
from operum.store.sparql.evaluation import write_boolean, write_graph, write_solutions
from operum.store.sparql.messages import OutsideStore, SparqlQuery
from operum.store.sparql.rewriting import RewrittenQuery, rewritten

# XML is left out because pyoxigraph reads a document that breaks off as if it were complete.
_SOLUTIONS = {"application/sparql-results+json": QueryResultsFormat.JSON}
# JSON-LD is left out because it may name a context elsewhere.
_GRAPHS = {"application/n-triples": RdfFormat.N_TRIPLES, "text/turtle": RdfFormat.TURTLE}
# Each probe gives as many rows or triples as its LIMIT allows, whatever the catalogue holds.
_PROBES = {
    "SELECT": "SELECT (1 AS ?n) { ?s ?p ?o . ?a ?b ?c } LIMIT ",
    "CONSTRUCT": "CONSTRUCT { [] <urn:n> 1 } { ?s ?p ?o . ?a ?b ?c } LIMIT ",
}
_PROBE_HOLDS_SECONDS = 60
# The store's JSON is longer than the same result as CSV.
_REPLY_TO_RESULT = 10
_BLOCK_BYTES = 2**16
_BYTES_IN_MEMORY = 2**20
_MOST_QUOTED = 300

_probe_results: dict[tuple[str, str], tuple[int, float]] = {}
"""For each endpoint and form of query, this has how many rows a probe got, and when."""


def relay(query: SparqlQuery, output: BinaryIO) -> str:
    """Writes the result, and returns its media type. The caller enforces the time limit."""
    store = query.outside
    assert store
    try:
        return _relay(store, query, output)
    except SyntaxError as error:
        raise _failure(f"gave a result that cannot be read: {error}") from None
    except (OSError, ValueError) as error:
        # Such as a property that RDF/XML cannot write.
        raise QueryError(Cause.INVALID, f"the query cannot be answered: {error}") from None


def _relay(store: OutsideStore, query: SparqlQuery, output: BinaryIO) -> str:
    asked = rewritten(query, store.graph)
    with _reply(store, asked) as (body, media_type):
        if asked.form == "ASK":
            return write_boolean(_boolean(body, media_type), query, output)
        _refuse_if_truncated(store, asked.form, _count(body, media_type))
        body.seek(0)
        if asked.form == "SELECT":
            return write_solutions(_solutions(body, media_type), query, output)
        return write_graph(parse(body, _GRAPHS[media_type]), query, output)


def _solutions(body: IO[bytes], media_type: str) -> QuerySolutions:
    result = parse_query_results(body, _SOLUTIONS[media_type])
    if isinstance(result, QueryBoolean):
        raise _failure("answered with a truth value, and not with rows")
    return result


def _boolean(body: IO[bytes], media_type: str) -> bool:
    result = parse_query_results(body, _SOLUTIONS[media_type])
    if isinstance(result, QueryBoolean):
        return bool(result)
    # Virtuoso 7.2.5 answers with one row, or none.
    if [variable.value for variable in result.variables] != ["__ASK_RETVAL"]:
        raise _failure("answered with rows, and not with a truth value")
    return any(row[0].value != "0" for row in result)


def _count(body: IO[bytes], media_type: str) -> int:
    if media_type in _GRAPHS:
        return sum(1 for _ in parse(body, _GRAPHS[media_type]))
    return sum(1 for _ in _solutions(body, media_type))


def _refuse_if_truncated(store: OutsideStore, form: str, count: int) -> None:
    """Asks whether the store can give more than `count` rows, and raises QueryError if not.

    Many stores stop at some number of rows and do not say so.
    """
    seen, when = _probe_results.get((store.endpoint, form), (0, 0.0))
    if not count or (count < seen and time.monotonic() - when < _PROBE_HOLDS_SECONDS):
        return
    wanted = count + count // 4 + 100
    with _reply(store, RewrittenQuery(form, f"{_PROBES[form]}{wanted}")) as reply:
        given = _count(*reply)
    _probe_results[store.endpoint, form] = given, time.monotonic()
    if 0 < given <= count:
        raise QueryError(
            Cause.CUT,
            f"the result is too large: the triple store stops at {given:,} "
            f"{'rows' if form == 'SELECT' else 'triples'}; "
            "ask for fewer with LIMIT, or use the dump",
        )


@contextmanager
def _reply(store: OutsideStore, asked: RewrittenQuery) -> Iterator[tuple[IO[bytes], str]]:
    """Sends the query, and gives the whole body of the reply with its media type.

    `http.client` follows no redirect and uses no proxy.
    """
    address = urlsplit(store.endpoint)
    connect = HTTPSConnection if address.scheme == "https" else HTTPConnection
    formats = list(_GRAPHS if asked.form == "CONSTRUCT" else _SOLUTIONS)
    form = {"query": asked.text} | ({"default-graph-uri": store.graph} if store.graph else {})
    headers = {
        "Accept": ", ".join(formats),
        "Content-Type": "application/x-www-form-urlencoded",
        "User-Agent": "Operum",
    }
    target = (address.path or "/") + (f"?{address.query}" if address.query else "")
    with SpooledTemporaryFile(_BYTES_IN_MEMORY) as body:
        try:
            with closing(connect(address.netloc)) as connection:
                connection.request("POST", target, urlencode(form).encode(), headers)
                response = connection.getresponse()
                _refuse_failed(response, formats)
                _receive(response, body, store.result_mb)
        except HTTPException:
            raise _failure("broke off its reply") from None
        except OSError as error:
            raise _failure(f"cannot be reached: {error.strerror or error}") from None
        body.seek(0)
        yield body, response.headers.get_content_type()


def _refuse_failed(response: HTTPResponse, formats: list[str]) -> None:
    media_type = response.headers.get_content_type()
    # This is how Virtuoso says that it ran out of time, and is sending what it has found so far.
    if response.status == 206 or response.headers.get("X-SQL-State", "00000") != "00000":
        raise _failure("gave up with a part of the result; narrow the query")
    if response.status in (400, 500) and media_type == "text/plain":
        message = response.readline(_MOST_QUOTED).decode(errors="replace").strip().rstrip(".")
        cause = Cause.INVALID if response.status == 400 else Cause.OUTSIDE
        raise QueryError(cause, f"the triple store cannot answer the query: {message}")
    if response.status != 200:
        raise _failure(f"answered with status {response.status}")
    if media_type not in formats:
        raise _failure(f"answered in {media_type}, which was not asked for")
    # A graph that breaks off after any triple still parses.
    if media_type in _GRAPHS and response.length is None and not response.chunked:
        raise _failure("did not mark the end of its reply")


def _receive(response: HTTPResponse, body: IO[bytes], result_mb: int) -> None:
    while block := response.read(_BLOCK_BYTES):
        body.write(block)
        if body.tell() > _REPLY_TO_RESULT * result_mb * 2**20:
            raise too_large(result_mb)
    if response.length:
        raise _failure("broke off its reply")


def _failure(what: str) -> QueryError:
    """The message leaves out the store's address, because the public reads it."""
    return QueryError(Cause.OUTSIDE, f"the triple store {what}")
