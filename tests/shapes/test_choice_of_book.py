"""Every record here has a fault that shows only if it is put under a certain book."""

import pytest

from operum.marc import parse_mnemonic
from operum.shapes import ShapesError, chosen_books

BRACKETS = r"100  1\$aHaydn, Joseph + 240  10$a[Armida]"
BEFORE_AACR2 = "LDR  00000nam a2200000   4500 + "
ISBD = "LDR  00000nam a2200000 i 4500 + "
FRENCH = r"001  FRBNF123456780 + 801  \0$aFR$bFR-751131015 + "
BOTH = r"500  10$aAida. Atto IV <antologie>$3TST1000001"
LANGUAGES = r"101  0\$aita$afre$aeng$ager"
POSTER = r"102  \\$aIT + 210  \\$aRoma$cDanesi$d1990 + 215  \\$a1 stampa + 330  \\$aStampa + "


@pytest.mark.parametrize(
    ("frame", "fields", "choice", "expected"),
    [
        ("aacr2", BRACKETS, "auto", ["AACR-07"]),
        ("rism", BRACKETS, "auto", ["RISM-04", "RISM-44"]),
        ("aacr2", BEFORE_AACR2 + BRACKETS, "auto", []),
        ("aacr2", BEFORE_AACR2 + BRACKETS, "aacr2", ["AACR-07"]),
        ("aacr2", ISBD + BRACKETS, "auto", ["AACR-07"]),
        ("aacr2", ISBD + r"040  \\$erakwb + " + BRACKETS, "auto", []),
        ("aacr2", r"630  07$a[Edda]$2fast", "auto", []),
        ("aacr2", r"630  00$a[Edda]", "auto", ["AACR-07"]),
        ("aacr2", BRACKETS, "rism", ["RISM-04"]),
        ("rism", BRACKETS, "aacr2,rism", ["RISM-04", "RISM-44"]),
        ("aacr2", BRACKETS, "rism, aacr2", ["AACR-07"]),
        ("aacr2", BRACKETS, "sbn-works", []),
        ("sbn-works", BOTH, "auto", ["SBNW-57"]),
        ("sbn-music", BOTH, "auto", ["SBNM-95"]),
        ("sbn-works", BOTH + r" + 928  \\$aop#$bV$zTST1000001", "auto", ["SBNM-95"]),
        ("sbn-works", BOTH + r" + 928  \\$azz#$zTST1000001", "auto", ["SBNW-57"]),
        ("sbn-works", BOTH, "sbn-music", ["SBNM-95"]),
        ("sbn-works", BOTH, "aacr2", []),
        ("sbn-music", FRENCH + BOTH, "auto", []),
        ("sbn-music", FRENCH + BOTH, "sbn-music", ["SBNM-95"]),
        ("sbn-works", LANGUAGES, "auto", ["SBNW-46"]),
        ("sbn-works", POSTER + LANGUAGES, "sbn-graphics", ["SBNG-03", "SBNG-09"]),
        ("sbn-graphics", FRENCH + LANGUAGES, "auto", []),
        ("sbn-graphics", r"215  \\$a1 matrice$clegno", "auto", []),
    ],
)
def test_the_record_or_the_library_chooses(record, broken_rules, frame, fields, choice, expected):
    assert broken_rules([record(frame, fields, 1)], choice) == [expected]


def test_an_authority_record_is_judged_by_its_heading_and_not_its_references(broken_rules):
    records = parse_mnemonic(r"""
=LDR  00000nz  a2200000n  4500
=001  a1
=008  240115n| acannaabn          |a aaa
=100  1\$aMilton, John.$tParadise lost.$nBook 4
=400  1\$aMilton, John.$tParadise lost.$nBook IV

=LDR  00000nz  a2200000n  4500
=001  a2
=008  240115n| acannaabn          |a aaa
=100  1\$aMilton, John.$tParadise lost.$nBook IX
""")
    assert broken_rules(records) == [[], ["AACR-37"]]


def test_an_sbn_works_own_record_is_under_the_book_for_its_kind(broken_rules):
    records = parse_mnemonic(r"""
=LDR  00000nx  f2200000   450\
=001  TST1000001
=100  \\$a20240115aitay50      ba
=101  \\$aita
=231  \\$aCabiria <film>

=LDR  00000nx  f2200000   450\
=001  TST1000002
=100  \\$a20240115aitay50      ba
=231  \\$aSonate$cso#$r-$rpf$s-$s53$s-$uC
=500  \1$aBeethoven$b, Ludwig van$4230
""")
    assert broken_rules(records) == [["SBNW-29"], ["SBNM-36"]]


def test_an_unknown_book_is_refused_with_the_known_ones():
    with pytest.raises(ShapesError, match=r"“rda”.*aacr2, rism"):
        chosen_books("aacr2,rda")
