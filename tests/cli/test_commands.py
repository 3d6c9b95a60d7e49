import csv
import io
import json
import re
import subprocess
import sys
from urllib.request import urlopen

import pytest
import rdflib

KEYS = ["rule", "severity", "file", "position", "record", "field", "value", "message", "fix"]


def test_a_load_shows_its_progress_and_ends_with_a_summary(operum, books):
    done = operum("load", books.name)
    assert done.returncode == 0
    assert "Validating" in done.stderr
    for words in ("Read 2 records", "2  works", "1  AACR-03", "987 (1)", "operum serve"):
        assert words in done.stdout


def test_a_load_ends_with_a_warning_if_a_list_replaces_the_private_fields(operum, books, tmp_path):
    assert "private" not in operum("load", books.name).stderr
    (tmp_path / "catalogue/operum.toml").write_text('[private]\nmarc21 = ["59X"]\n')
    first, *_, last = operum("load").stderr.splitlines()
    assert "561[0*]" in first
    assert last.startswith("Warning: some fields that are private by default are now public.")


def test_load_prints_one_json_object_whose_counts_add_up(operum, books):
    summary = json.loads(operum("load", books, books, "--json").stdout)
    counts = [summary[key] for key in ("read", "stored", "superseded", "deleted", "rejected")]
    assert counts == [4, 2, 2, 0, 0]
    sizes = [summary[key] for key in ("works", "expressions", "manifestations", "agents")]
    assert (sizes, summary["findings"]) == ([2, 2, 2, 1], 1)
    counted = operum("query", "SELECT (COUNT(*) AS ?n) { ?s ?p ?o }").stdout.split()
    assert counted == ["n", str(summary["triples"])]


def test_a_strict_load_exits_with_1_and_publishes_nothing(operum, books):
    done = operum("load", books.name, "--strict")
    assert done.returncode == 1
    assert "books.mrc, record 2 (b2): AACR-03: " in done.stderr
    assert operum("works").returncode == 2


def test_works_lists_each_record_and_no_cell_is_a_formula(operum, books):
    operum("load", books, "--source", "annexe", "--base-url", "https://data.example.org")
    first, second = csv.DictReader(io.StringIO(operum("works").stdout))
    assert ",".join(first) == "source,record,manifestation,expression,work,heading,reason"
    assert (first["source"], first["record"]) == ("annexe", "b1")
    assert first["heading"] == "Thoreau, Henry David, 1817-1862. Walden"
    assert first["work"].startswith("https://data.example.org/work/")
    assert second["heading"].startswith("'=SUM")


def test_convert_reads_standard_input_and_leaves_no_catalogue(operum, books, tmp_path):
    done = operum("convert", "-", "--format", "ttl", stdin=books.read_text())
    graph = rdflib.Graph().parse(data=done.stdout, format="turtle")
    assert (None, rdflib.RDFS.label, rdflib.Literal("Walden")) in graph
    assert list(tmp_path.iterdir()) == [books]


@pytest.mark.parametrize("engine", ["native", "pyshacl"])
def test_check_names_file_position_record_field_and_value(operum, books, engine):
    done = operum("check", books.name, "--format", "jsonl", "--engine", engine)
    finding = json.loads(done.stdout)
    assert (done.returncode, list(finding)) == (1, KEYS)
    where = ["AACR-03", "violation", "books.mrc", 2, "b2", "240", "=SUM(<b>1</b>)"]
    assert list(finding.values())[:7] == where


def test_check_has_a_report_for_people_spreadsheets_browsers_and_programs(operum, books):
    def report(form):
        return operum("check", books.name, "--format", form).stdout

    assert report("text").startswith("Checked 2 records: 1 violation.")
    header, row = csv.reader(io.StringIO(report("csv")))
    assert (header, row[6]) == (KEYS, "'=SUM(<b>1</b>)")
    assert "=SUM(&lt;b&gt;1&lt;/b&gt;)" in report("html")
    graph = rdflib.Graph().parse(data=report("shacl"), format="turtle")
    assert [str(shape)[-7:] for shape in graph.objects(None, rdflib.SH.sourceShape)] == ["AACR-03"]


def test_convert_quotes_the_same_damage_in_every_run(operum, tmp_path, monkeypatch):
    # Both the leader's length and the directory are wrong, and one rule covers the two faults.
    record = b"00099nam a2200049 a 4500001000200000245009900002\x1e1\x1e00\x1faEmma\x1e\x1d"
    (tmp_path / "export.mrc").write_bytes(record)
    warnings = set()
    for seed in range(6):
        monkeypatch.setenv("PYTHONHASHSEED", str(seed))
        warnings.add(operum("convert", "export.mrc").stderr)
    [warning] = warnings
    assert "1 more like it" in warning


def test_convert_warns_of_what_it_mends_and_of_what_it_leaves_out(operum):
    holdings = "=LDR  00000nx  a22000001n 4500\n=001  h{}\n=004  gone\n=852  \\\\$aTown$hF 1\n\n"
    done = operum("convert", "-", stdin=holdings.format(1) + holdings.format(2))
    assert (done.returncode, done.stdout) == (0, "")
    assert "READ-42" in done.stderr and "1 more like it" in done.stderr


def test_check_speaks_the_language_that_is_asked_for(operum, books):
    assert "Adăugați autorul" in operum("check", books, "--language", "ro").stdout


def test_check_exits_with_0_under_another_book(operum, books):
    done = operum("check", books, "--rules", "sbn-works")
    assert (done.returncode, done.stdout) == (0, "Checked 2 records: no findings.\n")


def test_rules_lists_every_book_and_says_why_a_rule_is_not_checked(operum):
    listed = [json.loads(line) for line in operum("rules", "--format", "jsonl").stdout.splitlines()]
    keys = ("id", "book", "checked", "severity", "text", "kind", "why")
    assert {tuple(rule) for rule in listed} == {keys}
    assert all(rule["checked"] != bool(rule["why"]) for rule in listed)
    for book in ("core", "aacr2", "rism", "sbn-graphics", "sbn-music", "sbn-works"):
        assert sum(rule["book"] == book and rule["checked"] for rule in listed) >= 3
    assert "Not checked: " in operum("rules").stdout


def test_the_demo_serves_the_sample_and_leaves_nothing_behind(command, tmp_path, monkeypatch):
    monkeypatch.setenv("TMPDIR", str(tmp_path))
    words = [command, "demo", "--port", "0"]
    with subprocess.Popen(words, cwd=tmp_path, stderr=subprocess.PIPE, text=True) as demo:
        try:
            address = next(
                found[0] for line in demo.stderr if (found := re.search(r"http\S+", line))
            )
            with urlopen(f"{address}search?q=alice", timeout=30) as page:
                assert "Carroll" in page.read().decode()
        finally:
            demo.terminate()
    assert list(tmp_path.iterdir()) == []


def test_help_loads_none_of_the_machinery():
    probe = "import sys, operum.cli; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", probe], text=True).split()
    assert not {"rdflib", "flask", "pyoxigraph", "operum.loader"} & set(loaded)
