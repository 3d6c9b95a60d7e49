"""Follows docs/getting-started.md, and compares each answer with the one that the page prints."""

import shutil
import socket
from contextlib import ExitStack

import pytest
import requests


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as listener:
        return listener.getsockname()[1]


def test_every_command_prints_what_the_page_shows(manual, terminal):
    if not shutil.which("curl"):
        pytest.skip("no curl")
    page, folder, port = manual["getting-started"], terminal.folder, free_port()
    [records], [settings] = page.examples("mrk"), page.examples("toml")
    (folder / "export.mrk").write_text(records, encoding="utf-8")

    def on_loopback(text):
        """The test's server stays on this machine, and takes a port that is free."""
        return text.replace("0.0.0.0", "127.0.0.1").replace("127.0.0.1:8000", f"127.0.0.1:{port}")

    with ExitStack() as running:
        for typed, printed in page.commands():
            command, expected = on_loopback(typed), on_loopback(printed)
            if command.startswith("operum serve"):
                running.close()
                server = running.enter_context(terminal.start(f"exec {command} --port {port}"))
                running.callback(server.terminate)
                assert server.stdout.readline() == expected
            else:
                assert terminal.run(command) == expected, command
            if command == "mkdir catalogue":
                (folder / "catalogue/operum.toml").write_text(settings, encoding="utf-8")
        found = requests.get(f"http://127.0.0.1:{port}/search?q=balena", timeout=30).text

    assert "Moby Dick" in found and "Example Library" in found
    assert "http://library.example.org:8000/" in found
    corrected = (folder / "corrected.mrk").read_text(encoding="utf-8")
    assert corrected == records.replace("[Moby Dick]", "Moby Dick")


def test_the_page_reaches_privacy_before_it_loads_or_serves(manual):
    text = manual["getting-started"].text
    assert text.index("[private]") < min(text.index("operum load"), text.index("operum serve"))
