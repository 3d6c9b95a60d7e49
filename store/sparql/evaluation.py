"""Runs one query in this process. The only guard here is the refusal of SERVICE."""

from collections.abc import Iterable
from typing import BinaryIO

from pyoxigraph import (
    BlankNode,
    DefaultGraph,
    NamedNode,
    Quad,
    QueryBoolean,
    QueryResultsFormat,
    QuerySolutions,
    QueryTriples,
    RdfFormat,
    Store,
    Triple,
    parse_query_results,
    serialize,
)

from operum.ontology.terms import PREFIXES
from operum.store.sparql.errors import Cause, QueryError
from operum.store.sparql.messages import SparqlQuery
from operum.store.sparql.syntax import refuse_service, syntax_error

Result = QuerySolutions | QueryBoolean | QueryTriples

_STORE_FAULTS = ("IO error", "Corruption")


def evaluate(graph: Store, query: SparqlQuery, output: BinaryIO) -> str:
    """Writes the result, and returns its media type."""
    refuse_service(query.text, query.base)
    try:
        result = _run(graph, query)
        if isinstance(result, QueryTriples):
            return write_graph(result, query, output)
        return write_solutions(result, query, output)
    except SyntaxError:
        raise syntax_error(query.text, query.base) from None
    except (OSError, RuntimeError, ValueError) as error:
        # The exception's class does not tell whose fault it is. For example, a term that the chosen
        # syntax cannot write also gives an OSError.
        if str(error).startswith(_STORE_FAULTS):
            raise QueryError(Cause.UNAVAILABLE, f"the graph could not be read: {error}") from None
        raise QueryError(Cause.INVALID, f"the query cannot be answered: {error}") from None


def _run(graph: Store, query: SparqlQuery) -> Result:
    default: list[NamedNode | BlankNode | DefaultGraph] | None = None
    named: list[NamedNode | BlankNode] | None = None
    if query.dataset:
        default = [NamedNode(iri) for iri in query.dataset.default]
        named = [NamedNode(iri) for iri in query.dataset.named]
    return graph.query(
        query.text,
        base_iri=query.base,
        prefixes=PREFIXES,
        default_graph=default,
        named_graphs=named,
    )


def write_graph(
    triples: Iterable[Triple] | Iterable[Quad], query: SparqlQuery, output: BinaryIO
) -> str:
    if not query.graph_as:
        raise QueryError(Cause.FORMAT, "the result is a graph, and no RDF syntax is accepted")
    serialize(triples, output, RdfFormat.from_media_type(query.graph_as), prefixes=PREFIXES)
    return query.graph_as


def write_solutions(
    result: QuerySolutions | QueryBoolean, query: SparqlQuery, output: BinaryIO
) -> str:
    if not query.solutions_as:
        raise QueryError(Cause.FORMAT, "no format for the results of SELECT and ASK is accepted")
    result.serialize(output, QueryResultsFormat.from_media_type(query.solutions_as))
    return query.solutions_as


def write_boolean(value: bool, query: SparqlQuery, output: BinaryIO) -> str:
    result = parse_query_results(str(value).lower(), QueryResultsFormat.TSV)
    return write_solutions(result, query, output)
