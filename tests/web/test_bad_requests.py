"""Every route of the application gets seeded nonsense. None may fail, or change the catalogue."""

import gzip
import hashlib
import os
import re
from importlib.resources import files
from pathlib import Path
from random import Random
from urllib.parse import parse_qsl, quote, urlencode

import pytest
import requests

from operum.web.app import create_app

ROUNDS = int(os.environ.get("OPERUM_FUZZ_ROUNDS", "9"))
HOST = "elsewhere.invalid"
BOOK = """=001  1
=008  200101s1900\\\\\\\\enk\\\\\\\\\\\\\\\\\\\\\\000\\0\\eng\\d
=031  \\\\$a1$b1$c1$gG-2$p'4CDEF
=100  1\\$aScribe, Ann.
=240  14$aThe winter tale
=245  10$aWinter tale
=650  \\0$aCats
=852  \\\\$aHere$hA 1"""

NONSENSE = [
    *("", " ", "0", "-1", "1.5", "1e9", "²", "٣", "9" * 19, "9" * 5000, "nan", "null", "true"),
    *("\0", "a\0b", "\r\nSet-Cookie: a=b", "\x1f", "\uffff", "\u202e", "İß", "猫", "\u0301", "😀"),
    *("%", "%s", "%(a)s", "{0}", "{{7*7}}", "'", '"', "\\", "*", "a*", "(", "<a>", "]]>", "&", "#"),
    *("..", "../../operum.toml", "/", "//", ".", ".ttl", ".rdf", "a" * 3000, "a " * 900, "NEAR("),
    *("{}", "[]", '{"a":{}}', '{"a":{"query":"\\ud800"}}', '{"a":{"query":"a","limit":1e999}}'),
    *("[" * 2000, "0000-00-00", "0001-01-01T00:00:00+23:00", "9999-12-31", "work/0", "oai:a:b"),
    *(b"\xff", b"\xed\xa0\x80", b"\xc0\xaf"),
]
HEADERS = {
    "Accept": ["*/*", "text/html", "application/json", "text/turtle", "application/rdf+xml", "/"],
    "Accept-Profile": ["lrm", "schema", "alt", "<", ",;q=", "<a>;q=9"],
    "Accept-Encoding": ["gzip", "*;q=0", "gzip;q=x"],
    "Accept-Language": ["it", "ro", "*", "-", "é;q=0.5"],
    "Cookie": ["lang=it", "lang=", '=;"'],
    "Content-Type": ["multipart/form-data", "application/json", "text/plain;charset=x", ";"],
    "Host": [HOST, f"{HOST}:99999", "a..b", "[", "é"],
    "X-Forwarded-Host": [HOST],
    "If-None-Match": ["*", '"', "W/"],
    "If-Modified-Since": ["never", "Mon, 01 Jan 99999 00:00:00 GMT"],
    "Range": ["bytes=0-0", "bytes=9-1", "bytes=-0", "bytes=" + "9" * 30 + "-", "cats"],
}
# Nonsense gets furthest as one part of a request that is otherwise sound.
SOUND = {
    "/oai": [
        "verb=ListRecords&metadataPrefix=oai_dc&from=2000-01-01&until=2999-01-01&set=local",
        "verb=GetRecord&metadataPrefix=marcxml&identifier=oai:a:b",
        "verb=ListIdentifiers&resumptionToken=a",
    ],
    "/search": ["q=tale&kind=work&language=eng&type=text&date=1900&creator=a&page=1"],
    "/sparql": ["query=ASK{}&default-graph-uri=urn:a&named-graph-uri=urn:b&format=json"],
    "/compose": ["title=Sonatas&medium=piano&number=1&opus=2&key=C major&language=ita&year=1900"],
    "/quality/record": ["source=local&number=1&kind=bibliographic"],
    "/reconcile": ['queries={"a":{"query":"tale"}}&callback=a'],
}
_READS = re.compile(r"""(?:(?:args|form|values)(?:\.get|\.getlist)?[(\[]|one_of\()["']([\w-]+)""")


def parameters_by_module():
    """Finds the parameters in each module's source, so that a new route is covered at once."""
    root = Path(str(files("operum.web")))
    return {
        ".".join(("operum.web", *file.relative_to(root).with_suffix("").parts)): sorted(
            {*_READS.findall(file.read_text("utf-8")), "page", "list", "lang"}
            | {"_profile", "_mediatype"}
        )
        for file in root.rglob("*.py")
    }


def fingerprint(folder):
    found = (file for file in folder.rglob("*") if file.is_file())
    return {file: hashlib.sha256(file.read_bytes()).digest() for file in found}


@pytest.fixture(scope="module")
def catalogue(publish):
    return publish([BOOK])


def known_paths(site):
    dump = gzip.decompress(site.get("/dumps/catalogue.nt.gz").body).decode()
    paths = sorted(set(re.findall(r"<http://127.0.0.1:8000(/[^#?>]+)", dump)))
    edition = site.edition(1)
    pages = (site.get(target) for target in (edition, "/dumps/", "/sparql?", "/quality"))
    links = {one for page in pages for one in page.find("//@href | //@src") if one[0] == "/"}
    others = [f"{edition}.ris", "/changes/1", "/sitemap-work-1.xml", "/reconcile/suggest/type"]
    return paths + sorted({one.partition("?")[0] for one in links}) + others


def spoilt(rule, random):
    """Returns the rule's path, with nonsense for its variables."""

    def value(variable):
        choices = re.findall(r"[\w-]+", variable[1]) if variable[1] else ()
        return random.choice(choices) if choices else quote(random.choice(NONSENSE), safe="/")

    return re.sub(r"<(?:any\((.*?)\))?[^>]*>", value, rule.rule)


def test_no_request_fails_or_changes_the_catalogue_or_is_told_its_own_host(catalogue, visit):
    site, app, names = visit(catalogue), create_app(catalogue), parameters_by_module()
    routes, known = app.url_map.bind("localhost"), known_paths(site)
    before, faults, statuses = fingerprint(catalogue.folder), [], set()
    session = requests.Session()
    session.trust_env = False
    for rule in app.url_map.iter_rules():
        random = Random(rule.rule)
        sound = [path for path in known if routes.match(path, return_rule=True)[0] is rule]
        module = app.view_functions[rule.endpoint].__module__
        own = names.get(module) or names["operum.web.app"]
        methods = sorted(rule.methods - {"HEAD", "OPTIONS"})
        # A route with more parameters or paths gets more rounds.
        rounds = ROUNDS * (4 if rule.rule in SOUND or len(sound) > 5 else 1)
        for turn in range(rounds):
            path = random.choice(sound) if sound and turn % 3 else spoilt(rule, random)
            given = dict(parse_qsl(random.choice(SOUND.get(rule.rule, [""]))))
            for name in random.sample([*(given or own), *random.sample(own, 2)], 1 + turn % 2):
                given[name] = random.choice(NONSENSE)
            method = random.choice([*methods * 6, "HEAD", "OPTIONS", "POST", "PUT", "DELETE"])
            headers = {"Content-Type": "application/x-www-form-urlencoded"} | {
                name: random.choice(HEADERS[name]) for name in random.sample(sorted(HEADERS), 2)
            }
            query, body = ("", urlencode(given)) if method == "POST" else (urlencode(given), "")
            asked = requests.Request(method, site.url, headers, data=body).prepare()
            # The address is set afterwards, or the client would correct the path.
            asked.url = f"{site.url}{path[1:]}?{query}"
            reply = session.send(asked, allow_redirects=False, timeout=60)
            statuses.add(reply.status_code)
            said = f"{reply.headers}".encode() + reply.content
            if reply.status_code >= 500 or HOST.encode() in said or "a" in reply.cookies:
                faults.append((reply.status_code, method, asked.url[:300], body[:300], headers))
    assert faults == []
    assert {200, 400, 404, 405} <= statuses
    assert fingerprint(catalogue.folder) == before


def test_flasks_own_redirect_to_a_last_slash_names_no_host(catalogue):
    app = create_app(catalogue)
    app.add_url_rule("/folder/", "folder", lambda: "")
    reply = app.test_client().get("/folder?a=b", headers={"Host": HOST})
    assert (reply.status_code, reply.location, HOST in reply.text) == (308, "/folder/?a=b", False)
