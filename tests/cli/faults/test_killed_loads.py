import random
import signal
import time
from itertools import count

import pytest

KILLED = -signal.SIGKILL


def flags(whole, printing):
    """Another base URL changes every triple."""
    return ("--base-url", f"https://example.org/{printing}/") if whole else ()


@pytest.mark.parametrize("whole", [False, True], ids=["update", "whole build"])
def test_the_site_goes_on_whenever_a_load_is_killed(printings, reader, soon, whole):
    site, chance, published = reader(printings), random.Random(5), [0]
    with site.polling():
        # Each load is killed one step later than the one before, until a load reaches its end.
        for step in count():
            tables, began = printings.tables(), time.monotonic()
            status, errors = printings.load(step + 1, *flags(whole, step + 1), step=step)
            seconds = time.monotonic() - began
            published.append(printings.published())
            if status != KILLED:
                break
        assert (status, published[-1]) == (0, step + 1), errors
        assert bool(tables & printings.tables()) != whole
        # One rename decides: every kill before it changes nothing, and none after it undoes it.
        deciding = next(at for at, printing in enumerate(published) if printing)
        assert 2 < deciding < step and published[deciding:] == [*range(deciding, step + 2)]
        for printing in range(100, 103):
            moment = chance.uniform(0.1, 0.9) * seconds
            printings.load(printing, *flags(whole, printing), seconds=moment)
            published.append(printings.published())
            assert published[-1] in (published[-2], printing)
        assert printings.load(200, *flags(whole, 200))[0] == 0
        soon(lambda: set(site.printings()) == {200})
    assert set(site.seen) <= {*published, 200}
    soon(lambda: len(printings.snapshots()) == 1)
    assert not (printings.catalogue.folder / ".operum-loading").exists()


def test_a_first_load_that_is_killed_publishes_nothing(printings_in, launch, tmp_path):
    printings = printings_in(tmp_path / "new")
    assert printings.load(1, step=3)[0] == KILLED
    status, errors = launch("works", "--catalogue", tmp_path / "new")
    assert status == 2 and "no catalogue here" in errors
    assert printings.load(2)[0] == 0
    assert (printings.published(), len(printings.snapshots())) == (2, 1)


def test_an_old_snapshot_goes_when_its_last_reader_has(printings, reader, soon):
    site, held = reader(printings), printings.catalogue.snapshot()
    assert set(site.printings()) == {0}
    printings.load(1)
    printings.load(2)
    soon(lambda: len(printings.snapshots()) == 2)
    assert held.search("printing0").total
    held.release()
    soon(lambda: len(printings.snapshots()) == 1)
    assert set(site.printings()) == {2}


def test_a_load_that_is_refused_does_not_disturb_the_one_that_is_running(printings):
    with printings.catalogue.loading() as (record_store, _):
        status, errors = printings.load(1)
        assert status == 2 and "another load is running" in errors
        assert record_store.file.exists()
    assert printings.load(2)[0] == 0
