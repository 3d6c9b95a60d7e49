"""Tests that SBN's rules for the title of the work apply only where the book means them to."""

from operum.marc import parse_mnemonic

EVA = r"500  10$aEva$3TST1000001$9TSTV000002 + "
VERGA = r"700  \1$aVerga$3TSTV000001"
WORKS_THAT_LINK_TO_THEMSELVES = r"""
=LDR  00000nx  f2200000   450\
=001  TST1000001
=101  \\$aita
=231  \\$aEva
=531  \\$aEva$3TST1000001

=LDR  00000nx  f2200000   450\
=001  TST1000002
=101  \\$aita
=231  \\$aEros
=431  \\$aAmore$3TST1000002
"""


def test_only_a_single_work_is_compared_with_a_main_author(engine, record, broken_rules):
    cases = {
        EVA + VERGA: ["SBNW-43"],
        EVA + "500  10$aEros + " + VERGA: [],
        EVA + VERGA.replace("700", "701"): [],
        # An author with no number may be the one that the link gives by number.
        EVA + VERGA + r" + 701  \1$aCapuana": [],
    }
    records = [record("sbn-works", fields, number) for number, fields in enumerate(cases)]
    assert broken_rules(records, engine=engine) == list(cases.values())


def test_only_a_link_between_works_is_blamed_for_leading_back(engine, record, broken_rules):
    works = parse_mnemonic(WORKS_THAT_LINK_TO_THEMSELVES)
    book = record("sbn-works", r"500  11$aNedda + 451  \0$1001TST0000001$12001 $aNedda", 1)
    assert broken_rules([*works, book], engine=engine) == [["SBNW-83"], ["SBNW-82"], []]


def test_a_series_does_not_excuse_a_missing_work_link_as_a_set_does(record, broken_rules):
    links = [rf"{tag}  \0$1001TST0000009$12001 $aOscar" for tag in ("410", "461")]
    records = [record("sbn-works", link, number) for number, link in enumerate(links)]
    assert broken_rules(records) == [["SBNW-46"], []]


def test_the_asterisk_may_pass_over_a_plural_article(record, broken_rules):
    titles = ["<<Unos >>días", "<<Delle >>cose", "<<Della >>tirannide"]
    records = [record("sbn-works", f"500  10$a{title}", at) for at, title in enumerate(titles)]
    assert broken_rules(records) == [[], [], ["SBNW-16"]]
