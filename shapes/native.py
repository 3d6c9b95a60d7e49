"""Runs the shapes with the `shacl` engine, which is written in Rust and is the default."""

from collections.abc import Iterator
from functools import lru_cache

import shacl
from pyoxigraph import Literal, RdfFormat, parse

from operum.shapes.reading import BASE
from operum.shapes.reports import EngineResult, unusable


def report(ntriples: bytes, shapes: str) -> Iterator[EngineResult]:
    for result in _compiled(shapes).validate_text(ntriples.decode(), "ntriples").results:
        yield EngineResult(
            (result.root_shape or "").strip("<>"),
            _plain(result.focus_node),
            result.value_plain or "",
            result.severity_iri.strip("<>"),
            result.messages,
        )


@lru_cache(maxsize=4)
def _compiled(shapes: str) -> shacl.Shapes:
    try:
        return shacl.Shapes.from_turtle(shapes, BASE)
    except ValueError as error:
        raise unusable(error) from error


def _plain(term: str) -> str:
    if term.startswith("<"):
        return term[1:-1]
    # The focus is a literal where a shape targets the objects of a property.
    focus = next(parse(f"<a:> <a:> {term} .", RdfFormat.N_TRIPLES)).object
    return focus.value if isinstance(focus, Literal) else term
