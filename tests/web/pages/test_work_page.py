import pytest

AUTHOR = "=100  1\\$aScribe, Ann,$eauthor."
SCORE = "=LDR  00000ncm a2200000 a 4500"


def edition(number, year, language="eng", more=""):
    fixed = f"=008  000101s{year}    xx            000 1 {language} d"
    lines = [
        f"=001  {number}",
        fixed,
        AUTHOR,
        "=240  14$aThe long tale",
        f"=245  10$aTale {number}",
    ]
    return "\n".join([*lines, f"=260  \\\\$aLeeds :$bPress,$c{year}", *more.splitlines()])


@pytest.fixture(scope="module")
def site(publish, visit):
    books = [edition(f"e{n}", 1900 + n) for n in range(55)]
    books += [
        edition("i1", 1901, "ita", "=700  1\\$aRossi, Ada,$etranslator."),
        edition("i2", 1960, "ita", "=700  1\\$aBruni, Ugo,$etranslator."),
        edition("own", 1955, more="=520  \\\\$aA tale of tides.\n=700  1\\$aGloss, Ed,$eeditor."),
        f"=001  plain\n=008  000101s1956    xx            000 1 eng d\n{AUTHOR}\n"
        "=245  14$aThe long tale",
        "=001  study\n=245  00$aOn <b>tales</b> and their length, with a title too long for its box"
        "\n=600  10$aScribe, Ann.$tLong tale.",
        f"=001  lone\n{AUTHOR}\n=245  13$aLa ragazza",
        f"{SCORE}\n=001  sonata\n=100  1\\$aTune, Tom,$ecomposer.\n"
        "=240  10$aSonatas,$mviolin, piano,$nno. 2, op. 12,$rA major\n=245  10$aSecond sonata",
    ]
    return visit(publish(books))


def test_editions_are_grouped_by_language_and_then_by_version(site):
    first = site.get(site.work("e0"))
    languages = first.find("//section[@id='editions']/nav[1]/a")
    assert [one.text_content() for one in languages] == ["English 57", "Italian 2"]
    assert languages[1].get("href") == "?list=editions&page=2#language-2"
    second = site.get(site.work("e0") + "?list=editions&page=2&lang=it")
    assert second.texts("//*[@id='language-2']/h3") == ["Italiano 2 edizioni"]
    versions = ["Traduzione di Bruni, Ugo", "Traduzione di Rossi, Ada"]
    assert second.texts("//*[@id='language-2']/h4") == versions


def test_the_timeline_counts_every_edition_whatever_the_page(site):
    page = site.get(site.work("e0"))
    bars = page.texts("//figure//g/title")
    assert bars[:2] == ["1900: 1 edition", "1901: 2 editions"]
    assert bars[-1] == "1960: 1 edition"
    assert page.texts("//figcaption/span")[0] == "From 1900 to 1960"
    assert not site.get(site.work("lone")).find("//figure")


def test_each_edition_says_why_it_is_here(site):
    page = site.get(site.work("e0") + "?page=2")

    def why(title):
        (note,) = page.find(f"//li[div/a='{title}']/a[@class='why']/@href")
        return page.texts(f"//li[@id='{note[1:]}']")

    assert why("Tale own") == ["Same author and uniform title"]
    assert why("The long tale") == ["Same author, and its title is the work's uniform title"]
    in_romanian = site.get(site.edition("own"), Accept_Language="ro").fact("Operă")
    assert in_romanian[1] == "De ce îi aparține: același autor și același titlu uniform"


def test_an_edition_does_not_take_on_the_summary_and_editor_of_another(site):
    own, other = (site.get(site.edition(number)) for number in ("own", "e0"))
    assert own.fact("Summary") == ["A tale of tides."]
    assert "Gloss, Ed editor" in own.fact("Names")
    assert (other.fact("Summary"), other.fact("Names")) == ([], ["Scribe, Ann author"])
    assert b"Gloss" in site.get(site.edition("own") + ".bib").body
    assert b"Gloss" not in site.get(site.edition("e0") + ".bib").body


def test_the_picture_leads_both_ways_and_keeps_a_title_as_text(site):
    page = site.get(site.work("e0"))
    (link,) = page.find("//svg//g[@aria-label='Works about it']/a")
    assert link.get("href") == site.work("study")
    assert link.findtext("title").startswith("On <b>tales</b>")
    assert link.findall("text")[1].text.endswith("…\u2069")
    back = site.get(site.work("study")).find("//svg//g[@aria-label='About']/a/@href")
    assert back == [site.work("e0")]


def test_the_picture_has_what_is_based_on_a_work(sample):
    page = sample.get(sample.work("op-0001"))
    assert page.texts("//svg//g[@aria-label='Works based on it']/a/title") == page.rows("source-of")
    assert "Motion picture" in " ".join(page.rows("source-of"))


def headings(page):
    return dict(
        zip(*(page.texts(f"//dl[@id='headings']/{tag}") for tag in ("dt", "dd")), strict=True)
    )


def test_a_composition_has_its_heading_under_each_book_for_music(site):
    found = headings(site.get(site.work("sonata")))
    assert found["AACR2"] == "Sonatas, violin, piano, no. 2, op. 12, A major"
    assert found["Titluri uniforme"].startswith("Sonate, vioară, pian")
    assert found["SBN, Titolo uniforme musicale"].startswith("Sonate, violino, pianoforte")
    assert found["RISM"].startswith("$a Sonatas $m vl, pf")


def test_a_text_has_its_article_as_each_book_wants_it(site):
    page = site.get(site.work("lone"))
    assert headings(page) == {
        "AACR2 · Titluri uniforme": "Ragazza",
        "SBN, Titolo dell’Opera": "La *ragazza",
    }
    assert "no record gives a heading" in page.texts("//aside")[0]
