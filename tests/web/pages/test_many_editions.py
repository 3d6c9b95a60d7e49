"""A work and a version gather what all their editions say. Their pages must stay readable."""

import pytest

from operum.ontology.codelists import code_list


def edition(number, role="", more=""):
    lines = [
        f"=001  {number}",
        "=008  000101s1900    xx            000 1 eng d",
        f"=100  1\\$aScribe, Ann{role}",
        "=240  10$aLong tale",
        f"=245  10$aTale {number}",
    ]
    return "\n".join([*lines, *more.splitlines()])


@pytest.fixture(scope="module")
def site(publish, visit):
    books = [
        edition(
            n,
            more=f"=650  \\0$aWeavers\n=650  \\0$aAspect {n}\n=700  1\\$aGloss{n}, Ed,$eeditor."
            + "".join(f"\n=520  \\\\$aSummary {n}{part}." for part in "ab"),
        )
        for n in range(60)
    ]
    books += [
        edition("coded", ",$eauthor.", "=700  1\\$aSecond, Sue,$eauthor."),
        edition("worded", "$e著"),
        "=001  other\n=100  1\\$aScribe, Ann$e著\n=245  10$aAnother story",
        "=001  number\n=100  1\\$aScribe, Ann$e001\n=245  10$aThird story\n"
        "=700  1\\$aHand, Hal$e730\n=700  1\\$aHelp, Hy$ewhistler",
        "=LDR  00000ndm a2200000 a 4500\n=001  tune\n=245  10$aA tune\n"
        "=031  \\\\$a1$b1$c1$mvl 1$gG-2$oc$p4CDEF",
    ]
    return visit(publish(books))


def test_an_authors_works_are_one_list_however_the_records_word_the_role(site):
    author = site.follow(site.get(site.work("coded")), "Scribe")
    assert author.texts("//main//section/h2") == ["As author or creator 3"]
    assert author.rows("as-author") == ["Another story", "Long tale", "Third story"]


def test_an_uncoded_role_is_shown_only_where_it_tells_something(site):
    def names(page):
        return site.get(page).texts("//header//ul[@class='credits']/li")

    assert names(site.work("coded"))[0] == "Scribe, Ann author"
    assert names(site.work("other")) == ["Scribe, Ann creator, 著"]
    assert sorted(site.get(site.edition("number")).fact("Names")) == [
        "Hand, Hal translator",
        "Help, Hy whistler",
        "Scribe, Ann creator",
    ]


def test_a_works_commonest_subject_comes_first(site):
    page = site.get(site.work("coded"))
    assert page.fact("Subjects")[:2] == ["Weavers", "Aspect 0"]
    assert site.follow(page, "Weavers").fact("Thesaurus") == [
        "Library of Congress Subject Headings"
    ]


def test_an_edition_has_only_its_own_subjects_and_added_authors(site):
    page = site.get(site.edition(7))
    assert page.fact("Subjects") == ["Aspect 7", "Weavers"]
    assert page.fact("Names") == ["Scribe, Ann author", "Gloss7, Ed editor"]
    assert b"Second" not in site.get(site.edition(7) + ".bib").body
    assert b"Second" in site.get(site.edition("coded") + ".bib").body


def test_a_version_of_many_editions_shows_some_summaries_and_says_so(site):
    page = site.get(site.get(site.work("coded")).find("//*[@id='editions']//h3/a/@href")[0])
    assert page.texts("//main")[0].count("Summary ") == 1 + 20
    assert "only some" in page.texts("//p[@class='remark']")[0]
    assert len(page.find("//header/ul[@class='credits']/li")) == 3
    assert site.get(site.edition(59)).fact("Summary") == ["Summary 59a.", "Summary 59b."]


def test_an_incipits_instrument_and_the_sites_default_name_are_in_the_readers_language(site):
    page = site.get(site.work("tune"), Accept_Language="ro")
    assert page.texts("//*[@id='incipits']//p")[0] == "vioară 1"
    assert page.texts("//a[@class='name']") == ["Catalog"]


@pytest.mark.parametrize("scheme", ["relator", "language", "content", "carrier", "genre"])
def test_every_code_that_readers_meet_has_a_word_in_each_language(scheme):
    assert [one.code for one in code_list(scheme) if len(one.labels) < 3] == []


def test_a_note_on_the_language_does_not_pass_for_the_language(publish, visit):
    site = visit(publish([edition("noted", more="=546  \\\\$aIn the dialect of Fife.")]))
    page = site.get(site.edition("noted"))
    assert page.fact("Language") == ["English"]
    assert page.fact("Note on language") == ["In the dialect of Fife."]
