"""Builds the rules and shapes that a library runs, from Operum's own and from its settings."""

from collections.abc import Collection, Mapping, Sequence
from functools import cache

from msgspec import Struct, field
from msgspec.structs import replace

from operum.shapes.books import BOOKS, LOCAL, check_turtle_files, turtle_of
from operum.shapes.engines import check_shapes
from operum.shapes.errors import ShapesError
from operum.shapes.guidance import guidance
from operum.shapes.reading import BASE, SEVERITIES, Rule, by_number, document

SWITCHED_OFF = "The settings switch it off."


class RuleSettings(Struct, frozen=True):
    off: Collection[str] = ()
    severity: Mapping[str, str] = field(default_factory=dict)
    extra_shapes: Sequence[str] = ()
    """These are the library's own Turtle documents."""


def rules(settings: RuleSettings | None = None) -> list[Rule]:
    """Returns every rule, book by book. A rule that is switched off is listed as not checked."""
    settings = settings or RuleSettings()
    listed = [rule for book in BOOKS for rule in _of_book(book)]
    for place, turtle in enumerate(settings.extra_shapes, 1):
        try:
            listed += _own_rules(turtle, {rule.id for rule in listed})
        except ShapesError as error:
            raise ShapesError(f"Shapes file {place} in [rules] shapes: {error}") from error
    _check_names(settings, [rule.id for rule in listed])
    return [_as_set(rule, settings) for rule in listed]


def _as_set(rule: Rule, settings: RuleSettings) -> Rule:
    rule = replace(rule, severity=settings.severity.get(rule.id, rule.severity))
    if rule.id in settings.off:
        return replace(rule, checked=False, why=rule.why or SWITCHED_OFF)
    return rule


@cache
def _of_book(book: str) -> list[Rule]:
    try:
        shapes = document(turtle_of(book))
    except ShapesError:
        check_turtle_files(book)
        raise
    return sorted([*shapes.rules(book), *guidance(book)], key=by_number)


def shapes_in_force(settings: RuleSettings | None = None) -> str:
    """Returns one Turtle document, with which any SHACL engine finds what Operum finds."""
    ours = "\n".join(map(turtle_of, BOOKS))
    if not settings or not (settings.off or settings.severity or settings.extra_shapes):
        return ours
    turtle = _rewritten([ours, *settings.extra_shapes], rules(settings), settings)
    if settings.extra_shapes:
        check_shapes(turtle)
    return turtle


def _own_rules(turtle: str, taken: set[str]) -> list[Rule]:
    own = document(turtle).rules(LOCAL)
    for rule in own:
        if rule.id in taken:
            raise ShapesError(f"There is already a rule {rule.id}. Give the shape another name.")
        taken.add(rule.id)
    return own


def _check_names(settings: RuleSettings, known: list[str]) -> None:
    for key, names in (("off", settings.off), ("severity", settings.severity)):
        for name in sorted(set(names).difference(known)):
            advice = (
                f"Write {name.upper()}."
                if name.upper() in known
                else "“operum rules” lists them all."
            )
            raise ShapesError(f"[rules] {key} names “{name}”, which is not a rule. {advice}")
    for name, severity in settings.severity.items():
        if severity not in SEVERITIES:
            raise ShapesError(
                f"[rules] severity gives {name} “{severity}”. Write violation, warning or info."
            )


def _rewritten(documents: list[str], listed: list[Rule], settings: RuleSettings) -> str:
    from rdflib import SH, Graph, Literal, URIRef

    graph = Graph()
    for turtle in documents:
        graph.parse(data=turtle, format="turtle", publicID=BASE)
    for rule in filter(lambda rule: rule.iri, listed):
        shape = URIRef(rule.iri)
        if not rule.checked:
            graph.set((shape, SH.deactivated, Literal(True)))
        # In SHACL a property shape does not inherit the severity of the shape that holds it.
        stated = (shape, SH.severity, None) in graph
        for one in list(graph.transitive_objects(shape, SH.property)):
            inherits = stated and (one, SH.severity, None) not in graph
            if one is not None and (inherits or rule.id in settings.severity):
                graph.set((one, SH.severity, URIRef(SEVERITIES[rule.severity])))
    return graph.serialize(format="turtle")
