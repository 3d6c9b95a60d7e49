"""Crawls the whole sample site from its home page."""

import json
from collections import Counter, defaultdict
from urllib.parse import parse_qs, quote, unquote, urldefrag, urljoin, urlsplit

import pytest
from lxml import html

SUFFIXES = (".nt", ".rdf", ".ttl", ".jsonld")
SAFE_STARTS = ("/", "?", "#", "http://", "https://", "mailto:")
HOSTILE = "\"'><marquee onstart=x()></script><!-- %(x)s %s \u202e&amp; zz"
FIELDS = """
    020  aq|0247 a2|02820ab|031  abcdgmnoprt|035  a|040  ae|0410 a|05000ab|084  a2
    |1001 ade40|24510abc|2463 ia|250  a|260  abc|300  abc|336  a|382  a|4901 av|500  a|5050 a
    |520  a|650 7ax2|651 0a|655 7a2|7001 ae|70012iat|7102 a4
    |7730 tg|78708it|830 0av|852  abh"""
ADDRESSES = (
    *("javascript:x()", " JaVaScRiPt:x()", "data:text/html,x", "//example.org/x", "http://[bad"),
    'https://example.org/"onfocus="x()',
)


def is_worth_fetching(target):
    """Follows only the home page's language links, and fetches the RDF of works only."""
    address = urlsplit(target)
    if "lang" in parse_qs(address.query):
        return address.path == "/"
    is_entity = address.path.count("/") > 1
    return not (is_entity and target.endswith(SUFFIXES)) or target.startswith("/work/")


def faults(reply, page):
    if len(page.xpath("//h1")) != 1:
        yield "not one h1"
    if "default-src 'none'" not in reply.headers["Content-Security-Policy"]:
        yield "no policy"
    if page.xpath("//script[not(@src or @type)] | //*[@style]"):
        yield "an inline script or style"
    if page.xpath("//marquee | //@*[starts-with(name(), 'on')]"):
        yield "a record's markup"
    for data in page.xpath("//script[@type='application/ld+json']"):
        json.loads(data.text)
    loaded = page.xpath("//@src | //@action | //link[@rel != 'canonical']/@href")
    yield from (f"loads {address}" for address in loaded if not address.startswith("/"))
    yield from (f"id {name} twice" for name, n in Counter(page.xpath("//@id")).items() if n > 1)
    links = page.xpath("//a/@href")
    yield from (f"links to {one}" for one in links if not one.startswith(SAFE_STARTS))
    yield from (f"links to {one}" for one in links if one.startswith(("//", "/\\")))
    yield from (f"names its host in {one}" for one in links if one.startswith("http://127.0.0.1"))


def crawled(site, *starts, without=()):
    """Returns each page's ids, the fragments that links expect on it, and any faults."""
    waiting, came_from = list(starts), dict.fromkeys(starts, "")
    ids, wanted, wrong = {}, defaultdict(set), []
    while waiting:
        target = waiting.pop()
        reply = site.get(target, Accept="text/html, */*;q=0.8")
        links = []
        if reply.status in (301, 303, 308):
            links = [reply.headers["Location"]]
        elif reply.status != 200:
            wrong.append((target, f"{reply.status}, from {came_from[target]}"))
        elif reply.type == "text/html":
            page = html.fromstring(reply.body.decode())
            ids[target] = set(page.xpath("//@id"))
            wrong += [(target, fault) for fault in faults(reply, page)]
            links = page.xpath("//@href | //@src | //form[not(@method)]/@action")
        for link in (one for one in links if not urlsplit(one).scheme):
            found, fragment = urldefrag(urljoin(target, link))
            if fragment and not link.endswith("sparql#result"):
                wanted[found].add(unquote(fragment))
            if (
                found not in came_from
                and is_worth_fetching(found)
                and not found.startswith(without)
            ):
                came_from[found] = target
                waiting.append(found)
    return ids, wanted, wrong


@pytest.fixture(scope="module")
def crawl(sample):
    return crawled(sample, "/")


def test_no_link_is_broken_and_every_page_keeps_to_its_own_site(crawl):
    _, _, wrong = crawl
    assert wrong == []


def test_every_fragment_is_on_its_page(crawl):
    ids, wanted, _ = crawl
    assert len(wanted) > 100
    assert {page: lost for page in ids if (lost := wanted[page] - ids[page])} == {}


def test_the_home_page_leads_to_every_work_version_edition_and_copy(crawl, sample_catalogue):
    reached = Counter(target.split("/")[1] for target in crawl[0] if "?" not in target)
    counts = sample_catalogue.snapshot().manifest.entities
    kinds = ("work", "expression", "manifestation", "item")
    assert [reached[kind] for kind in kinds] == [counts[kind] for kind in kinds]
    assert {"browse", "quality", "rules", "check", "compose", "sparql", "dumps"} <= reached.keys()


def hostile_record(number, kind):
    lines = [f"=LDR  00000n{kind} a2200000 a 4500", f"=001  {number}", f"=240  10$a[{HOSTILE}]"]
    for field in (one.rstrip() for one in FIELDS.strip().split("|")):
        subfields = "".join(f"${code}{HOSTILE}{field[:3]}" for code in field[5:])
        lines.append(f"={field[:3]}  " + field[3:5].replace(" ", "\\") + subfields)
    for at, address in enumerate(ADDRESSES):
        lines += [f"=856  40$u{address}$z{HOSTILE}", f"=856  42$u{address}"]
        lines.append(f"=700  1\\$aName {at}$0{address}$1{address}")
    return "\n".join(lines)


def test_hostile_text_in_every_field_and_every_form_stays_text(publish, visit):
    numbers = {"a/1?x#y<marquee>": "am", "b%2F": "am", "c": "dm"}
    site = visit(publish([hostile_record(*pair) for pair in numbers.items()]))
    text = quote(HOSTILE)
    starts = [f"/search?q={text}&lang={tag}" for tag in ("en", "it", "ro")]
    starts += [f"/search?q=zz&language={text}&date={text}", f"/browse/works?from={text}"]
    starts += [f"/compose?title={text}&part={text}&qualifiers={text}", "/", "/quality/findings"]
    starts.append("/sparql?query=" + quote(f'SELECT * {{ BIND("""{HOSTILE}""" AS ?a) ?s ?p ?o }}'))
    ids, _, wrong = crawled(site, *starts, without=("/rules", "/sparql", "/shapes", "/ontology"))
    assert wrong == []
    kinds = {target.split("/")[1] for target in ids}
    assert {"work", "expression", "manifestation", "item", "agent", "subject", "place"} <= kinds
    assert any(target.startswith("/quality/record") for target in ids)
