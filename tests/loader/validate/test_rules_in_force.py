import pyshacl
import pytest
import rdflib

from operum.loader.errors import LoadError
from operum.shapes import ShapesError
from operum.store.errors import CatalogueError

UNTITLED = "=001  1\n=500  \\\\$aA note."
OWN_SHAPE = """
@prefix bf: <http://id.loc.gov/ontologies/bibframe/> .
@prefix sh: <http://www.w3.org/ns/shacl#> .
<https://example.org/rules/HOME-01> a sh:PropertyShape ; sh:targetClass bf:Instance ;
    sh:message "Add the extent."@en ; sh:path bf:extent ; sh:minCount 1 .
"""


def set_rules(library, text):
    library.catalogue.folder.mkdir(exist_ok=True)
    library.catalogue.settings_file.write_text(f"[rules]\n{text}\n")


def test_the_sample_violates_just_the_rules_that_it_says_it_does(sample):
    announced = sample.select(
        "?m bf:note/rdfs:label ?note ; bf:adminMetadata/op:controlNumber ?number "
        "FILTER REGEX(?note, '[A-Z]{4}-[0-9]+') "
        "BIND (CONCAT(?number, REPLACE(?note, '^.*?([A-Z]{4}-[0-9]+).*$', ' $1')) AS ?x)"
    )
    violated = [
        f"{one.record} {one.rule}" for one in sample.findings() if one.severity == "violation"
    ]
    assert sorted(violated) == announced
    assert {rule.split()[1][:4] for rule in announced} == {"AACR", "RISM", "SBNG", "SBNM", "SBNW"}


def test_pyshacl_alone_finds_the_same_on_the_whole_dump(sample):
    shapes = rdflib.Graph().parse(sample.catalogue.snapshot().folder / "shapes.ttl")
    dump = rdflib.Graph().parse(data=sample.dump(), format="nt")
    _, report, _ = pyshacl.validate(dump, shacl_graph=shapes)
    focused = {str(node) for node in report.objects(None, rdflib.SH.focusNode)}
    assert focused == {one.node for one in sample.findings() if one.node}


def test_rules_are_switched_off_and_regraded_in_the_settings(library):
    set_rules(library, 'off = ["READ-40"]\nseverity = { CORE-01 = "warning" }')
    library.load("=500  \\\\$aNeither number nor title.")
    assert [(one.rule, one.severity) for one in library.findings()] == [("CORE-01", "warning")]


def test_a_library_adds_a_shape_of_its_own(library):
    set_rules(library, 'shapes = ["home.ttl"]')
    with pytest.raises(LoadError, match=r"home\.ttl"):
        library.load(UNTITLED)
    (library.catalogue.folder / "home.ttl").write_text(OWN_SHAPE)
    library.load("=001  1\n=245  00$aWalden")
    assert [(one.rule, one.record, one.message) for one in library.findings()] == [
        ("HOME-01", "1", "Add the extent.")
    ]


@pytest.mark.parametrize("text", ['off = ["NO-01"]', 'severity = { READ-40 = "grave" }'])
def test_a_slip_in_the_settings_is_named(library, text):
    set_rules(library, text)
    with pytest.raises((ShapesError, CatalogueError), match=r"NO-01|grave"):
        library.load(UNTITLED)
