"""Tests how a rule's shape is written out for its page."""

from pyoxigraph import NamedNode, RdfFormat, parse
from rdflib import Graph
from rdflib.compare import isomorphic

from operum.shapes import rules, shapes_in_force
from operum.shapes.showing import ShownShapes

HEAD = "@prefix sh: <http://www.w3.org/ns/shacl#> . @prefix : <https://example.org/> .\n"
RULE = r"""
:A sh:targetClass :Book ; sh:or ( :helper [ sh:path :p ; sh:pattern "^\\[\"" ] ) ; sh:node _:twice .
:helper sh:node _:twice, :A ; sh:in ( 1 true "x"@ro 1.5 ) ; sh:and () .
_:twice sh:minCount 1 .
"""


def test_a_shape_comes_whole_with_those_it_uses_and_no_other():
    shown = ShownShapes(f"{HEAD}{RULE}:B sh:targetClass :Map .").turtle("https://example.org/A")
    assert isomorphic(Graph().parse(data=shown), Graph().parse(data=HEAD + RULE))
    assert ":A sh:targetClass :Book ;\n    sh:or ( :helper [ sh:path :p ;" in shown


def test_every_rule_is_shown_as_turtle_that_lacks_no_shape():
    shapes = ShownShapes(shapes_in_force())
    for rule in filter(lambda rule: rule.iri, rules()):
        triples = list(parse(shapes.turtle(rule.iri), RdfFormat.TURTLE))
        named = {one.object for one in triples if isinstance(one.object, NamedNode)}
        used = {one for one in named if "/operum/rule/" in one.value} | {NamedNode(rule.iri)}
        assert used <= {one.subject for one in triples}, rule.id
