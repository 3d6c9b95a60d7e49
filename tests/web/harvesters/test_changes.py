import gzip
import re
import time
from importlib.resources import files

import pytest
from pyoxigraph import RdfFormat, parse

from operum.loader.load import Options, load
from operum.store.catalogue import Catalogue
from operum.store.settings import DEFAULT_BASE_URL as BASE

SAMPLE = files("operum.cli") / "sample"


def at(iri):
    return iri.replace(BASE, "/", 1)


def triples(data):
    return {quad.triple for quad in parse(data, RdfFormat.N_TRIPLES)}


def dump(site):
    return triples(gzip.decompress(site.get("/dumps/catalogue.nt.gz").body))


def pages(site, target, way="next"):
    while target:
        page = site.get(target).json()
        yield page
        target = way in page and at(page[way]["id"])


def owner(triple):
    iri = triple.subject.value
    return iri.partition("#")[0] if iri.startswith(BASE) else f"{BASE}concept/outside"


def follow(site, copy, since):
    """Follows the feed as the manual describes. Returns the new copy and the activities."""
    start = site.get(f"/changes?since={since}").headers["Location"]
    activities = [
        activity
        for page in pages(site, start)
        for activity in page["orderedItems"]
        if activity["published"] >= since
    ]
    latest = {activity["object"]["id"]: activity["type"] for activity in activities}
    copy = {triple for triple in copy if owner(triple) not in latest}
    for iri, action in latest.items():
        target = at(iri) if action in ("Create", "Update") else None
        while target:
            reply = site.get(target, Accept="application/n-triples")
            copy |= {triple for triple in triples(reply.body) if owner(triple) == iri}
            more = re.search(r'<([^>]*)>; rel="next"', reply.headers["Link"])
            target = more and more[1]
    return copy, activities


def test_an_old_dump_and_the_feed_make_the_new_dump(tmp_path, publish, visit):
    catalogue = Catalogue(tmp_path)
    first = [str(SAMPLE / name) for name in ("alice.mrk", "bible.mrk", "holdings.mrk")]
    load(first, catalogue, Options(workers=1))
    site = visit(catalogue)
    old = dump(site)
    time.sleep(1.01 - time.time() % 1)
    load([str(SAMPLE)], catalogue, Options(workers=1))
    since = catalogue.snapshot().manifest.published
    publish(["=001  x\n=245  00$aOne more"], catalogue)
    merged = {BASE + site.work(number)[1:] for number in ("x", "op-0002")}
    with catalogue.decisions_file.open("a") as decisions:
        decisions.write("merge,work,local/op-0002,local/x,\n")
    publish(["=LDR  00000dam a2200000 a 4500\n=001  op-0001"], catalogue)

    new, activities = follow(site, old, since)
    assert new == dump(site) != old
    assert {one["type"] for one in activities} == {"Create", "Update", "Delete", "Deprecate"}
    assert merged in [
        {one["object"]["id"], one["target"]["id"]} for one in activities if "target" in one
    ]


def test_the_pages_list_each_entity_once_in_either_direction(sample, sample_catalogue):
    entry = sample.get("/changes", Accept="application/activity+json").json()
    forward = list(pages(sample, at(entry["first"]["id"])))
    assert len(forward) > 1
    assert forward == list(pages(sample, at(entry["last"]["id"]), "prev"))[::-1]
    listed = [one["object"]["id"] for page in forward for one in page["orderedItems"]]
    assert sorted(listed) == sorted({owner(triple) for triple in dump(sample)})


@pytest.mark.parametrize(
    ("target", "status"),
    [
        ("/changes/0", 404),
        ("/changes/999", 404),
        (f"/changes/{10**30}", 404),
        ("/changes?since=soon", 400),
        ("/changes?since=9999-01-01", 303),
        ("/changes/?since=2024-03-01T12:00:00+01:00", 303),
    ],
)
def test_a_page_that_is_not_there(sample, target, status):
    assert sample.get(target).status == status
