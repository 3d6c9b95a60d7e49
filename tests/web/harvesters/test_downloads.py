import gzip
import hashlib

import pytest
import rdflib

from operum.ontology.terms import PREFIXES

DUMP = "/dumps/catalogue.nt.gz"


def test_the_dump_is_the_file_that_the_checksum_is_of(sample, sample_catalogue):
    reply = sample.get(DUMP, Accept_Encoding="gzip")
    assert (reply.type, reply.headers["Content-Encoding"]) == ("application/gzip", None)
    checksum = hashlib.sha256(reply.body).hexdigest()
    assert f"{checksum}  catalogue.nt.gz" in sample.get("/dumps/SHA256SUMS").body.decode()
    assert checksum in sample.get("/dumps/").texts("//code")
    assert gzip.decompress(reply.body).count(b"\n") == sample_catalogue.snapshot().manifest.triples


def test_a_download_resumes(sample):
    whole = sample.get(DUMP)
    rest = sample.get(DUMP, Range="bytes=1000-", If_Range=whole.headers["ETag"])
    assert (rest.status, rest.body) == (206, whole.body[1000:])
    assert sample.get(DUMP, Range="bytes=1000-", If_Range='"another"').body == whole.body
    for ignored in ("bytes=0-1,5-6", "lines=1-2", "bytes=x"):
        assert sample.get(DUMP, Range=ignored).body == whole.body
    beyond = sample.get(DUMP, Range=f"bytes={len(whole.body)}-")
    assert (beyond.status, beyond.headers["Content-Range"]) == (416, f"bytes */{len(whole.body)}")


def test_the_context_is_the_one_in_each_entity(sample):
    inline = sample.get(sample.work("op-0001") + ".jsonld").json()["@context"]
    assert sample.get("/context.jsonld").json() == {"@context": inline}


@pytest.mark.parametrize(
    ("target", "iri", "shown"),
    [
        ("/ontology", PREFIXES["op"] + "incipit", "op:incipit"),
        ("/shapes", "https://w3id.org/operum/rule/CORE-01", "CORE-01"),
    ],
)
def test_programs_get_turtle_and_browsers_a_page(sample, target, iri, shown):
    reply = sample.get(target, Accept="*/*")
    assert reply.type == "text/turtle"
    assert rdflib.URIRef(iri) in rdflib.Graph().parse(data=reply.body, format="ttl").subjects()
    assert shown in sample.get(target, Accept="text/html").texts("//dt | //li/span")
