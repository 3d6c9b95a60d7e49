"""Tests encodings, and the spellings of the non-sort marks."""

import pytest

from operum.marc import ENCODINGS, parse_mnemonic


@pytest.fixture
def title(iso, readings):
    """Gives the title that these bytes are read as, and the rules of the notices."""

    def title(data, coding=b" ", **flags):
        [reading] = readings(iso(b"001a", b"24510|a" + data, coding=coding), **flags)
        return reading.record.value("245", "a"), [notice.rule for notice in reading.notices]

    return title


@pytest.mark.parametrize(
    ("data", "meant"),
    [
        (b"Dvo\xe9r\xe2ak, \xa1\xe2od\xe2z, \xe9casopis", "Dvořák, Łódź, časopis"),
        (b"Nguy\xe3\xe4en", "Nguyễn"),
        (b"Istori\xebi\xeca", "Istorii\ufe20a\ufe21"),
        (b"\x1b(NmIR\x1b(B.", "Мир."),
        (b"\x1b)N\xed\xc9\xd2\x1b)!E \xe2e", "Мир é"),
        (b"\x1b(2ylem\x1b(B", "שלום"),
        (b"\x1b(3cJGH\x1b(B", "كتاب"),
        (b"\x1b(Sabd\x1b(B", "αβγ"),
        (b"\x1b$1!04 !BX\x1b(B", "中 文"),
        (b"H\x1bb2\x1bsO x\x1bp2\x1bs", "H₂O x²"),
        (b"&#x2603; t&#x1D0;r \xe2&#x0254;", "☃ tǐr ɔ\u0301"),
        (b"\x88The \x89end", "\x98The \x9cend"),
    ],
)
def test_marc8(data, meant, title):
    assert title(data) == (meant, [])


def test_marc8_script_ends_with_its_subfield(iso, records):
    [record] = records(iso(b"24510|a\x1b(NmIR|bpeace", coding=b" "))
    assert record.get("245").subfields == (("a", "Мир"), ("b", "peace"))


@pytest.mark.parametrize("coding", [b"a", b" "])
@pytest.mark.parametrize(
    ("data", "meant"),
    [
        ("Société générale, Köln".encode("latin-1"), "Société générale, Köln"),
        ("Città e libertà".encode("latin-1"), "Città e libertà"),
        ("“Œuvres” für 5 €".encode("cp1252"), "“Œuvres” für 5 €"),
        ("Война и мир".encode("cp1251"), "Война и мир"),
        (b"Soci\xc2et\xc2e fran\xd0caise", "Société française"),
    ],
)
def test_a_leader_that_lies(data, meant, coding, title):
    assert title(data, coding) == (meant, ["READ-21"])


@pytest.mark.parametrize("text", ["Jésus", "Gesänge", "sérieux", "annotés", "£3.99", "composée"])
def test_one_latin1_letter_that_marc8_would_read_as_no_language_writes(text, title):
    assert title(text.encode("latin-1")) == (text, ["READ-21"])


@pytest.mark.parametrize(
    ("data", "meant"),
    [(b"K\xe9renek", "Křenek"), (b"Vojt\xe9ech", "Vojtěch"), (b"E\xa9major", "E♭major")],
)
def test_one_marc8_letter_is_taken_as_declared(data, meant, title):
    assert title(data)[0] == meant


def test_marc8_that_calls_itself_utf8(title):
    assert title(b"Soci\xe2et\xe2e, M\xe8unchen", b"a") == ("Société, München", ["READ-21"])


def test_utf8_that_calls_itself_marc8(title):
    assert title("Cafe\u0301".encode()) == ("Café", ["READ-20"])


def test_bytes_that_read_two_ways_name_the_flag_that_settles_it(iso, readings, title):
    [reading] = readings(iso(b"24510|aP\xe9rez", coding=b" "))
    assert "may be WINDOWS-1252" in reading.notices[0].message
    assert "--encoding" in reading.notices[0].message
    assert title(b"P\xe9rez", encoding="latin-1") == ("Pérez", [])


@pytest.mark.parametrize("encoding", ENCODINGS)
def test_a_named_encoding_does_not_garble_utf8_records(encoding, title):
    assert title("Łódź".encode(), b"a", encoding=encoding) == ("Łódź", [])


def test_an_encoding_that_is_never_guessed_can_be_named(title):
    assert title("Ţară şi".encode("iso8859-2"), encoding="iso-8859-2") == ("Ţară şi", [])


def test_iso5426_declared_in_unimarc(iso, readings):
    coded = b"100  |a20200101d1900    m  y0frey0103    ba"
    [reading] = readings(iso(coded, b"2001 |a\x88L'\x89\xc2ecole du c\xfaur"))
    assert (reading.record.value("200", "a"), reading.notices) == ("\x98L'\x9cécole du cœur", ())


def test_one_bad_byte_does_not_spoil_a_utf8_record(title):
    assert title("Łódź ".encode() + b"\xc5", b"a") == ("Łódź \ufffd", ["READ-21", "READ-22"])


def test_xml_in_the_encoding_that_it_declares(records):
    xml = "<record><datafield tag='245'><subfield code='a'>Мир</subfield></datafield></record>"
    [record] = records(f"<?xml version='1.0' encoding='KOI8-R'?>{xml}".encode("koi8-r"))
    assert record.value("245", "a") == "Мир"


@pytest.mark.parametrize("through", ["latin-1", "cp1252", "mac_roman"])
def test_text_encoded_twice_is_mended_and_reported(through, title):
    meant = "Mureş, für l’été"
    assert title(meant.encode().decode(through).encode(), b"a") == (meant, ["READ-23"])


@pytest.mark.parametrize(
    "text", ["«ÉTÉ»", "Fuß“", "SÃO PAULO", "On √π", "Úžas", "é\xa0»", "&#x3C;b"]
)
def test_sound_text_is_not_taken_for_encoded_twice(text, title):
    assert title(text.encode(), b"a") == (text, [])


def test_an_accent_does_not_join_the_subfield_code(title):
    assert title("\u0301x".encode(), b"a") == ("\u0301x", [])


def test_control_characters_go_and_blanks_stay(title):
    assert title(b" one\ttwo\x00\x7f ", b"a") == (" one two ", ["READ-24"])


def test_both_spellings_of_the_ligature_are_one(title):
    assert title("t\u0361s".encode(), b"a") == title(b"\xebt\xecs")


def sbn_title(text, number="XYZ0000001"):
    return parse_mnemonic(f"=001  {number}\n=200  1\\$a{text}")[0].value("200", "a")


@pytest.mark.parametrize("marked", ["\x88{}\x89", "\x98{}\x9c", "\x1bH{}\x1bI", "<<{}>>", "H{}I"])
@pytest.mark.parametrize(
    ("skipped", "rest"),
    [("La ", "luna"), ("L'", "Italia"), ("I ", "re"), ("\\3!: ", "Maia"), ("4: Il ", "mondo")],
)
def test_every_spelling_of_the_non_sort_marks(marked, skipped, rest):
    assert sbn_title(marked.format(skipped) + rest) == f"\x98{skipped}\x9c{rest}"


@pytest.mark.parametrize(
    "text",
    ["HAMLET IN LOVE", "HIV Infection", "H1N1 Influenza", "Henri IV", "Il <<caso>> X", "La *luna"],
)
def test_what_only_looks_like_non_sort_marks(text):
    assert sbn_title(text) == text


def test_bare_marks_and_bars_are_read_only_in_their_own_catalogues():
    assert sbn_title("Le |roi", "FRBNF1") == "\x98Le \x9croi"
    assert sbn_title("Le |roi") == "Le |roi"
    assert sbn_title("HLa Iluna", "17") == "HLa Iluna"


def test_a_non_sort_mark_alone_is_taken_out(title):
    assert title("\x98La luna".encode(), b"a") == ("La luna", ["READ-25"])
