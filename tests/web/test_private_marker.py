"""A marker in private fields and withheld records is in nothing that the site serves.

A second marker is in records that are public at first. Finding it everywhere shows that the search
for the first could succeed; then an update withholds those records too.
"""

import gzip
import json
import re
from collections import defaultdict
from urllib.parse import parse_qs, urlencode, urljoin, urlsplit

import pytest
from lxml import etree

from operum.loader import load as loading
from operum.store.catalogue import Catalogue

SECRET, LATER = "Quuxwombat", "Zorblenewt"
BASE = "http://127.0.0.1:8000/"
SETTINGS = """
[private]
marc21 = ["541[0*]", "583[0*]", "59X", "240$x", "852$x", "856$x", "952$x", "authority:667"]
rism = ["599$a"]
unimarc = ["830", "500$9", "995$o"]
withhold = ["999$a=staff only"]
"""
WITHHOLD = "\n=999  \\\\$aStaff only"
AUTHORITY = "=LDR  00000nz  a2200000n  4500\n"
UNIMARC = "=LDR  00000nam0 22000003i 450\\\n"
CODED = "=100  \\\\$a20240115d1990    ||||0itac50      ba"

# The uniform titles break a rule, so that findings quote them and show their records.
PUBLIC = [
    rf"""=001  1
=100  1\$aScribe, Ann.
=240  10$aThe winter tale.$lEng$x{SECRET}
=245  10$aWinter tale
=541  0\$6880-01$a{SECRET}
=583  0\$a{SECRET}
=590  \\$a{SECRET}
=650  \0$aCats
=852  \\$aHere$hA 1$x{SECRET}
=856  40$uhttps://example.org/tale$x{SECRET}
=880  0\$6541-01$aДар {SECRET}
=952  \\$aMAIN$oA 2$x{SECRET}""",
    rf"""{UNIMARC}=001  2
{CODED}
=200  1\$aRacconto d'inverno
=461  \1$1001X$12001 $aRacconti$1830  $a{SECRET}
=500  10$aRacconto <film$9{SECRET}
=830  \\$a{SECRET}
=995  \\$aQui$kB 1$o{SECRET}""",
    rf"""{AUTHORITY}=001  a1
=100  1\$aScribe, Ann
=667  \\$a{SECRET}""",
    rf"""=LDR  00000nx  a2200000un 4500
=001  h1
=004  1
=852  \\$aThere$hC 1$x{SECRET}""",
    rf"""=LDR  00000ndm a2200000 u 4500
=001  3
=040  \\$aDE-633
=100  1\$aScribe, Ann
=240  10$aSonatas
=245  10$aSonata
=599  \\$a{SECRET}""",
]


def marked(word, name):
    """Makes an edition of a public work, a nearly equal work, and a public author's name."""
    return [
        rf"""=001  {name}-1
=100  1\$aScribe, Ann.
=240  10$aThe winter tale.$lEng
=245  10$aTale of {word}
=260  \\$a{word} :$b{word},$c1901.
=520  \\$aOn {word}.
=600  10$a{word}, Bea.
=650  \0$aCats$x{word}
=700  1\$a{word}, Cy,$eeditor.
=830  \0$a{word} series
=852  \\$a{word}$hA 9""",
        rf"""=001  {name}-2
=100  1\$aScribe, Ann.
=240  10$aThe {word} tale.$lEng
=245  10$a{word} tale
=700  1\$iSequel to:$aScribe, Ann.$tWinter tale.""",
        rf"""{UNIMARC}=001  {name}-3
{CODED}
=200  1\$a{word}
=500  10$a{word} <film""",
        rf"""{AUTHORITY}=001  {name}-4
=100  1\$aScribe, Ann
=400  1\$a{word}, Ann
=678  0\$aBorn at {word}.""",
    ]


def pages(site):
    """Fetches every linked page in every format.

    Rule pages and translations are skipped, because they add nothing from a record.
    """
    waiting, seen = ["/", "/sitemap.xml", "/changes", "/.well-known/void", "/search?q=tale"], set()
    while waiting:
        target = waiting.pop()
        reply = site.get(target)
        assert reply.status in (200, 301, 303, 404, 410), target
        body = gzip.decompress(reply.body) if reply.type == "application/gzip" else reply.body
        yield target, str(reply.headers) + body.decode(errors="replace")
        links = re.findall(
            rf"{re.escape(BASE[:-1])}(/[^\s\"<>#\\]*)", body.decode(errors="replace")
        )
        links += filter(None, [reply.headers["Location"]])
        if reply.type == "text/html":
            links = [*filter(None, [reply.headers["Location"]]), *reply.find("//a/@href")]
        for link in links:
            address = urlsplit(urljoin(target, link))
            fresh = address._replace(fragment="").geturl()
            if not address.netloc and fresh not in seen and _is_telling(address):
                seen.add(fresh)
                waiting.append(fresh)


def _is_telling(address):
    asked = parse_qs(address.query)
    section = address.path.split("/")[1]
    is_fixed = section in ("rules", "check", "compose", "sparql", "oai", "ontology", "shapes")
    # Filters combine without end, and show nothing that the whole list does not.
    is_filtered = section in ("search", "browse") and asked.keys() - {"q", "kind"}
    return not (
        is_fixed or is_filtered or "lang" in asked or address.path.endswith((".rdf", ".nt"))
    )


def looked_up(site, word):
    """Searches for the marker. If the answer repeats the question, only a part of it is sent."""
    part = word[:-2]
    for kind in ("work", "agent", "subject", "place"):
        hits = site.get(f"/search?q={word}&kind={kind}", Accept="application/json").json()["hits"]
        yield "search", word * len(hits)
    yield "suggestions", site.get(f"/search/suggestions?q={part}").body.decode()
    yield "reconcile/suggest", site.get(f"/reconcile/suggest/entity?prefix={part}").body.decode()
    names = (f"{word} tale", f"{word}, Cy", "Winter tale", "Scribe, Ann")
    queries = json.dumps({str(at): {"query": name} for at, name in enumerate(names)})
    found = site.get("/reconcile?" + urlencode({"queries": queries})).json()
    yield "reconcile", json.dumps(found)
    for one in {one["id"] for each in found.values() for one in each["result"]}:
        yield "reconcile/preview", site.get(f"/reconcile/preview?id={one}").body.decode()


def harvested(site):
    def ask(**arguments):
        reply = etree.fromstring(site.get("/oai?" + urlencode(arguments)).body)
        assert reply.find("{*}error") is None
        return reply

    for prefix in ask(verb="ListMetadataFormats").iter("{*}metadataPrefix"):
        reply = ask(verb="ListRecords", metadataPrefix=prefix.text)
        assert not reply.findtext(".//{*}resumptionToken")
        yield f"oai/{prefix.text}", etree.tostring(reply).decode()
    yield "oai/sets", etree.tostring(ask(verb="ListSets")).decode()


def all_served(site, earlier=()):
    """Returns all that is served, by route.

    `earlier` has addresses that may no longer be linked to.
    """
    served = defaultdict(list)
    crawled = dict(pages(site))
    crawled |= {
        one: site.get(one).body.decode(errors="replace") for one in earlier - crawled.keys()
    }
    for target, text in crawled.items():
        path = urlsplit(target).path[1:]
        served[path if path.startswith(("dumps", "quality")) else path.split("/")[0]].append(text)
    graph = "/sparql?" + urlencode({"query": "CONSTRUCT WHERE { ?s ?p ?o }"})
    served["sparql"].append(site.get(graph).body.decode())
    for way, text in (*looked_up(site, SECRET), *looked_up(site, LATER), *harvested(site)):
        served[way].append(text)
    return {way: " ".join(texts).casefold() for way, texts in served.items()}, crawled.keys()


def ways_to(word, served):
    return {way for way, text in served.items() if word.casefold() in text}


@pytest.fixture(scope="module")
def catalogue(publish, tmp_path_factory):
    catalogue = Catalogue(tmp_path_factory.mktemp("private"))
    catalogue.settings_file.write_text(SETTINGS)
    withheld = [record + WITHHOLD for record in marked(SECRET, SECRET)]
    withheld.append(
        f"=001  5\n=040  \\\\$a{SECRET}\n=245  00$aTale\n=650  \\7$aA$2{SECRET}{WITHHOLD}"
    )
    return publish([*PUBLIC, *withheld, *marked(LATER, "later")], catalogue)


@pytest.fixture(scope="module")
def at_first(catalogue, visit):
    return all_served(visit(catalogue), set())


def test_what_is_public_is_found_every_way(at_first):
    served, _ = at_first
    formats = {way for way in served if way.startswith("oai/")} - {"oai/sets"}
    dumps = {way for way in served if way.endswith(".gz")}
    assert len(formats) >= 4 and len(dumps) >= 4
    assert ways_to(LATER, served) >= formats | dumps | {
        *("work", "expression", "manifestation", "item", "agent", "subject", "record", "browse"),
        *("search", "suggestions", "reconcile", "reconcile/suggest", "reconcile/preview", "sparql"),
        *("quality/findings", "quality/findings.csv", "quality/record"),
    }


def test_what_is_private_or_withheld_is_found_no_way(at_first):
    served, addresses = at_first
    records = {f"/record/local/{number}.xml" for number in "123"}
    assert records | {"/record/local/h1.xml?kind=holdings"} <= addresses
    assert ways_to(SECRET, served) == set()


def test_a_withheld_record_is_not_served_by_its_number(catalogue, visit):
    site = visit(catalogue)
    for target in ("/record/local/5", "/record/local/5.xml", "/quality/record?number=5"):
        assert site.get(target).status == 404


def test_what_a_small_update_withholds_is_gone_every_way(
    catalogue, publish, visit, at_first, monkeypatch
):
    chosen, choose = [], loading.plan_update
    monkeypatch.setattr(
        loading, "plan_update", lambda *all: chosen.append(choose(*all)) or chosen[0]
    )
    publish([record + WITHHOLD for record in marked(LATER, "later")], catalogue)
    assert chosen[0] is not None
    served, _ = all_served(visit(catalogue), at_first[1])
    assert "winter tale" in served["work"]
    assert ways_to(LATER, served) | ways_to(SECRET, served) == set()
