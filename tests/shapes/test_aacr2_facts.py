"""Tests that a library's own shape sees AACR2's facts where none of Operum's rules needs them."""

import json

import pytest

from operum.loader.check import check
from operum.store.catalogue import Catalogue

SCORE = r"""=LDR  00000ncm a2200000 c 4500
=001  1
=008  240115s1990\\\\enk\\\\\\\\\\\000\1\eng\d
=040  \\$aXX$beng$erda$edcrmm
=041  1\$aeng$hger
=100  1\$aHaydn, Joseph
=240  10$aSchöpfung$lEnglish$f1990
=245  00$a[The creation]
=500  \\$aReprint.
=610  20$aOratorio Society
=730  0\$aOratorio Society
"""
OF_THE_RECORD = {
    ("kindOfWork", "music"),
    ("cataloguingLanguage", "eng"),
    ("convention", "rda"),
    ("convention", "dcrmm"),
    ("punctuationPractice", "omitted"),
    ("itemLanguageCode", "eng"),
    ("originalLanguageCode", "ger"),
    ("recordedOriginalLanguage", "ger"),
    ("mainEntryField", "100"),
    ("uniformTitleCount", 1),
    ("publicationYear", "1990"),
    ("reproductionField", "500"),
    ("nonfilingCount", 0),
}
EXPECTED = {
    "240": OF_THE_RECORD
    | {
        ("headingUse", "main"),
        ("additionOrder", "language year"),
        ("headingYear", "1990"),
        ("recordedTitleProper", "[The creation]"),
        ("untracedTitle", "the creation"),
        ("tracedTitle", "schopfung"),
        ("tracedTitle", "oratorio society"),
    },
    "730": OF_THE_RECORD | {("headingUse", "related"), ("namesakeField", "610")},
}
FACTS = list(EXPECTED["240"] | EXPECTED["730"])


@pytest.fixture(scope="module")
def findings(tmp_path_factory):
    """Each of the library's rules finds fault with the headings that have one of the facts."""
    folder = tmp_path_factory.mktemp("library")
    shapes = [
        "@prefix op: <https://w3id.org/operum/ns#> . @prefix sh: <http://www.w3.org/ns/shacl#> ."
    ]
    for number, (name, value) in enumerate(FACTS):
        shapes.append(f"""<urn:own:{number}> sh:targetClass op:Aacr2Heading ;
            sh:not [ sh:path op:{name} ; sh:hasValue {json.dumps(value)} ] .""")
    (folder / "own.ttl").write_text("\n".join(shapes), encoding="utf-8")
    (folder / "operum.toml").write_text('[rules]\nshapes = ["own.ttl"]', encoding="utf-8")
    (folder / "score.mrk").write_text(SCORE, encoding="utf-8")
    return check([str(folder / "score.mrk")], Catalogue(folder), workers=1).findings


@pytest.mark.parametrize("tag", EXPECTED)
def test_a_librarys_own_shape_sees_every_fact_that_has_a_value(findings, tag):
    assert {FACTS[int(one.rule)] for one in findings if one.field == tag} == EXPECTED[tag]
