"""The two files of docs/site.md, as they are printed there."""

import gzip
import re
import shutil
import socket
import subprocess
import sys
import time
from pathlib import Path
from urllib.parse import quote, urlsplit

import pytest
import requests
from lxml import html

from operum.loader.load import Options, load
from operum.web.app import create_app

GUIDE = (Path(__file__).parents[2] / "docs/site.md").read_text("utf-8")
BASE = "https://library.example.org/catalogue/"
NUMBER = "a//b é"
BOOK = f"=001  {NUMBER}\n=100  1\\$aScribe, Ann.\n=245  10$aWinter tale"
AROUND = """daemon off; master_process off; pid nginx.pid; events {}
http {
    access_log off;
    client_body_temp_path a; proxy_temp_path b; fastcgi_temp_path c; uwsgi_temp_path d;
    scgi_temp_path e;
    include operum.conf;
}"""


def printed(language):
    return re.search(rf"```{language}\n(.*?)```", GUIDE, re.DOTALL)[1]


def program(name):
    return shutil.which(name) or shutil.which(name, path="/usr/sbin") or pytest.skip(f"no {name}")


def is_open(port):
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0


class Proxy(requests.Session):
    def __init__(self, port, certificate):
        super().__init__()
        self.origin = f"https://127.0.0.1:{port}"
        self.verify, self.trust_env = str(certificate), False

    def request(self, method, url, **options):
        return super().request(method, self.origin + url, timeout=30, **options)


@pytest.fixture(scope="module")
def proxy(publish, serve, tmp_path_factory):
    nginx, folder = program("nginx"), tmp_path_factory.mktemp("nginx")
    certify = (
        "req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=library"
        " -addext subjectAltName=IP:127.0.0.1 -keyout privkey.pem -out fullchain.pem"
    )
    subprocess.run([program("openssl"), *certify.split()], cwd=folder, check=True)
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv(*re.search(r"Environment=(\w+)=(.*)", printed("ini")).groups())
        behind = urlsplit(serve(publish([BOOK], base_url=BASE))).netloc
    with socket.create_server(("127.0.0.1", 0)) as free:
        port = free.getsockname()[1]
    ours = printed("nginx").replace("127.0.0.1:8000", behind).replace("/etc/ssl/library/", "")
    ours = ours.replace("listen 443 ", f"listen 127.0.0.1:{port} ")
    assert re.findall(r"listen ([^:]+):", ours) == ["127.0.0.1"] * ours.count("listen")
    (folder / "operum.conf").write_text(ours)
    (folder / "nginx.conf").write_text(AROUND)
    with subprocess.Popen([nginx, "-p", folder, "-c", "nginx.conf", "-e", "stderr"]) as process:
        try:
            deadline = time.monotonic() + 30
            while not is_open(port):
                assert process.poll() is None and time.monotonic() < deadline
                time.sleep(0.02)
            with Proxy(port, folder / "fullchain.pem") as session:
                yield session
        finally:
            process.terminate()


def test_every_link_of_every_page_stays_under_the_path_and_works(proxy):
    waiting, seen = ["/catalogue/"], set()
    while waiting:
        reply = proxy.get(waiting.pop(), headers={"Accept": "text/html, */*;q=0.1"})
        assert reply.status_code == 200, reply.url
        links = re.findall(r"<(/.*?)>", reply.headers.get("Link", ""))
        if reply.headers["Content-Type"].startswith("text/html"):
            page = html.fromstring(reply.text)
            assert page.xpath("//link[@rel='canonical']/@href")[0].startswith(BASE)
            links += page.xpath("//@href | //@src | //@action")
        paths = {urlsplit(one).path for one in links if one.startswith("/")}
        assert all(path.startswith("/catalogue/") for path in paths), reply.url
        fresh = {path for path in paths - seen if "/rules/" not in path}
        seen |= fresh
        waiting += fresh
    assert {"work", "agent", "record", "sparql"} <= {path.split("/")[2] for path in seen}


def test_a_client_follows_a_control_number_to_compressed_rdf(proxy):
    reply = proxy.get(f"/catalogue/record/local/{quote(NUMBER, safe='')}?_profile=bibframe")
    assert reply.url.startswith(f"{proxy.origin}/catalogue/manifestation/")
    assert reply.json()["@id"].startswith(f"{BASE}manifestation/")
    assert reply.headers["Content-Encoding"] == "gzip"
    known = {"If-None-Match": reply.headers["ETag"]}
    assert proxy.get(reply.url.removeprefix(proxy.origin), headers=known).status_code == 304


def test_what_belongs_at_the_root_of_the_host_is_there(proxy):
    robots = proxy.get("/robots.txt").text
    assert "Disallow: /catalogue/sparql\n" in robots and f"Sitemap: {BASE}sitemap.xml\n" in robots
    assert BASE in proxy.get("/.well-known/void", headers={"Accept": "text/turtle"}).text


def test_a_query_is_answered_and_a_download_resumes(proxy):
    answer = proxy.post("/catalogue/sparql", data={"query": "ASK { ?work a bf:Hub }"})
    assert answer.json()["boolean"] is True
    dump = "/catalogue/dumps/catalogue.nt.gz"
    parts = [proxy.get(dump, headers={"Range": f"bytes={span}"}) for span in ("0-99", "100-")]
    assert BASE.encode() in gzip.decompress(b"".join(part.content for part in parts))


def test_systemd_finds_no_fault_in_the_service(tmp_path):
    unit = tmp_path / "operum.service"
    unit.write_text(printed("ini").replace("/opt/operum/bin", str(Path(sys.executable).parent)))
    command = [program("systemd-analyze"), "verify", unit]
    checked = subprocess.run(command, capture_output=True, text=True, timeout=60)
    assert checked.returncode == 0 and "operum.service" not in checked.stderr, checked.stderr


def test_a_new_base_url_rewrites_the_iris_and_keeps_the_ids(publish):
    catalogue = publish([BOOK, BOOK.replace(NUMBER, "2")], base_url=BASE)
    client = create_app(catalogue).test_client()

    def served():
        sitemap = client.get("/sitemap-work-1.xml").text
        (work,) = re.findall(r"/work/\w+", sitemap)
        dump = gzip.decompress(client.get("/dumps/catalogue.nt.gz", buffered=True).data).decode()
        addresses = re.findall("<loc>(.*)</loc>", sitemap)
        return "\n".join([*addresses, client.get(f"{work}.nt").text, *sorted(dump.splitlines())])

    # The work's id may then be one that a first load would not give.
    publish([BOOK.replace(NUMBER, "2")], catalogue, replace=True)
    publish([BOOK.replace(NUMBER, "0")], catalogue)
    before = served()
    load([], catalogue, Options(workers=1, base_url="https://data.example.org/"))
    moved = before.replace(BASE, "https://data.example.org/")
    assert moved != before and sorted(served().splitlines()) == sorted(moved.splitlines())
