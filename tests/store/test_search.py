import pytest
from hypothesis import given
from hypothesis import strategies as st

from operum.loader.load import Options, load
from operum.store.catalogue import Catalogue
from operum.store.search.ranking import search

BOOKS = [
    "=100  1\\$aDvořák, Antonín.\n=245  10$aLetters from Łódź",
    "=020  \\\\$a080442957X\n=245  02$aL’amore perduto",
    "=020  \\\\$a9780000000002\n=245  00$aQuartet K. 387",
    "=245  00$aВойна и мир",
    "=245  00$aעליסה בארץ הנפלאות",
    "=245  00$aألف ليلة وليلة",
    "=245  00$a阿麗思漫遊奇境記",
    "=245  04$aThe sea\n=505  0\\$aTides -- Storms -- Wrecks -- Harbours -- Lights -- Charts",
    "=245  00$aSea, sea, sea",
    "=245  00$aWar and peace\n=650  \\0$aCats.",
    "=100  1\\$aIlʹin, Ivan.\n=245  10$aTom's midnight garden\n=246  3\\$aIl giardino di Tom",
    "=LDR  00000nz  a2200000n  4500\n=001  n1\n=100  1\\$aIlʹin, Ivan\n=400  1\\$aИльин, Иван",
]


@pytest.fixture(scope="module")
def snapshot(tmp_path_factory):
    folder = tmp_path_factory.mktemp("search")
    records = (
        book + "\n\n"
        if "=LDR" in book
        else f"=LDR  00000nam a2200000 a 4500\n=001  {at}\n{book}\n\n"
        for at, book in enumerate(BOOKS)
    )
    (folder / "books.mrk").write_text("".join(records), encoding="utf-8")
    catalogue = Catalogue(folder / "catalogue")
    load([str(folder / "books.mrk")], catalogue, Options(workers=1))
    return catalogue.snapshot()


def labels(snapshot, query, **options):
    return [entry.label for entry in snapshot.search(query, **options).entries]


@pytest.mark.parametrize(
    ("query", "label"),
    [
        ("DVORAK lodz", "Letters from Łódź"),
        ("l'amore", "L’amore perduto"),
        ("amore", "L’amore perduto"),
        ("0-8044-2957-x", "L’amore perduto"),
        ("978-0-00-000000-2", "Quartet K. 387"),
        ("K387", "Quartet K. 387"),
        ("kv 387", "Quartet K. 387"),
        ("ISBN 0-00-000000-0", "Quartet K. 387"),
        ("978 0 8044 2957 3", "L’amore perduto"),
        ("lʼamore", "L’amore perduto"),
        ("toms garden il'in", "Tom's midnight garden"),
        ("giardino ilin", "Tom's midnight garden"),
        ("ильин garden", "Tom's midnight garden"),
        ("נפלאות", "עליסה בארץ הנפלאות"),
        ("الف ليله", "ألف ليلة وليلة"),
        ("война", "Война и мир"),
        ("בארץ", "עליסה בארץ הנפלאות"),
        ("ليلة", "ألف ليلة وليلة"),
        ("奇境", "阿麗思漫遊奇境記"),
        ("cats", "War and peace"),
        ("WAR AND PEACE", "War and peace"),
        ('"letters" AND (lodz*', "Letters from Łódź"),
    ],
)
def test_a_work_is_found_however_its_words_are_typed(snapshot, query, label):
    assert labels(snapshot, query) == [label]


@pytest.mark.parametrize("query", ["war lodz", "境奇", "", "*"])
def test_every_word_must_be_there(snapshot, query):
    assert snapshot.search(query).total == 0


def test_the_exact_title_comes_first_even_without_its_article(snapshot):
    assert labels(snapshot, "sea") == ["The sea", "Sea, sea, sea"]
    assert labels(snapshot, "sea", offset=1) == ["Sea, sea, sea"]


def test_names_and_subjects_are_searched_apart_from_works(snapshot):
    assert labels(snapshot, "dvorak", kind="agent") == ["Dvořák, Antonín"]
    assert labels(snapshot, "cats", kind="subject") == ["Cats"]


def test_hits_beyond_those_that_are_ranked_follow_without_loss(snapshot):
    def page(offset, counted=10):
        return search(snapshot.index, "sea", "work", offset, 1, {}, 1, counted)

    assert [page(at).entries[0].label for at in (0, 1)] == ["The sea", "Sea, sea, sea"]
    assert (page(0).total, page(0).more) == (2, False)
    assert (page(0, counted=1).total, page(0, counted=1).more) == (1, True)


@given(st.text(st.characters(codec="utf-8") | st.sampled_from("\"'*^:()-+ \x00")))
def test_nothing_typed_beside_a_word_is_an_operator(snapshot, text):
    assert labels(snapshot, f"peace {text}") in ([], ["War and peace"])
