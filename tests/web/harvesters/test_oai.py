import re
import sqlite3
import time
from contextlib import closing
from urllib.parse import urlencode

import pytest
import rdflib
from lxml import etree
from sickle import Sickle

from operum.loader import load as loading
from operum.loader.read.decoding import Flags
from operum.store.index.oai_repository import LAST_SERIAL, Repository
from operum.web.harvesters.oai.arguments import ListPosition

NS = {"o": "http://www.openarchives.org/OAI/2.0/", "dc": "http://purl.org/dc/elements/1.1/"}
FORMATS = ("oai_dc", "rdf", "marcxml", "marcxchange")
ITEM = "oai:operum.localhost:local/bibliographic/"
GONE = "=LDR  00000dam a2200000 a 4500\n=001  {}"
XML_LANG = """<schema xmlns="http://www.w3.org/2001/XMLSchema"
    targetNamespace="http://www.w3.org/XML/1998/namespace"><attribute name="lang"/></schema>"""


def book(number, title="", more=""):
    return f"=001  {number}\n=100  1\\$aRoe, Ann.\n=245  10$a{title or f'Tale {number}'}{more}"


def ask(site, **arguments):
    reply = site.get(f"/oai?{urlencode(arguments)}")
    assert (reply.status, reply.type) == (200, "text/xml")
    return etree.fromstring(reply.body)


def find(reply, path):
    return reply.xpath(path, namespaces=NS)


def stamps(site, prefix, **arguments):
    """Maps each control number to its datestamp and whether it is deleted."""
    reply = ask(site, verb="ListIdentifiers", metadataPrefix=prefix, **arguments)
    return {
        header[0].text.rpartition("/")[2]: (header[1].text, header.get("status") == "deleted")
        for header in find(reply, "//o:header")
    }


def next_second():
    time.sleep(1.01 - time.time() % 1)


def assert_marcxchange(record):
    """Checks what MarcXchange 2.0 demands. Its schema is not among the shared files."""
    order = [etree.QName(field).localname for field in record]
    assert order == sorted(order, key=["leader", "controlfield", "datafield"].index)
    assert re.fullmatch(r"\d{5}[ -~]{5}\d{7}[ -~]{3}\d{3}[ -~]", record.findtext("{*}leader"))
    for field in record.iter("{*}controlfield"):
        assert re.fullmatch("00[1-9A-Za-z]", field.get("tag"))
    for field in record.iter("{*}datafield"):
        assert re.fullmatch("(?!000)[0-9A-Za-z]{3}", field.get("tag"))
        assert re.fullmatch("[ -~]{2}", field.get("ind1") + field.get("ind2"))
        assert len(field) and all(re.fullmatch("[ -ÿ]", one.get("code")) for one in field)


@pytest.fixture(scope="module")
def valid(shared):
    """Checks a reply, and each payload and description on its own."""

    class Offline(etree.Resolver):
        def resolve(self, url, _, context):
            return self.resolve_string(XML_LANG, context) if url.endswith("/xml.xsd") else None

    parser = etree.XMLParser(no_network=True)
    parser.resolvers.add(Offline())
    files = ("OAI-PMH", "oai_dc", "oai-identifier", "MARC21slim")
    trees = [etree.parse(shared / "vocab" / "xsd" / f"{name}.xsd", parser) for name in files]
    schemas = {tree.getroot().get("targetNamespace"): etree.XMLSchema(tree) for tree in trees}

    def check(reply):
        for part in (reply, *find(reply, "//o:metadata/* | //o:description/*")):
            name = etree.QName(part)
            if name.localname == "RDF":
                assert rdflib.Graph().parse(data=etree.tostring(part), format="xml")
            elif "marcxchange" in name.namespace:
                assert_marcxchange(part)
            else:
                schemas[name.namespace].assertValid(etree.fromstring(etree.tostring(part)))

    return check


def test_sickle_gets_every_record_in_each_format(sample, sample_catalogue):
    sickle = Sickle(f"{sample.url}oai", timeout=30)
    assert sickle.Identify().adminEmail.endswith(".invalid")
    assert tuple(one.metadataPrefix for one in sickle.ListMetadataFormats()) == FORMATS
    got = {
        prefix: {one.header.identifier: one for one in sickle.ListRecords(metadataPrefix=prefix)}
        for prefix in FORMATS
    }
    dumps = sample_catalogue.snapshot().manifest.dumps
    assert len(got["marcxml"]) == dumps["local.marc21.xml.gz"].count
    assert len(got["marcxchange"]) == dumps["local.unimarc.xml.gz"].count
    assert got["oai_dc"].keys() == got["rdf"].keys() == {*got["marcxml"], *got["marcxchange"]}
    for prefix in FORMATS[:3]:
        assert sample.work("op-0001") in got[prefix][f"{ITEM}op-0001"].raw
    assert "Carroll, Lewis <1832-1898>" in got["oai_dc"][f"{ITEM}OPE0000001"].metadata["creator"]
    posting = Sickle(f"{sample.url}oai", http_method="POST", timeout=30)
    record = posting.GetRecord(identifier=f"{ITEM}op-0001", metadataPrefix="oai_dc")
    assert record.metadata == got["oai_dc"][f"{ITEM}op-0001"].metadata


def test_each_set_has_the_records_whose_headers_name_it(sample):
    sickle = Sickle(f"{sample.url}oai", timeout=30)
    headers = list(sickle.ListIdentifiers(metadataPrefix="oai_dc"))
    specs = [one.setSpec for one in sickle.ListSets()]
    assert {"local", "authority", "local:holdings"} < set(specs)
    for spec in specs:
        listed = sickle.ListIdentifiers(metadataPrefix="oai_dc", set=spec)
        named = [one.identifier for one in headers if spec in one.setSpecs]
        assert [one.identifier for one in listed] == named


def test_every_reply_and_payload_is_valid(sample, valid):
    for verb in ("Identify", "ListSets", "ListMetadataFormats"):
        valid(ask(sample, verb=verb))
    for prefix in FORMATS:
        reply = ask(sample, verb="ListRecords", metadataPrefix=prefix)
        valid(reply)
        for token in find(reply, "//o:resumptionToken/text()"):
            valid(ask(sample, verb="ListRecords", resumptionToken=token))


def test_a_record_that_marcxml_has_no_room_for_is_served_valid_and_whole(publish, visit, valid):
    odd = "=LDR  00000n|m|a2200000|||4500\n=FMT  BK\n=245  |0$aOdd <&>$éaccent$@at\n=001  a b/é%\n"
    site = visit(publish([odd + "=009  \\\\$anine\n=Ab1  \\\\$amixed\n=000  \\\\$anought"]))
    identifier = find(ask(site, verb="ListIdentifiers", metadataPrefix="rdf"), "//o:identifier")
    for prefix in FORMATS[:3]:
        reply = ask(site, verb="GetRecord", metadataPrefix=prefix, identifier=identifier[0].text)
        valid(reply)
    text = "".join(reply.itertext())
    assert all(word in text for word in ("BK", "Odd <&>", "accent", "nine", "mixed"))


def test_an_odd_unimarc_record_is_served_valid_and_whole(publish, visit, valid):
    odd = "=LDR  ?????nam|é??#####|||450 \n=FMT  BK\n=200  é|$aOdd$ăbreve\n=001  u\n=101  0\\$aita"
    site = visit(publish([odd + "\n=009  \\\\$anine\n=000  \\\\$anought\n=801  \\0$aIT"]))
    valid(reply := ask(site, verb="ListRecords", metadataPrefix="marcxchange"))
    assert all(word in "".join(reply.itertext()) for word in ("BK", "Odd", "breve", "nine"))


def test_dublin_core_has_an_isbn_without_the_colon_of_its_price(publish, visit):
    site = visit(publish([book(1, more="\n=020  \\\\$a080442957X (pbk.) :$c£5")]))
    reply = ask(site, verb="ListRecords", metadataPrefix="oai_dc")
    assert find(reply, "//dc:identifier/text()")[1:] == ["ISBN 080442957X (pbk.)"]


LIST = "verb=ListRecords&metadataPrefix=oai_dc"
ERRORS = {
    "badVerb": ["", "verb=Explain", "verb=Identify&verb=Identify"],
    "badArgument": [
        *("verb=Identify&x%00%3C=1", "verb=ListRecords", "verb=GetRecord&identifier=a"),
        *(f"{LIST}&metadataPrefix=rdf", f"{LIST}&resumptionToken=x", f"{LIST}&set=a%20b"),
        *(f"{LIST}&from=2020-02-30", f"{LIST}&from=", f"{LIST}&until=2020-01-01T10:00:00"),
        f"{LIST}&from=2020-01-01&until=2021-01-01T00:00:00Z",
        f"{LIST}&from=2021-01-01&until=2020-01-01",
    ],
    "badResumptionToken": [
        *(f"verb=ListRecords&resumptionToken={token}" for token in ("", "junk", "%00%ff", "W10")),
        f"verb=ListRecords&resumptionToken={ListPosition('rdf', '', '', '', 2**63).token}",
        "verb=ListSets&resumptionToken=x",
    ],
    "cannotDisseminateFormat": [
        "verb=ListRecords&metadataPrefix=mods",
        f"verb=GetRecord&metadataPrefix=marcxchange&identifier={ITEM}op-0001",
    ],
    "idDoesNotExist": [
        f"verb=GetRecord&metadataPrefix=rdf&identifier={ITEM}none",
        "verb=ListMetadataFormats&identifier=%22%25zz[%00",
        "verb=ListMetadataFormats&identifier=oai:other.org:local/bibliographic/op-0001",
    ],
    "noRecordsMatch": [f"{LIST}&set=none", f"{LIST}&until=2000-01-01", f"{LIST}&from=9999-12-31"],
}


@pytest.mark.parametrize(("code", "query"), [(c, query) for c in ERRORS for query in ERRORS[c]])
def test_a_bad_request_gets_its_error_code(sample, code, query):
    reply = etree.fromstring(sample.get(f"/oai?{query}").body)
    assert find(reply, "o:error/@code") == [code]
    assert bool(find(reply, "o:request/@*")) == (code not in ("badVerb", "badArgument"))


def test_every_error_is_valid(sample, valid):
    for queries in ERRORS.values():
        for query in queries:
            valid(etree.fromstring(sample.get(f"/oai?{query}").body))


def test_a_catalogue_with_nothing_in_it_has_no_sets(publish, visit):
    reply = ask(visit(publish([GONE.format(1)])), verb="ListSets")
    assert find(reply, "o:error/@code") == ["noSetHierarchy"]


def test_a_datestamp_moves_only_with_its_own_payload(publish, visit):
    books = [book(1), book(2), book(3), book(4)]
    catalogue = publish(books)
    site = visit(catalogue)

    def served(prefix):
        reply = ask(site, verb="ListRecords", metadataPrefix=prefix)
        return {
            record[0][0].text[-1]: (record[0][1].text, b"".join(map(etree.tostring, record[1:])))
            for record in find(reply, "//o:record")
        }

    def moved(load):
        before = {prefix: served(prefix) for prefix in FORMATS[:3]}
        next_second()
        load()
        found = {}
        for prefix, old in before.items():
            new = served(prefix)
            dated, changed = ({n for n in old if old[n][at] != new[n][at]} for at in (0, 1))
            assert dated == changed
            found[prefix] = "".join(sorted(dated))
        return found

    edits = [book(1, more="\n=987  \\\\$aLocal."), book(2, more="\n=250  \\\\$a2nd ed."), books[3]]
    assert moved(lambda: publish([*edits, GONE.format(3)], catalogue)) == {
        "oai_dc": "3",
        "rdf": "23",
        "marcxml": "123",
    }
    assert not any(moved(lambda: loading.load([], catalogue)).values())
    with catalogue.decisions_file.open("a") as decisions:
        decisions.write("merge,work,local/1,local/4,\n")
    assert set(moved(lambda: loading.load([], catalogue)).values()) in ({"1"}, {"4"})

    deleted_at, deleted = stamps(site, "marcxml")["3"]
    assert deleted
    assert "3" in stamps(site, "marcxml", **{"from": deleted_at, "until": deleted_at})
    assert "3" in stamps(site, "marcxml", **{"from": deleted_at[:10], "until": deleted_at[:10]})
    assert stamps(site, "oai_dc", until=stamps(site, "oai_dc")["2"][0]).keys() >= {"2"}
    assert "3" not in stamps(site, "oai_dc", until=stamps(site, "oai_dc")["2"][0])
    reply = ask(site, verb="ListMetadataFormats", identifier=f"{ITEM}3")
    assert find(reply, "o:error/@code") == ["noMetadataFormats"]


def test_a_token_outlasts_a_load(publish, visit):
    catalogue = publish([book(f"{number:03}") for number in range(130)])
    site = visit(catalogue)
    first = ask(site, verb="ListRecords", metadataPrefix="marcxml")
    (token,) = find(first, "//o:resumptionToken")
    assert (token.get("cursor"), token.get("completeListSize")) == ("0", "130")
    publish([book("000", "Changed"), GONE.format(120)], catalogue)
    publish([book("000", "Of another source")], catalogue, flags=Flags("other"))
    rest = ask(site, verb="ListRecords", resumptionToken=token.text)
    numbers = [text.rpartition("/")[2] for text in find(rest, "//o:identifier/text()")]
    assert numbers == [*(str(n) for n in range(100, 130) if n != 120), "000", "120", "000"]
    assert find(rest, "//o:resumptionToken")[0].text is None


def test_a_harvester_who_asks_just_before_a_load_shows_misses_nothing(publish, visit, monkeypatch):
    catalogue = publish([book(1)])
    site, told, swap = visit(catalogue), [], catalogue.publish

    def slowly(*arguments):
        next_second()
        told.extend(find(ask(site, verb="Identify"), "o:responseDate/text()"))
        swap(*arguments)

    monkeypatch.setattr(catalogue, "publish", slowly)
    publish([book(2)], catalogue)
    assert "2" in stamps(site, "marcxml", **{"from": told[0]})
    assert find(ask(site, verb="Identify"), "o:responseDate/text()")[0] > told[0]


def test_a_page_reads_no_table_from_end_to_end(sample_catalogue):
    snapshot, statements = sample_catalogue.snapshot(), []
    snapshot.index.set_trace_callback(statements.append)
    repository = Repository(snapshot)
    (header,) = repository.headers(repository.record_sets(), 0, LAST_SERIAL, 1)
    repository.formats_of(header.key)
    list(repository.triples(repository.record(header.key)))
    with closing(sqlite3.connect(snapshot.folder / "index.sqlite")) as index:
        plans = [row[3] for one in statements for row in index.execute(f"EXPLAIN QUERY PLAN {one}")]
    assert {plan.split()[1] for plan in plans if plan.startswith("SCAN")} == {"Shelf"}


def test_nothing_private_is_harvested_and_a_record_withheld_later_is_deleted(publish, visit):
    secret = "\n=856  40$uhttps://example.org/1$xzebra\n=541  0\\$azebra"
    catalogue = publish([book(1, more=secret), book(2, "Zebra", "\n=999  \\\\$astaff")])
    text = catalogue.settings_file.read_text()
    catalogue.settings_file.write_text(text.replace("withhold = []", 'withhold = ["999$a=staff"]'))
    loading.load([], catalogue)
    site = visit(catalogue)
    for prefix in FORMATS[:3]:
        reply = ask(site, verb="ListRecords", metadataPrefix=prefix)
        assert b"zebra" not in etree.tostring(reply).lower()
        assert find(reply, "//o:header[@status='deleted']/o:identifier/text()") == [f"{ITEM}2"]
