import io
import json
import os
import signal
import subprocess
import sys
from pathlib import Path

import psutil
import pytest
import rdflib

from operum.store.sparql import QueryError, answer_locally

LABELS = "SELECT ?label { ?work rdfs:label ?label } ORDER BY ?work"
OPERUM = Path(sys.executable).with_name("operum")


def answer(snapshot, text, form="csv"):
    output = io.BytesIO()
    answer_locally(snapshot, text, form, output)
    return output.getvalue().decode()


def test_csv_is_the_standards_even_where_a_label_looks_like_a_formula(books):
    assert answer(books, LABELS) == 'label\r\nEmma\r\n"=Città, ""di"" notte"\r\n'


def test_tsv_writes_terms(books):
    assert answer(books, LABELS + " LIMIT 1", "tsv") == '?label\n"Emma"\n'


def test_ask_ends_its_line(books):
    assert answer(books, "\ufeffASK { <work/1> ?p ?o }") == "true\n"
    assert json.loads(answer(books, "ASK { <work/3> ?p ?o }", "json"))["boolean"] is False


@pytest.mark.parametrize(("form", "syntax"), [("csv", "nt"), ("json", "json-ld")])
def test_a_graph_may_have_blank_nodes(books, form, syntax):
    text = "CONSTRUCT { [] bf:mainTitle ?label } { <work/1> rdfs:label ?label }"
    [(title, _, label)] = rdflib.Graph().parse(data=answer(books, text, form), format=syntax)
    assert (type(title), str(label)) == (rdflib.BNode, "Emma")


def test_a_query_that_crashes_the_engine_ends_in_one_line(sample_catalogue):
    command = [OPERUM, "query", "-", "--catalogue", sample_catalogue.folder]
    nested = "ASK { FILTER" + "(" * 40_000 + "1" + ")" * 40_000 + " }"
    ran = subprocess.run(command, input=nested, text=True, capture_output=True)
    [line] = ran.stderr.splitlines()
    assert (ran.returncode, ran.stdout) == (2, "")
    assert "nested too deeply" in line


def test_bytes_that_are_not_text_are_refused(books):
    with pytest.raises(QueryError, match="not UTF-8"):
        answer(books, 'ASK { ?s ?p "\udce9" }')


def test_a_result_streams_before_it_is_whole(books, endless):
    class ClosedOutput(io.BytesIO):
        def write(self, data):
            raise BrokenPipeError(data)

    with pytest.raises(BrokenPipeError, match="v0,v1"):
        answer_locally(books, endless.replace("(COUNT(*) AS ?rows)", "*"), "csv", ClosedOutput())


@pytest.mark.parametrize(("how", "status"), [(signal.SIGINT, 130), (signal.SIGKILL, -9)])
def test_a_running_query_ends_with_the_command(sample_catalogue, endless, eventually, how, status):
    command = [OPERUM, "query", endless, "--catalogue", sample_catalogue.folder]
    with subprocess.Popen(command, stderr=subprocess.PIPE) as process:
        try:
            [worker] = eventually(psutil.Process(process.pid).children)
            eventually(lambda: worker.cpu_times().user > 0.5)
            os.kill(process.pid, how)
            assert (process.wait(20), process.stderr.read().strip()) == (status, b"")
        finally:
            process.kill()
    eventually(lambda: has_ended(worker))


def has_ended(process):
    try:
        return process.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True
