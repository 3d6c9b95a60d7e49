"""The bundled sample is sound cataloguing, as far as that shows without loading it."""

import re
from collections import Counter
from pathlib import Path
from urllib.parse import urlsplit

import pytest
from stdnum import isbn, ismn, issn

from operum.marc import Dialect, Kind, parse_mnemonic, read

ROOT = Path(__file__).resolve().parents[2]
SAMPLE = ROOT / "cli" / "sample"
FILES = sorted(SAMPLE.glob("*.mrk"))
BOOKS = ["AACR", "RISM", "SBNG", "SBNM", "SBNW"]
BREACH = re.compile(r"Deliberate breach of ([A-Z]{4})-\d+: ")


@pytest.fixture(scope="module")
def readings():
    return list(read([str(path) for path in FILES]))


def records(readings, *dialects, kind=Kind.BIBLIOGRAPHIC):
    return [
        reading.record
        for reading in readings
        if reading.kind == kind and reading.dialect in (dialects or Dialect)
    ]


def values(records, tag, codes):
    """Returns every such subfield. There must be some, or a test of them would prove nothing."""
    found = [value for each in records for field in each.all(tag) for value in field.all(codes)]
    assert found, f"The sample has no {tag} ${codes}"
    return found


def test_there_are_over_a_hundred_records(readings):
    assert len(readings) > 100


def test_the_reader_has_nothing_to_report(readings):
    assert [notice for reading in readings for notice in reading.notices] == []


def test_both_families_have_all_three_kinds(readings):
    expected = {(dialect, kind) for dialect in (Dialect.MARC21, Dialect.UNIMARC) for kind in Kind}
    expected.add((Dialect.RISM, Kind.BIBLIOGRAPHIC))
    assert {(reading.dialect, reading.kind) for reading in readings} == expected


def test_no_two_records_of_a_kind_share_a_number(readings):
    numbers = Counter((reading.kind, reading.record.control("001")) for reading in readings)
    assert [key for key, count in numbers.items() if count > 1 or not key[1]] == []


@pytest.mark.parametrize("path", FILES, ids=lambda path: path.name)
def test_fixed_fields_are_whole_as_written(path):
    # The reader pads short fields, so this looks at the text.
    for text in path.read_text(encoding="utf-8").split("\n\n"):
        [record] = parse_mnemonic(text)
        lines = {line[1:4]: line[6:] for line in text.splitlines()}
        where, record_type = record.control("001"), lines["LDR"][6]
        assert len(lines["LDR"]) == 24, where
        if "801" in lines:
            general = 23 if "004" in lines else 24 if record_type == "x" else 36
            lengths = {"100": general, "105": 13, "110": 11, "116": 18}
            for tag in lengths.keys() & lines.keys():
                assert len(lines[tag].partition("$a")[2]) == lengths[tag], (where, tag)
        elif record.control("003") != "RISM":
            assert len(lines["008"]) == (32 if record_type in "xy" else 40), where


def test_coded_years_are_those_of_the_imprint(readings):
    for record in records(readings, Dialect.MARC21):
        imprint = "".join(record.value(tag, "c") for tag in ("260", "264"))
        assert record.control("008")[7:11] in (imprint or record.value("773", "d")), record
    for record in records(readings, Dialect.UNIMARC):
        if record.leader[7] != "a":
            assert record.value("100", "a")[9:13] in record.value("210", "d"), record


def test_nonfiling_indicators_skip_the_article(readings):
    for record in records(readings, Dialect.MARC21):
        title = record.get("245")
        article = re.match(r"((The|An?|Le|La|Das) )?", title.get("a")).group()
        assert title.indicators[1] == str(len(article)), title


@pytest.mark.parametrize(
    ("dialect", "tag", "code", "standard"),
    [
        (Dialect.MARC21, "020", "a", isbn),
        (Dialect.MARC21, "022", "a", issn),
        (Dialect.MARC21, "024", "a", ismn),
        (Dialect.MARC21, "776", "x", issn),
        (Dialect.MARC21, "785", "x", issn),
        (Dialect.UNIMARC, "010", "a", isbn),
        (Dialect.UNIMARC, "013", "a", ismn),
    ],
)
def test_standard_numbers_are_valid(readings, dialect, tag, code, standard):
    numbers = values(records(readings, dialect), tag, code)
    assert [number for number in numbers if not standard.is_valid(number)] == []


def test_links_lead_to_records_in_the_sample(readings):
    numbers = {record.control("001") for record in records(readings)}
    marc21 = records(readings, Dialect.MARC21, Dialect.RISM)
    unimarc = records(readings, Dialect.UNIMARC)
    targets = {record.control("004") for record in records(readings, kind=Kind.HOLDINGS)}
    for tag in ("773", "774", "776", "780", "785"):
        targets |= {value.removeprefix("(XX-Op)") for value in values(marc21, tag, "w")}
    for tag in ("410", "461", "463", "464"):
        targets |= {value[3:] for value in values(unimarc, tag, "1") if value.startswith("001")}
    assert targets - numbers == set()


def test_see_also_links_lead_to_authority_records_in_the_sample(readings):
    authorities = records(readings, kind=Kind.AUTHORITY)
    targets = {value.removeprefix("(XX-Op)") for value in values(authorities, "500", "0")}
    targets |= set(values(authorities, "531", "3"))
    assert targets - {record.control("001") for record in authorities} == set()


def test_an_sbn_number_always_stands_for_the_same_name_or_title(readings):
    headings = {
        (field.get("3"), "".join(field.all("abdf")))
        for record in records(readings, Dialect.UNIMARC)
        for field in record.all("500", "620", "700", "702", "710", "712", "790")
        if field.get("3")
    }
    assert [key for key, n in Counter(key for key, _ in headings).items() if n > 1] == []


def test_composition_data_belongs_to_a_work_title_of_its_record(readings):
    for record in records(readings, Dialect.UNIMARC):
        works = {field.get("3") for field in record.all("500")}
        assert {field.get("z") for field in record.all("928", "929")} <= works, record


def test_every_field_in_another_script_has_its_partner(readings):
    for record in records(readings, Dialect.MARC21):
        linked = [field for field in record.fields if field.get("6")]
        romanised = {f"{each.tag}-{each.get('6')[4:6]}" for each in linked if each.tag != "880"}
        assert {each.get("6")[:6] for each in linked if each.tag == "880"} == romanised, record


def test_incipits_are_read_as_written(readings):
    # A beam is written in braces, and so is a MarcEdit escape.
    text = "".join(path.read_text(encoding="utf-8") for path in FILES)
    incipits = values(records(readings), "031", "p")
    assert [notes for notes in incipits if f"$p{notes}$" not in text] == []


def test_digital_copies_are_at_example_org(readings):
    hosts = {urlsplit(address).hostname for address in values(records(readings), "856", "u")}
    assert hosts == {"example.org"}


def test_each_rule_book_has_two_declared_breaches_in_records_of_their_own():
    declared = [
        BREACH.findall(text)
        for text in (SAMPLE / "breaches.mrk").read_text(encoding="utf-8").split("\n\n")
    ]
    assert sorted(declared) == [[book] for book in sorted(2 * BOOKS)]
