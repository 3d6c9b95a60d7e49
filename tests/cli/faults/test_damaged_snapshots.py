import json

import pytest

from operum.store.errors import CatalogueError


def overwrite(file):
    data = file.read_bytes()
    third = len(data) // 3
    file.write_bytes(data[:third] + b"\xff" * third + data[2 * third :])


def cut_off(file):
    file.write_bytes(file.read_bytes()[: file.stat().st_size // 2])


def lose(file):
    file.unlink()


def largest(printings, pattern):
    return max(printings.snapshots()[-1].glob(pattern), key=lambda file: file.stat().st_size)


def test_a_load_builds_everything_again_and_hands_no_damage_on(printings):
    for printing, (pattern, damage) in enumerate(
        [
            ("cache/entity-data", overwrite),
            ("cache/*.offsets", lose),
            ("cache/grouping.sqlite", cut_off),
            ("dumps/*.xml.gz", overwrite),
            ("graph/*.sst", overwrite),
            ("index.sqlite", overwrite),
            ("manifest.json", overwrite),
        ],
        1,
    ):
        damage(largest(printings, pattern))
        tables = printings.tables()
        status, errors = printings.load(printing)
        assert status == 0, (pattern, errors)
        assert not tables & printings.tables(), pattern
        assert (printings.published(), len(printings.snapshots())) == (printing, 1)


def test_a_reader_is_told_what_mends_a_snapshot(printings, launch):
    folder = printings.catalogue.folder
    for pattern, damage in (
        ("graph/*.sst", lose),
        ("index.sqlite", cut_off),
        ("index.sqlite", overwrite),
        ("manifest.json", overwrite),
        ("inventory.json", cut_off),
    ):
        file = largest(printings, pattern)
        whole = file.read_bytes()
        damage(file)
        status, errors = launch("works", "--catalogue", folder)
        assert status == 2 and "damaged" in errors and "`operum load`" in errors, errors
        file.write_bytes(whole)
    overwrite(largest(printings, "graph/MANIFEST-*"))
    for words in (("serve", "--port", "0"), ("query", "ASK { ?s ?p ?o }")):
        status, errors = launch(*words, "--catalogue", folder)
        assert status == 2 and "damaged" in errors and "`operum load`" in errors, errors


def test_the_snapshot_of_another_release_is_rebuilt_with_the_same_addresses(printings, launch):
    before = list(printings.catalogue.snapshot().placings())
    inventory = printings.snapshots()[0] / "inventory.json"
    inventory.write_text(json.dumps({"layout": 99, "files": "as that release likes"}))
    with pytest.raises(CatalogueError, match="another release of Operum; `operum load` rebuilds"):
        printings.catalogue.snapshot()
    assert launch("load", "--catalogue", printings.catalogue.folder)[0] == 0
    assert list(printings.catalogue.snapshot().placings()) == before


@pytest.mark.parametrize("damage", [cut_off, lose])
def test_a_load_does_not_go_on_without_the_records(printings, damage):
    snapshots = printings.snapshots()
    damage(printings.catalogue.folder / "catalogue.sqlite")
    status, errors = printings.load(1)
    assert status == 2 and "from a backup" in errors
    assert printings.snapshots() == snapshots
