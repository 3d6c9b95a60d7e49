"""Tests that rdflib and PyLD can read the data of a running server."""

import gzip
import re
from urllib.parse import quote, urljoin

import pytest
import rdflib
import requests
from pyld import jsonld
from pyoxigraph import NamedNode, RdfFormat, parse

from operum.ontology.terms import PREFIXES, expand
from operum.store.export.entity import standing_alone
from operum.store.export.entity_pages import PAGE_SIZE

BASE = "http://127.0.0.1:8000/"
BIBFRAME, LRM, SCHEMA = PREFIXES["bf"], PREFIXES["lrmer"], "https://schema.org/"
WORKS = 700


def triples(data, syntax=RdfFormat.N_TRIPLES):
    return {quad.triple for quad in parse(data, syntax)}


def dump_of(site):
    return triples(gzip.decompress(site.get("/dumps/catalogue.nt.gz").body))


def own_iris(dump):
    terms = (term for triple in dump for term in triple if isinstance(term, NamedNode))
    return {term.value for term in terms if term.value.startswith(BASE)}


def offline(url, options):
    raise AssertionError(f"{url} was fetched")


@pytest.fixture(scope="module")
def one_of_each(sample):
    """Returns the last entity of each kind."""
    paths = sorted({iri.removeprefix(BASE).partition("#")[0] for iri in own_iris(dump_of(sample))})
    return {path.partition("/")[0]: path for path in paths if not path.startswith("record/")}


def assert_every_iri_resolves(site):
    iris = own_iris(dump_of(site))
    said = set()
    for address in {iri.partition("#")[0] for iri in iris}:
        reply = site.get(address[len(BASE) - 1 :], Accept="application/n-triples, */*;q=0.1")
        assert reply.status == 200, address
        if reply.type == "application/xml":
            said.add(address)
        else:
            subjects = {triple.subject.value for triple in triples(reply.body)}
            said |= {iri for iri in subjects if iri.partition("#")[0] == address}
    assert said == iris


def test_every_iri_of_the_sample_is_described_at_its_address(sample):
    assert_every_iri_resolves(sample)


def test_odd_numbers_and_codes_give_iris_that_resolve(publish, visit):
    odd = ["a/b", "//c", "..", "50%", "x?y#z", "é ß", "a.xml", "a.ttl", "a+b;c", "%2F", 'q"<>']
    books = [
        f"=001  {text}\n=040  \\\\$a{text}$e{text}\n=024  7\\$a1$2{text}\n"
        f"=100  1\\$aScribe, Ann,$e{text}$4{text}\n=245  10$aTale {at}\n=650  \\7$aCats$2{text}"
        for at, text in enumerate(odd)
    ]
    assert_every_iri_resolves(visit(publish(books)))


def test_rdflib_and_pyld_read_one_graph_with_no_network(sample, one_of_each):
    assert len(one_of_each) == 9
    for path in one_of_each.values():
        expected = triples(sample.get(f"/{path}.nt").body)
        document = sample.get(f"/{path}", Accept="application/ld+json").json()
        options = {"format": "application/n-quads", "documentLoader": offline}
        assert triples(jsonld.to_rdf(document, options)) == expected
        graphs = [
            set(rdflib.Graph().parse(sample.url + path + suffix))
            for suffix in ("", ".jsonld", ".ttl", ".nt", ".rdf")
        ]
        assert all(graph == graphs[0] and len(graph) == len(expected) for graph in graphs)


@pytest.mark.parametrize(
    "target", ["record/local/op-0001", "record/local/op-0001?_profile=lrm", ""]
)
def test_pyld_and_rdflib_fetch_an_address_themselves(sample, target):
    url = sample.url + target
    expected = triples(jsonld.to_rdf(url, {"format": "application/n-quads"}))
    assert len(expected) > 10
    for syntax in (None, "json-ld", "turtle", "n3", "nt", "xml"):
        assert len(rdflib.Graph().parse(url, format=syntax)) == len(expected)


@pytest.mark.parametrize(
    ("token", "iri", "others"),
    [
        ("bibframe", BIBFRAME, (LRM, PREFIXES["op"], SCHEMA)),
        ("lrm", LRM, (BIBFRAME, PREFIXES["bflc"], PREFIXES["op"], SCHEMA)),
        ("schema", SCHEMA, (BIBFRAME, LRM, PREFIXES["op"])),
    ],
)
def test_a_profile_comes_alone_by_header_or_parameter(sample, one_of_each, token, iri, others):
    for kind, path in one_of_each.items():
        reply = sample.get(f"/{path}", Accept="application/n-triples", Accept_Profile=f"<{iri}>")
        assert reply.headers["Content-Profile"] == f"<{iri}>"
        assert f'<{iri}>; rel="profile"' in reply.headers["Link"]
        assert sample.get(reply.headers["Content-Location"]).body == reply.body
        assert iri.encode() in reply.body or kind in ("concept", "heading", "subject")
        for suffix in (".jsonld", ".ttl", ".rdf"):
            other = sample.get(f"/{path}{suffix}?_profile={token}")
            assert triples(other.body, RdfFormat.from_media_type(other.type)) == triples(reply.body)
            assert not any(namespace.encode() in other.body for namespace in others)


def test_a_profile_loses_none_of_its_own_terms(sample):
    work = sample.work("op-0001")
    whole, lrm = (triples(sample.get(f"{work}.nt{query}").body) for query in ("", "?_profile=lrm"))
    assert {triple for triple in whole if LRM in str(triple)} <= lrm < whole


@pytest.mark.parametrize(
    ("query", "header", "given"),
    [
        ("", f"<{BIBFRAME}>;q=0.5, <{LRM}>;q=0.9", LRM),
        ("", f"<urn:other>, <{LRM}>;q=0, <http://schema.org>;q=0.1", SCHEMA),
        ("?_profile=bibframe", f"<{LRM}>", BIBFRAME),
        ("?_profile=other,lrm", "", LRM),
        (f"?_profile={quote(f'<{SCHEMA}>')}", "", SCHEMA),
        (".ttl", "<urn:other>", "https://w3id.org/operum/ns"),
    ],
)
def test_the_profile_that_is_liked_best_is_given(sample, query, header, given):
    reply = sample.get(sample.edition("op-0001") + query, Accept_Profile=header)
    assert reply.headers["Content-Profile"] == f"<{given}>"


def test_a_record_leads_to_the_profile_and_format_asked_for(sample):
    reply = requests.get(f"{sample.url}record/local/op-0001?_profile=lrm&_mediatype=text/turtle")
    assert reply.headers["Content-Location"].endswith(".ttl?_profile=lrm")


def test_each_listed_representation_is_what_the_list_says(sample):
    listed = rdflib.Graph().parse(f"{sample.url}record/local/op-0001?_profile=alt")
    found = list(listed.subject_objects(rdflib.DCTERMS.conformsTo))
    assert len(found) == 16
    for address, profile in found:
        reply = sample.get(address[len(BASE) - 1 :])
        assert reply.headers["Content-Profile"] == f"<{profile}>"
        assert reply.type == str(listed.value(address, rdflib.DCTERMS.format))


@pytest.fixture(scope="module")
def prolific(publish):
    name = "=100  1\\$aScribe, Ann,$d1900-1990."
    return publish([f"=001  {at}\n{name}\n=245  10$aTale {at}" for at in range(WORKS)])


def pages_of(url, syntax):
    while url:
        reply = requests.get(url, headers={"Accept": syntax.media_type})
        yield triples(reply.content, syntax), reply.links
        url = "next" in reply.links and urljoin(reply.url, reply.links["next"]["url"])


@pytest.mark.parametrize("syntax", [RdfFormat.JSON_LD, RdfFormat.TURTLE], ids=str)
def test_the_pages_of_a_prolific_agent_stand_alone_and_together_give_all(prolific, visit, syntax):
    site, snapshot = visit(prolific), prolific.snapshot()
    (agent,) = re.findall(r"agent/\w+", site.get("/sitemap-agent-1.xml").body.decode())
    (first, onward), (second, back) = pages_of(site.url + agent, syntax)
    stored = snapshot.graph.quads_for_pattern(NamedNode(BASE + agent), None, None)
    assert first | second == set(standing_alone(snapshot, [quad.triple for quad in stored]))
    own = [{one for one in page if one.subject.value == BASE + agent} for page in (first, second)]
    repeated = own[0] & own[1]
    assert {one.predicate.value for one in repeated} == {expand("rdf:type"), expand("rdfs:label")}
    assert len(own[0] - repeated) == PAGE_SIZE
    assert "1990" in {one.object.value for one in first}
    assert (onward["next"]["url"], back["prev"]["url"]) == (
        back["last"]["url"],
        back["first"]["url"],
    )
    assert "prev" not in onward
    assert site.get(f"/{agent}.ttl?page=3").status == 404

    ((lrm, links),) = pages_of(f"{site.url}{agent}?_profile=lrm", syntax)
    assert sum(one.predicate.value == expand("lrmer:R5i") for one in lrm) == WORKS
    assert "last" not in links
