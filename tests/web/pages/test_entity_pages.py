from urllib.parse import urldefrag, urljoin

import pytest


def test_home_says_what_the_catalogue_holds(sample, sample_catalogue):
    home = sample.get("/")
    works = sample_catalogue.snapshot().manifest.entities["work"]
    assert f"{works} works" in home.texts("//li")
    assert home.texts("//section//a")[0] == "Alice's adventures in Wonderland"


def test_a_work_groups_its_editions_by_expression(sample):
    page = sample.get(sample.work("op-0001"))
    assert page.texts("//ul[@class='credits']/li") == ["Carroll, Lewis, 1832-1898 author"]
    assert "Alice in Wonderland" in page.fact("Other titles")
    assert page.texts("//h3/a")[0] == "English"
    german = "//h3[starts-with(a, 'German')]/following-sibling::ul[1]/li/div/a"
    assert page.texts(german) == ["Alice's Abenteuer im Wunderland"]
    years = page.texts("//*[@id='language-1']/ul[1]/li/span[1]")
    assert years == sorted(years) and years[0] == "1866"


def test_a_musical_work_shows_its_codes_as_words(sample):
    page = sample.get(sample.work("op-0060"))
    assert page.fact("Key") == ["C minor"]
    assert "67" in page.fact("Opus number")[0]
    assert "Symphonies, no. 5, op. 67, C minor" in sample.follow(page, "C minor").rows("uses")


def test_an_edition_reads_like_a_description(sample):
    page = sample.get(sample.edition("op-0001"))
    assert page.fact("Published") == ["London : Macmillan and Co., 1866"]
    assert page.fact("Language") == ["English"]
    assert "Tenniel, John, 1820-1914 illustrator" in page.fact("Names")
    assert page.rows("copies")
    assert page.find("//aside//a[@href='/record/local/op-0001.xml']")
    assert "245" in page.texts("//details//th")


def test_an_agent_lists_its_works_by_role(sample):
    page = sample.follow(sample.get(sample.work("op-0001")), "Carroll")
    assert "Through the looking-glass" in page.rows("as-author")
    assert page.rows("about") == ["Lewis Carroll in Wonderland and at home"]
    assert "קרול, לואיס, 1832-1898" in page.fact("Other names")
    assert "id.loc.gov" in page.texts("//aside//a")


MARKUP = '<b>Bold</b> & "quoted" {{ 6 * 7 }}'


@pytest.fixture(scope="module")
def site(publish, visit):
    author = "=100  1\\$aScribe, Ann,$eauthor."
    editions = [
        f"=001  e{n}\n{author}\n=240  10$aLong tale\n=245  10$aTale {n}\n=260  \\\\$c{2000 - n}"
        for n in range(60)
    ]
    volumes = [
        f"=001  v{n}\n{author}\n=245  10$aStory {n}\n=650  \\0$aCats.\n=830  \\0$aTales ;$vno. {n}"
        for n in range(1, 321)
    ]
    others = [
        f"=001  markup\n=100  1\\$a{MARKUP}\n=245  10$a{MARKUP}\n=500  \\\\$a{MARKUP}\n"
        f"=650  \\0$a{MARKUP}\n=856  40$ujavascript:void(0)\n=856  40$uhttps://example.org/scan",
        "=001  host\n=245  00$aCollected papers",
        "=001  paper\n=245  00$aOn tides\n=773  0\\$tCollected papers$gp. 5-9$whost",
        "=001  old\n=245  00$aGazette\n=785  00$tNew gazette$wnew",
        "=001  new\n=245  00$aNew gazette",
        "=001  cites\n=245  00$aOn winds\n=773  0\\$tPapers that we lack",
        "=001  m1\n=245  00$aPoems\n=260  \\\\$aLeeds,$c1901",
        "=001  m2\n=245  00$aPoems\n=260  \\\\$aYork,$c1950",
    ]
    return visit(publish(editions + volumes + others, base_url="https://data.example.org/cat/"))


def every_row(client, target, section):
    rows = []
    while target:
        page = client.get(target)
        assert len(page.rows(section)) <= 50
        rows += page.rows(section)
        onward = page.find(f"//section[@id='{section}']//a[@rel='next']/@href")
        target = onward and urldefrag(urljoin(target, onward[0])).url
    return rows


def test_many_editions_are_paged_oldest_first(site):
    rows = every_row(site, site.work("e0"), "editions")
    assert rows == [f"Tale {n}" for n in reversed(range(60))]


@pytest.mark.parametrize(
    ("link", "section", "before"),
    [("Tales", "series-of", []), ("Cats", "about", []), ("Scribe", "as-author", ["Long tale"])],
)
def test_a_long_list_is_paged_with_no_2_before_no_10(site, link, section, before):
    target = site.get(site.edition("v1")).find(f"//main//a[starts-with(., '{link}')]/@href")[0]
    assert every_row(site, target, section) == before + [f"Story {n}" for n in range(1, 321)]


def test_a_link_that_one_record_states_shows_at_both_ends(site):
    assert site.get(site.edition("paper")).fact("Part of") == ["Collected papers ; p. 5-9"]
    assert site.get(site.edition("host")).rows("has-part") == ["On tides"]


def test_a_serial_says_what_it_continues_on_its_edition_and_its_work(site):
    for page in (site.edition, site.work):
        assert site.get(page("old")).fact("Continued by") == ["New gazette"]
        assert site.get(page("new")).fact("Continues") == ["Gazette"]


def test_what_is_cited_and_not_held_is_no_link(site):
    page = site.get(site.edition("cites"))
    assert page.fact("Part of") == ["Papers that we lack"]
    assert not page.find("//dt[.='Part of']/..//a")


def test_works_with_one_label_are_told_apart(site):
    details = site.get("/search?q=poems").texts("//ul[@class='rows']//p")
    assert sorted(details) == ["Leeds, 1901", "York, 1950"]


def test_record_text_stays_text(site):
    work = site.get(site.work("markup"))
    pages = [work, site.get(site.edition("markup")), site.get("/search?q=%3Cb%3EBold")]
    pages += [site.get(href) for href in work.find("//main//a[contains(., 'Bold')]/@href")]
    for page in pages:
        assert "<b>Bold</b>" in page.texts("//main")[0]
        assert not page.find("//b[.='Bold']")
    assert pages[1].find("//h1/@dir") == ["auto"]
    assert pages[1].find("//dt[.='Online']/..//@href") == ["https://example.org/scan"]
    assert not pages[1].find("//a[contains(@href, 'javascript')]")


def test_links_go_by_path_whatever_the_base_url_and_the_host(site):
    page = site.get(site.edition("v1"), Host="catalogue.example")
    links = page.find("//*[not(@rel='canonical')]/@href | //@action")
    assert {href[0] for href in links} == {"/", "#", "?"}
    assert site.get("/dumps", Host="catalogue.example").headers["Location"] == "/dumps/"
