import gzip
import io
import json
from collections import defaultdict

import pytest
import rdflib
from pyoxigraph import RdfFormat, parse

from operum.loader.emit.writers.nodes import literal
from operum.ontology.terms import PREFIXES
from operum.store.export.jsonld import framed, json_line, node_objects, write_jsonld
from operum.store.snapshots.dumps import JSON_LINES, TRIPLES
from operum.store.snapshots.snapshot import DUMPS

TURTLE = """
<work> a bf:Hub ; rdfs:label "Say \\"when\\"\\n" ; bf:title <work#title> ; lrmer:R13 <work#title> ;
    bf:contribution <work#share> ; lrmer:R5 <agent> ; <other#size> 3 ; bf:subject <a>, <b> .
<work#title> a bf:Title ; bf:mainTitle "Соня"@ru, "bf:Hub" .
<work#share> bf:contributionOf <work> ; bf:agent <agent> .
<agent> rdfs:label "Scribe, Ann" .
"""
BASE = "https://example.org/"


@pytest.fixture
def triples():
    prefixes = "".join(f"@prefix {name}: <{iri}> ." for name, iri in PREFIXES.items())
    return [quad.triple for quad in parse(prefixes + TURTLE, RdfFormat.TURTLE, base_iri=BASE)]


def lines_of(triples):
    return [f"{triple} .\n" for triple in triples]


def read(document):
    assert len(rdflib.Graph().parse(data=document, format="json-ld")) == 15
    return {quad.triple for quad in parse(document, RdfFormat.JSON_LD)}


def test_a_framed_document_has_the_same_triples(triples):
    assert read(json.dumps(framed(triples, BASE + "work"))) == set(triples)


def test_a_streamed_document_has_the_same_triples(triples):
    output = io.BytesIO()
    write_jsonld(lines_of(triples), output)
    assert read(output.getvalue()) == set(triples)


def test_a_line_of_the_dump_has_the_same_triples_with_the_fragments_nested(triples):
    line = json_line(sorted(lines_of(triples)))
    assert read(line) == set(triples)
    assert line.count(b"\n") == 1
    work = json.loads(line)
    assert list(work)[:3] == ["@context", "@id", "@type"]
    assert work["bf:title"][0]["@type"] == ["bf:Title"]


def test_nodes_that_nothing_links_to_are_included_in_the_line():
    document = json.loads(json_line([f'<{BASE}{name}> <{BASE}p> "x" .\n' for name in "abc"]))
    assert document["@id"] == BASE + "c"
    assert [node["@id"] for node in document["@included"]] == [BASE + "a", BASE + "b"]


@pytest.mark.parametrize(
    "text", ['"', "\\", 'a\\"@en', '"^^<b> .', "<a>", " ", "\t\r\n\x00\x7f", "\u2028", "𝄞"]
)
def test_any_text_stays_the_same_text(text):
    (quad,) = parse(f"<{BASE}a> <{BASE}b> {literal(text)} .", RdfFormat.N_TRIPLES)
    assert framed([quad.triple], BASE + "a")[BASE + "b"] == [text]
    line = json_line([f"<{BASE}a> <{BASE}b> {literal(text)}@en .\n"])
    assert json.loads(line)[BASE + "b"] == [{"@value": text, "@language": "en"}]


def test_no_triples_are_still_a_document():
    output = io.BytesIO()
    write_jsonld([], output)
    assert json.loads(output.getvalue())["@graph"] == []


def test_the_entity_is_the_top_and_one_value_is_a_list_like_many(triples):
    work = framed(triples, BASE + "work")
    assert list(work)[:4] == ["@context", "@id", "@type", "rdfs:label"]
    assert (work["@id"], work["@type"]) == (BASE + "work", ["bf:Hub"])
    titles = work["bf:title"][0]["bf:mainTitle"]
    assert titles == [{"@value": "Соня", "@language": "ru"}, {"@value": "bf:Hub"}]
    assert work["bf:subject"] == [{"@id": BASE + "a"}, {"@id": BASE + "b"}]


@pytest.mark.parametrize(
    ("turtle", "value"),
    [
        ("1865", 1865),
        ("-44", -44),
        ("false", False),
        ('"1865"', "1865"),
        ("007", {"@value": "007", "@type": "xsd:integer"}),
        ("9" * 22, {"@value": "9" * 22, "@type": "xsd:integer"}),
    ],
)
def test_numbers_are_json_numbers_where_nothing_is_lost_and_in_the_dump_too(turtle, value):
    (quad,) = parse(f"<a> <b> {turtle} .", RdfFormat.TURTLE, base_iri=BASE)
    document = framed([quad.triple], BASE + "a")
    assert json.dumps(document[BASE + "b"]) == json.dumps([value])
    assert json.loads(json_line(lines_of([quad.triple]))) == document
    assert list(parse(json.dumps(document), RdfFormat.JSON_LD)) == [quad]


def test_a_fragment_is_written_once_and_a_label_at_every_link(triples):
    work = framed(triples, BASE + "work")
    (share,) = work["bf:contribution"]
    assert work["lrmer:R13"] == [{"@id": BASE + "work#title"}]
    assert share["bf:contributionOf"] == [{"@id": BASE + "work"}]
    assert share["bf:agent"] == work["lrmer:R5"]
    assert share["bf:agent"][0]["rdfs:label"] == ["Scribe, Ann"]


def shapes_of(nodes):
    """Returns, for each key, the kinds of value that a program which reads plain JSON meets."""
    shapes = defaultdict(set)
    for node in nodes:
        for key in node.keys() - {"@context", "@id", "@type"}:
            for value in node[key]:
                if not isinstance(value, dict):
                    shapes[key].add(type(value))
                elif "@id" in value:
                    shapes[key].add("@id")
                    nodes.append(value)
                else:
                    shapes[key].add("@value")
    shapes.pop("@included", None)
    return shapes


def test_a_key_has_one_shape_throughout_the_catalogue_and_its_dump(sample_catalogue):
    folder = sample_catalogue.snapshot().folder / DUMPS
    with (
        gzip.open(folder / JSON_LINES) as lines,
        gzip.open(folder / TRIPLES, "rt", encoding="utf-8") as dump,
    ):
        dumped = shapes_of([json.loads(line) for line in lines])
        served = shapes_of(list(node_objects(dump)))
    assert dumped == served
    assert [key for key, shapes in served.items() if len(shapes) > 1] == []
    assert served["rdfs:label"] == {str}
    assert all(served[key] == {"@value"} for key in ("bf:date", "bf:mainTitle", "skos:prefLabel"))
