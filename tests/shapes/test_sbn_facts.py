"""Tests that a library's own shape sees SBN's facts where none of Operum's rules needs them."""

import pytest

from operum.loader.check import check
from operum.marc import to_mnemonic
from operum.shapes import examples
from operum.store.catalogue import Catalogue

EVA = r"500  10$aEva$3TST1000001$9TSTV000001 + "
VERGA = r"700  \1$aVerga$3TSTV000001"
TWO_WORKS = EVA + "500  10$aEros + " + VERGA
COMPONENT = "LDR  00000nka2 22000003i 450\\"
SERIES = "LDR  00000nks0 22000003i 450\\ + "
OWN_SHAPE = """
@prefix op: <https://w3id.org/operum/ns#> . @prefix sh: <http://www.w3.org/ns/shacl#> .
<urn:ours:SEEN> sh:targetSubjectsOf op:{fact} ; sh:path op:{fact} ; sh:not [ sh:hasValue {value} ] .
"""


def is_seen(folder, text, fact, value):
    """Says whether a library's rule that forbids this value finds fault with the record."""
    shape = OWN_SHAPE.format(fact=fact, value=repr(value))
    (folder / "own.ttl").write_text(shape, encoding="utf-8")
    (folder / "operum.toml").write_text('[rules]\nshapes = ["own.ttl"]', encoding="utf-8")
    (folder / "record").write_text(text, encoding="utf-8")
    findings = check([str(folder / "record")], Catalogue(folder), workers=1).findings
    return "SEEN" in {one.rule for one in findings}


@pytest.mark.parametrize(
    ("book", "fields", "fact", "value"),
    [
        ("sbn-works", EVA + "005  20240101120000.0", "yearChanged", 2024),
        ("sbn-works", EVA + r"200  1\$aEva", "containedWorkCount", 1),
        ("sbn-works", EVA + r"200  1\$aOpere complete", "kindOfTitle", "collective"),
        ("sbn-works", EVA + r"100  \\$a20240115d1790", "periodOfBook", "antique"),
        ("sbn-works", EVA + VERGA, "sbnLink", "M9A"),
        ("sbn-works", EVA + VERGA, "linkEnd", "TST1000001"),
        ("sbn-works", r"410  \0$1001TST0000009$12001 $aOscar", "sbnLink", "M1C"),
        ("sbn-works", r"410  \0$1001TST0000009$12001 $aOscar", "linkEnd", "TST0000009"),
        ("sbn-works", r"517  1\$aEva", "sbnLinkCode", "8"),
        ("sbn-works", TWO_WORKS, "authorOfWork", "TSTV000001"),
        ("sbn-works", TWO_WORKS, "citedWorkAndAuthor", "TST1000001 verga"),
        ("sbn-works", "500  10$aEva + " + VERGA, "authorOfPublication", "verga"),
        ("sbn-works", "500  11$aEva$3TST1000001", "citedWork", "TST1000001"),
        ("sbn-works", "500  11$aBibbia. Genesi", "testamentOfBook", "Antico Testamento"),
        ("sbn-music", EVA + VERGA, "containedAuthor", "verga"),
        ("sbn-music", r"105  \\$a    x", "genreCode", "x"),
        ("sbn-graphics", COMPONENT, "dateType", "d"),
        ("sbn-graphics", COMPONENT, "codedDates", "d1990"),
        ("sbn-graphics", r"200  1\$aFIAT", "titleInitials", "FIAT"),
        ("sbn-graphics", r"200  1\$aFiera di Padova$emostra equina", "otherTitleInitials", "ME"),
        ("sbn-graphics", VERGA, "linkedName", "Verga"),
        ("sbn-graphics", r"464  \1$12001 $aFiere$v4", "sequencePosition", "4"),
        ("sbn-graphics", SERIES + r"463  \1$1215  $d70x50 cm", "memberLongerSide", 700),
    ],
)
def test_a_fact_is_written_whenever_it_has_a_value(tmp_path, record, book, fields, fact, value):
    assert is_seen(tmp_path, to_mnemonic(record(book, fields, 1)), fact, value)


def test_a_plain_link_leads_to_its_record_and_not_to_its_author(tmp_path, record):
    link = r"423  \0$0TST0000009$tEva$aVerga$3TSTV000001"
    without_number = link.replace("$0TST0000009", "")
    assert is_seen(tmp_path, to_mnemonic(record("sbn-works", link, 1)), "linkEnd", "TST0000009")
    text = to_mnemonic(record("sbn-works", without_number, 1))
    assert not is_seen(tmp_path, text, "linkEnd", "TSTV000001")


@pytest.mark.parametrize(
    ("lines", "fact", "value"),
    [
        (["=005  20240101120000.0", r"=231  \\$aEva"], "yearChanged", 2024),
        ([r"=231  \\$aEva"], "preferredTitle", "eva"),
        ([r"=231  \\$aEva", r"=431  \\$aEve"], "sbnLinkCode", "8"),
        ([r"=231  \\$aEva", r"=431  \\$aEve$mFrancese"], "languageName", "Francese"),
        ([r"=101  \\$aita", r"=231  \\$aSonate$r1pf"], "workLanguage", "ita"),
    ],
)
def test_a_works_own_record_has_its_facts_too(tmp_path, lines, fact, value):
    text = "\n".join(["=LDR  00000nx  f2200000   450\\", "=001  TST1000001", *lines])
    assert is_seen(tmp_path, text, fact, value)


def test_a_whole_sbnmarc_record_says_that_it_is_whole(tmp_path):
    poster = examples("sbn-graphics")["SBNG-01"].right
    assert is_seen(tmp_path, poster, "recordExtent", "whole")
    assert not is_seen(tmp_path, poster, "recordExtent", "nested")
