"""Tests grouping with the words and habits of cataloguers in several countries."""

import pytest

from operum.store.index.reasons import Doubt, Reason

WRITER = "=100  1\\$aVerne, Jules,$d1828-1905."
COMPOSER = "=100  1\\$aMozart, Wolfgang Amadeus,$d1756-1791."
SCORE = "=LDR  00000ncm a2200000 a 4500"
RISM = "=LDR  00000ndm a2200000 u 4500\n=003  DE-633"
UNIMARC = "=LDR  00000nam0 2200000   450 "
NOVEL = (WRITER, "=245  10$aMichel Strogoff")


def title(words):
    return f"=245  10$a{words}"


def unimarc(words, *more, author="$aVerne$bJules$f1828-1905"):
    return (UNIMARC, f"=200  1\\$a{words}", *more, f"=700  \\1{author}")


def links(catalogue, number):
    return [(how, work) for _, how, work in catalogue.placements[number].derived]


@pytest.mark.parametrize(
    "words",
    [
        *("Избранное", "Повести и рассказы", "Полное собрание сочинений в 90 томах", "Rasskazy"),
        *("Antología poética", "Proză literară", "Opere minori", "Three novels", "Wiersze"),
        *("Werke.$nBand 1", "Vernes sämtliche Werke", "Klaviersonaten", "Годовой отчет"),
    ],
)
def test_a_collective_title_joins_nothing(grouped, words):
    catalogue = grouped(*[(WRITER, title(words))] * 2)
    assert catalogue.groups() == [[1], [2]]
    assert catalogue.rows[1].reason == Reason.GENERIC


@pytest.mark.parametrize("words", ["Three sisters", "Сказка о царе", "Werke.$nBand 1,$pDie Insel"])
def test_a_title_that_only_opens_like_a_collective_one_joins(grouped, words):
    assert grouped(*[(WRITER, title(words))] * 2).groups() == [[1, 2]]


@pytest.mark.parametrize(
    "heading", ["Leggi, decreti, ecc.", "Werke, Ausw.", "Obras. Selección", "Сочинения. Избранное"]
)
def test_a_collective_uniform_title_of_several_elements_joins_nothing(grouped, heading):
    records = ((WRITER, f"=240  10$a{heading}", title(words)) for words in ("Ice", "Fire"))
    assert grouped(*records).groups() == [[1], [2]]


@pytest.mark.parametrize(
    "fields",
    [
        [title("Michel Strogoff /$cв пересказе А. Ивановой")],
        [title("Michel Strogoff /$cneu erzählt von Anna Roth")],
        [title("Michel Strogoff /$craccontato ai ragazzi da Anna Rossi")],
        [NOVEL[1], "=700  1\\$aKis, Anna,$eadapter."],
        [NOVEL[1], "=700  1\\$iAdaptation of (work):$aVerne, Jules,$d1828-1905.$tMichel Strogoff."],
    ],
)
def test_a_retelling_is_known_by_its_credit_its_role_or_its_link(grouped, fields):
    catalogue = grouped(NOVEL, (WRITER, *fields))
    assert catalogue.groups() == [[1], [2]]
    assert links(catalogue, 2) == [("based-on", catalogue.rows[1].work)]


def test_a_story_told_by_its_author_is_no_retelling(grouped):
    told = (WRITER, title("Michel Strogoff /$cerzählt von Jules Verne"))
    assert grouped(NOVEL, told).groups() == [[1, 2]]


def test_an_authors_play_is_not_the_novel_of_the_same_title(grouped):
    catalogue = grouped(
        NOVEL,
        (WRITER, title("Michel Strogoff :$broman")),
        (WRITER, title("Michel Strogoff :$bdrame en cinq actes")),
        unimarc("Michel Strogoff$edrame en 5 actes"),
    )
    assert catalogue.groups() == [[1, 2], [3, 4]]
    assert links(catalogue, 3) == [("based-on", catalogue.rows[1].work)]


@pytest.mark.parametrize(
    "rest",
    [".$pLe tsar", " :$bder Erzählung zweiter Teil", " :$bil canto quinto", " :$bглавы из романа"],
)
def test_a_part_that_only_the_title_names_is_linked_to_its_whole(grouped, rest):
    catalogue = grouped(NOVEL, (WRITER, title(f"Michel Strogoff{rest}")))
    assert catalogue.groups() == [[1], [2]]
    assert links(catalogue, 2) == [("part-of", catalogue.rows[1].work)]


def test_a_subtitle_that_adds_other_works_makes_another_work(grouped):
    more = (WRITER, title("Michel Strogoff :$band other short stories"))
    assert grouped(NOVEL, more).groups() == [[1], [2]]


@pytest.mark.parametrize(
    ("name", "words"),
    [("Goethe, Johann Wolfgang von", "Goethes Vision"), ("Dante Alighieri", "Dante's Vision")],
)
def test_a_possessive_name_is_no_part_of_the_title(grouped, name, words):
    author = f"=100  1\\$a{name}"
    assert grouped((author, title("Vision")), (author, title(words))).groups() == [[1, 2]]


@pytest.mark.parametrize(
    "note",
    [
        "Translation of: Michel Strogoff. Paris : Hetzel, 1876.",
        "Einheitssacht.: Michel Strogoff",
        "Título original: Michel Strogoff",
        "Titlul orig. în lb. franceză: Michel Strogoff",
        "Пер. изд.: Michel Strogoff / Jules Verne",
        'Trad. de : "Michel Strogoff". - Index',
    ],
)
def test_an_original_title_note_is_read_in_either_format(grouped, note):
    field = f"  \\\\$a{note}"
    catalogue = grouped(
        NOVEL, (WRITER, title("Uno"), "=500" + field), unimarc("Due", "=304" + field)
    )
    assert catalogue.groups() == [[1, 2, 3]]


def test_a_bodys_reports_of_two_years_are_two_works(grouped):
    words = title("Rapport sur l'état des rivières")
    years = (1990, 1995, 1995)
    records = (("=110  2\\$aAgence des eaux", words, f"=260  \\\\$c{year}") for year in years)
    assert grouped(*records).groups() == [[1], [2, 3]]


def test_the_number_of_a_collective_title_joins_no_authors(grouped):
    titles = {"Neri": "Teatro", "Bianchi": "Teatro", "Schiller": "Teatro di Federico Schiller"}
    records = (unimarc(words, "=500  10$3X1", author=f"$a{name}") for name, words in titles.items())
    assert grouped(*records).groups() == [[1], [2], [3]]


@pytest.mark.parametrize(
    ("leader", "fields"),
    [
        (SCORE, ["=240  10$aSonaten,$nKöchel-Verzeichnis 331", title("Musik")]),
        (SCORE, ["=240  10$aSonatas,$nK.V. 331", title("Music")]),
        (SCORE, ["=240  10$aSonatas,$nK. 300i (331)", title("Music")]),
        (SCORE, [title("Sonata no. 11 in A major, K. 331")]),
        (RISM, ["=240  10$aSonatas$mpf$rA", title("Sonata"), "=690  \\\\$aKV$n331 (300i)"]),
    ],
)
def test_a_thematic_number_is_known_however_it_is_cited(grouped, leader, fields):
    cited = (SCORE, COMPOSER, "=240  10$aSonatas,$mpiano,$nK. 331,$rA major", title("Sonata"))
    catalogue = grouped(cited, (leader, COMPOSER, *fields))
    assert catalogue.groups() == [[1, 2]]
    assert catalogue.rows[2].reason == Reason.COMPOSITION


@pytest.mark.parametrize(
    "words", ["Sonata :$bAndante grazioso, K. 331", "Menuetto K. 331", "Sonatas K. 330, K. 331"]
)
def test_a_title_page_with_the_number_may_name_a_movement_or_a_set(grouped, words):
    cited = (SCORE, COMPOSER, "=240  10$aSonatas,$nK. 331", title("Sonata"))
    assert grouped(cited, (SCORE, COMPOSER, title(words))).groups() == [[1], [2]]


def test_an_opera_numbered_in_its_heading_or_beside_it_is_one_work(grouped):
    catalogue = grouped(
        (SCORE, COMPOSER, "=240  10$aIdomeneo,$nK. 366", title("Idomeneo")),
        (RISM, COMPOSER, "=240  10$aIdomeneo$mV (5), orch", title("Opera"), "=690  \\\\$aKV$n366"),
    )
    assert catalogue.groups() == [[1, 2]]


@pytest.mark.parametrize("heading", [(), ("=240  10$aTibulle",)])
def test_airs_from_one_opera_stay_apart(grouped, heading):
    air = (SCORE, COMPOSER, *heading, title("De Tibulle [air à 1 v.]"))
    assert grouped(air, air).groups() == [[1], [2]]


@pytest.mark.parametrize("credit", ["Deutsch von", "în românește de", "versione di", "перевод"])
def test_translators_credited_in_other_words_make_two_expressions(grouped, credit):
    names = ("Ana Pop", "Ion Lup", "Ana Pop")
    catalogue = grouped(*((WRITER, title(f"Michel Strogoff /$c{credit} {name}")) for name in names))
    assert catalogue.groups("expression") == [[1, 3], [2]]


def person(name):
    return (f"=100  1\\$a{name}", title("Green river"))


@pytest.mark.parametrize("other", ["Leo Tolstoy", "Tolstoy, Leo,$cgraf", "Tolstoy, L."])
def test_forms_of_a_name_with_both_years_equal_are_one_person(grouped, other):
    catalogue = grouped(person("Tolstoy, Leo,$d1828-1910"), person(f"{other},$d1828-1910"))
    assert catalogue.authors() == [[1, 2]]


def test_a_misspelt_name_is_offered_and_a_twin_is_not(grouped):
    names = ("Rossetti, Mario", "Rosetti, Mario", "Rossetti, Ugolino")
    catalogue = grouped(*(person(f"{name},$d1900-1944") for name in names))
    assert catalogue.authors() == [[1], [2], [3]]
    assert [one.reason for one in catalogue.near_misses] == [Doubt.NAME]


@pytest.mark.parametrize("dates", ["d. 1900", "d. 1650", "fl. 1600"])
def test_dates_that_fit_no_one_life_make_two_people(grouped, dates):
    catalogue = grouped(person("Rossi, Mario,$d1900-"), person(f"Rossi, Mario,$d{dates}"))
    assert catalogue.authors() == [[1], [2]]


def test_sigla_that_differ_in_case_or_diacritic_are_neither_joined_nor_offered(grouped):
    sigla = ("CH-Bm", "CH-BM", "CH-Bu", "CH-Bü", "CH-Bm")
    catalogue = grouped(*((RISM, title("Missa"), f"=852  \\\\$a{one}") for one in sigla))
    assert catalogue.authors() == [[1, 5], [2], [3], [4]]
    assert not catalogue.near_misses
