"""Tests common SPARQL clients, unchanged, against a running server."""

import shutil
import subprocess

import pytest
import rdflib
import SPARQLWrapper as wrapper
from rdflib.plugins.stores.sparqlstore import SPARQLStore
from SPARQLWrapper.SPARQLExceptions import QueryBadFormed

BF = rdflib.Namespace("http://id.loc.gov/ontologies/bibframe/")
SD = rdflib.Namespace("http://www.w3.org/ns/sparql-service-description#")
AIDA = '?work a bf:Hub ; rdfs:label ?title FILTER (STR(?title) = "Aida")'
TITLE = f"SELECT DISTINCT ?title {{ {AIDA} }}"

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning", "ignore::DeprecationWarning")


@pytest.fixture(scope="module")
def endpoint(serve, sample_catalogue):
    return serve(sample_catalogue) + "sparql"


def wrapped(endpoint, query, form, method=wrapper.GET, request=wrapper.URLENCODED):
    client = wrapper.SPARQLWrapper(endpoint, returnFormat=form)
    client.setQuery(query)
    client.setMethod(method)
    client.setRequestMethod(request)
    return client.queryAndConvert()


@pytest.mark.parametrize(
    "way",
    [(wrapper.GET,), (wrapper.POST, wrapper.URLENCODED), (wrapper.POST, wrapper.POSTDIRECTLY)],
)
def test_sparqlwrapper_selects_and_asks(endpoint, way):
    [row] = wrapped(endpoint, TITLE, wrapper.JSON, *way)["results"]["bindings"]
    assert row["title"]["value"] == "Aida"
    assert wrapped(endpoint, f"ASK {{ {AIDA} }}", wrapper.JSON, *way)["boolean"] is True


def test_sparqlwrapper_reads_each_format_of_rows(endpoint):
    [literal] = wrapped(endpoint, TITLE, wrapper.XML).getElementsByTagName("literal")
    assert literal.firstChild.data == "Aida"
    assert wrapped(endpoint, TITLE, wrapper.CSV) == b"title\r\nAida\r\n"
    assert wrapped(endpoint, TITLE, wrapper.TSV) == b'?title\n"Aida"\n'


@pytest.mark.parametrize("start", ["DESCRIBE ?work", "CONSTRUCT { ?work a bf:Hub }"])
@pytest.mark.parametrize(
    "form", [wrapper.XML, wrapper.RDFXML, wrapper.JSONLD, wrapper.TURTLE, wrapper.N3]
)
def test_sparqlwrapper_reads_each_syntax_of_graph(endpoint, start, form):
    graph = wrapped(endpoint, f"{start} {{ {AIDA} }}", form)
    if isinstance(graph, bytes):
        graph = rdflib.Graph().parse(data=graph, format=form)
    assert (None, rdflib.RDF.type, BF.Hub) in graph


def test_sparqlwrapper_raises_its_own_error_with_our_message(endpoint):
    with pytest.raises(QueryBadFormed, match="line 1, column 18"):
        wrapped(endpoint, "SELECT * { ?s ?p }", wrapper.JSON)


@pytest.mark.parametrize("method", ["GET", "POST", "POST_FORM"])
@pytest.mark.parametrize("form", ["xml", "json"])
def test_rdflib_walks_the_catalogue_as_a_graph(endpoint, sample_catalogue, method, form):
    graph = rdflib.Graph(SPARQLStore(endpoint, method=method, returnFormat=form))
    assert len(graph) == sample_catalogue.snapshot().manifest.triples
    [work, *_] = [row.work for row in graph.query(f"SELECT ?work {{ {AIDA} }}")]
    assert str(graph.value(work, rdflib.RDFS.label)) == "Aida"
    assert (work, rdflib.RDF.type, BF.Hub) in graph


def test_rdflib_queries_it_as_a_dataset(endpoint):
    assert [str(row.title) for row in rdflib.Dataset(SPARQLStore(endpoint)).query(TITLE)] == [
        "Aida"
    ]


@pytest.mark.parametrize("form", ["xml", "json"])
def test_rdflib_constructs_a_graph(endpoint, form):
    graph = rdflib.Graph(SPARQLStore(endpoint, returnFormat=form))
    built = graph.query(f"CONSTRUCT {{ ?work rdfs:label ?title }} {{ {AIDA} }}")
    assert {str(title) for _, _, title in built} == {"Aida"}


@pytest.mark.skipif(not shutil.which("curl"), reason="needs curl")
@pytest.mark.parametrize(
    "options",
    [
        ["--get", "--data-urlencode", f"query={TITLE}"],
        ["--data-urlencode", f"query={TITLE}"],
        ["--header", "Content-Type: application/sparql-query", "--data-binary", TITLE],
    ],
)
def test_curl_asks_in_three_ways(endpoint, options):
    command = ["curl", "--silent", "--fail", "--header", "Accept: text/csv", *options, endpoint]
    assert subprocess.check_output(command, timeout=30) == b"title\r\nAida\r\n"


@pytest.mark.parametrize("syntax", [None, "turtle", "xml", "nt", "json-ld"])
def test_the_bare_address_describes_the_service(endpoint, sample_catalogue, syntax):
    graph = rdflib.Graph().parse(endpoint, format=syntax)
    manifest = sample_catalogue.snapshot().manifest
    [service] = graph.subjects(SD.endpoint, rdflib.URIRef(manifest.base_url + "sparql"))
    assert list(graph.objects(service, SD.supportedLanguage)) == [SD.SPARQL11Query]
    assert len(list(graph.objects(service, SD.resultFormat))) == 8
    [size] = graph.objects(service, SD.defaultDataset / SD.defaultGraph / rdflib.VOID.triples)
    assert size.value == manifest.triples
