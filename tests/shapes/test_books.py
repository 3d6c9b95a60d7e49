"""Tests the shapes and the descriptors of the rule books as documents."""

import csv
import re
from collections import Counter
from importlib.resources import files

import msgspec
import pyshacl
import pytest
from pyoxigraph import RdfFormat, parse
from rdflib import SH, Graph, URIRef
from rdflib.collection import Collection

from operum.ontology.codelists import code_list
from operum.ontology.context import vocabulary
from operum.ontology.terms import PREFIXES, expand
from operum.shapes import BOOKS, book_code, rules, shapes_in_force
from operum.shapes.books import check_turtle_files
from operum.web.language import translations

# The messages of these books are translated. Another book may have only English.
TRANSLATED_INTO = {
    "aacr2": {"it", "ro"},
    "rism": {"it"},
    "sbn-graphics": {"it"},
    "sbn-music": {"it"},
    "sbn-works": {"it"},
}


@pytest.fixture(scope="module")
def graph():
    return Graph().parse(data=shapes_in_force(), format="turtle")


def test_every_folder_with_shapes_is_listed_as_a_book():
    folders = filter(lambda one: one.is_dir(), files("operum.shapes").iterdir())
    found = {one.name for one in folders if any(f.name.endswith(".ttl") for f in one.iterdir())}
    assert found == set(BOOKS), "add the folder's name to BOOK_IDS in shapes/books.py"


def test_no_two_rules_share_an_id():
    counts = Counter(rule.id for rule in rules())
    assert [name for name, count in counts.items() if count > 1] == []


def test_no_two_books_define_the_same_term():
    quads = parse(vocabulary(), RdfFormat.TURTLE)
    labels = (one for one in quads if one.predicate.value == expand("rdfs:label"))
    counts = Counter((one.subject.value, one.object.language) for one in labels)
    assert [term for term, count in counts.items() if count > 1] == []


@pytest.mark.parametrize("book", BOOKS)
def test_each_file_of_a_book_is_turtle_by_itself(book):
    check_turtle_files(book)


@pytest.mark.parametrize("book", [book for book in BOOKS if book != "core"])
def test_every_rule_is_stated_and_has_its_messages_and_field(book):
    checked = [rule for rule in rules() if rule.book == book and rule.checked]
    languages = {"en", *TRANSLATED_INTO.get(book, ())}.union(*(rule.messages for rule in checked))
    for rule in checked:
        assert set(rule.messages) == languages, f"{rule.id} lacks an sh:message in some language"
        assert rule.field, f"{rule.id} lacks op:field"
        assert rule.text != rule.message, f"{rule.id} lacks an rdfs:comment of its own"


def test_patterns_keep_to_what_every_engine_reads_alike(graph):
    patterns = [str(pattern) for pattern in graph.objects(None, SH.pattern)]
    assert patterns
    assert [pattern for pattern in patterns if re.search(r"\(\?|\\[bBpP]", pattern)] == []


def test_a_nested_shape_has_the_severity_of_its_rule(graph):
    for rule in rules():
        for shape in graph.objects(URIRef(rule.iri), SH.property):
            stated = graph.value(shape, SH.severity, default=SH.Violation)
            assert stated == SH[rule.severity.title()], rule.id


def test_every_term_of_ours_in_a_shape_is_defined(graph):
    defined = Graph().parse(data=vocabulary())
    used = {term for triple in graph for term in triple if term.startswith(PREFIXES["op"])}
    assert used - set(defined.subjects()) == set()


@pytest.mark.parametrize("book", BOOKS.values(), ids=BOOKS)
def test_what_a_books_descriptor_names_exists(book):
    defined = set(Graph().parse(data=vocabulary()).subjects())
    for name in filter(None, msgspec.structs.astuple(book.classes)):
        assert URIRef(expand(name)) in defined
    for name in filter(None, (book.governs, book.facts)):
        assert callable(book_code(name))
    if book.corrections:
        its_rules = {rule.id for rule in rules() if rule.book == book.id}
        assert set(book_code(book.corrections)) <= its_rules
    if book.short_title:
        assert all(("", book.short_title) in translations(tag) for tag in ("it", "ro"))


@pytest.mark.parametrize(
    ("rule", "scheme"), [("SBNG-155", "colour"), ("SBNG-159", "graphic-function")]
)
def test_a_shapes_codes_are_those_of_the_code_list(graph, rule, scheme):
    listed = graph.value(URIRef(f"https://w3id.org/operum/rule/{rule}"), SH["in"])
    unknown_or_other = {"u", "x", "z", "uu", "xx", "zz"}
    codes = {code for concept in code_list(scheme) for code in concept.values("unimarc")}
    assert set(map(str, Collection(graph, listed))) - unknown_or_other == codes


def test_the_shapes_are_well_formed_shacl(graph, shared):
    shacl = pytest.importorskip("shacl", reason="the native engine has no wheel for this platform")
    standard = (shared / "vocab/shacl/shacl-shacl.ttl").read_text(encoding="utf-8")
    report = shacl.Shapes.from_turtle(standard, str(SH)).validate_text(
        graph.serialize(format="nt"), "ntriples"
    )
    assert [(one.focus_node, one.messages) for one in report.results] == []


def test_pyshacl_can_check_the_shapes_with_compound_paths_too(graph, shared):
    """It is slow on all of them, but only these can take it beyond its greatest depth."""
    compound = Graph()
    for shape in {one for one in graph.subjects() if isinstance(one, URIRef)}:
        whole = graph.cbd(shape)
        if not all(isinstance(path, URIRef) for path in whole.objects(None, SH.path)):
            compound += whole
    for held in list(compound.objects(None, SH.property)):
        compound += graph.cbd(held)
    assert compound
    standard = Graph().parse(shared / "vocab/shacl/shacl-shacl.ttl")
    conforms, _, report = pyshacl.validate(compound, shacl_graph=standard)
    assert conforms, report


@pytest.mark.parametrize("book", [book for book in BOOKS if book != "core"])
def test_every_rule_of_the_books_inventory_is_listed_and_most_are_checked(shared, book):
    file = shared / f"rules/{book}.tsv"
    if not file.exists():
        pytest.skip(f"../shared has no inventory of the rules of {book}")
    with file.open(encoding="utf-8") as table:
        inventory = list(csv.DictReader(table, delimiter="\t", quoting=csv.QUOTE_NONE))
    ours = [rule for rule in rules() if rule.book == book]
    assert sorted(rule.id for rule in ours) == sorted(row["id"] for row in inventory)
    checkable = {row["id"] for row in inventory if row["kind"] in ("shape", "graph")}
    assert len(checkable & {rule.id for rule in ours if rule.checked}) >= 0.9 * len(checkable)
    assert all(rule.checked or rule.why for rule in ours)
    assert not {rule.text for rule in ours} & {row["rule"] for row in inventory}
