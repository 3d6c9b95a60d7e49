import subprocess
import sys
from pathlib import Path

import pytest


@pytest.fixture(scope="session")
def command():
    return str(Path(sys.executable).with_name("operum"))


@pytest.fixture
def operum(command, tmp_path):
    """Runs the installed command in the test's folder."""

    def run(*words, stdin=None):
        done = subprocess.run(
            [command, *map(str, words)],
            cwd=tmp_path,
            input=stdin or "",
            capture_output=True,
            encoding="utf-8",
            timeout=120,
        )
        assert "Traceback" not in done.stderr
        return done

    return run


@pytest.fixture
def books(tmp_path):
    """Saves two records in ISO 2709. The second breaks a rule with a title like a formula."""
    from operum.marc import parse_mnemonic, to_iso2709

    records = parse_mnemonic("""
        =LDR  00000nam a2200000 a 4500
        =001  b1
        =100  1\\$aThoreau, Henry David,$d1817-1862.
        =245  10$aWalden /$cby H.D. Thoreau.
        =987  \\\\$aLocal.

        =LDR  00000nam a2200000 a 4500
        =001  b2
        =240  10$a=SUM(<b>1</b>)
        =245  00$aSums
    """)
    file = tmp_path / "books.mrc"
    file.write_bytes(b"".join(map(to_iso2709, records)))
    return file
