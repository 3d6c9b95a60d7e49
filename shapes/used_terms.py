"""Finds the terms that some shapes use, so that an engine need not read the other triples."""

from functools import lru_cache

from pyoxigraph import NamedNode, RdfFormat, parse

from operum.ontology.terms import RDF, RDFS
from operum.shapes.reading import BASE, SH

# With one of these, a shape may depend on a property that it does not name.
_MAY_USE_ANY_TERM = {f"{SH}{name}" for name in ("closed", "sparql", "select", "ask", "rule", "js")}


@lru_cache(maxsize=4)
def terms_seen(shapes: str) -> frozenset[str] | None:
    """A triple matters only if its predicate or its object is among these terms.

    The result is None if every triple may matter.
    rdf:type is among them only if it is in a path, since a class that matters is named itself.
    """
    seen = {RDFS.subClassOf}
    for quad in parse(shapes, RdfFormat.TURTLE, base_iri=BASE):
        if quad.predicate.value in _MAY_USE_ANY_TERM:
            return None
        if isinstance(quad.object, NamedNode):
            seen.add(str(quad.object))
        # A shape that is also a class targets its own instances.
        if str(quad.predicate) == RDF.type and isinstance(quad.subject, NamedNode):
            seen.add(str(quad.subject))
    return frozenset(seen)
