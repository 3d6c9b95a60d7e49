import shutil
import subprocess
from contextlib import ExitStack
from urllib.request import urlopen


def test_a_copy_and_a_moved_folder_are_served_and_updated_each_by_itself(
    printings, printings_in, reader, tmp_path
):
    # Two snapshots, which share files.
    held = printings.catalogue.snapshot()
    printings.load(1)
    held.release()
    copy = printings_in(shutil.copytree(printings.catalogue.folder, tmp_path / "a copy #2"))
    moved = printings_in(printings.catalogue.folder.rename(tmp_path / "mutată"))
    for printing, own in enumerate((copy, moved), 2):
        tables = own.tables()
        assert own.published() == 1
        assert own.load(printing)[0] == 0
        assert tables & own.tables()
    shutil.rmtree(moved.catalogue.folder)
    assert set(reader(copy).printings()) == {2}


def test_a_backup_made_during_a_load_restores_addresses_and_decisions(
    printings, printings_in, launch, tmp_path
):
    folder, restored = printings.catalogue.folder, printings_in(tmp_path / "restored")
    (folder / "decisions.csv").write_text("action,kind,first,second\nmerge,work,local/1,local/2\n")
    printings.load(1)
    restored.catalogue.folder.mkdir()
    with printings.catalogue.loading():
        for name in ("catalogue.sqlite", "operum.toml", "decisions.csv"):
            shutil.copy(folder / name, restored.catalogue.folder)
    assert launch("load", "--catalogue", restored.catalogue.folder)[0] == 0
    before, after = (own.catalogue.snapshot() for own in (printings, restored))
    assert (set(after.graph), after.manifest.entities["work"]) == (set(before.graph), 11)


def send_snapshots(folder, machine):
    """Copies the snapshots as the manual says. A web machine needs no cache."""
    without = shutil.ignore_patterns("cache", *(one.name for one in machine.glob("snapshots/*")))
    shutil.copytree(folder / "snapshots", machine / "snapshots", ignore=without, dirs_exist_ok=True)
    shutil.copy(folder / "operum.toml", machine)


def send_name(folder, machine):
    shutil.copyfile(folder / "published.txt", machine / ".new").replace(machine / "published.txt")


def read_only_view(folder, mounts):
    """Returns a read-only mount of the folder, or the folder itself if mounting is not allowed."""
    view = folder.with_name(f"{folder.name}-view")
    view.mkdir()
    mount = ["mount", "--bind", "-o", "ro", folder, view]
    if not shutil.which("mount") or subprocess.run(mount, capture_output=True).returncode:
        return folder
    mounts.callback(subprocess.run, ["umount", "--lazy", view], check=True)
    return view


def answers(site, paths):
    for path in paths:
        with urlopen(site.url + path, timeout=60) as answer:
            yield path, answer.headers["ETag"], answer.read()


def test_two_web_machines_give_the_same_answers_and_move_on_when_a_copy_is_whole(
    printings, printings_in, reader, soon, tmp_path
):
    folder, machines = printings.catalogue.folder, [tmp_path / "east", tmp_path / "west"]
    for machine in machines:
        send_snapshots(folder, machine)
        send_name(folder, machine)
    with ExitStack() as mounts:
        views = [read_only_view(machines[0], mounts), machines[1]]
        east, west = (reader(printings_in(view)) for view in views)
        with east.polling():
            printings.load(1)
            send_snapshots(folder, machines[0])
            # The name comes too early: the index is not all there.
            index = machines[0] / printings.snapshots()[-1].relative_to(folder) / "index.sqlite"
            whole = index.read_bytes()
            index.write_bytes(whole[:4096])
            send_name(folder, machines[0])
            assert set(east.printings()) == {0}
            index.write_bytes(whole)
            soon(lambda: set(east.printings()) == {1})
        send_snapshots(folder, machines[1])
        assert set(west.printings()) == {0}
        send_name(folder, machines[1])
        soon(lambda: len([*machines[1].glob("snapshots/*")]) == 1)
        work = next(printings.catalogue.snapshot().placings())[0].work
        paths = ["", work, f"{work}.jsonld", f"{work}.ttl", "search?q=walden", "record/local/1.xml"]
        paths += [
            "dumps/catalogue.nt.gz",
            "dumps/SHA256SUMS",
            "oai?verb=Identify",
        ]
        paths += ["static/site.css", "sitemap.xml", ".well-known/void", "changes"]
        assert list(answers(east, paths)) == list(answers(west, paths))
