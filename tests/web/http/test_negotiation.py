import gzip

import pytest
import rdflib
from pyoxigraph import RdfFormat, parse
from requests.utils import parse_header_links

BROWSER = "text/html,application/xhtml+xml,application/xml;q=0.9,*/*;q=0.8"
VARIES = {"Accept", "Accept-Encoding", "Accept-Profile"}
TYPES = {
    ".html": "text/html",
    ".jsonld": "application/ld+json",
    ".ttl": "text/turtle",
    ".nt": "application/n-triples",
    ".rdf": "application/rdf+xml",
}


@pytest.fixture(scope="module")
def alice(sample):
    return sample.work("op-0001")


@pytest.mark.parametrize(
    ("accept", "expected"),
    [
        (None, "text/html"),
        ("", "text/html"),
        ("*/*", "text/html"),
        (BROWSER, "text/html"),
        ("text/*", "text/html"),
        ("application/*", "application/ld+json"),
        ("application/json", "application/json"),
        ("TEXT/Turtle", "text/turtle"),
        ("text/turtle; charset=utf-8", "text/turtle"),
        (
            'application/ld+json;profile="http://www.w3.org/ns/json-ld#framed"',
            "application/ld+json",
        ),
        ("text/html;q=0.2, text/turtle;q=0.9, application/ld+json;q=0.5", "text/turtle"),
        ("text/html;q=0, text/*", "text/turtle"),
        ("application/rdf+xml, */*;q=0.1", "application/rdf+xml"),
        ("text/turtle, */*", "text/turtle"),
        ("text/plain, */*;q=0.1", "application/n-triples"),
        ("text/plain, application/n-triples;q=0, */*;q=0.1", "text/html"),
        ("application/json, text/plain, */*", "application/json"),
        ("*/*, text/html;q=0, application/*;q=0.5", "text/turtle"),
        ("text/*;q=0.9, text/html;q=0.1, application/n-triples;q=0.5", "text/turtle"),
    ],
)
def test_the_format_follows_accept(sample, alice, accept, expected):
    reply = sample.get(alice, **({} if accept is None else {"Accept": accept}))
    varies = VARIES | {"Accept-Language", "Cookie"} if expected == "text/html" else VARIES
    assert (reply.status, reply.type) == (200, expected)
    assert set(reply.headers["Vary"].split(", ")) == varies


@pytest.mark.parametrize("accept", ["image/png", "text/turtle;q=0", "*/*;q=0"])
def test_no_acceptable_format_is_a_406_that_lists_them(sample, alice, accept):
    reply = sample.get(alice, Accept=accept)
    assert (reply.status, reply.type) == (406, "text/plain")
    assert b"text/turtle" in reply.body


@pytest.mark.parametrize(("suffix", "media_type"), TYPES.items())
def test_a_suffix_gives_what_accept_gives_whatever_is_accepted(sample, alice, suffix, media_type):
    negotiated = sample.get(alice, Accept=media_type)
    named = sample.get(alice + suffix, Accept="image/png")
    assert (named.type, named.body) == (media_type, negotiated.body)
    assert negotiated.headers["Content-Location"] == alice + suffix
    assert parse_header_links(named.headers["Link"])[:4] == [
        {"url": alice + other, "rel": "alternate", "type": TYPES[other]}
        for other in TYPES
        if other != suffix
    ]


def test_what_a_client_has_is_not_sent_again(sample, alice):
    tag = sample.get(alice, Accept="text/turtle").headers["ETag"]
    again = sample.get(alice, Accept="text/turtle", If_None_Match=tag)
    assert (again.status, again.body) == (304, b"")
    assert set(again.headers["Vary"].split(", ")) == VARIES
    assert sample.get(alice, Accept="text/html", If_None_Match=tag).status == 200


def test_head_gives_the_headers_of_get(sample, alice):
    whole, head = sample.get(f"{alice}.nt"), sample.get(f"{alice}.nt", "HEAD")
    assert head.headers["Content-Length"] == str(len(whole.body))
    assert head.headers["ETag"] == whole.headers["ETag"]


@pytest.mark.parametrize("target", ["{}", "{}.nt", "/sitemap.xml", "/static/site.css"])
def test_gzip_gives_the_same_in_fewer_bytes_and_still_revalidates(sample, alice, target):
    target = target.format(alice)
    plain, packed = sample.get(target), sample.get(target, Accept_Encoding="br, gzip;q=0.5")
    assert (plain.headers["Content-Encoding"], packed.headers["Content-Encoding"]) == (None, "gzip")
    assert gzip.decompress(packed.body) == plain.body and len(packed.body) < len(plain.body) / 2
    assert all("Accept-Encoding" in reply.headers["Vary"] for reply in (plain, packed))
    tag = packed.headers["ETag"]
    again = sample.get(target, Accept_Encoding="gzip", If_None_Match=tag)
    assert (again.status, again.headers["ETag"], tag) == (304, tag, "W/" + plain.headers["ETag"])
    head = sample.get(target, "HEAD", Accept_Encoding="gzip")
    assert head.headers["Content-Length"] == packed.headers["Content-Length"]


@pytest.mark.parametrize("liked", ["gzip;q=0", "br", "", "identity, gzip;q=0.5", "*, gzip;q=0"])
def test_gzip_is_not_sent_to_a_client_that_does_not_want_it(sample, alice, liked):
    assert sample.get(alice, Accept_Encoding=liked).body.startswith(b"<!doctype")


def test_a_dump_and_a_range_are_sent_as_they_are(sample):
    dump = sample.get("/dumps/catalogue.nt.gz", Accept_Encoding="gzip")
    part = sample.get("/static/site.css", Accept_Encoding="gzip", Range="bytes=0-999")
    assert dump.headers["Content-Encoding"] is None
    assert part.body == sample.get("/static/site.css").body[:1000]


def test_scripts_of_other_sites_may_read_data(sample, alice):
    for target in (f"{alice}.jsonld", "/record/local/op-0001", "/work/0.ttl", "/dumps/SHA256SUMS"):
        assert sample.get(target).headers["Access-Control-Allow-Origin"] == "*"
    assert sample.get(alice, "OPTIONS").headers["Access-Control-Allow-Headers"] == "*"


def test_rdflib_reads_an_entity_from_its_address(sample, alice):
    graph = rdflib.Graph().parse(sample.url + alice[1:])
    work = rdflib.URIRef(f"http://127.0.0.1:8000{alice}")
    assert str(graph.value(work, rdflib.RDFS.label)) == "Alice's adventures in Wonderland"


@pytest.mark.parametrize(("suffix", "media_type"), list(TYPES.items())[1:])
def test_an_error_comes_in_the_format_asked_for(sample, suffix, media_type):
    for reply in (sample.get(f"/work/0{suffix}"), sample.get("/work/0", Accept=media_type)):
        assert (reply.status, reply.type) == (404, media_type)
        said = parse(reply.body, RdfFormat.from_media_type(media_type))
        assert "404" in [quad.object.value for quad in said]


@pytest.mark.parametrize(
    ("target", "accept", "media_type", "start"),
    [
        ("/record/local/none.xml", "*/*", "application/xml", b"<?xml"),
        ("/work/0", "text/xml", "text/xml", b"<?xml"),
        ("/work/0", "application/problem+json", "application/problem+json", b'{"detail"'),
        ("/work/0", "text/plain", "text/plain", b"Not Found"),
        ("/manifestation/0.bib", "*/*", "text/plain", b"Not Found"),
    ],
)
def test_an_error_comes_as_xml_json_or_text_too(sample, target, accept, media_type, start):
    reply = sample.get(target, Accept=accept)
    assert (reply.status, reply.type, reply.body[: len(start)]) == (404, media_type, start)


def test_nothing_can_be_written(sample, alice):
    reply = sample.get(alice, "DELETE")
    assert (reply.status, "GET" in reply.headers["Allow"]) == (405, True)


@pytest.mark.parametrize(
    ("target", "status"),
    [
        ("{}?page=0", 400),
        ("{}?page=two", 400),
        ("{}?page=%C2%B2", 400),
        ("{}?page=" + "9" * 30, 400),
        ("{}?page=2", 404),
        ("{}?list=nothing&page=2", 404),
        ("{}.pdf", 404),
        ("{}?_profile=cats", 400),
        ("/work/%00%FF", 404),
        ("/concept/key", 404),
        ("/search?q=alice&kind=cats", 400),
        ("/search?q=alice&page=999999999", 404),
        ("/record/local/op-0001?kind=cats", 400),
        ("/dumps/index.sqlite", 404),
    ],
)
def test_a_bad_address_gets_a_page_that_says_so(sample, alice, target, status):
    reply = sample.get(target.format(alice))
    assert (reply.status, reply.texts("//p[@class='kind']")) == (status, [f"Error {status}"])
