"""Validates a graph with either of two SHACL engines, and gives the same results from both."""

from collections.abc import Iterator
from functools import lru_cache
from importlib.util import find_spec

from msgspec import Struct

from operum.shapes.errors import ShapesError
from operum.shapes.reading import Rule, document, severity_name
from operum.shapes.reports import EngineResult

ENGINES = ("native", "pyshacl")


class Result(Struct, frozen=True, order=True, gc=False):
    rule: str
    focus: str
    """This is the IRI of the node at fault."""
    value: str
    """This is the wrong text or IRI. It is empty if a value is missing, or the node is wrong."""
    severity: str
    message: str


def default_engine() -> str:
    """The native engine has no wheel for some platforms."""
    return "native" if find_spec("shacl") else "pyshacl"


def validate(ntriples: bytes, shapes: str, engine: str | None = None) -> list[Result]:
    """Returns the results in order, with one for each rule, focus and value."""
    rules, languages = _rules_by_iri(shapes), document(shapes).languages
    found = set()
    for reported in _run(ntriples, shapes, engine or default_engine()):
        # An engine words a message of its own where the shape has none.
        messages = [text for text in reported.messages if text in languages]
        message = min(messages, key=lambda text: (languages[text] != "en", text), default="")
        value = "" if reported.value == reported.focus else reported.value
        rule = rules.get(reported.shape) or rules[document(shapes).holder_of(reported.shape)]
        severity = severity_name(reported.severity)
        found.add(Result(rule.id, reported.focus, value, severity, message or rule.message))
    gravest: dict[tuple[str, str, str], Result] = {}
    for result in sorted(found, key=lambda one: (one.severity == "info", one)):
        gravest.setdefault((result.rule, result.focus, result.value), result)
    return sorted(gravest.values())


def check_shapes(shapes: str) -> None:
    """Raises now, and not in the middle of a load, if the engine cannot compile the shapes."""
    validate(b"", shapes)


def _run(ntriples: bytes, shapes: str, engine: str) -> Iterator[EngineResult]:
    if engine == "pyshacl":
        from operum.shapes import reference

        return reference.report(ntriples, shapes)
    if engine != "native":
        raise ShapesError(f"There is no engine “{engine}”. Choose native or pyshacl.")
    if default_engine() != "native":
        raise ShapesError("The native engine is not installed here. Choose pyshacl.")
    from operum.shapes import native

    return native.report(ntriples, shapes)


@lru_cache(maxsize=4)
def _rules_by_iri(shapes: str) -> dict[str, Rule]:
    return {rule.iri: rule for rule in document(shapes).rules("")}
