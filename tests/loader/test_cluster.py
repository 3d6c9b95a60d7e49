"""Tests loads on a real Dask scheduler and its workers, each a process on loopback."""

import io
import json
import os
import socket
import subprocess
import sys
import time
from contextlib import ExitStack
from importlib.resources import files

import pytest

from operum.loader.convert import convert
from operum.loader.errors import LoadError
from operum.loader.load import Options, load
from operum.loader.pipeline import build
from operum.loader.tasks import cluster
from operum.loader.tasks.progress import ProgressWatcher

pytest.importorskip("distributed")

SAMPLE = [str(files("operum.cli") / "sample")]
LOOPBACK = ("--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0")


class Dask:
    def __init__(self, folder, processes):
        self._folder, self._processes = folder, processes
        self.scheduler = self._start("scheduler", "--port", "0", "--scheduler-file", "address")
        deadline = time.monotonic() + 60
        while not (folder / "address").exists() or "}" not in (folder / "address").read_text()[-2:]:
            assert self.scheduler.poll() is None and time.monotonic() < deadline
            time.sleep(0.05)
        self.address = json.loads((folder / "address").read_text())["address"]

    def _start(self, *words):
        command = [sys.executable, "-m", "dask", *words, *LOOPBACK]
        process = subprocess.Popen(command, cwd=self._folder, stderr=subprocess.DEVNULL)
        self._processes.enter_context(process)
        self._processes.callback(process.kill)
        return process

    def workers(self, count):
        from distributed import Client

        words = "worker", self.address, "--no-nanny", "--nthreads", "1", "--local-directory", "."
        started = [self._start(*words) for _ in range(count)]
        with Client(self.address, set_as_default=False) as client:
            client.wait_for_workers(count, timeout=60)
        return started


@pytest.fixture(scope="module")
def scheduler(tmp_path_factory):
    with ExitStack() as processes:
        yield Dask(tmp_path_factory.mktemp("dask"), processes)


@pytest.fixture(autouse=True)
def many_tasks(monkeypatch):
    monkeypatch.setattr(build, "_RECORDS_PER_CHUNK", 12)
    monkeypatch.setattr(build, "_RECORDS_PER_PARTITION", 12)


class ProcessKiller(ProgressWatcher):
    def __init__(self, process, step):
        self._process, self._step = process, step

    def progress(self, step, done, total):
        if step == self._step and done < total / 2:
            self._process.kill()


def converted(**given):
    output = io.BytesIO()
    convert(SAMPLE, output, **given)
    return output.getvalue()


def test_the_results_are_those_of_a_local_run_though_a_worker_is_killed(
    scheduler, library, sample, tmp_path, monkeypatch
):
    first, last = scheduler.workers(2)
    options = Options(scheduler=scheduler.address)
    load(SAMPLE, library.catalogue, options, ProcessKiller(first, "Writing RDF"))
    assert (first.wait(5), last.poll()) == (-9, None)
    assert library.dump() == sample.dump() == converted(scheduler=scheduler.address)
    assert set(library.catalogue.snapshot().graph) == set(sample.catalogue.snapshot().graph)
    assert library.findings() == sample.findings() != []

    library.load("=001  new\n=245  00$aWalden", scheduler=scheduler.address)
    assert "Walden" in library.titles()

    with cluster.Cluster(scheduler.address) as workers:
        assert list(workers.map(lambda _: os.getpid(), [0])) == [last.pid]
        with pytest.raises(LoadError, match=r"cannot write to .*elsewhere.*TMPDIR"):
            workers.check_folder(tmp_path / "elsewhere")
        with pytest.raises(FileNotFoundError):
            list(workers.map(open, [tmp_path / "elsewhere"]))

    before = library.catalogue.publication_id()
    monkeypatch.setattr(cluster, "_SECONDS_WITHOUT_WORKERS", 0.5)
    with pytest.raises(LoadError, match="has no workers"):
        load([], library.catalogue, options, ProcessKiller(last, "Describing"))
    assert library.catalogue.publication_id() == before


def test_a_scheduler_that_is_lost_is_an_error_and_not_a_wait(tmp_path, monkeypatch):
    with ExitStack() as processes:
        dask = Dask(tmp_path, processes)
        dask.workers(1)
        monkeypatch.setattr(cluster, "_SECONDS_TO_ANSWER", 2)
        with pytest.raises(LoadError, match="connection to the Dask cluster was lost"):
            converted(scheduler=dask.address, watcher=ProcessKiller(dask.scheduler, "Describing"))


def test_an_address_without_a_scheduler_is_named(library, monkeypatch):
    monkeypatch.setattr(cluster, "_SECONDS_TO_ANSWER", 0.3)
    with socket.socket() as silent:
        silent.bind(("127.0.0.1", 0))
        for address in (f"127.0.0.1:{silent.getsockname()[1]}", "tcp://127.0.0.1:port"):
            with pytest.raises(LoadError, match=f"{address}: no Dask scheduler"):
                library.load("=245  00$aWalden", scheduler=address)
    assert not library.catalogue.folder.exists()
