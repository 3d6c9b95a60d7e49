"""Loads the sample's dump into a real Virtuoso, which then answers for /sparql."""

import shutil
import socket
import subprocess
import time
from collections import Counter
from urllib.parse import urlencode

import pytest
from pyoxigraph import RdfFormat, parse

from operum.web.sparql.examples import EXAMPLES

DUMP = "catalogue.nt.gz"
GRAPH = "https://data.example.org/"
MOST_ROWS = 3000
INI = """[Database]
DatabaseFile = store.db
[TempDatabase]
DatabaseFile = temporary.db
[Parameters]
ServerPort = 127.0.0.1:{}
DisableUnixSocket = 1
DirsAllowed = .
[HTTPServer]
ServerPort = 127.0.0.1:{}
ServerThreads = 4
[SPARQL]
ResultSetMaxRows = {}
"""

pytestmark = pytest.mark.skipif(
    not (shutil.which("virtuoso-t") and shutil.which("isql-vt")),
    reason="needs Virtuoso: apt install virtuoso-opensource-7-bin",
)


@pytest.fixture(scope="module")
def virtuoso(sample, tmp_path_factory):
    folder = tmp_path_factory.mktemp("virtuoso")
    (folder / DUMP).write_bytes(sample.get(f"/dumps/{DUMP}").body)
    with socket.create_server(("127.0.0.1", 0)) as a, socket.create_server(("127.0.0.1", 0)) as b:
        sql, http = a.getsockname()[1], b.getsockname()[1]
    (folder / "virtuoso.ini").write_text(INI.format(sql, http, MOST_ROWS))
    log, command = folder / "output.log", ["virtuoso-t", "+foreground"]
    with log.open("w") as output, subprocess.Popen(command, cwd=folder, stderr=output) as process:
        try:
            deadline = time.monotonic() + 120
            while " Server online" not in log.read_text():
                assert process.poll() is None and time.monotonic() < deadline, log.read_text()
                time.sleep(0.1)
            load = f"exec=ld_dir('.', '{DUMP}', '{GRAPH}'); rdf_loader_run();"
            subprocess.check_output(["isql-vt", f"127.0.0.1:{sql}", "dba", "dba", load], timeout=60)
            yield f"http://127.0.0.1:{http}/sparql"
        finally:
            process.kill()


@pytest.fixture(scope="module")
def outside(virtuoso, publish, visit):
    """The site's own snapshot holds a different book, so every answer comes from Virtuoso."""
    catalogue = publish(["=001  1\n=245  00$aBeowulf."])
    catalogue.settings_file.write_text(f'[sparql]\nendpoint = "{virtuoso}"\ngraph = "{GRAPH}"\n')
    return visit(catalogue)


def ask(site, query, accept="text/csv, application/n-triples"):
    return site.get("/sparql?" + urlencode({"query": query}), Accept=accept)


def lines(site, query):
    reply = ask(site, query)
    assert reply.status == 200, reply.body
    return Counter(reply.body.decode().splitlines())


def test_the_store_holds_every_triple_of_the_dump(outside, sample):
    for digit in "0123456789abcdef":
        share = f"FILTER (STRSTARTS(MD5(STR(?s)), '{digit}'))"
        query = f"CONSTRUCT {{ ?s ?p ?o }} {{ ?s ?p ?o {share} }}"
        assert lines(outside, query) == lines(sample, query) != {}


@pytest.mark.parametrize("example", EXAMPLES, ids=lambda example: example.title)
def test_each_example_finds_as_many_rows_as_in_the_snapshot(outside, sample, example):
    assert lines(outside, example.text).total() == lines(sample, example.text).total() > 1


@pytest.mark.parametrize(
    "query",
    [
        "ASK { ?work a bf:Hub }",
        "ASK { ?work a bf:Nothing }",
        "SELECT ?s { ?s a bf:Nothing }",
        "DESCRIBE ?work { ?work a bf:Hub ; rdfs:label 'Aida' }",
        "DESCRIBE <concept/form/motet> <nothing>",
        "CONSTRUCT { ?p a rdf:Property } { ?s ?p ?o }",
        r"SELECT ('Città 𝄞 \\ \" \\u0022 \n SERVICE' AS ?text) {}",
    ],
)
def test_a_query_has_the_snapshots_answer(outside, sample, query):
    assert lines(outside, query) == lines(sample, query)


@pytest.mark.parametrize(
    "query",
    ["SELECT * { ?s ?p ?o }", "CONSTRUCT WHERE { ?s ?p ?o }", "DESCRIBE ?s { ?s ?p ?o }"],
)
def test_a_result_that_virtuoso_cuts_off_is_refused(outside, query):
    reply = ask(outside, query)
    assert (reply.status, b"the triple store stops at 3,00" in reply.body) == (422, True)


def test_the_formats_and_the_page_are_ours(outside):
    query = "CONSTRUCT WHERE { ?work a bf:Hub } LIMIT 5"
    assert len(list(parse(ask(outside, query, "application/ld+json").body, RdfFormat.JSON_LD))) == 5
    assert len(ask(outside, query, "text/html").find("//tbody/tr")) == 5
    assert ask(outside, "ASK { ?s ?p ?o }", "application/json").json()["boolean"] is True


def test_what_virtuoso_cannot_do_is_told_in_its_words(outside):
    reply = ask(outside, "SELECT ?node { BIND (BNODE() AS ?node) }")
    assert (reply.status, b"cannot answer the query: Virtuoso" in reply.body) == (400, True)
