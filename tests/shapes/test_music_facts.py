"""Tests that the music books' facts are written even where none of our rules needs them."""

import io

import pytest
from msgspec.structs import replace
from pyoxigraph import RdfFormat, parse

from operum.loader.convert import convert
from operum.marc import to_mnemonic
from operum.ontology.terms import expand

WORK_RECORD = (
    r"LDR  00000nx  f2200000   450\ + 231  \\$aStudi, C major$cst$rvl + 500  \1$aRossi$4230"
)
LIBRETTO = (
    r"LDR  00000nam0 22000003i 450\ + 500  10$aAida$3TST1000001$9Verdi + 928  \\$aop$bS"
    r" + 700  \1$aGhislanzoni$4480 + 702  \1$aVerdi$4230"
)

# Each record breaks no rule. The facts beside it must be in the graph all the same.
RISM = {
    r"240  10$aSonatas$mpf$0123 + 594  \\$bpf": {
        "titleAuthority": {"123"},
        "firstInFullScoring": {"pf"},
        "memberCount": {"0"},
    },
    r"240  10$aSongs without words$mpf + 031  \\$tSongs without wordz": {
        "incipitLikeness": {"94"},
    },
    "240  10$aEcossaises$mS, vl (2), Sitar": {
        "genreName": {"Écossaises"},
        "scoringAbbreviation": {"S", "vl"},
        "scoringName": {"sitar"},
        "scoringSeparator": {","},
        "instrumentTally": {"S, sitar, vl (2)"},
    },
}
SBN = {
    "500  10$aStudi, 12 violoncelli$3TST1000001": {
        "mediumName": {"violoncello"},
        "instrumentCount": {"12"},
        "instrumentTermCount": {"1"},
        "familyTally": {"bowed: players 12, terms 1"},
        "citedWork": {"TST1000001"},
    },
    "500  10$aStudi, 4 flauti, violino, viola": {
        "familyTally": {"woodwind: players 4, terms 1", "bowed: players 2, terms 2"},
    },
    r"500  10$aStudi, op. 3 + 928  \\$ast$bvl + 929  \\$gStudi$b3$cRV9": {
        "thematicCitation": {"RV9"},
        "thematicSource": {"composition data"},
        "codedNumber": {"3", "RV9"},
    },
    WORK_RECORD: {
        "keyWording": {"C major"},
    },
    LIBRETTO: {
        "mainNameField": {"702"},
        "mainRelator": {"230"},
        "otherRelator": {"480"},
        "contentOfRecord": {"text"},
    },
}
CASES = [("rism", *case) for case in RISM.items()] + [("sbn-music", *case) for case in SBN.items()]


@pytest.fixture(scope="module")
def made(record):
    """Makes a record. A work's own record gets no 200, which would be a personal name there."""

    def make(book, fields, number):
        whole = record(book, fields, number)
        if whole.leader[6] != "x":
            return whole
        return replace(whole, fields=tuple(one for one in whole.fields if one.tag != "200"))

    return make


@pytest.mark.parametrize(("book", "fields", "facts"), CASES)
def test_a_fact_is_written_whenever_it_has_a_value(made, tmp_path, book, fields, facts):
    file, output = tmp_path / "record.mrk", io.BytesIO()
    file.write_text(to_mnemonic(made(book, fields, 1)), encoding="utf-8")
    convert([str(file)], output, "nt", workers=1)
    triples = list(parse(output.getvalue(), RdfFormat.N_TRIPLES))
    found = {
        name: {one.object.value for one in triples if one.predicate.value == expand(f"op:{name}")}
        for name in facts
    }
    assert found == facts


def test_the_shapes_leave_out_the_facts_that_their_rules_are_not_about(made, broken_rules, engine):
    records = [made(book, fields, at) for at, (book, fields, _) in enumerate(CASES, 1)]
    assert broken_rules(records, engine=engine) == [[] for _ in records]


def test_the_shapes_compare_a_wording_with_the_code_lists(record, broken_rules, engine):
    cases = [
        ("rism", "240  10$aPieces$mRecorder", ["RISM-48"]),
        ("rism", "240  10$aPieces$mBass baritone, bell", []),
        ("rism", "240  10$aFolk song$mV", ["RISM-21"]),
        ("rism", "240  10$aVolkslied$mV", []),
        ("sbn-music", "500  10$aStudi, orch.", ["SBNM-73"]),
        ("sbn-music", "500  10$aStudi, recorder", ["SBNM-03"]),
        ("sbn-music", "500  10$aStudi, voci dispari, archi", []),
    ]
    records = [record(book, fields, at) for at, (book, fields, _) in enumerate(cases, 1)]
    assert broken_rules(records, engine=engine) == [rules for _, _, rules in cases]
