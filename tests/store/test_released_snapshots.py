"""Tests that a snapshot of release 0.1.0 is still served, and that a load replaces it.

A snapshot is too large to keep among the tests. So a new one is given the released name of its
cache folder, and the tables of its index are compared with a list of the released ones.
"""

import json
import shutil
from importlib.resources import files
from urllib.request import Request, urlopen

import pytest

from operum.loader.load import load
from operum.store.catalogue import Catalogue
from operum.store.snapshots.inventory import CACHE, INVENTORY

SAMPLE = files("operum.cli") / "sample"
RELEASED_CACHE = "ledger"
RELEASED_LAYOUT = 1
RELEASED_TABLES = {
    "Entry": "path label byline filing size",
    "PublicRecord": "source kind number dialect path record works",
    "Retired": "path successor",
    "Placing": "source record manifestation expression work reason place",
    "NearMiss": "kind first second reason",
    "Finding": "rule severity file position record field value message fix node "
    "source kind subfields",
    "Searched": "row path size heading creator facets forms titles worded other",
    "Form": "shelf form row",
    "Words": "titles other facets",
    "TitleWords": "titles",
    "Change": "change load action path note",
    "Latest": "path change",
    "Load": "load published",
    "Stamp": "source kind number format deleted serial",
    "Shelf": "format source kind size",
}


def give_released_names(snapshot):
    (snapshot / CACHE).rename(snapshot / RELEASED_CACHE)
    listed = json.loads((snapshot / INVENTORY).read_text())["files"]
    renamed = {name.replace(f"{CACHE}/", f"{RELEASED_CACHE}/"): listed[name] for name in listed}
    assert renamed.keys() != listed.keys()
    (snapshot / INVENTORY).write_text(json.dumps({"layout": RELEASED_LAYOUT, "files": renamed}))


def works_found(url, words):
    request = Request(f"{url}search?q={words}", headers={"Accept": "application/json"})
    with urlopen(request, timeout=30) as reply:
        return [hit["iri"] for hit in json.load(reply)["hits"]]


@pytest.mark.parametrize("with_cache", [True, False])
def test_it_is_served_and_a_load_adds_to_it(tmp_path, serve, with_cache):
    catalogue = Catalogue(tmp_path / "catalogue")
    load([str(SAMPLE / "bible.mrk")], catalogue)
    snapshot = catalogue.snapshot().folder
    give_released_names(snapshot)
    if not with_cache:
        shutil.rmtree(snapshot / RELEASED_CACHE)

    url = serve(catalogue)
    bibles = works_found(url, "bible")
    assert bibles and not works_found(url, "rigoletto")

    load([str(SAMPLE / "rigoletto.mrk")], catalogue)
    assert works_found(url, "bible") == bibles and works_found(url, "rigoletto")
    assert (catalogue.snapshot().folder / CACHE).is_dir()


def test_the_index_has_the_released_tables_and_columns(sample_catalogue):
    """If this fails, a released snapshot cannot be served: raise `inventory.LAYOUT`."""
    index = sample_catalogue.snapshot().index
    # The names with an underscore are SQLite's own tables for the full-text index.
    tables = index.execute(
        """SELECT own.name, group_concat(field.name, ' ')
           FROM sqlite_schema AS own, pragma_table_info(own.name) AS field
           WHERE own.type = 'table' AND own.name NOT GLOB '*_*' GROUP BY own.name"""
    )
    assert dict(tables) == RELEASED_TABLES
