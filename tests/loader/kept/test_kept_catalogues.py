"""A catalogue of each format version opens, whole, in every later release. `make.py` made them."""

import gzip
import json
import shutil
from contextlib import closing
from pathlib import Path

import pytest

from operum.marc import Kind
from operum.store.databases import open_read_only
from operum.store.errors import CatalogueError
from operum.store.records.record_store import FORMAT_VERSION


def restore(version, library):
    folder = shutil.copytree(
        Path(__file__).with_name(f"format-{version}"), library.catalogue.folder
    )
    record_store = gzip.decompress((folder / "catalogue.sqlite.gz").read_bytes())
    (folder / "catalogue.sqlite").write_bytes(record_store)
    return json.loads((folder / "addresses.json").read_text())


def addresses(library):
    return {
        f"{one.source}/{one.record}": [one.work, one.expression, one.manifestation]
        for one, _ in library.catalogue.snapshot().placings()
    }


@pytest.mark.parametrize("version", range(1, FORMAT_VERSION + 1))
def test_records_addresses_and_decisions_are_all_there(library, version):
    kept = restore(version, library)
    first, last = kept["first load"], kept["last load"]
    with pytest.raises(CatalogueError, match="`operum load` rebuilds it"):
        library.catalogue.snapshot()
    library.load()
    snapshot = library.catalogue.snapshot()
    assert addresses(library) == last
    assert library.groups() == [["1", "2", "4"], ["TST0000001"]]
    assert library.titles() == ["Across the flats", "Canzoni della città", "The salt road"]
    assert library.select("?m bf:hasItem/bf:shelfMark/rdfs:label ?x") == ["F 12"]
    assert snapshot.record("local", "a1", Kind.AUTHORITY).record.value("400", "a")
    assert snapshot.manifest.base_url == "https://data.example.org/"

    work = last["local/2"][0]
    [merged] = {first["local/2"][0], first["local/4"][0]} - {work}
    assert snapshot.retired(merged).successor == work
    assert [snapshot.retired(path).successor for path in first["local/3"]] == ["", "", ""]
    logged = set(snapshot.index.execute("SELECT action, path FROM Change WHERE load = 2"))
    assert {("merge", merged), ("delete", first["local/3"][0])} <= logged

    assert not snapshot.record("local", "2", Kind.BIBLIOGRAPHIC).record.all("541")
    library.catalogue.settings_file.write_text("[private]\nmarc21 = []\n")
    library.load("=001  3\n=245  00$aTide tables")
    assert library.catalogue.snapshot().record("local", "2", Kind.BIBLIOGRAPHIC).record.all("541")
    assert addresses(library) == last | {"local/3": first["local/3"]}


def columns(library):
    with closing(open_read_only(library.catalogue.folder / "catalogue.sqlite")) as record_store:
        return set(
            record_store.execute(
                """SELECT own.name, field.name FROM sqlite_schema AS own,
                   pragma_table_info(own.name) AS field WHERE own.type = 'table'"""
            )
        )


def test_other_tables_need_another_format_version(library, sample):
    restore(FORMAT_VERSION, library)
    assert columns(library) == columns(sample)
