"""Tests the reader on libraries' own exports, and on other MARC readers' broken test files."""

from collections import Counter
from itertools import islice

import pytest
from lxml import etree

from operum.marc import Dialect, InputError, control_number, read, to_marcxml

TWINS = [
    ("marc21/twins/lclawlib_records_1672_", "marc8.mrc.gz", "utf8.mrc.gz"),
    ("unimarc/bnf-music/", "RISM_IMP.2709.5426.gz", "unimarc_input.tar.gz"),
    ("unimarc/sbn-authorities/", "11006_2016-12-12_UNIMARC_1.mrc", "names.xml"),
    ("unimarc/sbn-authorities/11006_2016-12-12_UNIMARC_1", ".mrc", ".mrk"),
    ("format-tests/catmandu/camel", ".mrc", ".mrk"),
    *(("format-tests/marc4j/brkrtest", ".mrc", end) for end in (".mrk", ".mrk8", "_UTF8.mrc")),
    ("format-tests/marc4j/summerland", ".xml", "-marc-in-json.json"),
    ("format-tests/pymarc/", "marc8.dat", "utf8_without_leader_flag.dat"),
    *(("format-tests/traject/test_data.utf8", ".mrc", end) for end in (".json", ".marc.xml")),
]


def records(path):
    return [reading.record for reading in islice(read([str(path)]), 1700)]


@pytest.mark.parametrize(("stem", "first", "second"), TWINS)
def test_twins_give_equal_records(stem, first, second, shared):
    found = records(shared / "records" / (stem + first))
    assert all(found)
    assert found == records(shared / "records" / (stem + second))


def test_sbn_twins_differ_only_in_blanks_that_the_xml_collapsed(shared):
    def words(name):
        return [
            [
                (f.tag, f.indicators, f.data, [(c, v.split()) for c, v in f.subfields])
                for f in r.fields
            ]
            for r in records(shared / "records/unimarc/sbn-twins" / name)
        ]

    assert words("data.mrc") == words("unimarctest.xml")


def test_the_gpo_folder(shared):
    numbers = [
        control_number(reading.record, reading.dialect)
        for reading in read([str(shared / "records/marc21/gpo")])
    ]
    assert (len(numbers), len(set(numbers))) == (27_177, 24_756)


@pytest.mark.parametrize(
    ("path", "expected"),
    [
        ("marc21/pennstate", {"marc21 bibliographic": 557, "marc21 holdings": 171}),
        ("marc21/rism/plr.xml.gz", {"rism bibliographic": 162}),
        ("unimarc/sbn/recs_test_BNCF.mrc", {"unimarc bibliographic": 602}),
        ("unimarc/idref", {"unimarc authority": 859}),
        ("unimarc/lrm/UMH_Items.xml", {"unimarc holdings": 55}),
    ],
)
def test_dialects_and_kinds(path, expected, shared):
    found = read([str(shared / "records" / path)])
    assert Counter(f"{each.dialect} {each.kind}" for each in found) == expected


def test_of_the_broken_files_only_these_lose_a_record(shared):
    rejected, refused = Counter(), set()
    for path in (shared / "records/format-tests").glob("*/*"):
        try:
            rejected.update(path.name for each in read([str(path)]) if each.record is None)
        except InputError:
            refused.add(path.name)
    assert rejected == {"008008027.mrc": 1, "bad_records.mrc": 3}
    # Plain text, Dublin Core, and JavaScript objects that are not JSON.
    assert all(
        any(part in name for part in (".txt", ".line", "oai", "namespace", "marc-json"))
        for name in refused
    )


def test_written_marcxml_is_valid_by_the_schema(shared):
    schema = etree.XMLSchema(file=str(shared / "vocab/xsd/MARC21slim.xsd"))
    for record in records(shared / "records/marc21/authorities/100_MARC_authority_records.mrc"):
        schema.assertValid(etree.fromstring(to_marcxml(record, Dialect.MARC21)))
