"""Tests that the records are the same, however they were saved."""

import html
import pickle
import re

import pytest
from lxml import etree

from operum.marc import (
    Dialect,
    Field,
    MarcError,
    Record,
    Remark,
    parse_mnemonic,
    to_iso2709,
    to_marcxml,
    to_mnemonic,
    unpacking,
)

TEXTS = ["xml", "mrk", "json", "jsonl", "aleph"]
CONTAINERS = ["iso2709", *TEXTS]


@pytest.mark.parametrize("container", CONTAINERS)
def test_every_container_gives_the_same_records(container, saved, books, readings):
    found = readings(saved[container])
    assert [each.record for each in found] == books
    assert [each.notices for each in found] == [(), (), ()]
    assert [each.dialect for each in found] == ["marc21", "marc21", "unimarc"]


def test_a_record_has_the_text_that_was_written(books):
    assert books[0].leader == "00000nam a2200000 i 4500"
    assert books[0].control("008") == "200101s1856    fr            000 1 fre d"
    assert books[0].value("245", "b") == 'histoire d\'un jeune homme <& "co"> $5'
    assert books[2].control("001") == "IT\\ICCU\\XYZ\\0000003"
    assert books[2].get("200") == Field(
        "200", "1 ", (("a", "\x98I \x9cpromessi sposi"), ("f", "Alessandro Manzoni"))
    )


@pytest.mark.parametrize("container", TEXTS)
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"])
@pytest.mark.parametrize("line_end", ["\r\n", "\r"])
def test_text_as_editors_save_it(container, encoding, line_end, saved, books, records):
    assert records(saved[container].decode().replace("\n", line_end).encode(encoding)) == books


@pytest.mark.parametrize("container", CONTAINERS)
def test_a_record_may_straddle_any_read(container, saved, books, records, monkeypatch):
    data = saved[container].replace(b"\n", b"\r\n")
    for size in (150, 151, 157, 163):
        monkeypatch.setattr(unpacking, "_CHUNK", size)
        monkeypatch.setattr(unpacking.Stream.__init__, "__defaults__", ("", size % 10 + 1))
        assert records(data) == books


def test_raw_records_and_readings_pass_between_processes(saved, scanned, readings):
    for values in (scanned(saved["xml"]), readings(saved["xml"])):
        assert pickle.loads(pickle.dumps(values)) == values


def test_xml_with_a_prefix_and_a_record_commented_out(saved, books, records):
    data = re.sub(rb"<(/?)(?=\w)", rb"<\1m:", saved["xml"])
    unwanted = b"<!-- <m:record><m:leader>x</m:leader></m:record> -->"
    assert records(data.replace(b"<m:collection>", b"<m:collection>" + unwanted)) == books


def test_one_xml_record_alone(books, records):
    assert records(to_marcxml(books[2], Dialect.UNIMARC)) == books[2:]


def test_oai_reply_with_a_deleted_record(books, scanned, records):
    data = (
        b"<OAI-PMH><ListRecords><record><header status='deleted'/></record>"
        b"<record><header/><metadata>%s</metadata></record></ListRecords></OAI-PMH>"
    ) % to_marcxml(books[0], Dialect.MARC21)
    assert records(data) == books[:1]
    [remark] = [each for each in scanned(data) if isinstance(each, Remark)]
    assert "deleted" in remark.message


@pytest.mark.parametrize("packed", [str, html.escape, "<![CDATA[{}]]>".format])
def test_sru_reply(packed, books, records):
    record = packed(to_marcxml(books[1], Dialect.MARC21).decode())
    data = f"<s:reply><s:record><s:recordData>{record}</s:recordData></s:record></s:reply>"
    assert records(data.encode()) == books[1:2]


def test_unimarcslim_with_nested_embedded_fields(books, records):
    assert records(
        b"""<collection><rec><lab>00001nam0 2200001   450 </lab>
        <cf t="001">IT\\ICCU\\XYZ\\0000003</cf>
        <df t="100" i1=" " i2=" "><sf c="a">20200101d1840    ||||0itac50      ba</sf></df>
        <df t="200" i1="1"><sf c="a">&#x88;I &#x89;promessi sposi</sf>
          <sf c="f">Alessandro Manzoni</sf></df>
        <df t="410" i1=" " i2="0"><s1><cf t="001">XYZ0000009</cf></s1>
          <s1><df t="200" i1="1" i2=" "><sf c="a">Classici</sf></df></s1></df>
        </rec></collection>"""
    ) == [books[2]]


def test_entities_of_a_dtd_are_neither_fetched_nor_expanded(tmp_path, readings):
    secret = tmp_path / "secret"
    secret.write_text("hidden")
    [reading] = readings(
        f"""<!DOCTYPE collection [<!ENTITY far SYSTEM "{secret.as_uri()}"><!ENTITY near "ha">]>
        <collection><record><leader>00000nam a2200000   4500</leader>
        <datafield tag="245"><subfield code="a">&far;&near;&eacute;</subfield></datafield>
        </record></collection>""".encode()
    )
    assert reading.record.value("245", "a") == "&far;&near;é"
    assert [notice.rule for notice in reading.notices] == ["READ-13"]


def test_cdata_may_hold_a_record_s_end_tag(records):
    [record] = records(
        b'<record><datafield tag="245"><subfield code="a"><![CDATA[On </record> & co]]></subfield>'
        b"</datafield></record>"
    )
    assert record.value("245", "a") == "On </record> & co"


@pytest.mark.parametrize(
    ("written", "meant"),
    [
        ("Dvo{caron}r{acute}ak {Lstrok}{acute}od{acute}z", "Dvořák Łódź"),
        ("Caf{eacute} {copy} привет", "Café © привет"),
        ("{esc}(NmIR{esc}(B {E2}e {U+4E2D}", "Мир é 中"),
        ("{lcub}acute{rcub} {unknown} {bsol} {dollar}", "{acute} {unknown} \\ $"),
        ("a long\n   title", "a long title"),
    ],
)
def test_mnemonics(written, meant):
    assert parse_mnemonic(f"=245  10$a{written}")[0].value("245", "a") == meant


def test_mnemonic_file_double_spaced_or_with_no_blank_lines(saved, books, records):
    assert records(saved["mrk"].replace(b"\n", b"\n\n")) == books
    assert records(saved["mrk"].replace(b"\n\n", b"\n")) == books


@pytest.mark.parametrize("gap", ["\xa0\xa0", " ", "\t", ""])
def test_mnemonic_lines_as_pasted_from_a_page(gap, saved, books, records):
    assert records(re.sub(r"(=\w{3})  ", rf"\1{gap}", saved["mrk"].decode()).encode()) == books


def test_aleph_lines_as_pasted_from_a_page(saved, books, records):
    text = re.sub(
        "(?m)^.{18}", lambda found: found[0].replace(" ", "\xa0"), saved["aleph"].decode()
    )
    assert records(text.encode()) == books


def test_text_that_is_not_mnemonic_is_an_error():
    with pytest.raises(MarcError, match="Record 1 has no line"):
        parse_mnemonic("245 10 $aTitle")


def test_aleph_system_number_stands_in_for_a_missing_001(records):
    [record] = records(b"000000042 FMT   L BK\n000000042 24510 L $$aTitle\n")
    assert (record.control("001"), record.control("FMT")) == ("000000042", "BK")


def test_written_xml_is_well_formed_whatever_the_text():
    record = Record(" " * 24, (Field("245", '"<', (("&", "a\x00\x1b]]>\ud800\uffffb"),)),))
    root = etree.fromstring(to_marcxml(record, Dialect.UNIMARC))
    assert root.tag == "{info:lc/xmlns/marcxchange-v2}record"
    assert (root[1].get("ind1"), root[1][0].get("code"), root[1][0].text) == ('"', "&", "a]]>b")


def test_written_iso2709_is_read_by_pymarc(books):
    import pymarc

    assert pymarc.Record(to_iso2709(books[1]))["245"]["a"] == "Русалка"


def test_special_characters_of_the_mnemonic_form_survive_it():
    fields = (Field("001", data="a\\b $c"), Field("245", "10", (("a", "{acute}e $5 \\ "),)))
    record = Record("00000nam a2200000   4500", fields)
    assert parse_mnemonic(to_mnemonic(record)) == [record]


def test_two_notes_under_a_beam_are_no_character_mnemonic():
    [record] = parse_mnemonic("=LDR  00000ndm a2200000 u 4500\n=031  \\\\$p'4C{EF}{8A}{CDE}$tAve")
    assert record.value("031", "p") == "'4C{EF}{8A}{CDE}"
