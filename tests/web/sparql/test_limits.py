import json
import time
from concurrent.futures import ThreadPoolExecutor, as_completed
from contextlib import suppress
from urllib.error import HTTPError
from urllib.request import Request, urlopen

import psutil
import pytest

from operum.loader.load import load
from operum.store.catalogue import Catalogue

TABLES = " ".join(f"VALUES ?v{n} {{ 0 1 2 3 4 5 6 7 8 9 }}" for n in range(13))
ENDLESS = f"SELECT (COUNT(*) AS ?rows) {{ {TABLES} }}"
WORKS = "SELECT (COUNT(*) AS ?n) { ?work a bf:Hub }"
LIMITS = """[limits]
query_time_ms = {}
query_length_bytes = 1000
query_result_mb = 1
query_memory_mb = 20
queries_at_once = 1
"""


def add(catalogue, title):
    file = catalogue.folder / f"{title}.mrk"
    file.write_text(f"=LDR  00000nam a2200000 i 4500\n=001  {title}\n=245  00$a{title}.\n")
    load([str(file)], catalogue)


def catalogue_in(folder, query_time_ms):
    catalogue = Catalogue(folder)
    catalogue.settings_file.write_text(LIMITS.format(query_time_ms))
    add(catalogue, "Beowulf")
    return catalogue


@pytest.fixture(scope="module")
def site(serve, tmp_path_factory):
    return serve(catalogue_in(tmp_path_factory.mktemp("limited"), 1500))


def ask(site, query, accept="text/csv"):
    headers = {"Content-Type": "application/sparql-query", "Accept": accept}
    try:
        response = urlopen(Request(site + "sparql", query.encode(), headers), timeout=30)
    except HTTPError as error:
        response = error
    with response:
        return response.status, response.read().decode(), response.headers


def eventually(condition):
    deadline = time.monotonic() + 20
    while not (found := condition()):
        assert time.monotonic() < deadline
        time.sleep(0.02)
    return found


def server_of(catalogue):
    for process in psutil.Process().children():
        with suppress(psutil.NoSuchProcess):
            if str(catalogue.folder) in process.cmdline():
                return process
    raise LookupError(catalogue.folder)


def has_ended(process):
    try:
        return process.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


@pytest.mark.parametrize(
    ("query", "status", "setting"),
    [
        ("ASK {} #" + "x" * 1000, 413, "query_length_bytes"),
        ("ASK {} #" + "x" * 200_000, 413, "query_length_bytes"),
        (f"SELECT * {{ {TABLES} }}", 422, "query_result_mb"),
        (f"SELECT * {{ {TABLES} }} ORDER BY ?v0", 422, "query_memory_mb"),
    ],
    ids=["long", "very long", "result", "memory"],
)
def test_a_query_past_a_limit_is_told_its_name(site, query, status, setting):
    got, text, _ = ask(site, query, "application/sparql-results+json")
    assert (got, json.loads(text)["limit"]) == (status, setting)
    assert setting in json.loads(text)["error"]
    assert ask(site, WORKS)[:2] == (200, "n\r\n1\r\n")


def test_a_query_that_runs_out_of_time_is_given_back(site):
    status, text, _ = ask(site, ENDLESS)
    assert status == 503
    assert "limits.query_time_ms = 1500" in text and ENDLESS in text


def test_a_crowd_of_slow_queries_leaves_the_site_open_and_dies_with_the_server(serve, tmp_path):
    catalogue = catalogue_in(tmp_path, 60_000)
    site = serve(catalogue)
    server = server_of(catalogue)
    with ThreadPoolExecutor(40) as threads:
        try:
            crowd = as_completed([threads.submit(ask, site, ENDLESS) for _ in range(40)])
            refusals = [next(crowd).result()]
            with urlopen(
                Request(site + "sparql", headers={"Accept": "text/html"}), timeout=9
            ) as page:
                assert page.status == 200
            refusals += [next(crowd).result() for _ in range(38)]
            [worker] = server.children()
        finally:
            server.kill()
    for status, text, headers in refusals:
        assert (status, headers["Retry-After"]) == (503, "1")
        assert "limits.queries_at_once = 1" in text
    eventually(lambda: has_ended(worker))


def test_queries_follow_a_new_load_and_an_idle_worker_lets_the_old_one_go(serve, tmp_path):
    catalogue = catalogue_in(tmp_path, 10_000)
    site = serve(catalogue)
    assert ask(site, WORKS)[1].split() == ["n", "1"]
    [worker] = server_of(catalogue).children()
    add(catalogue, "Kalevala")
    eventually(lambda: has_ended(worker))
    assert ask(site, WORKS)[1].split() == ["n", "2"]
