import gzip
import hashlib

import pytest
import rdflib
from lxml import etree
from rdflib.namespace import DCTERMS, RDF, VOID

from operum.loader.load import load
from operum.loader.read.decoding import Flags
from operum.store.settings import DEFAULT_BASE_URL as BASE

DCAT = rdflib.Namespace("http://www.w3.org/ns/dcat#")
SPDX = rdflib.Namespace("http://spdx.org/rdf/terms#")
BOOK = "=001  1\n=245  00$aOne"


def described(site, media_type="text/turtle"):
    reply = site.get("/.well-known/void", Accept=media_type)
    assert reply.type == media_type
    return rdflib.Graph().parse(data=reply.body, format=media_type)


def test_the_counts_are_those_of_the_dump(sample):
    void = described(sample)
    dataset = void.value(None, RDF.type, VOID.Dataset)
    dump = sample.get(void.value(dataset, VOID.dataDump).replace(BASE, "/")).body
    graph = rdflib.Graph().parse(data=gzip.decompress(dump), format="nt")
    assert void.value(dataset, VOID.triples).value == len(graph)
    entities = {str(one) for one in graph.subjects() if one.startswith(BASE) and "#" not in one}
    for part, count in void.subject_objects(VOID.entities):
        space = str(void.value(part, VOID.uriSpace))
        assert count.value == sum(iri.startswith(space) for iri in entities)
    for part, rdf_class in void.subject_objects(VOID["class"]):
        assert void.value(part, VOID.entities).value == len({*graph.subjects(RDF.type, rdf_class)})


def test_each_dump_is_described_listed_and_served(sample):
    void, page = described(sample), sample.get("/dumps/")
    files = list(void.objects(None, DCAT.distribution))
    assert len(files) == 4
    for file in files:
        target = void.value(file, DCAT.downloadURL).replace(BASE, "/")
        body = sample.get(target).body
        checksum = hashlib.sha256(body).hexdigest()
        assert void.value(file, DCAT.byteSize).value == len(body)
        assert str(void.value(void.value(file, SPDX.checksum), SPDX.checksumValue)) == checksum
        assert target in page.find("//a/@href") and checksum in page.texts("//code")


@pytest.mark.parametrize(
    "media_type", ["application/ld+json", "application/n-triples", "application/rdf+xml"]
)
def test_every_syntax_says_the_same(sample, media_type):
    assert set(described(sample, media_type)) == set(described(sample))


def test_only_the_licence_that_the_library_set_is_claimed(publish, visit):
    catalogue = publish([BOOK])
    site = visit(catalogue)
    assert not {*described(site).objects(None, DCTERMS.license)}
    licence, text = "https://example.org/licence", catalogue.settings_file.read_text()
    text = text.replace('licence = ""', f'licence = "{licence}"')
    catalogue.settings_file.write_text(text.replace('contact = ""', 'contact = "a@example.org"'))
    before = site.get("/dumps/catalogue.nt.gz")
    load([], catalogue)
    assert {*described(site).objects(None, DCTERMS.license)} == {rdflib.URIRef(licence)}
    assert licence in site.get("/dumps/").find("//main//a[@rel='license']/@href")
    assert b"<adminEmail>a@example.org<" in site.get("/oai?verb=Identify").body
    # The same data is the same bytes, so a download goes on across the load.
    rest = site.get("/dumps/catalogue.nt.gz", Range="bytes=9-", If_Range=before.headers["ETag"])
    assert (rest.status, rest.body) == (206, before.body[9:])


def test_each_source_has_a_marc_dump_with_work_addresses(publish, visit):
    site = visit(publish([BOOK], publish([BOOK]), flags=Flags("other")))
    for source in ("local", "other"):
        dump = etree.fromstring(gzip.decompress(site.get(f"/dumps/{source}.marc21.xml.gz").body))
        (address,) = dump.xpath("*/*[@tag='758']/*[@code='1']/text()")
        edition = site.get(f"/record/{source}/1").headers["Location"]
        assert edition in site.get(address.replace(BASE, "/")).find("//a/@href")
    assert site.get("/dumps/local.unimarc.xml.gz").status == 404
