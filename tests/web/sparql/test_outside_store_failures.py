"""Tests the endpoint with a faulty outside store, which a server on loopback imitates."""

import json
import socket
import threading
from contextlib import suppress
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import parse_qs, urlencode

import pytest

JSON = "application/sparql-results+json"
ROWS = "SELECT ?n { ?s ?p ?n }"
TRIPLES = "CONSTRUCT WHERE { ?s ?p ?o }"
TRIPLE = b"<urn:s> <urn:p> <urn:o> .\n"


def rows(count, value="1"):
    bindings = [{"n": {"type": "literal", "value": value}}] * count
    return json.dumps({"head": {"vars": ["n"]}, "results": {"bindings": bindings}}).encode()


def reply(body, media_type=JSON, status=200, extra="", length=True):
    head = f"HTTP/1.1 {status} X\r\nContent-Type: {media_type}\r\n{extra}"
    return (head + (f"Content-Length: {len(body)}\r\n" if length else "") + "\r\n").encode() + body


class Store(BaseHTTPRequestHandler):
    def do_POST(self):
        form = parse_qs(self.rfile.read(int(self.headers["Content-Length"])).decode())
        query = form["query"][0]
        with suppress(OSError):
            if "?a ?b ?c" in query:
                self.wfile.write(reply(rows(min(int(query.split()[-1]), self.server.most_rows))))
                return
            self.server.asked.append(form)
            if self.server.reply is None:
                self.connection.settimeout(20)
                self.rfile.read(1)
                self.server.hung_up.set()
            else:
                self.wfile.write(self.server.reply)


@pytest.fixture(scope="module")
def running():
    with ThreadingHTTPServer(("127.0.0.1", 0), Store) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield server
        server.shutdown()


@pytest.fixture
def store(running):
    running.asked, running.most_rows, running.hung_up = [], 500, threading.Event()
    return running


@pytest.fixture(scope="module")
def site_before(publish, visit):
    def start(port):
        catalogue = publish(["=001  1\n=245  00$aBeowulf."])
        catalogue.settings_file.write_text(
            f'[sparql]\nendpoint = "http://127.0.0.1:{port}/q"\ngraph = "urn:ours"\n'
            "[limits]\nquery_time_ms = 2000\nquery_result_mb = 1\n"
        )
        return visit(catalogue)

    return start


@pytest.fixture(scope="module")
def site(site_before, running):
    return site_before(running.server_port)


def ask(site, query, **parameters):
    got = site.get("/sparql?" + urlencode({"query": query, "format": "csv", **parameters}))
    return got.status, got.body.decode()


def test_the_store_gets_the_query_and_our_graph_and_no_other_parameter(site, store):
    store.reply = reply(rows(2))
    assert ask(site, ROWS, **{"should-sponge": "soft"}) == (200, "n\r\n1\r\n1\r\n")
    [form] = store.asked
    assert (sorted(form), form["default-graph-uri"]) == (
        ["default-graph-uri", "query"],
        ["urn:ours"],
    )


@pytest.mark.parametrize(
    ("query", "parameters"),
    [
        ("ASK { SERVICE <urn:far> {} }", {}),
        ("ASK FROM <urn:far> {}", {}),
        ("ASK {}", {"default-graph-uri": "urn:far"}),
        ("ASK { FILTER (<bif:length>('a')) }", {}),
        ("CLEAR ALL", {}),
    ],
)
def test_a_refused_query_never_reaches_the_store(site, store, query, parameters):
    status, text = ask(site, query, **parameters)
    assert (status, "refused" in text, store.asked) == (400, True, [])


@pytest.mark.parametrize(
    ("query", "given", "status", "said"),
    [
        (ROWS, reply(rows(500)), 422, "stops at 500 rows"),
        (ROWS, reply(rows(2), status=206), 502, "a part of the result"),
        (ROWS, reply(rows(2), extra="X-SQL-State: S1TAT\r\n"), 502, "a part of the result"),
        (ROWS, reply(rows(2)[:-3]), 502, "cannot be read"),
        (ROWS, reply(b"<sparql><head/><results>", "application/sparql-results+xml"), 502, "asked"),
        (ROWS, b"", 502, "broke off"),
        (TRIPLES, reply(TRIPLE * 2, "text/turtle")[: -len(TRIPLE)], 502, "broke off"),
        (TRIPLES, reply(TRIPLE, "text/turtle", length=False), 502, "did not mark the end"),
        (
            TRIPLES,
            reply(
                b"1a\r\n" + TRIPLE + b"\r\n",
                "text/turtle",
                200,
                "Transfer-Encoding: chunked\r\n",
                False,
            ),
            502,
            "broke off",
        ),
        (ROWS, reply(b"<p>Sign in", "text/html"), 502, "text/html"),
        (ROWS, reply(b'{"head": {}, "boolean": true}'), 502, "not with rows"),
        ("ASK {}", reply(rows(1)), 502, "not with a truth value"),
        (ROWS, reply(b"", status=401), 502, "status 401"),
        (ROWS, reply(b"No such function\nsecret", "text/plain", 400), 400, "No such function.\n"),
        (ROWS, reply(rows(20, "x" * 2**16)), 422, "query_result_mb = 1"),
        (ROWS, reply(b" " * 11 * 2**20), 422, "query_result_mb = 1"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_result_that_is_not_whole_is_no_200(site, store, query, given, status, said):
    store.reply = given
    got, text = ask(site, query)
    assert (got, said in text) == (status, True), text
    store.reply = reply(rows(499))
    assert ask(site, ROWS)[0] == 200


def test_a_redirect_is_not_followed(site, store):
    with socket.create_server(("127.0.0.1", 0)) as listener:
        where = f"Location: http://127.0.0.1:{listener.getsockname()[1]}/\r\n"
        store.reply = reply(b"", status=302, extra=where)
        assert ask(site, ROWS) == (502, "The triple store answered with status 302.\n")
        listener.setblocking(False)
        with pytest.raises(BlockingIOError):
            listener.accept()


def test_a_silent_store_is_left_when_our_time_is_up(site, store):
    store.reply = None
    status, text = ask(site, ROWS)
    assert (status, "query_time_ms = 2000" in text) == (503, True)
    assert store.hung_up.wait(10)


def test_a_store_that_is_down_is_reported_without_its_address(site_before):
    with socket.socket() as unheard:
        unheard.bind(("127.0.0.1", 0))
        got = ask(site_before(unheard.getsockname()[1]), ROWS)
    assert got == (502, "The triple store cannot be reached: Connection refused.\n")
