import gzip

import pytest
import rdflib
from pyoxigraph import NamedNode, RdfFormat, parse

from operum.marc import Kind
from operum.ontology.terms import expand
from operum.store.export.entity import record_order, serialised
from operum.store.export.entity_pages import entity_page

SYNTAXES = [RdfFormat.JSON_LD, RdfFormat.TURTLE, RdfFormat.N_TRIPLES, RdfFormat.RDF_XML]


@pytest.fixture(scope="module")
def snapshot(sample_catalogue):
    return sample_catalogue.snapshot()


@pytest.fixture(scope="module")
def dump(snapshot):
    data = gzip.decompress((snapshot.folder / "dumps/catalogue.nt.gz").read_bytes())
    return {quad.triple for quad in parse(data, RdfFormat.N_TRIPLES)}


@pytest.fixture(scope="module")
def entities(snapshot, dump):
    base = snapshot.manifest.base_url
    iris = {triple.subject.value.partition("#")[0] for triple in dump}
    paths = sorted(iri.removeprefix(base) for iri in iris if iri.startswith(base))
    return {path: entity_page(snapshot, path, 1).triples for path in paths}


def test_the_entities_together_are_the_dump(snapshot, dump, entities):
    served = {triple for triples in entities.values() for triple in triples}
    base = snapshot.manifest.base_url
    assert {triple for triple in dump if triple.subject.value.startswith(base)} <= served <= dump
    assert snapshot.entries(entities).keys() == entities.keys()


@pytest.mark.parametrize("syntax", SYNTAXES, ids=str)
def test_oxigraph_reads_the_same_graph_from_each_syntax(entities, syntax):
    for path, triples in entities.items():
        read = {quad.triple for quad in parse(serialised(triples, syntax), syntax)}
        assert read == set(triples), path


def test_rdflib_reads_the_same_graph_from_each_syntax(entities):
    for path, triples in list(entities.items())[::4]:
        graphs = [
            set(rdflib.Graph().parse(data=serialised(triples, syntax), format=syntax.media_type))
            for syntax in SYNTAXES
        ]
        assert all(graph == graphs[0] and len(graph) == len(triples) for graph in graphs), path


def test_an_expression_brings_its_works_contributions_and_only_labels_beyond(snapshot, entities):
    placing = next(row for row, _ in snapshot.placings() if row.record == "op-0004")
    base = snapshot.manifest.base_url
    triples = entities[placing.expression]

    def values_of(iri, name):
        wanted = NamedNode(iri), NamedNode(expand(name))
        return [one.object.value for one in triples if (one.subject, one.predicate) == wanted]

    shares = values_of(base + placing.expression, "bf:contribution")
    (share,) = [iri for iri in shares if iri.startswith(base + placing.work)]
    (agent,) = values_of(share, "bf:agent")
    assert agent == base + snapshot.record("local", "op-a001", Kind.AUTHORITY).path
    assert values_of(agent, "rdfs:label") == ["Carroll, Lewis, 1832-1898"]
    assert not values_of(agent, "bf:agentOf")


def test_fragments_keep_their_records_order():
    notes = ["x#note-10", "x#note-2", "x#note"]
    assert sorted(notes, key=record_order) == ["x#note", "x#note-2", "x#note-10"]
