"""Tests each rule, from MARC to finding, on the examples that its page shows."""

import io
from collections import defaultdict
from functools import cache

import pytest
from pyoxigraph import NamedNode, RdfFormat, parse

from operum.loader.check import check
from operum.loader.convert import convert
from operum.loader.corrections import corrections
from operum.ontology.context import vocabulary
from operum.ontology.terms import PREFIXES
from operum.shapes import BOOKS, examples, rules, shapes_in_force, validate
from operum.store.settings import Settings

OF_RULES = [book for book in BOOKS if book != "core"]
CASES = [
    pytest.param(book, rule, id=f"{book}-{rule}") for book in OF_RULES for rule in examples(book)
]


@pytest.fixture(scope="module")
def saved(tmp_path_factory):
    folder = tmp_path_factory.mktemp("examples")

    @cache
    def save(book, rule, side):
        file = folder / f"{rule}-{side}"
        file.write_text(getattr(examples(book)[rule], side), encoding="utf-8")
        return [str(file)]

    return save


@pytest.mark.parametrize(("book", "rule"), CASES)
def test_the_right_record_passes_and_the_wrong_one_breaks_just_its_rule(saved, book, rule):
    assert check(saved(book, rule, "right"), workers=1).findings == []
    findings = check(saved(book, rule, "wrong"), workers=1).findings
    # A rule that compares records finds fault with each of them.
    assert findings
    assert [one.rule for one in findings] == [rule] * len({one.position for one in findings})
    assert findings[-1].field
    assert examples(book)[rule].fix in {one.fix for one in findings}
    assert bool(examples(book)[rule].fix) == (rule in corrections())


@pytest.fixture(scope="module")
def converted(saved):
    @cache
    def triples(book):
        """Each example has a base URL of its own, so one graph keeps them apart."""
        graph = io.BytesIO()
        for rule in examples(book):
            for side in ("right", "wrong"):
                settings = Settings(base_url=f"http://example.org/{rule}/{side}/")
                convert(saved(book, rule, side), graph, settings=settings, workers=1)
        return graph.getvalue()

    return triples


@pytest.mark.parametrize("book", OF_RULES)
def test_every_class_and_fact_in_a_books_examples_is_defined(converted, book):
    defined = {quad.subject.value for quad in parse(vocabulary(), RdfFormat.TURTLE)}
    quads = parse(converted(book), RdfFormat.N_TRIPLES)
    terms = (term for quad in quads for term in (quad.predicate, quad.object))
    used = {term.value for term in terms if isinstance(term, NamedNode)}
    ours = {iri for iri in used if iri.startswith(PREFIXES["op"])}
    assert ours
    assert ours - defined == set(), f"define them in ontology/books/{book}.ttl"


@pytest.mark.parametrize("book", OF_RULES)
def test_pyshacl_agrees_with_the_default_engine_on_a_books_examples(converted, book):
    found = defaultdict(set)
    for result in validate(converted(book), shapes_in_force(), "pyshacl"):
        found[tuple(result.focus.split("/")[3:5])].add(result.rule)
    assert found == {(rule, "wrong"): {rule} for rule in examples(book)}


@pytest.mark.parametrize("book", OF_RULES)
def test_every_checked_rule_has_its_examples(book):
    assert set(examples(book)) == {one.id for one in rules() if one.book == book and one.checked}


def test_at_least_thirty_rules_propose_the_corrected_field():
    assert len(corrections()) >= 30
    assert set(corrections()) <= {rule.id for rule in rules() if rule.checked}
