"""The project as it is shipped: its wheel."""

import json
import shutil
import subprocess
import sys
import sysconfig
import zipfile
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
# The wheel must take this in, although pyproject.toml does not name it.
NEW_SUBPACKAGE = "loader/new_step/__init__.py"


@pytest.fixture(scope="module")
def wheel(tmp_path_factory, source_folders):
    source = tmp_path_factory.mktemp("source")
    for folder in source_folders:
        shutil.copytree(
            ROOT / folder, source / folder, ignore=shutil.ignore_patterns("__pycache__")
        )
    (source / NEW_SUBPACKAGE).parent.mkdir()
    (source / NEW_SUBPACKAGE).touch()
    for name in ("pyproject.toml", "README.md", "LICENSE"):
        shutil.copy(ROOT / name, source)
    words = [sys.executable, "-m", "build", "--wheel", "--no-isolation", source]
    subprocess.run(words, check=True, capture_output=True, cwd=source.parent)
    return next((source / "dist").glob("*.whl"))


def test_the_wheel_has_every_file_under_operum_and_nothing_else(wheel, source_folders):
    shipped = {name for name in zipfile.ZipFile(wheel).namelist() if ".dist-info/" not in name}
    assert shipped == {f"operum/{NEW_SUBPACKAGE}"} | {
        f"operum/{file.relative_to(ROOT)}"
        for folder in source_folders
        for file in (ROOT / folder).rglob("*")
        if file.is_file() and "__pycache__" not in file.parts and file.name[0] != "."
    }


def test_the_wheel_loads_and_checks_its_sample_from_another_folder(wheel, tmp_path):
    zipfile.ZipFile(wheel).extractall(tmp_path / "site")
    # Without `site`, Python sees the libraries but not the editable install.
    operum = [sys.executable, "-S", "-c", "from operum.cli import main; main()"]
    done = subprocess.run(
        [*operum, "load", tmp_path / "site/operum/cli/sample", "--json"],
        env={"PYTHONPATH": f"{tmp_path / 'site'}:{sysconfig.get_path('purelib')}"},
        cwd=tmp_path,
        capture_output=True,
        check=True,
    )
    summary = json.loads(done.stdout)
    assert summary["stored"] >= 80
    assert summary["violations"] > 0
