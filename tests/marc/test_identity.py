"""Tests how a record's dialect, kind, number and date are found."""

import pytest

from operum.marc import (
    Dialect,
    control_number,
    is_deleted,
    is_sbn_id,
    last_changed,
    normal_number,
    parse_mnemonic,
    plainly_different,
    recognise,
)


def record(*lines, codes="nam"):
    return parse_mnemonic("\n".join([f"=LDR  00000{codes}  2200000   4500", *lines]))[0]


@pytest.mark.parametrize(
    ("codes", "lines", "expected"),
    [
        ("nam", ["=245  00$aEmma"], "marc21 bibliographic"),
        ("nz ", ["=100  1\\$aAusten, Jane"], "marc21 authority"),
        ("nz ", ["=130  \\0$aBeowulf"], "marc21 authority"),
        ("nx ", ["=004  1", "=852  \\\\$bMain"], "marc21 holdings"),
        ("ndm", ["=003  DE-633", "=245  10$aMissa"], "rism bibliographic"),
        ("ndm", ["=040  \\\\$aDE-633", "=245  10$aMissa"], "rism bibliographic"),
        ("ncm", ["=245  10$aMissa", "=852  \\\\$aI-Xy$x30000001"], "rism bibliographic"),
        ("ncm", ["=245  10$aMissa", "=852  \\\\$aI-Xy$xdamp"], "marc21 bibliographic"),
        ("nam", ["=200  1\\$aEmma"], "unimarc bibliographic"),
        ("nus", ["=200  1\\$aClassici"], "unimarc bibliographic"),
        ("nx ", ["=200  \\1$aVerdi$b, Giuseppe"], "unimarc authority"),
        ("nx ", ["=100  \\\\$a20200101aitaa50", "=250  \\\\$aOpera"], "unimarc authority"),
        ("na ", ["=004  1", "=252  \\\\$aMain"], "unimarc holdings"),
    ],
)
def test_dialect_and_kind(codes, lines, expected):
    assert " ".join(recognise(record(*lines, codes=codes))) == expected


def test_a_record_that_shows_no_dialect_names_the_flag(readings):
    data = b"=LDR  00000dam  2200000       \n=001  7\n"
    assert "--dialect" in readings(data)[0].notices[0].message
    [told] = readings(data, dialect=Dialect.UNIMARC)
    assert (told.dialect, told.notices, recognise(told.record)[0]) == ("unimarc", (), "unimarc")


def test_a_converter_s_unicode_flag_does_not_make_a_body_a_person():
    [body] = parse_mnemonic("=LDR  00000nx  a2200000   450 \n=152  \\\\$aX\n=210  02$aLa Scala")
    assert body.leader[9] == "b"


@pytest.mark.parametrize(
    ("lines", "dialect", "number"),
    [
        (["=001  \\ocm12\\", "=035  \\\\$a(X)9"], Dialect.MARC21, "ocm12"),
        (["=001  \\", "=010  \\\\$a 5 ", "=035  \\\\$z1", "=035  \\\\$a(X)9"], "marc21", "(X)9"),
        (["=010  \\\\$a  85000002 "], Dialect.MARC21, "85000002"),
        (["=010  \\\\$a88-00-00000-0"], Dialect.UNIMARC, ""),
        (["=001  IT\\ICCU\\XYZ\\0000001"], Dialect.UNIMARC, "XYZ0000001"),
    ],
)
def test_control_number(lines, dialect, number):
    assert control_number(record(*lines), dialect) == number


@pytest.mark.parametrize(
    "text",
    [
        " XY0E000012",
        "IT\\ICCU\\XY0E\\000012",
        "IT/ICCU/XY0E/000012",
        "http://id.sbn.it/bid/XY0E000012",
    ],
)
def test_spellings_of_one_sbn_id(text):
    assert (normal_number(text), is_sbn_id(text)) == ("XY0E000012", True)


@pytest.mark.parametrize("text", ["ocm1234567", "1001084339", "XYZ00000012", "FRBNF30309404", ""])
def test_other_numbers_are_left_alone(text):
    assert (normal_number(text), is_sbn_id(text)) == (text, False)


@pytest.mark.parametrize(
    ("given", "digits"),
    [
        ("20200229101112.3", "202002291011123"),
        ("20200229101112.000", "202002291011120"),
        ("20200229", "202002290000000"),
        ("2020-02-29T10:11:12Z", "202002291011120"),
        ("20210229101112.0", ""),
        ("00000000000000.0", ""),
        ("99991231000000.0", ""),
        ("yesterday", ""),
    ],
)
def test_last_changed(given, digits):
    assert last_changed(record(f"=005  {given}")) == digits


@pytest.mark.parametrize(
    ("codes", "deleted"), [("dam", True), ("cam", False), ("xz ", True), ("sam", False)]
)
def test_deleted(codes, deleted):
    found = record("=100  1\\$aAusten", codes=codes)
    assert is_deleted(found, *recognise(found)) is deleted


@pytest.mark.parametrize(
    ("lines", "different"),
    [
        (["=100  1\\$aMelville, Herman", "=245  14$aThe whale"], True),
        (["=245  10$aMISERABLES, tome 1"], False),
        (["=100  1\\$aHugo, Victor.", "=245  10$aHernani"], False),
        (["=020  \\\\$a0000000019 (pbk.)", "=245  10$aWretched"], False),
        (["=500  \\\\$aOnly a note"], False),
    ],
)
def test_plainly_different(lines, different):
    hugo = record(
        "=020  \\\\$a0-00-000001-9", "=100  1\\$aHugo, Victor,", "=245  14$aThe misérables"
    )
    assert plainly_different(hugo, record(*lines), Dialect.MARC21) is different
