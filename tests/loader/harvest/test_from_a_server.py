"""Harvests from an OAI-PMH server of the test's own, which has the habits of real ones."""

import gzip
import json
import signal
import subprocess
import sys
import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from urllib.parse import parse_qsl, urlsplit

import pytest

from operum.loader.harvest import client
from operum.loader.harvest.client import HarvestError
from operum.loader.harvest.harvesting import Request, harvest
from operum.loader.load import Options
from operum.loader.tasks.progress import ProgressWatcher

SLIM = "http://www.loc.gov/MARC21/slim"
PAGE = 2


def marc(number, title, changed="20240101000000.0"):
    return f"""<m:record xmlns:m="{SLIM}"><m:leader>00000nam a2200000 a 4500</m:leader>
        <m:controlfield tag="001">{number}</m:controlfield>
        <m:controlfield tag="005">{changed}</m:controlfield>
        <m:datafield tag="245" ind1="0" ind2="0"><m:subfield code="a">{title}</m:subfield>
        </m:datafield></m:record>"""


class Server(ThreadingHTTPServer):
    def __init__(self):
        super().__init__(("127.0.0.1", 0), Handler)
        self.url = f"http://127.0.0.1:{self.server_port}/oai"
        self.today, self.granularity, self.epoch = "2024-03-01", "YYYY-MM-DD", "a"
        self.formats = {"oai_dc": "http://www.openarchives.org/OAI/2.0/oai_dc/", "m21": SLIM}
        self.items, self.asked = {}, []
        self.faults = {}
        """Replies that replace the usual ones, by the number of the request for a list."""

    def put(self, name, metadata):
        self.items[f"oai:example.org:{name}"] = self.today, metadata

    def answer(self, asked):
        if asked["verb"] == "Identify":
            return f"<Identify><granularity>{self.granularity}</granularity></Identify>"
        if asked["verb"] == "ListMetadataFormats":
            return "".join(
                f"<metadataFormat><metadataPrefix>{prefix}</metadataPrefix>"
                f"<metadataNamespace>{namespace}</metadataNamespace></metadataFormat>"
                for prefix, namespace in self.formats.items()
            )
        fresh = f"{self.epoch}&0&{asked.get('from', '')}"
        epoch, start, since = asked.get("resumptionToken", fresh).split("&")
        if epoch != self.epoch:
            return '<error code="badResumptionToken"/>'
        if len(since) > len(self.granularity):
            return '<error code="badArgument">Days only</error>'
        found = [(name, *item) for name, item in self.items.items() if item[0] >= since[:10]]
        if not found:
            return '<error code="noRecordsMatch"/>'
        end = int(start) + PAGE
        records = "".join(
            ('<record><header status="deleted"' if metadata is None else "<record><header")
            + f"><identifier>{name}</identifier><datestamp>{day}</datestamp></header>"
            + (f"<metadata>{metadata}</metadata></record>" if metadata else "</record>")
            for name, day, metadata in found[int(start) : end]
        )
        token = f"{epoch}&amp;{end}&amp;{since}" if end < len(found) else ""
        return f"<ListRecords>{records}<resumptionToken>{token}</resumptionToken></ListRecords>"


class Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        asked = dict(parse_qsl(urlsplit(self.path).query))
        if asked["verb"] == "ListRecords":
            self.server.asked.append(asked)
            if fault := self.server.faults.get(len(self.server.asked)):
                return fault(self)
        return self.send(200, self.reply(self.server.answer(asked)))

    def reply(self, body):
        time = f"<responseDate>{self.server.today}T10:20:30Z</responseDate>"
        return f"<OAI-PMH>{time}<request>{self.server.url}</request>{body}</OAI-PMH>"

    def send(self, status, body="", **headers):
        self.send_response(status)
        for name, value in {**headers, "Content_Encoding": "gzip"}.items():
            self.send_header(name.replace("_", "-"), value)
        self.end_headers()
        self.wfile.write(gzip.compress(body.encode()))

    def log_message(self, *_):
        pass


@pytest.fixture
def server():
    with Server() as running:
        threading.Thread(target=running.serve_forever, args=[0.01]).start()
        for number, title in enumerate("ABCDE", 1):
            running.put(number, marc(number, title))
        yield running
        running.shutdown()


@pytest.fixture
def pauses(monkeypatch):
    taken = []
    monkeypatch.setattr(client, "sleep", taken.append)
    return taken


@pytest.fixture
def run(server, library, pauses):
    def once(url=server.url, **given):
        return harvest(Request(url=url, **given), library.catalogue, Options(workers=1))

    return once


@pytest.mark.parametrize(
    ("granularity", "since"),
    [("YYYY-MM-DD", "2024-03-02"), ("YYYY-MM-DDThh:mm:ssZ", "2024-03-02T00:00:00Z")],
)
def test_a_later_harvest_takes_what_has_changed(server, run, library, granularity, since):
    server.granularity, server.today = granularity, "2024-03-02"
    server.items["oai:example.org:5"] = "2024-03-01T23:59:59Z", marc(5, "E")
    assert run(set_spec="books").stored == 5
    assert server.asked[0] == {"verb": "ListRecords", "metadataPrefix": "m21", "set": "books"}
    edition = library.catalogue.publication_id()
    assert run(set_spec="books") is None
    assert (server.asked[-1]["from"], library.catalogue.publication_id()) == (since, edition)
    server.put(1, None)
    server.put(2, marc(2, "Put back", changed="20200101000000.0"))
    server.put(3, marc("renumbered", "C"))
    summary = run(set_spec="books")
    assert (summary.read, summary.stored, summary.deleted) == (3, 2, 1)
    assert library.titles() == ["C", "D", "E", "Put back"]
    assert sorted(library.placings()) == ["2", "4", "5", "renumbered"]


def test_a_change_that_is_indexed_late_is_not_missed(server, run, library):
    server.today = "2024-03-09"
    run()
    server.items["oai:example.org:1"] = "2024-03-08", marc(1, "Late")
    run()
    assert "Late" in library.titles()


def test_a_server_that_claims_seconds_and_takes_days_is_asked_by_days(server, run):
    server.granularity = "YYYY-MM-DDThh:mm:ssZ"
    server.faults = {1: lambda reply: reply.send(200, reply.reply('<error code="badArgument"/>'))}
    assert run(since="2024-03-01T08:00:00Z").stored == 5
    assert [one.get("from") for one in server.asked[:2]] == ["2024-03-01T08:00:00Z", "2024-03-01"]


def test_a_careless_server_is_understood(server, run):
    """It prints a warning first, leaves `request` empty, and lists no formats."""

    def careless(reply):
        body = server.answer(server.asked[-1])
        reply.send(200, f"<br /><b>Notice</b>: no index<OAI-PMH><request/>{body}</OAI-PMH>")

    server.formats, server.faults = {}, dict.fromkeys(range(9), careless)
    assert run(prefix="m21").stored == 5


def test_a_record_with_no_number_keeps_its_address(server, run, library):
    server.items.clear()
    server.put("a", marc("", "Thesis"))
    run()
    numbers = list(library.placings())
    server.put("a", marc("", "Thesis, mended"))
    run()
    assert (list(library.placings()), library.titles()) == (numbers, ["Thesis, mended"])
    server.put("a", None)
    run()
    assert library.titles() == []


@pytest.mark.parametrize(("set_spec", "advice"), [("boks", "'boks'"), ("", "--set")])
def test_a_first_harvest_that_finds_nothing_says_why_it_may_be(server, library, set_spec, advice):
    server.items.clear()
    warnings, watcher = [], ProgressWatcher()
    watcher.warn = warnings.append
    request = Request(url=server.url, set_spec=set_spec)
    assert harvest(request, library.catalogue, None, watcher) is None
    assert advice in warnings[0]


def test_an_item_that_bundles_records_is_rejected_whole(server, run, library):
    server.put(2, f"<collection>{marc(2, 'B')}{marc(22, 'BB')}</collection>")
    summary = run()
    assert (summary.read, summary.rejected, library.titles()) == (5, 1, [*"ACDE"])
    assert "BB" in next(Path(summary.rejects).iterdir()).read_text()


def test_a_deletion_reaches_a_record_that_came_from_an_export(server, run, library):
    library.load("=001  9\n=245  00$aExported", "=001  8\n=245  00$aKept")
    server.put(9, None)
    run()
    assert library.titles() == [*"ABCDE", "Kept"]


def test_identifiers_that_are_not_control_numbers_delete_nothing_by_guess(server, run, library):
    library.load("=001  9\n=245  00$aExported")
    server.put(6, marc("another", "F"))
    server.put(9, None)
    run()
    assert "Exported" in library.titles()


def test_two_publications_with_one_number_are_both_kept(server, run, library):
    server.items.clear()
    server.put("x", marc(1, "Walden"))
    server.put("y", marc(1, "Middlemarch"))
    run()
    assert library.titles() == ["Middlemarch", "Walden"]
    server.put("x", None)
    run()
    assert library.titles() == ["Middlemarch"]


def test_one_bad_record_costs_no_other(server, run, library):
    server.put(2, marc(2, "Forbidden \x0b sign"))
    server.put(3, "<dc>No MARC</dc>")
    summary = run()
    assert (summary.read, summary.stored, summary.rejected) == (5, 4, 1)
    assert "No MARC" in next(Path(summary.rejects).iterdir()).read_text()


def test_it_waits_as_told_and_tries_again(server, run, pauses):
    server.faults = {
        2: lambda reply: reply.send(503, Retry_After="7"),
        3: lambda reply: reply.send(503, Retry_After="Mon, 01 Jan 2024 00:00:00 GMT"),
        4: lambda reply: reply.send(200, reply.reply("<ListRecords>")[:-3]),
        5: lambda reply: reply.send(200, "<html>Down for repair</html>"),
        6: lambda reply: threading.Event().wait(1.5),
        7: lambda reply: None,
    }
    assert run(timeout=1).stored == 5
    assert pauses == [7, 0, 1, 2, 4, 8]


@pytest.mark.parametrize(
    ("fault", "cause"),
    [
        (lambda reply: reply.send(500), "500"),
        (lambda reply: reply.send(503, Retry_After="0"), "503"),
        (lambda reply: reply.send(503, Retry_After="86400"), "left for 86,400 s"),
        (lambda reply: reply.send(400, reply.reply('<error code="badArgument"/>')), "badArgument"),
        (lambda reply: reply.send(200, reply.reply("")), "neither a list nor an error"),
        (
            lambda reply: reply.send(302, Location=reply.server.url.replace("http", "ftp")),
            "not http or https",
        ),
    ],
)
def test_a_harvest_that_is_cut_off_goes_on_where_it_was(server, run, library, fault, cause):
    server.faults = dict.fromkeys(range(3, 99), fault)
    with pytest.raises(HarvestError, match=rf"{cause}.*\(4\) are kept"):
        run()
    assert library.catalogue.publication_id() is None
    server.faults, server.asked = {}, []
    assert run().stored == 5
    assert server.asked == [{"verb": "ListRecords", "resumptionToken": "a&4&"}]
    assert not (library.catalogue.folder / "harvesting").exists()


def test_a_token_that_has_expired_starts_the_list_again(server, run, library):
    server.faults = {2: lambda reply: reply.send(404)}
    with pytest.raises(HarvestError):
        run()
    server.epoch = "b"
    assert run().read == 5


def test_a_killed_harvest_goes_on_from_the_time_that_it_began(server, run, library):
    command = [Path(sys.executable).with_name("operum"), "harvest", server.url]
    reached, killed = threading.Event(), threading.Event()
    server.faults = {3: lambda reply: (reached.set(), killed.wait(60))}
    with subprocess.Popen([*command, "--catalogue", library.catalogue.folder]) as process:
        try:
            assert reached.wait(60)
            with pytest.raises(HarvestError, match="running already"):
                run()
        finally:
            process.send_signal(signal.SIGKILL)
            killed.set()
    server.today = "2024-03-09"
    run()
    assert (library.titles(), server.asked[3]["resumptionToken"]) == ([*"ABCDE"], "a&4&")
    run()
    assert server.asked[4]["from"] == "2024-03-01"


def test_tokens_that_never_end_are_noticed(server, run):
    again = "<ListRecords><resumptionToken>x</resumptionToken></ListRecords>"
    server.faults = dict.fromkeys(range(99), lambda reply: reply.send(200, reply.reply(again)))
    with pytest.raises(HarvestError, match="circle"):
        run()


def test_a_reply_past_the_limit_is_refused(run, monkeypatch):
    monkeypatch.setattr(client, "REPLY_BYTES", 700)
    with pytest.raises(HarvestError, match="over 700 bytes"):
        run()


def test_a_server_with_no_marc_has_its_formats_named(server, run, library):
    server.formats["m21"] = "urn:unknown"
    with pytest.raises(HarvestError, match=r"oai_dc, m21.*--prefix"):
        run()
    with pytest.raises(HarvestError, match="no format 'mods'"):
        run(prefix="mods")
    assert not library.catalogue.folder.exists()
    assert run(f"{server.url}?verb=ListRecords&metadataPrefix=m21").stored == 5


def test_only_http_and_https_are_asked(server, run, tmp_path):
    for url in (tmp_path.as_uri(), server.url.replace("http", "ftp"), "oai", "http://[", "http://"):
        with pytest.raises(HarvestError, match="with http:// or https://"):
            run(url)


def test_the_command_says_what_it_did(server, tmp_path):
    def operum(*words):
        command = [Path(sys.executable).with_name("operum"), "harvest", server.url, *words]
        return subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, timeout=120)

    assert "5  stored" in operum("--source", "far", "--workers", "1").stdout
    nothing = operum("--source", "far", "--from", "2030-01-01", "--json")
    assert (nothing.returncode, json.loads(nothing.stdout)["read"]) == (0, 0)
    server.faults = {len(server.asked) + 1: lambda reply: reply.send(500)}
    failed = operum("--retries", "0")
    assert (failed.returncode, failed.stderr.count("\n")) == (2, 1)
    assert "it answers 500" in failed.stderr
