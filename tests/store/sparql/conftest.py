import socket
import time

import msgspec
import pytest
from pyoxigraph import RdfFormat, Store

from operum.store.snapshots.lease import MANIFEST
from operum.store.snapshots.snapshot import GRAPH, Manifest, Snapshot

BOOKS = """
<http://books.test/work/1> <http://www.w3.org/2000/01/rdf-schema#label> "Emma" .
<http://books.test/work/2> <http://www.w3.org/2000/01/rdf-schema#label> "=Città, \\"di\\" notte" .
"""


@pytest.fixture(scope="session")
def make_snapshot(tmp_path_factory):
    """Makes a snapshot of N-Quads. Each text is loaded alone, and so gets files of its own."""

    def make(*texts):
        folder = tmp_path_factory.mktemp("snapshot")
        store = Store(folder / GRAPH)
        for text in texts or [BOOKS]:
            store.bulk_load(text, RdfFormat.N_QUADS)
        store.flush()
        manifest = Manifest("http://books.test/", "2026-01-01T00:00:00Z", len(store), {})
        del store
        (folder / MANIFEST).write_bytes(msgspec.json.encode(manifest))
        return Snapshot(folder)

    return make


@pytest.fixture(scope="session")
def books(make_snapshot):
    return make_snapshot()


@pytest.fixture(scope="session")
def endless():
    """Gives a query that joins ten million million rows, in little memory."""
    tables = " ".join(f"VALUES ?v{n} {{ 0 1 2 3 4 5 6 7 8 9 }}" for n in range(13))
    return f"SELECT (COUNT(*) AS ?rows) {{ {tables} }}"


@pytest.fixture(scope="session")
def eventually():
    def wait(condition):
        deadline = time.monotonic() + 20
        while not (found := condition()):
            assert time.monotonic() < deadline
            time.sleep(0.02)
        return found

    return wait


class Listener:
    def __init__(self, server):
        self._server = server
        self.url = f"http://127.0.0.1:{server.getsockname()[1]}/"

    def was_reached(self, wait=0.0):
        self._server.settimeout(wait)
        try:
            self._server.accept()[0].close()
        except (BlockingIOError, TimeoutError):
            return False
        return True


@pytest.fixture
def listener():
    with socket.create_server(("127.0.0.1", 0)) as server:
        yield Listener(server)
