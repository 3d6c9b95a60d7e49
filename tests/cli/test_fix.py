"""Tests `check --fix` on the wrong examples of the rules that have a safe correction."""

import gzip
import json
import zipfile
from collections import Counter

import pytest
from msgspec.structs import replace

from operum.loader.check import check, fix
from operum.loader.corrections import corrections
from operum.loader.corrections.correction import Correction
from operum.marc import Field, parse_mnemonic, recognise, to_iso2709, to_marcxml, to_mnemonic
from operum.shapes import BOOKS, examples

SAFE = {
    rule: example
    for book in BOOKS
    for rule, example in examples(book).items()
    if rule in corrections() and corrections()[rule].safe and "=LDR" in example.wrong
}
WRITERS = {
    "mrc": lambda records: b"".join(map(to_iso2709, records)),
    "mrk": lambda records: "\n".join(map(to_mnemonic, records)).encode(),
    "xml": lambda records: (
        b"<collection>%s</collection>"
        % b"".join(to_marcxml(one, recognise(one)[0]) for one in records)
    ),
}
SOUND = r"""=LDR  00000nam a2200000 a 4500
=001  {}
=100  1\$aMilton, John.
=240  10$a{}
=245  10$aA mask."""


def milton(*titles):
    return parse_mnemonic("\n\n".join(SOUND.format(*pair) for pair in enumerate(titles)))


def rules_of(file):
    return Counter(one.rule for one in check([str(file)], workers=1).findings)


@pytest.mark.parametrize("form", WRITERS)
def test_a_second_check_finds_none_of_the_corrected_faults_and_no_new_one(tmp_path, form):
    wrong = [one for example in SAFE.values() for one in parse_mnemonic(example.wrong)]
    numbered = [
        replace(
            one, fields=(Field("001", data=one.control("001")[:-3] + f"{at:03}"), *one.fields[1:])
        )
        for at, one in enumerate(wrong)
    ]
    (tmp_path / "in").write_bytes(WRITERS[form](numbered))
    report = fix([str(tmp_path / "in")], tmp_path / "out", workers=1)
    before, after = Counter(one.rule for one in report.findings), rules_of(tmp_path / "out")
    assert len(SAFE) >= 30
    assert set(SAFE) <= set(before)
    assert not set(SAFE) & set(after)
    assert not after - before
    assert report.corrected == (before - after).total()


def test_the_command_keeps_every_other_byte(operum, tmp_path):
    def saved(*titles):
        return b"\r\n".join(map(to_iso2709, milton(*titles))) + b"\x1a"

    (tmp_path / "in.mrc").write_bytes(saved("Comus", "[Lycidas]", "Arcades"))
    done = operum("check", "in.mrc", "--fix", "out.mrc", "--format", "jsonl")
    assert (done.returncode, json.loads(done.stdout)["fix"]) == (1, "=240  10$aLycidas")
    assert "corrected 1 finding in 1 record" in done.stderr
    assert (tmp_path / "out.mrc").read_bytes() == saved("Comus", "Lycidas", "Arcades")


def test_several_files_go_to_a_folder_and_no_member_leaves_it(tmp_path):
    (tmp_path / "a.mrc.gz").write_bytes(gzip.compress(WRITERS["mrc"](milton("[Comus]"))))
    with zipfile.ZipFile(tmp_path / "b.zip", "w") as archive:
        archive.writestr("../../b.mrk", WRITERS["mrk"](milton("Comus", "[Arcades]")[1:]))
        archive.writestr("README", "Not MARC.")
    out = tmp_path / "deep" / "out"
    fix([str(tmp_path / "a.mrc.gz"), str(tmp_path / "b.zip")], out, workers=1)
    assert sorted(one.name for one in out.iterdir()) == ["a.mrc.gz", "b.mrk"]
    assert gzip.decompress((out / "a.mrc.gz").read_bytes()) == WRITERS["mrc"](milton("Comus"))
    assert rules_of(out) == {}


def test_an_empty_file_or_member_is_passed_over(operum, tmp_path):
    given = tmp_path / "in"
    given.mkdir()
    (given / "empty.txt").touch()
    with zipfile.ZipFile(given / "b.zip", "w") as archive:
        archive.writestr("b.mrk", WRITERS["mrk"](milton("[Comus]")))
        archive.writestr("nothing", "")
    done = operum("check", "in", "--fix", "out.mrk")
    assert done.stderr.count("passed over: it is empty") == 2
    assert "corrected 1 finding in 1 record" in done.stderr


def test_the_input_is_never_written_over(operum, tmp_path):
    given = WRITERS["mrc"](milton("[Comus]"))
    (tmp_path / "in.mrc").write_bytes(given)
    done = operum("check", "in.mrc", "--fix", "./in.mrc")
    assert (done.returncode, (tmp_path / "in.mrc").read_bytes()) == (2, given)
    assert "does not write over its input" in done.stderr


def test_a_correction_that_brings_a_new_fault_is_taken_back(tmp_path, monkeypatch):
    def clumsy(field, _):
        title = field.get("a").strip("[]")
        return Field("240", "10", (("a", title + " (London" * (title == "Comus")),))

    monkeypatch.setitem(corrections(), "AACR-07", Correction(clumsy, safe=True))
    monkeypatch.delitem(corrections(), "AACR-24", raising=False)
    (tmp_path / "in").write_bytes(WRITERS["mrc"](milton("[Comus]", "[Arcades]")))
    assert fix([str(tmp_path / "in")], tmp_path / "out", workers=1).corrected == 1
    assert (tmp_path / "out").read_bytes() == WRITERS["mrc"](milton("[Comus]", "Arcades"))
