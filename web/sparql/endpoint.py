"""Serves `/sparql`: the queries of the SPARQL 1.1 Protocol, and a query page for browsers."""

import os
from contextlib import ExitStack
from tempfile import SpooledTemporaryFile
from typing import IO

from flask import Blueprint, Response, current_app, jsonify, render_template, request
from flask.blueprints import BlueprintSetupState
from werkzeug.exceptions import BadRequest, HTTPException
from werkzeug.wsgi import wrap_file

from operum.ontology.terms import PREFIXES
from operum.store.settings import Limits
from operum.store.sparql import Cause, QueryError
from operum.store.sparql.messages import OutsideStore, SparqlQuery
from operum.store.sparql.pool import Pool
from operum.web import site
from operum.web.http.negotiation import answer
from operum.web.sparql import protocol, result_table, service_description
from operum.web.sparql.examples import EXAMPLES

POOL = "operum.sparql"

_STATUS = {
    Cause.INVALID: 400,
    Cause.UPDATE: 400,
    Cause.SERVICE: 400,
    Cause.FORMAT: 406,
    Cause.LENGTH: 413,
    Cause.RESULT: 422,
    Cause.MEMORY: 422,
    Cause.CUT: 422,
    Cause.OUTSIDE: 502,
    Cause.TIME: 503,
    Cause.BUSY: 503,
    Cause.UNAVAILABLE: 503,
}
_RESULT_BYTES_IN_MEMORY = 2**19
_SUFFIXES = {one.media_type: one.name for one in protocol.SOLUTIONS + protocol.GRAPHS}

blueprint = Blueprint("sparql", __name__)


@blueprint.record_once
def _add_pool(state: BlueprintSetupState) -> None:
    extensions = state.app.extensions
    extensions[POOL] = Pool(lambda: extensions[site.EXTENSION].published().snapshot.folder)


@blueprint.after_request
def _open_to_all_origins(response: Response) -> Response:
    response.headers["Vary"] = "Accept"
    response.headers["Access-Control-Allow-Origin"] = "*"
    response.headers["Access-Control-Expose-Headers"] = "Retry-After"
    if request.method == "OPTIONS":
        response.headers["Access-Control-Allow-Methods"] = "GET, POST"
        response.headers["Access-Control-Allow-Headers"] = "Accept, Content-Type, *"
        response.headers["Access-Control-Max-Age"] = "86400"
    return response


@blueprint.route("/sparql", methods=["GET", "POST"], strict_slashes=False)
def endpoint() -> Response:
    given = protocol.Parameters()
    try:
        given = protocol.parameters(site.settings().limits)
        return _respond(given)
    except QueryError as error:
        return _refusal(given, _STATUS[error.cause], str(error), error.cause)
    except HTTPException as error:
        return _refusal(given, error.code or 400, error.description or "", Cause.INVALID)


def _respond(given: protocol.Parameters) -> Response:
    wanted = protocol.wanted(given)
    if "query" not in given and request.method != "POST":
        if wanted.page:
            return _page(given)
        if wanted.graph:
            return answer(service_description.description(wanted.graph), wanted.graph)
    if not given.get("query", "").strip():
        raise BadRequest("there is no query; send one as the parameter `query`")
    if wanted.page:
        result, media_type = _run(given, result_table.SOLUTIONS_AS, result_table.GRAPH_AS)
        with result:
            return _page(given, result=result_table.first_rows(result, media_type))
    return _download(*_run(given, wanted.solutions, wanted.graph))


def _run(
    given: protocol.Parameters, solutions_as: str | None, graph_as: str | None
) -> tuple[IO[bytes], str]:
    """Runs the query, and returns the whole result with its media type.

    The result is not streamed, because the status is not known until the query has ended.
    """
    snapshot, settings = site.snapshot(), site.settings()
    limits, store = settings.limits, settings.sparql
    outside = (
        OutsideStore(store.endpoint, store.graph, limits.query_result_mb)
        if store.endpoint
        else None
    )
    base = snapshot.manifest.base_url
    query = SparqlQuery(
        given["query"], base, solutions_as, graph_as, protocol.dataset(given), outside
    )
    pool: Pool = current_app.extensions[POOL]
    with ExitStack() as on_failure:
        result = on_failure.enter_context(SpooledTemporaryFile(_RESULT_BYTES_IN_MEMORY))
        media_type = pool.answer(snapshot, limits, query, result)
        on_failure.pop_all()
    result.seek(0)
    return result, media_type


def _download(result: IO[bytes], media_type: str) -> Response:
    size = result.seek(0, os.SEEK_END)
    result.seek(0)
    if size <= _RESULT_BYTES_IN_MEMORY:
        with result:
            response = Response(result.read(), mimetype=media_type)
    else:
        # The server sends a file without holding a thread, however slowly the client reads.
        body = wrap_file(request.environ, result)
        response = Response(body, mimetype=media_type, direct_passthrough=True)
        response.content_length = size
    response.headers["Content-Disposition"] = f"inline; filename=result.{_SUFFIXES[media_type]}"
    return response


def _refusal(given: protocol.Parameters, status: int, reason: str, cause: Cause) -> Response:
    text = given.get("query", "")
    message = f"{reason[:1].upper()}{reason[1:]}."
    if cause == Cause.FORMAT:
        message += (
            f" SELECT and ASK come as {', '.join(one.media_type for one in protocol.SOLUTIONS)};"
            f" graphs as {', '.join(one.media_type for one in protocol.GRAPHS)}."
        )
    wanted = protocol.wanted(given)
    if wanted.page:
        response = _page(given, error=message)
    elif wanted.error in (None, "text/plain"):
        echo = f"\n{text}\n" if cause == Cause.TIME else ""
        response = Response(f"{message}\n{echo}", mimetype="text/plain")
    else:
        body = {"error": message}
        if cause in Limits.__struct_fields__:
            body["limit"] = cause
        if cause == Cause.TIME:
            body["query"] = text
        response = jsonify(body)
    response.status_code = status
    if cause == Cause.BUSY:
        response.headers["Retry-After"] = "1"
    return response


def _page(
    given: protocol.Parameters,
    result: result_table.ResultTable | bool | None = None,
    error: str = "",
) -> Response:
    is_graph = isinstance(result, result_table.ResultTable) and result.is_graph
    page = render_template(
        "sparql.html",
        text=given.get("query", EXAMPLES[0].text),
        graphs=[(name, iri) for name, iri in given.items(multi=True) if name in protocol.DATASET],
        result=result,
        error=error,
        formats=protocol.GRAPHS if is_graph else protocol.SOLUTIONS,
        examples=EXAMPLES,
        prefixes=PREFIXES,
    )
    return Response(page, mimetype="text/html")
