import os
import re
import subprocess
import sys
import textwrap
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
# On a terminal these are progress bars, which disappear when the command ends.
PROGRESS = re.compile(r"^[A-Z][A-Za-z ]+(…|: \d+%)\n", re.MULTILINE)


class Page:
    """A page of the manual."""

    def __init__(self, path):
        self.path = path
        self.text = path.read_text(encoding="utf-8")

    def examples(self, language):
        """Returns the text of each fenced block in this language."""
        blocks = re.findall(rf"^ *```{language}\n(.*?)^ *```", self.text, re.DOTALL | re.MULTILINE)
        return [textwrap.dedent(block) for block in blocks]

    def commands(self):
        """Returns each command of the `console` blocks, with the output that the page prints."""
        session = "".join(self.examples("console"))
        return re.findall(r"^\$ (.*)\n((?:(?!\$ ).*\n)*)", session, re.MULTILINE)


class Terminal:
    """Runs commands in one folder, as a user would type them."""

    def __init__(self, folder):
        self.folder = folder

    def start(self, command):
        path = os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]])
        return subprocess.Popen(
            ["bash", "-c", command],
            cwd=self.folder,
            env={**os.environ, "PATH": path, "PYTHONUNBUFFERED": "1", "no_proxy": "127.0.0.1"},
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            encoding="utf-8",
        )

    def run(self, command):
        """Returns what stays on the screen."""
        with self.start(command) as process:
            return PROGRESS.sub("", process.communicate(timeout=120)[0])


@pytest.fixture(scope="session")
def manual():
    """The README and every page, by name without `.md`."""
    return {path.stem: Page(path) for path in [ROOT / "README.md", *ROOT.glob("docs/*.md")]}


@pytest.fixture
def terminal(tmp_path):
    return Terminal(tmp_path)
