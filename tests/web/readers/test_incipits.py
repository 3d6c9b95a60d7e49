import random

import pytest
from lxml import etree

from operum.web.readers.incipit_engraver import IncipitCode, engrave

CODES = ["4'CDEF/2GG/", "<script>&</script>", "!" + "{6ABAB}" * 40 + "!" + "f" * 600, "'4A" * 2000]


@pytest.fixture(scope="module")
def scores(publish, visit):
    incipits = [
        f"=031  \\\\$a1$b{n}$c1$d<i>Allegro</i>$gG-2$nbB$o4/4$p{code}$2pe"
        for n, code in enumerate(CODES, 1)
    ]
    lines = ["=LDR  00000ncm a2200000 a 4500", "=001  m", "=245  00$aMarch of the mice", *incipits]
    return visit(publish(["\n".join(lines)]))


def notes(svg):
    return len(etree.fromstring(svg).xpath("//*[@class='note']"))


def test_an_incipit_is_drawn_and_faulty_code_harms_nothing(scores):
    page = scores.get(scores.work("m"))
    assert page.texts("//*[@id='incipits']//div/span")[0] == "<i>Allegro</i>"
    assert page.texts("//code")[1] == "%G-2$bB@4/4 <script>&</script>"
    sources = page.find("//*[@id='incipits']//img/@src")
    pictures = [scores.get(source) for source in reversed(sources)]
    assert [(one.status, one.type) for one in pictures] == [(200, "image/svg+xml")] * 4
    assert [notes(one.body) for one in pictures] == [0, 0, 0, 6]
    assert "sandbox" in pictures[-1].headers["Content-Security-Policy"]
    assert scores.get(sources[0], If_None_Match=pictures[-1].headers["ETag"]).status == 304


def test_only_the_catalogues_incipits_are_drawn(scores):
    source = scores.get(scores.work("m")).find("//img/@src")[0]
    for target in (source.replace("incipit.svg", "title.svg"), "/incipit/a%20b/%3E.svg"):
        assert scores.get(target).status == 404


def test_drawing_goes_on_after_code_that_crashes_verovio():
    for clef in ("G-2", "C+3", "x"):
        engrave(IncipitCode(clef, "", "c", ",({4,t4b=6qn}=( )G=!n{gB8"))
    assert notes(engrave(IncipitCode("G-2", "", "c", "4'AB"))) == 2


def test_any_code_gives_a_picture_or_nothing():
    chance = random.Random(7)
    for _ in range(60):
        code = "".join(chance.choices("ABG48.6',xbn{}()!fi=/-^+qrt;%$@3 ", k=30))
        if svg := engrave(IncipitCode("G-2", "", "c", code)):
            assert etree.fromstring(svg).tag.endswith("svg")
    assert notes(engrave(IncipitCode("F-4", "xF", "3/4", "4,GAB/"))) == 3
