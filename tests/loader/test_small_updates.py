"""An update redoes little, and ends with just what a whole build of the same records gives."""

import gzip
import json
import random
import shutil
import sqlite3
from contextlib import closing
from importlib.resources import files

import pytest
from lxml import etree
from msgspec.structs import replace
from pyoxigraph import RdfFormat, parse

from operum.loader import load as loading
from operum.marc import Field, read, to_mnemonic

RECORDS = [reading.record for reading in read([str(files("operum.cli") / "sample")])]
TABLES = ("Entry", "PublicRecord", "Retired", "Placing", "NearMiss", "Finding", "Change", "Latest")
SEARCHED = ("Searched", "Form")
OTELLO = r"""
    =LDR  00000{}am0 22000003i 450\
    =001  TST000000{}
    =100  \\$a20240115d1990    ||||0itac50      ba
    =200  1\$aOtello
    =500  11$aOtello$3TST100000{}
"""


@pytest.fixture
def updates(monkeypatch):
    """Lists what each load with files chose: an update, or None for a whole build."""
    chosen, choose = [], loading.plan_update

    def noting(*given):
        chosen.append(choose(*given))
        return chosen[-1]

    monkeypatch.setattr(loading, "plan_update", noting)
    return chosen


def rows(library, query):
    with closing(sqlite3.connect(library.catalogue.snapshot().folder / "index.sqlite")) as index:
        return sorted(index.execute(query))


def occurrences(snapshot, table):
    """Returns every word of a full-text table, with its position."""
    listing = f"CREATE VIRTUAL TABLE temp.Listed USING fts5vocab(main, {table}, instance)"
    with closing(sqlite3.connect(snapshot.folder / "index.sqlite")) as index:
        return sorted(index.execute(listing).execute("SELECT * FROM Listed"))


def everything(library):
    snapshot = library.catalogue.snapshot()
    return {
        "graph": set(snapshot.graph),
        "manifest": replace(snapshot.manifest, published="", earlier_findings=None),
        "dumps": {file.name: file.read_bytes() for file in (snapshot.folder / "dumps").iterdir()},
        **{table: rows(library, f"SELECT * FROM {table}") for table in (*TABLES, *SEARCHED)},
        **{table: occurrences(snapshot, table) for table in ("Words", "TitleWords")},
    }


def edited(record, chance):
    """Deletes the record, removes a field, changes a word, or takes a field from another record."""
    fields = list(record.fields)
    at = chance.choice([at for at, field in enumerate(fields) if field.subfields])
    tag, way = fields[at].tag, chance.randrange(4)
    if way == 0:
        return replace(record, leader=f"{record.leader[:5]}d{record.leader[6:]}")
    if way == 1:
        del fields[at]
    elif way == 2:
        (code, value), *rest = fields[at].subfields
        fields[at] = Field(tag, fields[at].indicators, ((code, f"[{value}]"), *rest))
    else:
        fields[at] = chance.choice([field for other in RECORDS for field in other.all(tag)])
    return replace(record, fields=tuple(fields))


@pytest.mark.parametrize("seed", range(4))
def test_three_updates_in_a_row_equal_a_rebuild(library, updates, seed):
    chance = random.Random(seed)
    library.load(*map(to_mnemonic, chance.sample(RECORDS, 90)))
    for _ in range(3):
        changed = [edited(one, chance) for one in chance.sample(RECORDS, 20)]
        summary = library.load(*map(to_mnemonic, changed + chance.sample(RECORDS, 5)))
    assert len(updates) == 3 and all(updates)
    updated = everything(library)
    rebuilt = library.load()
    for name, whole in everything(library).items():
        assert updated[name] == whole, name
    for name in ("works", "agents", "triples", "findings_by_rule", "unmapped", "withheld"):
        assert getattr(summary, name) == getattr(rebuilt, name)


def test_a_record_that_did_not_change_gains_and_loses_a_finding_through_another(library, updates):
    library.load(OTELLO.format("n", 1, 1))
    assert library.findings() == []
    library.load(OTELLO.format("n", 2, 2))
    assert [(one.rule, one.record) for one in library.findings()] == [
        ("SBNW-08", "TST0000001"),
        ("SBNW-08", "TST0000002"),
    ]
    library.load(OTELLO.format("d", 2, 2))
    assert library.findings() == []
    assert all(updates)


def test_a_finding_follows_its_record_to_the_file_that_it_was_last_read_from(library, updates):
    untitled = "=001  1\n=100  1\\$aAnon."
    library.load(untitled)
    library.load("=001  2\n=245  00$aTwo", untitled)
    assert [(one.file[-12:], one.position) for one in library.findings()] == [("export-2.mrk", 2)]
    assert updates[0].changed == [("local", "bibliographic", "2")]


def test_other_settings_or_a_lost_cache_make_a_whole_build(library, updates):
    library.load("=001  1\n=245  00$aOne\n=500  \\\\$aSecret")
    library.catalogue.settings_file.write_text('[private]\nmarc21 = ["500"]\n')
    library.load("=001  2\n=245  00$aTwo")
    assert b"Secret" not in library.dump()
    shutil.rmtree(library.catalogue.snapshot().folder / "cache")
    library.load("=001  3\n=245  00$aThree")
    assert updates == [None, None]
    assert library.titles() == ["One", "Three", "Two"]


def test_the_log_has_only_what_changed(library):
    library.load("=001  1\n=245  00$aOne", "=001  2\n=245  00$aTwo")
    first = library.placings()["1"]
    library.load("=001  1\n=245  00$aOne\n=250  \\\\$a2nd ed.", "=001  2\n=245  00$aTwo")
    assert rows(library, "SELECT action, path FROM Change WHERE load = 2") == [
        ("update", first.manifestation),
        ("update", "record/local/bibliographic/1"),
    ]
    library.load("=LDR  00000dam a2200000 a 4500\n=001  1")
    gone = {first.work, first.expression, first.manifestation, "record/local/bibliographic/1"}
    assert rows(library, "SELECT action, path FROM Change WHERE load = 3") == [
        ("delete", path) for path in sorted(gone)
    ]


def test_the_json_lines_say_what_the_triples_say(sample):
    dumps = sample.catalogue.snapshot().folder / "dumps"
    lines = gzip.decompress((dumps / "catalogue.jsonl.gz").read_bytes()).splitlines()
    said = {quad for line in lines for quad in parse(line, RdfFormat.JSON_LD)}
    assert said == set(sample.catalogue.snapshot().graph)
    work = next(one for one in map(json.loads, lines) if "bf:Hub" in one.get("@type", ()))
    assert work["bf:title"][0]["bf:mainTitle"]


def test_the_marc_dumps_are_xml_with_every_record_that_is_served(sample):
    snapshot = sample.catalogue.snapshot()
    counts = {
        name: len(
            etree.fromstring(gzip.decompress((snapshot.folder / "dumps" / name).read_bytes()))
        )
        for name in ("local.marc21.xml.gz", "local.unimarc.xml.gz")
    }
    assert counts == {name: snapshot.manifest.dumps[name].count for name in counts}
    assert [(sum(counts.values()),)] == rows(sample, "SELECT count(*) FROM PublicRecord")
