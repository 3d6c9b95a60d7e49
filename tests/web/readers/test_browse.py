import pytest

ROWS = "//ul[@class='rows']//a"
SONATAS = [f"Sonata no. {number}" for number in range(1, 61)]


@pytest.fixture(scope="module")
def site(publish, visit):
    titles = ["03$aLa ragazza", "00$aÉtudes", "00$aВойна", "00$a紅樓夢", "00$a1984"]
    titles += [f"00$a{title}" for title in SONATAS]
    return visit(publish([f"=001  {at}\n=245  {title}" for at, title in enumerate(titles)]))


def test_works_are_filed_without_articles_and_numbers_by_their_size(site):
    first = site.get("/browse/works")
    second = site.get("/browse/works" + first.find("//a[@rel='next']/@href")[0])
    filed = ["1984", "Études", "La ragazza", *SONATAS, "Война", "紅樓夢"]
    assert first.texts(ROWS) + second.texts(ROWS) == filed
    back = site.get("/browse/works" + second.find("//a[@rel='prev']/@href")[0])
    assert back.texts(ROWS) == first.texts(ROWS)


def test_each_initial_leads_to_its_first_work(site):
    initials = site.get("/browse/works").find("//nav[@class='initials']//a")
    found = {
        one.text: site.get("/browse/works" + one.get("href")).texts(ROWS)[0] for one in initials
    }
    assert list(found) == ["0–9", "E", "R", "S", "В", "漢字"]
    assert list(found.values()) == ["1984", "Études", "La ragazza", SONATAS[0], "Война", "紅樓夢"]


def test_a_link_to_a_work_that_has_gone_keeps_its_place(site):
    assert site.get("/browse/works?from=sonata+no+10&at=gone").texts(ROWS)[0] == "Sonata no. 10"


def test_names_are_filed_by_surname(sample):
    assert sample.get("/browse/agents?from=CARROLL").texts(ROWS)[0] == "Carroll, Lewis, 1832-1898"
