from urllib.parse import quote

import pytest


def test_a_translated_title_finds_the_work(sample):
    page = sample.get("/search?q=abenteuer+im+wunderland")
    assert page.texts("//h1") == ["1 work"]
    assert page.find("//ul[@class='rows']//a/@href") == [sample.work("op-0001")]


def test_people_and_subjects_stand_beside_the_works(sample):
    page = sample.get("/search?q=carroll")
    assert page.texts("//aside/h2") == ["People and bodies", "Subjects"]
    assert "Carroll, Lewis, 1832-1898" in page.texts("//aside//a")


def test_programs_get_json(sample):
    reply = sample.get("/search?q=wunderland", Accept="application/json")
    (hit,) = reply.json()["hits"]
    assert (reply.json()["total"], "Accept" in reply.headers["Vary"]) == (1, True)
    assert hit["iri"] == "http://127.0.0.1:8000" + sample.work("op-0001")
    assert hit["label"] == "Alice's adventures in Wonderland"


def test_results_are_paged_without_loss(publish, visit):
    site = visit(publish([f"=001  {n}\n=245  00$aRock & roll {n}" for n in range(45)]))
    page, found = site.get("/search?q=rock+%26+roll"), []
    for _ in range(2):
        found += page.texts("//ul[@class='rows']//a")
        page = site.get("/search" + page.find("//a[@rel='next']/@href")[0])
    found += page.texts("//ul[@class='rows']//a")
    assert sorted(found) == sorted(f"Rock & roll {n}" for n in range(45))
    beyond = site.get("/search?q=rock&page=4", Accept="application/json")
    assert beyond.json() == {"total": 45, "hits": []}


def test_a_row_shows_the_title_that_was_found(sample):
    (details,) = sample.get("/search?q=wunderland").texts("//ul[@class='rows']//p")
    assert "Wunderland" in details


@pytest.mark.parametrize("facet", ["language", "type", "date", "creator"])
def test_each_value_of_a_facet_leads_to_as_many_works_as_it_says(sample, facet):
    page = sample.get("/search?q=alice")
    choices = page.find(f"//section[@id='by-{facet}']//li")
    assert choices
    for link, count in choices:
        narrowed = sample.get("/search" + link.get("href"))
        assert narrowed.texts("//h1")[0].split()[0] == count.text
        assert narrowed.find("//p[@class='contents']/a/@href") == ["?q=alice"]


@pytest.mark.parametrize("limit", ["date=x", "creator=%22", "language=zzz", "type=%00"])
def test_a_limit_that_nothing_meets_can_be_taken_off(sample, limit):
    page = sample.get(f"/search?q=alice&{limit}")
    assert "Search again without the limits." in page.texts("//li")


def test_an_empty_result_offers_the_search_without_the_failing_word(sample):
    assert sample.follow(sample.get("/search?q=wunderland+xyzzy"), "wunderland").texts("//h1") == [
        "1 work"
    ]


@pytest.mark.parametrize("typed", ["alices adv", "carroll alic", "wunderl"])
def test_a_work_is_suggested_before_it_is_typed_out(sample, typed):
    found = sample.get(f"/search/suggestions?q={quote(typed)}").json()["suggestions"]
    assert sample.work("op-0001") in [one["link"] for one in found]


@pytest.mark.parametrize("query", ["", "xyzzy", '"', "(*", "\x00", "NEAR(zz yy)", "zz " * 2000])
def test_an_empty_result_says_what_to_try(sample, query):
    page = sample.get(f"/search?q={quote(query)}")
    assert page.status == 200
    assert "Try a title in any language, a surname or a subject." in page.texts("//li")
