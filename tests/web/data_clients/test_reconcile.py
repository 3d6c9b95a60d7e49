import json
from urllib.parse import quote, urlencode, urlsplit
from urllib.request import urlopen

import pytest

AUSTEN, TENNANT = "Austen, Jane, 1775-1817", "Tennant, Emma, 1937-2017"
BOOKS = [
    "=020  \\\\$a080442957X\n=100  1\\$aAusten, Jane,$d1775-1817.\n=245  10$aEmma",
    "=100  1\\$aTennant, Emma,$d1937-2017.\n=245  10$aEmma",
    "=100  1\\$aAusten, Jane,$d1775-1817.\n=245  10$aSense and sensibility",
    "=100  1\\$aStrauss, Johann,$d1804-1849.\n=245  10$aMarches",
    "=100  1\\$aStrauss, Johann,$d1825-1899.\n=245  10$aWaltzes",
]


@pytest.fixture(scope="module")
def site(publish, visit):
    return visit(publish([f"=001  {at}\n{book}" for at, book in enumerate(BOOKS)]))


def ask(site, text, kind, **properties):
    """Sends the queries as OpenRefine does."""
    given = [{"pid": pid, "v": value} for pid, value in properties.items()]
    batch = {"q0": {"query": text, "type": kind, "type_strict": "should", "properties": given}}
    with urlopen(site.url + "reconcile", urlencode({"queries": json.dumps(batch)}).encode()) as got:
        assert got.headers["Access-Control-Allow-Origin"] == "*"
        return json.load(got)["q0"]["result"]


@pytest.mark.parametrize(
    ("text", "kind", "properties", "name", "match"),
    [
        ("Jane Austen", "agent", {}, AUSTEN, True),
        ("J. Austen", "agent", {}, AUSTEN, False),
        ("Jane Austin", "agent", {}, AUSTEN, False),
        ("Austen, Jane, 1901-1950", "agent", {}, AUSTEN, False),
        ("Johann Strauss", "agent", {"date": 1825}, "Strauss, Johann, 1825-1899", True),
        ("Emma", "work", {}, "Emma", False),
        ("Emma", "work", {"creator": "J. Austen"}, "Emma", True),
        ("Emma", "Work", {"Author": "Austen"}, "Emma", True),
        ("Emma", [{"id": "work", "name": "Work"}], {"ISBN": "080442957X"}, "Emma", True),
        ("Waltzes", "work", {}, "Waltzes", False),
        ("Walzes", "work", {"creator": "Strauss"}, "Waltzes", False),
        ("Sense & Sensibility", "work", {}, "Sense and sensibility", True),
        ("Sense and sensibility", "work", {"creator": TENNANT}, "Sense and sensibility", False),
        ("978-0-8044-2957-3", "work", {}, "Emma", True),
    ],
)
def test_only_a_certain_candidate_is_a_match(site, text, kind, properties, name, match):
    best, *others = ask(site, text, kind, **properties)
    assert (best["name"], best["match"]) == (name, match)
    assert all(one["score"] <= best["score"] and not one["match"] for one in others)


def test_namesakes_are_no_match(site):
    assert [one["match"] for one in ask(site, "Johann Strauss", "agent")] == [False, False]


def test_a_matched_column_tells_works_apart(site):
    agent = ask(site, "Emma Tennant", "agent")[0]
    best = ask(site, "Emma", "work", creator={"id": agent["id"], "name": agent["name"]})[0]
    assert best["match"] and best["description"].startswith(TENNANT)


def test_the_manifest_leads_to_suggestions_previews_and_pages(site):
    manifest = site.get("/reconcile").json()
    service = manifest["suggest"]["entity"]
    path = urlsplit(service["service_url"] + service["service_path"]).path
    (found,) = site.get(f"{path}?prefix=jane+aus&type=agent").json()["result"]
    for kind in ("view", "preview"):
        address = manifest[kind]["url"].replace("{{id}}", quote(found["id"], safe=""))
        page = site.get("/" + address.removeprefix(manifest["identifierSpace"]))
        assert page.texts("//h1")[0].startswith("Austen, Jane")
    assert "frame-ancestors" not in page.headers["Content-Security-Policy"]
    assert site.get(f"{path}?prefix=emma&callback=jQuery1_2").body.startswith(b"jQuery1_2({")


@pytest.mark.parametrize(
    "asked",
    [
        "?queries=" + quote("[1]"),
        "?queries=" + quote('{"q": {"query": "a", "limit": -1}}'),
        "?queries=" + quote('{"q": {"properties": [{"pid": "colour", "v": 1}]}}'),
        "?callback=alert",
        "/suggest/entity?cursor=x",
    ],
)
def test_a_bad_request_is_refused(site, asked):
    reply = site.get("/reconcile" + asked)
    assert (reply.status, reply.json()["status"]) == (400, "error")


def test_a_cell_that_is_empty_or_a_number_does_not_cost_the_batch(site):
    batch = {"a": {"query": None}, "b": {"query": 9780804429573, "limit": 0}}
    found = site.get("/reconcile/?queries=" + quote(json.dumps(batch))).json()
    assert [[one["name"] for one in found[key]["result"]] for key in "ab"] == [[], ["Emma"]]
