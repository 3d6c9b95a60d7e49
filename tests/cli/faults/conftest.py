import gzip
import json
import re
import subprocess
import sys
import threading
import time
from contextlib import contextmanager
from pathlib import Path
from urllib.parse import quote
from urllib.request import urlopen

import pytest

from operum.store.catalogue import Catalogue

RECORDS = 12
LABELS = quote(
    "SELECT ?title { ?one a <http://id.loc.gov/ontologies/bibframe/Instance> ;"
    " <http://www.w3.org/2000/01/rdf-schema#label> ?title }"
)


@pytest.fixture(scope="session")
def launch(tmp_path_factory):
    """Runs a command, and returns its exit status and standard error. See `launcher.py`."""
    log = tmp_path_factory.mktemp("launcher") / "errors.log"
    script = Path(__file__).with_name("launcher.py")
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True}
    with subprocess.Popen([sys.executable, script], **pipes) as launcher:

        def run(*words, **fault):
            order = {"words": [*map(str, words)], "log": str(log), **fault}
            print(json.dumps(order), file=launcher.stdin, flush=True)
            return int(launcher.stdout.readline()), log.read_text()

        yield run


class Printings:
    """A catalogue in which each load renames every record, so that a mixture of two would show."""

    def __init__(self, folder, exports, launch):
        self.catalogue, self._exports, self._launch = Catalogue(folder), exports, launch

    def load(self, printing, *words, **fault):
        export = self._exports / "export.mrk"
        export.write_text(
            "".join(
                f"=LDR  00000nam a2200000 a 4500\n=001  {number}\n"
                f"=245  00$aWalden Printing{printing} Volume{number}\n\n"
                for number in range(RECORDS)
            )
        )
        return self._launch("load", export, "--catalogue", self.catalogue.folder, *words, **fault)

    def published(self):
        """Returns the number of the published printing. Graph, search and dump must agree on it."""
        snapshot = self.catalogue.snapshot()
        dump = unpacked((snapshot.folder / "dumps" / "catalogue.nt.gz").read_bytes())
        assert len(snapshot.graph) == snapshot.manifest.triples == dump.count(b"\n")
        printing = the_printing(dump + "".join(map(str, snapshot.graph)).encode())
        assert snapshot.search(f"printing{printing}").total == RECORDS
        snapshot.release()
        return printing

    def snapshots(self):
        return sorted((self.catalogue.folder / "snapshots").iterdir())

    def tables(self):
        """Returns the graph's files. An update shares some with the snapshot before it."""
        tables = (self.snapshots()[-1] / "graph").glob("*.sst")
        return {(one.stat().st_ino, one.stat().st_mtime_ns) for one in tables}


def unpacked(data):
    return gzip.decompress(data) if data.startswith(b"\x1f\x8b") else data


def the_printing(data):
    [printing] = set(re.findall(rb"Printing(\d+)", data))
    return int(printing)


@pytest.fixture
def printings_in(tmp_path, launch):
    return lambda folder: Printings(folder, tmp_path, launch)


@pytest.fixture
def printings(printings_in, tmp_path):
    printings = printings_in(tmp_path / "catalogue")
    assert printings.load(0)[0] == 0
    return printings


class Reader:
    """Reads from a served catalogue. Each answer must be whole, and of one printing."""

    def __init__(self, url):
        self.url, self.seen, self.failures = url, [], []

    def printings(self):
        for path in ("search?q=walden", f"sparql?query={LABELS}", "dumps/catalogue.nt.gz"):
            with urlopen(self.url + path, timeout=60) as answer:
                body = unpacked(answer.read())
            assert len(set(re.findall(rb"Volume(\d+)", body))) == RECORDS
            yield the_printing(body)

    @contextmanager
    def polling(self):
        ended = threading.Event()

        def poll():
            while not ended.wait(0.03):
                try:
                    self.seen += self.printings()
                except Exception as error:
                    self.failures.append(repr(error))

        threads = [threading.Thread(target=poll) for _ in range(2)]
        for thread in threads:
            thread.start()
        try:
            yield
        finally:
            ended.set()
            for thread in threads:
                thread.join()
        assert self.seen and not self.failures, self.failures[:3]


@pytest.fixture
def reader(serve):
    return lambda printings: Reader(serve(printings.catalogue))


@pytest.fixture
def soon():
    def wait(holds):
        deadline = time.monotonic() + 60
        while not holds():
            assert time.monotonic() < deadline
            time.sleep(0.02)

    return wait
