import re
import signal
import subprocess
import sys
import time
from contextlib import ExitStack, contextmanager
from importlib.resources import files
from pathlib import Path

import pytest
from hypothesis import settings

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def shared():
    """The folder of real records and vocabularies, which is no part of the project."""
    folder = Path(__file__).resolve().parents[2] / "shared"
    if not folder.is_dir():
        pytest.skip("needs the real records and vocabularies in ../shared")
    return folder


@pytest.fixture(scope="session")
def source_folders():
    """The top-level folders that are installed inside `operum`."""
    return ("ontology", "marc", "shapes", "headings", "store", "loader", "web", "cli")


@pytest.fixture(scope="session")
def sample_catalogue(tmp_path_factory):
    """The sample, loaded once. Tests must not change it."""
    from operum.loader.load import load
    from operum.store.catalogue import Catalogue

    catalogue = Catalogue(tmp_path_factory.mktemp("sample"))
    load([str(files("operum.cli") / "sample")], catalogue)
    return catalogue


@contextmanager
def _server(catalogue, log):
    operum = Path(sys.executable).with_name("operum")
    command = [operum, "serve", "--catalogue", catalogue.folder, "--port", "0"]
    with log.open("w") as errors, subprocess.Popen(command, stderr=errors) as process:
        try:
            deadline = time.monotonic() + 60
            while not (ready := re.search(r"Serving at (\S+) ", log.read_text())):
                assert process.poll() is None and time.monotonic() < deadline, log.read_text()
                time.sleep(0.02)
            yield ready[1]
        finally:
            process.send_signal(signal.SIGTERM)
            try:
                process.wait(15)
            finally:
                process.kill()


@pytest.fixture(scope="session")
def serve(tmp_path_factory):
    """`serve(catalogue)` gives the URL, with its last slash, of a real `operum serve` on loopback.

    There is one server for each catalogue, and it ends with the test session.
    """
    urls = {}
    with ExitStack() as servers:

        def start(catalogue):
            if catalogue.folder not in urls:
                log = tmp_path_factory.mktemp("server") / "errors.log"
                urls[catalogue.folder] = servers.enter_context(_server(catalogue, log))
            return urls[catalogue.folder]

        yield start
