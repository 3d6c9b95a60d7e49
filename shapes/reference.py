"""Runs the shapes with pySHACL, which is the reference and serves where `shacl` has no wheel."""

import logging
import re
from collections.abc import Iterator
from functools import lru_cache

import pyoxigraph
import pyshacl
from pyshacl.errors import ReportableRuntimeError
from rdflib import SH, XSD, BNode, Graph, Literal, URIRef
from rdflib.term import Node

from operum.shapes.reading import BASE
from operum.shapes.reports import EngineResult, unusable

# An ill-formed date is for the shapes to report; rdflib would print a traceback for it.
logging.getLogger("rdflib.term").setLevel(logging.ERROR)


def report(ntriples: bytes, shapes: str) -> Iterator[EngineResult]:
    graph = _parsed(shapes)
    try:
        _, results, _ = pyshacl.validate(_data(ntriples), shacl_graph=graph, inplace=True)
    except (ReportableRuntimeError, re.error) as error:
        raise unusable(error) from error
    if isinstance(results, Exception):
        raise unusable(results)
    for result in results.objects(None, SH.result):
        value = results.value(result, SH.value)
        yield EngineResult(
            _named(graph, results.value(result, SH.sourceShape)),
            str(results.value(result, SH.focusNode)),
            "" if value is None else str(value),
            str(results.value(result, SH.resultSeverity)),
            [str(message) for message in results.objects(result, SH.resultMessage)],
        )


@lru_cache(maxsize=4)
def _parsed(shapes: str) -> Graph:
    return Graph().parse(data=shapes, format="turtle", publicID=BASE)


def _data(ntriples: bytes) -> Graph:
    """rdflib's own parser would rewrite typed literals, and so the values in findings."""
    graph = Graph()
    for quad in pyoxigraph.parse(ntriples, pyoxigraph.RdfFormat.N_TRIPLES):
        graph.add((_node(quad.subject), _node(quad.predicate), _node(quad.object)))
    return graph


def _node(term: object) -> Node:
    if isinstance(term, pyoxigraph.NamedNode):
        return URIRef(term.value)
    if not isinstance(term, pyoxigraph.Literal):
        return BNode(str(term).removeprefix("_:"))
    if term.language or term.datatype.value == str(XSD.string):
        return Literal(term.value, lang=term.language)
    return Literal(term.value, datatype=term.datatype.value, normalize=False)


def _named(graph: Graph, shape: Node | None) -> str:
    while isinstance(shape, BNode):
        shape = min(graph.subjects(SH.property, shape), key=str, default=None)
    return str(shape)
