"""The same records give the same triples, however they come."""

import io
import random
from importlib.resources import files

import pytest
import rdflib
from pyoxigraph import RdfFormat, parse

from operum.loader.convert import convert
from operum.loader.pipeline import build
from operum.marc import read, to_mnemonic

SAMPLE = str(files("operum.cli") / "sample")


@pytest.fixture(scope="module")
def shuffled():
    records = [to_mnemonic(reading.record) for reading in read([SAMPLE])]
    random.Random(1).shuffle(records)
    return records


def test_the_order_of_records_changes_no_byte_of_the_dump(sample, library, shuffled):
    library.load(*shuffled)
    assert library.dump() == sample.dump()


def test_workers_chunks_and_buckets_change_no_triple_or_finding(
    sample, library, shuffled, monkeypatch
):
    monkeypatch.setattr(build, "_RECORDS_PER_CHUNK", 7)
    monkeypatch.setattr(build, "_RECORDS_PER_PARTITION", 10)
    monkeypatch.setattr(build, "bucket_count", lambda _: 64)
    library.load(*shuffled, workers=2)
    assert library.dump() != sample.dump()
    assert sorted(library.dump().splitlines()) == sorted(sample.dump().splitlines())
    assert set(library.catalogue.snapshot().graph) == set(sample.catalogue.snapshot().graph)
    assert {(one.rule, one.node) for one in library.findings()} == {
        (one.rule, one.node) for one in sample.findings()
    }


def test_a_rebuild_changes_nothing(library, shuffled):
    library.load(*shuffled[:60])
    library.load(*shuffled[60:])
    before = library.dump()
    library.load()
    assert library.dump() == before


def test_the_dump_parses_strictly_in_both_libraries_and_equals_the_store(sample):
    snapshot = sample.catalogue.snapshot()
    assert set(parse(sample.dump(), RdfFormat.N_TRIPLES)) == set(snapshot.graph)
    graph = rdflib.Graph().parse(data=sample.dump(), format="nt")
    assert len(graph) == len(sample.dump().splitlines()) == snapshot.manifest.triples


@pytest.mark.parametrize(
    ("syntax", "form"),
    [("nt", RdfFormat.N_TRIPLES), ("ttl", RdfFormat.TURTLE), ("jsonld", RdfFormat.JSON_LD)],
)
def test_convert_equals_a_first_load(sample, syntax, form):
    output = io.BytesIO()
    convert([SAMPLE], output, syntax)
    assert set(parse(output.getvalue(), form)) == set(sample.catalogue.snapshot().graph)
