"""Tests how the description of a print, poster or drawing is read into its coded values."""

import json

import pytest

from operum.headings.graphics import coded_values
from operum.headings.parts import PartsError


def test_the_books_examples_give_their_coded_values(shared):
    lines = (shared / "rules/examples/sbn-graphics.jsonl").read_text("utf-8").splitlines()
    # A link's codes are not in its text, and the patterns of a sequence come with no values.
    vectors = [
        one
        for one in map(json.loads, lines)
        if one["element"] != "link" and (one["coded"] or one["element"] != "sequence")
    ]
    assert len(vectors) > 240
    for one in vectors:
        assert coded_values(one["element"], one["text"]) == one["coded"], one["id"]


@pytest.mark.parametrize(
    ("text", "codes"),
    [
        ("[197-]", ("F", "1970", "1979")),
        ("[17..?]", ("F", "1700", "1799")),
        ("[tra il 1914 e il 1918]", ("F", "1914", "1918")),
        ("[circa 1900]", ("F", "1900", None)),
        ("[prima del 1900]", ("F", None, "1900")),
        ("[non prima del 1900]", ("F", "1900", None)),
        ("[sec. XVIII]", ("F", "1700", "1799")),
        ("[1914?]-1918", ("F", "1914", "1918")),
        ("[s.d.]", ("F", None, None)),
        ("an VII [1798-1799]", ("F", "1798", "1799")),
        ("5700 [1940]", ("D", "1940", None)),
        ("M.DC.XLIV", ("D", "1644", None)),
        ("3 marzo [1921]", ("D", "1921", None)),
        ("1914-18", ("G", "1914", "1918")),
        ("1914-[1918]", ("G", "1914", "1918")),
        ("1876-1890 [i.e. 1891]", ("G", "1876", "1891")),
        ("XV E. F. [1937]-XVII E. F. [1939]", ("G", "1937", "1939")),
    ],
)
def test_a_date_gives_its_type_and_years(text, codes):
    assert tuple(coded_values("date", text).values()) == codes


def test_a_comma_or_round_brackets_may_belong_to_a_place_or_name():
    assert coded_values("publication", "Ospedaletto, Pisa ; Legnano (MI) : Alfieri, Lacroix") == {
        "statements": [
            {"places": ["Ospedaletto, Pisa", "Legnano (MI)"], "names": ["Alfieri, Lacroix"]}
        ]
    }


def test_brackets_round_the_whole_area_are_shared_out():
    coded = coded_values("publication", "[S.l. : s.n., 1920?] (Lodi (MI) : Wilmant)")
    assert coded["statements"] == [{"places": ["[S.l.]"], "names": ["[s.n.]"]}]
    assert coded["date"] == "[1920?]"
    assert coded["printing"] == {"place": "Lodi (MI)", "name": "Wilmant"}


@pytest.mark.parametrize(
    ("text", "drawn", "printed", "colour"),
    [
        ("1 stampa : acquaforte e bulino, colorata a mano", None, ["bh", "cd"], "d"),
        ("1 stampa : acquatinta, seppia", None, ["bm"], "a"),
        ("1 stampa : oleografia", None, ["zz"], "c"),
        ("1 manifesto : serigrafia, rosso e nero", None, ["ch"], "c"),
        ("1 disegno : matita colorata e gesso nero", ["ac", "ah"], ["xx"], None),
        ("1 dipinto : tecnica mista, color.", ["vv"], ["xx"], "c"),
        ("1 cartella (4 disegni) : b/n", None, ["xx"], "b"),
    ],
)
def test_details_give_techniques_and_colour(text, drawn, printed, colour):
    coded = coded_values("physical", text)
    found = coded.get("drawing_technique"), coded["print_technique"], coded.get("colour")
    assert found == (drawn, printed, colour)


def test_an_initial_keeps_the_stop_that_ends_its_area():
    coded = coded_values("description", "A.2: Il *molo / G.B. - Genova, 1920. - 1 disegno")
    assert coded["sequence"] == "A.2"
    assert coded["area1"] == {"title": "Il molo", "filing": "molo", "responsibility": ["G.B."]}


def test_asterisks_for_a_withheld_name_are_text():
    assert coded_values("title", "[*Ritratto di Madame D***]") == {
        "title": "Ritratto di Madame D***",
        "filing": "Ritratto di Madame D***",
        "supplied": True,
    }


@pytest.mark.parametrize(
    ("element", "text", "message"),
    [
        ("date", "XV E. F.", "no Gregorian year"),
        ("dimensions", "grande", "no measure"),
        ("title", " ", "no text"),
        ("link", "Roma", "in its record"),
        ("edition", "2. ed.", "no element “edition”"),
    ],
)
def test_what_cannot_be_read_is_named(element, text, message):
    with pytest.raises(PartsError, match=message):
        coded_values(element, text)
