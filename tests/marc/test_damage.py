"""Tests ordinary damage: what can be read is read, with a notice, and every record is counted."""

import re

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from operum.marc import (
    READ_RULES,
    Container,
    Field,
    InputError,
    RawRecord,
    Record,
    decode,
    parse_mnemonic,
    to_iso2709,
    to_marcxml,
)


def rules(reading):
    return [notice.rule for notice in reading.notices]


@pytest.mark.parametrize("filler", [b"\n", b"\r\n", b"\0" * 300, b"      ", b"\x1a", b"\x1d"])
def test_filler_between_records(filler, saved, books, records):
    assert records(saved["iso2709"].replace(b"\x1d", b"\x1d" + filler)) == books


@pytest.mark.parametrize(
    "damage",
    [
        lambda data: b"00099" + data[5:],
        lambda data: b"     " + data[5:],
        lambda data: data[:-1],
        lambda data: data[:-1] + b"\n",
        lambda data: data[:27] + b"9999" + data[31:],
        lambda data: data[:31] + b"00900" + data[36:],
        lambda data: data[:27] + b"????" + data[31:],
        lambda data: data[:-1] + b"old\x1e\x1d",
    ],
)
def test_wrong_lengths_and_lost_terminators(damage, books, readings):
    found = readings(damage(to_iso2709(books[0])) + to_iso2709(books[1]))
    assert [each.record for each in found] == books[:2]
    assert set(rules(found[0])) == {"READ-04"}
    assert not found[1].notices


def test_directory_in_another_order_than_the_data(iso, records):
    data = iso(b"24510|aOpen", b"590  |aShut")
    [record] = records(data[:24] + data[36:48] + data[24:36] + data[48:])
    assert [(f.tag, f.get("a")) for f in record.fields] == [("590", "Shut"), ("245", "Open")]


def test_stray_terminators_within_a_field(iso, readings):
    [reading] = readings(iso(b"001a", b"24510|aOne \x1dtwo \x1ethree", b"500  |aNote"))
    assert [f.get("a") for f in reading.record.fields] == ["", "One two three", "Note"]


def test_record_over_99999_bytes(books, readings):
    items = tuple(Field("952", "  ", (("p", f"{n:0300}"),)) for n in range(500))
    long_note = Field("505", "0 ", (("a", "x" * 12_000),))
    big = Record(books[0].leader, (*books[0].fields, long_note, *items))
    found = readings(to_iso2709(big) + to_iso2709(books[1]))
    assert [each.record for each in found] == [big, books[1]]


def test_leader_a_character_short(books, readings):
    data = to_iso2709(books[2])
    assert readings(data[:23] + data[24:])[0].record == books[2]


def test_a_cut_record_in_the_middle_costs_only_itself(books, records):
    one, two, three = map(to_iso2709, books)
    assert records(one + two[:-20] + three) == [books[0], None, books[2]]


@pytest.mark.parametrize("container", ["iso2709", "xml", "json", "jsonl"])
def test_a_cut_last_record_is_marked_and_kept(container, saved, books, scanned):
    data = saved[container][: saved[container].index(b"Manzoni")]
    raws = scanned(data)
    assert [decode(raw).record for raw in raws] == [*books[:2], None]
    assert [raw.cut_off for raw in raws] == [False, False, True]
    assert data.endswith(raws[2].data)


@pytest.mark.parametrize("container", ["mrk", "aleph"])
def test_a_file_of_lines_that_is_plainly_cut(container, saved, books, records):
    data = saved[container].rstrip()
    assert records(data) == books
    in_the_last_tag = data.rindex(b"\n") + 3
    for end in (data.rindex(b"LDR") + 12, in_the_last_tag):
        assert records(data[:end]) == [*books[:2], None]


@pytest.mark.parametrize(("container", "end"), [("xml", b"</collection>"), ("json", b"]")])
def test_a_file_cut_between_records_is_known(container, end, saved, scanned):
    raws = scanned(saved[container].rpartition(end)[0])
    assert [raw.cut_off for raw in raws] == [False, False, False, True]


@pytest.mark.parametrize(
    "broken",
    ["</subfield>Dvořák", "<!-- Dvořák", "<![CDATA[Dvořák", "<b Dvořák", "<i>" * 40 + "</i>" * 40],
)
def test_broken_xml_record_does_not_lose_those_after_it(broken, saved, books, records):
    data = saved["xml"].replace("Dvořák".encode(), broken.encode())
    assert records(data) == [books[0], None, books[2]]


def test_xml_record_with_no_end_tag(saved, books, records):
    assert records(saved["xml"].replace(b"</record>", b"", 1)) == [None, *books[1:]]


def test_records_run_together_in_one_element_are_not_merged(saved, records):
    assert records(re.sub(rb"</record>\s*<record[^>]*>", b"", saved["xml"])) == [None]


@pytest.mark.parametrize("damaged", [b'"two"', b'{"fields": [{"001": "two"'])
def test_broken_json_record_does_not_lose_those_after_it(damaged, saved, books, records):
    assert records(saved["jsonl"].replace(damaged, damaged[1:])) == [books[0], None, books[2]]


def test_malformed_last_json_record_is_not_taken_for_a_cut(saved, scanned):
    last = scanned(saved["jsonl"].rstrip()[:-1] + b",}\n")[-1]
    assert (last.cut_off, rules(decode(last))) == (False, ["READ-01"])


@pytest.mark.parametrize(
    ("written", "meant"),
    [("a\x01b", "ab"), ("a&#2;b", "ab"), ("R & D", "R & D"), ("Io <1800>", "Io <1800>")],
)
def test_xml_with_what_it_may_not_have(written, meant, saved, readings):
    reading = readings(saved["xml"].replace("Русалка".encode(), written.encode()))[1]
    assert reading.record.value("245", "a") == meant
    assert "READ-13" in rules(reading)


@pytest.mark.parametrize(
    ("given", "meant", "rule"),
    [
        (b"500|aNote", Field("500", "  ", (("a", "Note"),)), "READ-07"),
        (b"5001|aNote", Field("500", "1 ", (("a", "Note"),)), "READ-07"),
        (b"500#1|aNote", Field("500", " 1", (("a", "Note"),)), "READ-12"),
        (b"500  Note", Field("500", "  ", (("a", "Note"),)), "READ-08"),
        (b"500  \\|aNote", Field("500", "  ", (("a", "Note"),)), "READ-07"),
        (b"500  |a|bNote|", Field("500", "  ", (("b", "Note"),)), "READ-09"),
        (b"500  | Note", Field("500", "  ", (("?", "Note"),)), "READ-08"),
        (b"500  |%Note", Field("500", "  ", (("%", "Note"),)), "READ-08"),
        (b"003  |aXX", Field("003", data="XX"), "READ-10"),
        (b"008200101s1900", Field("008", data="200101s1900".ljust(40)), "READ-10"),
        (b"007cr#un", Field("007", data="cr un"), "READ-12"),
        (b"001again", Field("001", data="again"), "READ-11"),
        (b"CAT  |aMe", Field("CAT", "  ", (("a", "Me"),)), None),
        (b"FMTBK", Field("FMT", data="BK"), None),
    ],
)
def test_odd_fields(given, meant, rule, iso, readings):
    [reading] = readings(iso(b"001a", b"24510|aTitle", given))
    assert reading.record.fields[2:] == (meant,)
    assert set(rules(reading)) == {rule} - {None}


@pytest.mark.parametrize("leader", ["01234nam#a2200301###4500", "00000nam a2200000 4500"])
def test_leader_with_signs_for_blanks_or_blanks_collapsed(leader):
    assert parse_mnemonic(f"=LDR  {leader}\n=245  00$aT")[0].leader == "00000nam a2200000   4500"


def test_only_a_notice_s_value_quotes_the_record(iso, readings):
    [reading] = readings(iso(b"24510|aT", b"583secret\x01|%secret|xsecret\xc3\x83\xc2\xa9"))
    assert len(reading.notices) >= 4
    assert all(n.field.startswith("583") and "secret" not in n.message for n in reading.notices)


BYTES = st.sampled_from([b"\x1d", b"\x1e", b"\x1f", b"\x1b", b"\n", b"<", b"&", b"$", b'"', b"{"])
EDITS = st.lists(
    st.tuples(st.integers(0, 3000), st.integers(0, 12), BYTES | st.binary(max_size=4)), max_size=5
)


def edited(data, edits):
    for place, length, new in edits:
        at = place % (len(data) + 1)
        data = data[:at] + new + data[at + length :]
    return data


def assert_sound(reading):
    assert {notice.rule for notice in reading.notices} <= {rule.id for rule in READ_RULES}
    assert not any("reader failed" in notice.message for notice in reading.notices)
    if reading.record is None:
        assert reading.notices[-1].rule in ("READ-01", "READ-02")
        return
    assert re.fullmatch("[ -~]{24}", reading.record.leader)
    for field in reading.record.fields:
        assert (len(field.tag), len(field.indicators)) == (3, 2)
        assert bool(field.data) != bool(field.subfields)
        assert all(len(code) == 1 for code, _ in field.subfields)
        text = field.data + "".join(code + value for code, value in field.subfields)
        assert not re.search("[\0-\x1f\x7f-\x97\x99-\x9b\x9d-\x9f\ud800-\udfff]", text)
    again = RawRecord("", 1, Container.XML, to_marcxml(reading.record, reading.dialect))
    assert len(decode(again).record.fields) == len(reading.record.fields)


SBNMARC = (
    "<SBNMarc><SbnOutput><Documento><DatiDocumento naturaDoc='M'><guida tipoRecord='k'/>"
    "<T001>XYZ0000001</T001><T116><a_116_0>i</a_116_0></T116><T200><a_200>L'*unità</a_200></T200>"
    "</DatiDocumento><LegameDoc tipoLegame='463'><DocumentoLegato><DatiDocumento naturaDoc='W'>"
    "<T001>XYZ0000002</T001><T005>20200101120000.0</T005><T200><a_200>1</a_200></T200>"
    "</DatiDocumento></DocumentoLegato></LegameDoc></Documento><ElementoAut><DatiElementoAut>"
    "<T200 id2='1'><a_200>Neri</a_200><f_200>1850</f_200></T200></DatiElementoAut></ElementoAut>"
    "</SbnOutput><Cancella><idCancella>XYZ0000003</idCancella></Cancella></SBNMarc>"
).encode()


@pytest.mark.parametrize("container", ["iso2709", "xml", "mrk", "json", "jsonl", "aleph", "sbn"])
@settings(max_examples=150)
@given(edits=EDITS)
def test_any_damage_gives_sound_records_or_a_reason(container, edits, saved, scanned):
    whole = saved.get(container, SBNMARC)
    try:
        raws = [raw for raw in scanned(edited(whole, edits)) if type(raw) is RawRecord]
    except InputError:
        assert edits
        return
    assert [raw.position for raw in raws] == list(range(1, len(raws) + 1))
    for raw in raws:
        assert_sound(decode(raw))


@settings(max_examples=200)
@given(edits=EDITS)
def test_damage_within_one_record_leaves_its_neighbours(edits, books, records):
    one, two, three = map(to_iso2709, books)
    found = records(one + b"0" + edited(two[1:-1], edits) + b"\x1d" + three)
    assert len(found) >= 3
    assert (found[0], found[-1]) == (books[0], books[2])
