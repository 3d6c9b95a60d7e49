import io
import json
import re
import socket
from http.client import HTTPConnection
from urllib.parse import urlencode, urlsplit

import pytest
import rdflib
from lxml import html
from rdflib.plugins.stores.sparqlstore import SPARQLStore
from rdflib.query import Result

from operum.web.sparql.examples import EXAMPLES

CITY = 'SELECT ?name { BIND("Città" AS ?name) }'
GRAPH = 'CONSTRUCT { <work/1> rdfs:label "Città"@it ; bf:title [] } {}'
BROWSER = "text/html,application/xhtml+xml,application/xml;q=0.9,*/*;q=0.8"
FORM = "application/x-www-form-urlencoded"
DIRECT = "application/sparql-query"


@pytest.fixture(scope="module")
def site(serve, sample_catalogue):
    return serve(sample_catalogue)


def send(site, target, method="GET", body=None, **headers):
    connection = HTTPConnection(urlsplit(site).netloc, timeout=30)
    named = {name.replace("_", "-"): value for name, value in headers.items() if value}
    connection.request(method, target, body, named)
    response = connection.getresponse()
    response.text = response.read().decode()
    connection.close()
    return response


def ask(site, query, accept=None, **parameters):
    return send(site, "/sparql?" + urlencode({"query": query, **parameters}), Accept=accept)


def page(site, query):
    return html.fromstring(ask(site, query, BROWSER).text)


@pytest.mark.parametrize(
    ("target", "method", "body", "content_type"),
    [
        ("/sparql?" + urlencode({"query": CITY}), "GET", None, None),
        ("/sparql", "POST", urlencode({"query": CITY, "default-graph-uri": ""}), FORM),
        ("/sparql/", "POST", CITY.encode(), DIRECT + "; charset=UTF-8"),
        ("/sparql", "POST", iter([CITY.encode()]), DIRECT),
    ],
)
def test_a_query_comes_by_get_or_either_post(site, target, method, body, content_type):
    response = send(site, target, method, body, Content_Type=content_type)
    assert response.headers["Content-Type"] == "application/sparql-results+json"
    assert json.loads(response.text)["results"]["bindings"][0]["name"]["value"] == "Città"


@pytest.mark.parametrize(
    ("accept", "syntax"),
    [
        ("*/*", "json"),
        ("application/json", "json"),
        ("application/sparql-results+xml, application/rdf+xml", "xml"),
        ("application/sparql-results+json;q=0.1, text/csv; charset=utf-8", "csv"),
        ("text/*, text/csv;q=0", "tsv"),
    ],
)
def test_rows_come_in_the_format_accepted(site, accept, syntax):
    response = ask(site, CITY, accept)
    assert syntax.replace("tsv", "tab-separated") in response.headers["Content-Type"]
    assert "Accept" in response.headers["Vary"]
    [row] = Result.parse(io.BytesIO(response.text.encode()), format=syntax)
    assert str(row.name) == "Città"


@pytest.mark.parametrize(
    "media_type",
    [None, "text/turtle", "application/n-triples", "application/rdf+xml", "application/ld+json"],
)
def test_a_graph_comes_in_the_syntax_accepted(site, media_type):
    response = ask(site, GRAPH, media_type)
    assert response.headers.get_content_type() == (media_type or "text/turtle")
    graph = rdflib.Graph().parse(data=response.text, format=media_type or "text/turtle")
    work = rdflib.URIRef("http://127.0.0.1:8000/work/1")
    assert (len(graph), graph.value(work, rdflib.RDFS.label)) == (2, rdflib.Literal("Città", "it"))


@pytest.mark.parametrize(("query", "accept"), [(CITY, "text/turtle"), (GRAPH, "text/csv")])
def test_a_format_that_does_not_suit_the_query_is_not_acceptable(site, query, accept):
    response = ask(site, query, accept)
    assert (response.status, "application/ld+json" in response.text) == (406, True)


def test_rdflibs_store_sees_the_whole_catalogue(site, sample_catalogue):
    store = SPARQLStore(site + "sparql", context_aware=False)
    assert len(rdflib.Graph(store)) == sample_catalogue.snapshot().manifest.triples


def test_describe_gives_a_works_own_triples(site):
    response = ask(site, 'DESCRIBE ?work { ?work a bf:Hub ; rdfs:label "Aida" }')
    assert "a bf:Hub" in response.text or ", bf:Hub" in response.text


@pytest.mark.parametrize("name", ["default-graph-uri", "named-graph-uri"])
def test_a_dataset_of_unknown_graphs_is_empty(site, name):
    assert ask(site, "ASK { ?s ?p ?o }", "text/csv").text == "true"
    assert ask(site, "ASK { ?s ?p ?o }", "text/csv", **{name: "urn:none"}).text == "false"


def test_a_syntax_error_gives_line_and_column(site):
    response = ask(site, "SELECT *\n{ ?s ?p }")
    assert (response.status, response.text) == (
        400,
        "Syntax error at line 2, column 9, near “}”.\n",
    )


@pytest.mark.parametrize(
    ("target", "method", "body", "content_type", "status", "said"),
    [
        ("/sparql", "POST", "", FORM, 400, "no query"),
        ("/sparql?query=", "GET", None, None, 400, "no query"),
        ("/sparql?query=ASK{}&query=ASK{}", "GET", None, None, 400, "more than one"),
        ("/sparql?query=ASK{}", "POST", "ASK {}", DIRECT, 400, "more than one"),
        ("/sparql?query=ASK{}%23%E9", "GET", None, None, 400, "UTF-8"),
        ("/sparql?query=%00", "GET", None, None, 400, "Syntax error"),
        ("/sparql?query=ASK{}&named-graph-uri=a+b", "GET", None, None, 400, "named-graph-uri"),
        ("/sparql", "POST", b"ASK {} #\xe9", DIRECT, 400, "UTF-8"),
        ("/sparql", "POST", "a=1&" * 2000, FORM, 400, "parameters"),
        ("/sparql", "POST", "ASK {}", "text/plain", 415, DIRECT),
        ("/sparql", "POST", "query=ASK{}", None, 415, DIRECT),
        ("/sparql", "POST", "ASK {}".encode("utf-16"), DIRECT + ";charset=UTF-16", 415, "UTF-8"),
        ("/sparql?query=ASK{}", "PUT", None, None, 405, ""),
        ("/sparql", "POST", "update=CLEAR+ALL", FORM, 400, "read-only"),
        ("/sparql", "POST", "CLEAR ALL", "application/sparql-update", 400, "read-only"),
        ("/sparql", "POST", "DELETE WHERE { ?s ?p ?o }", DIRECT, 400, "read-only"),
        ("/sparql", "POST", "ASK " + "{" * 90_000, DIRECT, 400, "nested too deeply"),
    ],
    ids=lambda value: str(value)[:30],
)
def test_a_bad_request_is_told_why(site, target, method, body, content_type, status, said):
    response = send(site, target, method, body, Content_Type=content_type)
    assert (response.status, said in response.text) == (status, True)
    assert ask(site, "ASK { ?s ?p ?o }", "text/csv").text == "true"


def test_service_reaches_nothing(site):
    with socket.create_server(("127.0.0.1", 0)) as listener:
        response = ask(site, f"ASK {{service<http://127.0.0.1:{listener.getsockname()[1]}/>{{}}}}")
        listener.setblocking(False)
        with pytest.raises(BlockingIOError):
            listener.accept()
    assert (response.status, response.text[:18]) == (400, "SERVICE is refused")


def test_a_script_on_another_site_may_query_and_read_errors(site):
    preflight = send(
        site,
        "/sparql",
        "OPTIONS",
        Origin="https://elsewhere.test",
        Access_Control_Request_Method="POST",
        Access_Control_Request_Headers="content-type",
    )
    assert preflight.status == 200
    assert "POST" in preflight.headers["Access-Control-Allow-Methods"]
    assert "Content-Type" in preflight.headers["Access-Control-Allow-Headers"]
    for response in (preflight, ask(site, CITY), ask(site, "ASK {")):
        assert response.headers["Access-Control-Allow-Origin"] == "*"


@pytest.mark.parametrize("example", EXAMPLES, ids=lambda example: example.title)
def test_each_example_on_the_page_finds_rows(site, example):
    blank = html.fromstring(send(site, "/sparql", Accept=BROWSER).text)
    [link] = blank.xpath("//a[. = $title]/@href", title=example.title)
    answered = html.fromstring(send(site, link.partition("#")[0], Accept=BROWSER).text)
    assert answered.xpath("//tbody/tr")
    assert answered.findtext(".//textarea").strip() == example.text


def test_only_web_addresses_are_links_and_ours_go_by_path(site):
    text = "</textarea><script>alert(1)</script>"
    terms = f'<work/1#title> <https://far.test/a> <javascript:alert(1)> <ftp://far.test> "{text}"'
    shown = page(site, f"SELECT ?x {{ VALUES ?x {{ {terms} UNDEF }} }}")
    assert shown.xpath("//td/a/@href") == ["/work/1#title", "https://far.test/a"]
    cells = [cell.text_content() for cell in shown.iter("td")]
    assert cells[2:] == ["javascript:alert(1)", "ftp://far.test", text, ""]
    assert not shown.xpath("//script[not(@src or @type = 'application/ld+json')]")
    assert not any("<" in script for script in shown.xpath("//script/text()"))


def test_a_long_table_says_that_it_is_part_and_links_to_the_whole(site):
    shown = page(site, "SELECT ?s { ?s ?p ?o } LIMIT 1200")
    said = re.sub(r"\s+", " ", shown.get_element_by_id("result").text_content())
    assert "1,200 rows This page shows only the first 1,000." in said
    assert len(shown.xpath("//tbody/tr")) == 1000
    [link] = shown.xpath("//a[. = 'CSV']/@href")
    assert len(send(site, link, Accept=BROWSER).text.splitlines()) == 1201


@pytest.mark.parametrize(
    ("query", "heading"),
    [
        ("ASK { FILTER(false) }", "No"),
        ("SELECT * {}", "1 row"),
        ("SELECT * { ?s <a:none> ?o }", "0 rows"),
        (GRAPH, "2 triples"),
        ("SELECT ?x { BIND(" + "TRIPLE(<a>, <b>, " * 200 + "1" + ")" * 200 + " AS ?x) }", "1 row"),
    ],
    ids=lambda value: value[:30],
)
def test_every_kind_of_result_has_a_page(site, query, heading):
    assert page(site, query).get_element_by_id("result").findtext("h2") == heading


def test_the_page_keeps_a_faulty_query_for_mending(site):
    response = ask(site, "SELECT nonsense", BROWSER)
    shown = html.fromstring(response.text)
    assert (response.status, shown.findtext(".//textarea").strip()) == (400, "SELECT nonsense")
    assert "line 1, column 8" in shown.xpath("string(//*[@role = 'alert'])")
