import io
import os
import signal
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing

import psutil
import pytest

from operum.store.settings import Limits
from operum.store.snapshots.lease import remove_unless_leased
from operum.store.snapshots.snapshot import GRAPH
from operum.store.sparql import Cause, QueryError
from operum.store.sparql.messages import Dataset, SparqlQuery
from operum.store.sparql.pool import MOST_WAITING, Pool

COUNT = "SELECT (COUNT(*) AS ?n) { ?s ?p ?o }"


@pytest.fixture
def pool(books):
    with closing(Pool(lambda: books.folder)) as pool:
        yield pool


def ask(pool, snapshot, text, dataset=None, **limits):
    output = io.BytesIO()
    query = SparqlQuery(text, "http://books.test/", "text/csv", "text/turtle", dataset)
    pool.answer(snapshot, Limits(**limits), query, output)
    return output.getvalue().decode().split()


def refusal(*arguments, **limits):
    with pytest.raises(QueryError) as caught:
        ask(*arguments, **limits)
    return caught.value


def workers(folder):
    def is_worker(process):
        try:
            return str(folder / GRAPH) in process.cmdline()
        except psutil.NoSuchProcess:
            return False

    return list(filter(is_worker, psutil.Process().children()))


def test_one_worker_answers_query_after_query_and_mistake_after_mistake(pool, books):
    assert ask(pool, books, COUNT) == ["n", "2"]
    [worker] = workers(books.folder)
    assert refusal(pool, books, "ASK {").cause == Cause.INVALID
    assert ask(pool, books, COUNT) == ["n", "2"]
    assert workers(books.folder) == [worker]


def test_a_runaway_query_loses_its_process(pool, books, endless):
    error = refusal(pool, books, endless, query_time_ms=100)
    assert "limits.query_time_ms = 100" in str(error)
    assert workers(books.folder) == []
    assert ask(pool, books, COUNT) == ["n", "2"]


def test_a_sort_that_outgrows_its_memory_is_stopped(pool, books, endless):
    text = endless.replace("(COUNT(*) AS ?rows)", "*") + " ORDER BY ?v0"
    assert "limits.query_memory_mb = 20" in str(refusal(pool, books, text, query_memory_mb=20))
    assert workers(books.folder) == []


def test_the_rest_of_a_refused_result_does_not_reach_the_next_query(pool, books, endless):
    text = endless.replace("(COUNT(*) AS ?rows)", "*")
    assert "limits.query_result_mb = 1" in str(refusal(pool, books, text, query_result_mb=1))
    assert ask(pool, books, COUNT) == ["n", "2"]


def test_length_is_counted_in_bytes(pool, books):
    assert ask(pool, books, "ASK {} #ee", query_length_bytes=10) == ["true"]
    assert refusal(pool, books, "ASK {} #eé", query_length_bytes=10).cause == Cause.LENGTH


def test_a_worker_that_crashes_or_is_killed_is_replaced(pool, books, eventually):
    assert "nested too deeply" in str(refusal(pool, books, "ASK " + "{" * 90_000))
    assert ask(pool, books, COUNT) == ["n", "2"]
    [worker] = workers(books.folder)
    os.kill(worker.pid, signal.SIGKILL)
    eventually(lambda: not workers(books.folder))
    time.sleep(0.1)
    assert ask(pool, books, COUNT) == ["n", "2"]


def test_a_few_queries_wait_their_turn_and_the_rest_are_sent_away(pool, books, endless, eventually):
    def cause(text):
        try:
            return ask(pool, books, text, queries_at_once=1)[0]
        except QueryError as error:
            return error.cause

    with ThreadPoolExecutor(MOST_WAITING + 3) as threads:
        slow = threads.submit(cause, endless)
        [worker] = eventually(lambda: workers(books.folder))
        quick = [threads.submit(cause, "ASK {}") for _ in range(MOST_WAITING + 2)]
        eventually(lambda: sum(one.done() for one in quick) >= 2)
        assert workers(books.folder) == [worker]
        worker.kill()
    assert slow.result() == Cause.UNAVAILABLE
    assert sorted(one.result() for one in quick) == [Cause.BUSY] * 2 + ["true"] * MOST_WAITING


def test_a_query_is_answered_from_the_snapshot_that_it_names(pool, books, make_snapshot):
    newer = make_snapshot("<a:s> <a:p> <a:o> .")
    assert [ask(pool, one, COUNT)[1] for one in (books, newer, books)] == ["2", "1", "2"]


def test_an_idle_worker_holds_its_snapshot_until_a_newer_is_in_use(
    books, make_snapshot, eventually
):
    old = make_snapshot()
    folder = current = old.folder
    with closing(Pool(lambda: current)) as pool:
        ask(pool, old, COUNT)
        del old
        remove_unless_leased(folder)
        assert folder.exists()
        current = books.folder
        eventually(lambda: remove_unless_leased(folder) or not folder.exists())


def test_a_graph_that_has_gone_is_reported(pool, make_snapshot):
    snapshot = make_snapshot()
    (snapshot.folder / GRAPH).rename(snapshot.folder / "elsewhere")
    assert "could not be opened" in str(refusal(pool, snapshot, COUNT))


def test_the_protocols_dataset_takes_the_place_of_from(pool, make_snapshot):
    graphs = make_snapshot(
        "<a:0> <a:p> <a:o> .\n<a:1> <a:p> <a:o> <g:1> .\n<a:2> <a:p> <a:o> <g:2> ."
    )
    text = "SELECT ?s ?g FROM <g:1> { { ?s ?p ?o } UNION { GRAPH ?g { ?s ?p ?o } } }"
    assert ask(pool, graphs, text)[1:] == ["a:1,"]
    assert ask(pool, graphs, text, Dataset(("g:2",), ()))[1:] == ["a:2,"]
    assert ask(pool, graphs, text, Dataset((), ("g:2",)))[1:] == ["a:2,g:2"]


def test_from_fetches_nothing(pool, books, listener):
    text = f"ASK FROM <{listener.url}> FROM NAMED <{listener.url}> {{ ?s ?p ?o }}"
    assert ask(pool, books, text) == ["false"]
    assert not listener.was_reached()


@pytest.fixture
def disable(tmp_path, monkeypatch):
    """Takes guards out of the workers that start from now on."""
    substitutes = {
        "check": "evaluation.refuse_service = lambda text, base: None",
        "filter": "confinement.give_up_network = lambda: False",
        "fallback": "confinement.no_new_descriptors = contextlib.nullcontext",
    }

    def without(*guards):
        lines = ["import contextlib", "from operum.store.sparql import confinement, evaluation"]
        lines += [substitutes[guard] for guard in guards]
        (tmp_path / "sitecustomize.py").write_text("\n".join(lines))
        monkeypatch.setenv("PYTHONPATH", str(tmp_path))

    return without


@pytest.mark.parametrize("disabled", [[], ["filter"]])
def test_a_confined_worker_reads_a_store_of_more_files_than_it_opens_at_first(
    pool, make_snapshot, disable, disabled
):
    disable(*disabled)
    large = make_snapshot(*(f'<a:{n}> <a:p> "a long title, number {n}" .' for n in range(30)))
    assert len(list((large.folder / GRAPH).glob("*.sst"))) > 32
    assert ask(pool, large, "ASK {} # service") == ["true"]
    assert len(ask(pool, large, "SELECT ?s { ?s ?p ?o FILTER(STRLEN(?o) > 1) }")) == 31


@pytest.mark.parametrize(
    ("disabled", "reached"),
    [
        ([], False),
        (["fallback"], False),
        (["filter"], False),
        (["filter", "fallback"], True),
    ],
)
def test_a_service_that_got_past_the_check_finds_no_network(
    pool, books, listener, disable, disabled, reached
):
    disable("check", *disabled)
    error = refusal(pool, books, f"ASK {{ SERVICE <{listener.url}> {{}} }}", query_time_ms=500)
    assert error.cause != Cause.SERVICE
    assert listener.was_reached() == reached
