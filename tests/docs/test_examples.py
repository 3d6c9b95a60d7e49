"""Runs the manual's examples as they are printed."""

import gzip
import re
import shlex
import shutil
from importlib.resources import files

from operum.cli import operum as group
from operum.loader.check import rules_in_force
from operum.loader.load import load
from operum.store.catalogue import Catalogue
from operum.store.decisions import read_decisions

RECORDS = r"""
=LDR  00000nam a2200000 a 4500
=001  1
=245  00$aWalden
=561  0\$aSecret donor
=590  \\$aSecret local note
=856  40$uhttps://example.org/walden$xSecret password
=952  \\$oF 12$gSecret price

=LDR  00000nam a2200000 a 4500
=001  2
=245  00$aSecret title
=999  \\$aStaff only.

=LDR  00000nam0 2200000   450
=001  3
=200  1\$aEmma
=830  \\$aSecret remark
=995  \\$kG 34$oSecret status
"""


def test_every_settings_example_is_accepted_and_keeps_the_defaults_private(manual, tmp_path):
    [own_shape] = manual["rules"].examples("turtle")
    (tmp_path / "local.ttl").write_text(own_shape, encoding="utf-8")
    catalogue = Catalogue(tmp_path)
    names = [name for name in manual if name != "development"]
    examples = [example for name in names for example in manual[name].examples("toml")]
    assert len(examples) >= 6
    for example in examples:
        catalogue.settings_file.write_text(example, encoding="utf-8")
        assert list(catalogue.settings().private.warnings()) == [], example
        assert rules_in_force(catalogue), example


def test_the_privacy_example_hides_its_own_fields_and_the_defaults(manual, tmp_path):
    [example] = manual["privacy"].examples("toml")
    catalogue = Catalogue(tmp_path)
    catalogue.settings_file.write_text(example, encoding="utf-8")
    (tmp_path / "export.mrk").write_text(RECORDS, encoding="utf-8")
    assert load([str(tmp_path / "export.mrk")], catalogue).withheld == 1
    snapshot = catalogue.snapshot()
    served = b"".join(gzip.decompress(dump.read_bytes()) for dump in snapshot.folder.rglob("*.gz"))
    served += (snapshot.folder / "index.sqlite").read_bytes()
    assert re.findall(rb"Secret \w+", served) == []
    assert all(public in served for public in (b"example.org/walden", b"F 12", b"G 34"))


def test_every_operum_command_in_the_manual_has_real_options(manual):
    lines = [
        line.removeprefix("$ ")
        for page in manual.values()
        for block in page.examples("(?:sh|console)")
        for line in block.splitlines()
    ]
    commands = [shlex.split(line, comments=True) for line in lines if line.startswith("operum ")]
    assert len(commands) >= 20
    for _, name, *words in commands:
        known = {flag for option in group.commands[name].params for flag in option.opts}
        assert {word for word in words if word.startswith("--")} <= known | {"--help"}, words


def test_the_heading_examples_print_what_the_page_shows(manual, terminal):
    commands = manual["rules"].commands()
    assert commands
    assert [(command, terminal.run(command)) for command, _ in commands] == commands


def test_the_decisions_example_is_read(manual, tmp_path):
    [example] = manual["grouping"].examples("csv")
    (tmp_path / "decisions.csv").write_text(example, encoding="utf-8")
    assert len(read_decisions(tmp_path / "decisions.csv")) == 4


def test_the_python_example_runs(manual, terminal):
    [example] = manual["python"].examples("python")
    shutil.copy(files("operum.cli") / "sample/breaches.mrk", terminal.folder / "export.mrk")
    (terminal.folder / "example.py").write_text(example, encoding="utf-8")
    printed = terminal.run("python example.py")
    assert "AACR-03" in printed and "Sinfonie, n. 5" in printed and "Traceback" not in printed
    assert (terminal.folder / "export.ttl").stat().st_size > 0
