import re
from urllib.robotparser import RobotFileParser

import extruct
import pytest
from lxml import etree
from pyld import jsonld

from operum.store.index import addresses
from operum.web.app import create_app

BASE = "http://127.0.0.1:8000/"
HOSTILE = "</script><script>alert(1)</script> <!-- \"a\" & 'b' \\"


def embedded(reply):
    (said,) = extruct.extract(reply.body, syntaxes=["json-ld"])["json-ld"]
    return said


def names(things):
    return [thing["name"] for thing in things]


def listed(data, name="loc"):
    return [element.text for element in etree.fromstring(data).iter(f"{{*}}{name}")]


def mapped(get):
    return [get(address[len(BASE) - 1 :]) for address in listed(get("/sitemap.xml"))]


def offline(url, options):
    raise AssertionError(f"{url} was fetched")


def test_each_page_in_the_sitemaps_is_its_own_canonical_and_says_what_it_is(sample):
    shapes = {}
    for sitemap in mapped(lambda target: sample.get(target).body):
        for address in listed(sitemap)[:8]:
            page = sample.get(address[len(BASE) - 1 :] + "?lang=it", Accept="text/html", Host="x")
            assert page.find("//link[@rel='canonical']/@href") == [address]
            said = embedded(page)
            assert said["@id"] == address and said["name"]
            (expanded,) = jsonld.expand(said, {"documentLoader": offline})
            assert expanded["@type"] == ["https://schema.org/" + said["@type"]]
            for key, value in said.items():
                assert shapes.setdefault(key, type(value)) is type(value)
    assert {"author", "workExample", "offers", "isPartOf", "sameAs"} <= shapes.keys()


def test_an_edition_is_a_book_and_an_example_of_its_work(sample):
    edition, work = sample.edition("op-0004"), sample.work("op-0004")
    book = embedded(sample.get(edition))
    assert book == sample.get(edition + ".jsonld?_profile=schema").json()
    assert (book["@type"], book["inLanguage"], book["datePublished"]) == ("Book", ["de"], "1869")
    assert names(book["author"]) == ["Carroll, Lewis, 1832-1898"]
    assert names(book["translator"]) == ["Zimmermann, Antonie"]
    assert [one["@id"] for one in book["exampleOfWork"]] == [BASE + work[1:]]
    assert book["@id"] in [one["@id"] for one in embedded(sample.get(work))["workExample"]]


def test_a_guessed_year_and_a_cancelled_isbn_are_not_claimed(publish, visit):
    book = "=001  1\n=020  \\\\$a9780306406157$z9781861972712\n=245  00$aTale\n=260  \\\\$c[19--?]"
    site = visit(publish([book]))
    said = embedded(site.get(site.edition(1)))
    assert said["isbn"] == ["9780306406157"] and "datePublished" not in said


def test_a_records_text_stays_text(publish):
    client = create_app(publish([f"=001  1\n=245  00$aOn {HOSTILE} things"])).test_client()
    for target, query in (("/record/local/1", {}), ("/search", {"q": f"On {HOSTILE} things"})):
        page = client.get(target, query_string=query, follow_redirects=True).text
        (said,) = extruct.extract(page, syntaxes=["json-ld"])["json-ld"]
        assert f"On {HOSTILE} things" in said["name"] and "<script>alert" not in page


@pytest.mark.parametrize(
    ("target", "address"),
    [
        ("{}.html?utm_source=x&page=1", "{}"),
        ("/ontology.html", "/ontology"),
        ("/search?lang=ro&q=a+b&page=1", "/search?q=a+b"),
    ],
)
def test_other_ways_to_a_page_name_its_one_address(sample, target, address):
    work = sample.work("op-0001")
    found = sample.get(target.format(work)).find("//link[@rel='canonical']/@href")
    assert found == [BASE + address.format(work)[1:]]


def test_a_later_page_of_a_list_is_its_own_canonical(publish):
    books = [f"=001  {at}\n=130  0\\$aTale\n=245  10$aTale {at}" for at in range(51)]
    catalogue = publish(books)
    (work,) = catalogue.snapshot().largest_works(1)
    page = create_app(catalogue).test_client().get(f"/{work.path}?page=2&lang=it").text
    assert f'rel="canonical" href="{BASE}{work.path}?page=2"' in page


def test_an_error_page_claims_no_address(sample):
    assert not sample.get("/work/0").find("//link[@rel='canonical'] | //head/script")


def test_the_sitemaps_validate(sample, shared):
    schemas = shared / "vocab/xsd"
    index = etree.fromstring(sample.get("/sitemap.xml").body)
    etree.XMLSchema(file=schemas / "siteindex.xsd").assertValid(index)
    for sitemap in mapped(lambda target: sample.get(target).body):
        etree.XMLSchema(file=schemas / "sitemap.xsd").assertValid(etree.fromstring(sitemap))


def test_split_sitemaps_have_every_entity_once(sample_catalogue, monkeypatch):
    monkeypatch.setattr(addresses, "MOST", 60)
    monkeypatch.setattr(addresses, "_FILLED", 0.5)
    client = create_app(sample_catalogue).test_client()
    _, *parts = map(listed, mapped(lambda target: client.get(target).data))
    rows = sample_catalogue.snapshot().index.execute("SELECT path FROM Entry")
    expected = [BASE + path for (path,) in rows if not path.startswith("heading/")]
    assert sorted(address for part in parts for address in part) == sorted(expected)
    assert len(parts) > 16 and all(0 < len(part) <= 60 for part in parts)
    assert client.get("/sitemap-work-99.xml").status_code == 404


def test_lastmod_moves_only_for_what_a_load_changed(publish):
    catalogue = publish(["=001  1\n=245  00$aWinter tale"])
    first = catalogue.snapshot().manifest.published
    while catalogue.snapshot().manifest.published == first:
        publish(["=001  1\n=245  00$aWinter tale"], catalogue)
    publish(["=001  2\n=245  00$aSpring tale"], catalogue)
    sitemap = create_app(catalogue).test_client().get("/sitemap-work-1.xml").data
    assert sorted(listed(sitemap, "lastmod")) == [first, catalogue.snapshot().manifest.published]


def test_robots_are_kept_off_queries_and_let_in_to_the_catalogue(sample):
    robots = RobotFileParser(sample.url + "robots.txt")
    robots.read()
    assert robots.site_maps() == [BASE + "sitemap.xml"]
    closed = ["/sparql?query=x", "/search?q=x", "/quality/findings.csv", "/rules/X", "/check"]
    opened = ["/", sample.work("op-0001"), "/browse/works", "/changes", "/sitemap.xml"]
    assert [target for target in closed + opened if robots.can_fetch("*", target)] == opened

    # Python's parser knows no wildcards, which RFC 9309 has.
    rules = re.findall(r"Disallow: (.*)", sample.get("/robots.txt").body.decode())
    barred = re.compile("|".join(re.escape(rule).replace(r"\*", ".*") for rule in rules))
    for target in ("/", "/browse/works?from=m"):
        switches = sample.get(target).find("//a[@hreflang]/@href")
        assert switches and all(barred.match(target.partition("?")[0] + one) for one in switches)
