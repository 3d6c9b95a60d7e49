import shutil
from importlib.resources import files

import pytest

from operum.loader.load import load
from operum.loader.tasks.progress import ProgressWatcher
from operum.store.catalogue import Catalogue
from operum.store.errors import CatalogueError

SAMPLE = files("operum.cli") / "sample"


@pytest.fixture
def catalogue(tmp_path):
    catalogue = Catalogue(tmp_path / "a folder? #1")
    load([str(SAMPLE / "laws.mrk")], catalogue)
    return catalogue


def test_a_snapshot_lasts_as_long_as_it_is_read_and_no_longer(catalogue):
    old = catalogue.snapshot()
    folder = old.folder
    load([str(SAMPLE / "bible.mrk")], catalogue)
    assert (old.search("bible").total, len(old.graph)) == (0, old.manifest.triples)
    assert catalogue.snapshot().search("bible").total > 0
    del old
    load([], catalogue)
    assert not folder.exists()
    assert len(list(folder.parent.iterdir())) == 1


def test_the_database_and_the_settings_are_a_whole_backup(catalogue, tmp_path):
    restored = Catalogue(tmp_path / "restored")
    restored.folder.mkdir()
    for name in ("catalogue.sqlite", "operum.toml"):
        shutil.copy(catalogue.folder / name, restored.folder)
    with pytest.raises(CatalogueError, match="`operum load` rebuilds it"):
        restored.snapshot()
    load([], restored)
    assert set(restored.snapshot().graph) == set(catalogue.snapshot().graph)


def test_a_damaged_database_is_refused_and_not_overwritten(catalogue):
    file = catalogue.folder / "catalogue.sqlite"
    file.write_bytes(b"not a database" * 100)
    with pytest.raises(CatalogueError, match="restore it from a backup"):
        load([str(SAMPLE / "bible.mrk")], catalogue)
    assert file.read_bytes().startswith(b"not a database")


def test_a_load_removes_nothing_that_operum_did_not_make(tmp_path):
    theirs = [tmp_path / name / "kept.txt" for name in ("snapshots/2025-backup", "loading")]
    for file in theirs:
        file.parent.mkdir(parents=True)
        file.write_text("ours")
    for _ in range(2):
        load([str(SAMPLE / "laws.mrk")], Catalogue(tmp_path))
    assert [file.read_text() for file in theirs] == ["ours", "ours"]


def test_lost_settings_do_not_quietly_become_the_defaults(catalogue):
    catalogue.settings_file.unlink()
    with pytest.raises(CatalogueError, match=r"operum\.toml is missing"):
        load([], catalogue)


def test_settings_that_are_edited_during_a_load_are_left_alone(catalogue):
    class SettingsEditor(ProgressWatcher):
        def progress(self, step, done, total):
            catalogue.settings_file.write_text("title = half typed")

    assert load([], catalogue, watcher=SettingsEditor()).published
    assert catalogue.settings_file.read_text() == "title = half typed"
