"""Runs W3C's SPARQL 1.1 Protocol tests from their manifest."""

import io
from http.client import HTTPConnection
from urllib.parse import urlsplit

import pytest
import rdflib
from pyoxigraph import NamedNode, RdfFormat, Store
from rdflib.query import Result

from operum.store.snapshots.snapshot import GRAPH

MF = rdflib.Namespace("http://www.w3.org/2001/sw/DataAccess/tests/test-manifest#")
HT = rdflib.Namespace("http://www.w3.org/2011/http#")
CNT = rdflib.Namespace("http://www.w3.org/2011/content#")
UT = rdflib.Namespace("http://www.w3.org/2009/sparql/tests/test-update#")


@pytest.fixture(scope="module")
def folder(shared):
    return shared / "vocab" / "sparql-protocol-tests"


@pytest.fixture(scope="module")
def manifest(folder):
    return rdflib.Graph().parse(folder / "manifest.ttl")


@pytest.fixture(scope="module")
def site(serve, publish, manifest, folder):
    catalogue = publish(["=001  1\n=245  00$aBeowulf."])
    # The server checks the snapshot's files when it starts; its workers open them later.
    url = serve(catalogue)
    store = Store(catalogue.snapshot().folder / GRAPH)
    for data in manifest.objects(None, UT.graphData):
        file = folder / manifest.value(data, UT.graph).rpartition("/")[2]
        name = NamedNode(str(manifest.value(data, rdflib.RDFS.label)))
        store.load(path=file, format=RdfFormat.N_TRIPLES, to_graph=name)
    store.flush()
    del store
    return url


def requests(manifest, *starts):
    """Gives the requests of the cases whose names start so, each with the name of its case."""
    for case in manifest.items(next(manifest.objects(None, MF.entries))):
        if case.fragment.startswith(starts):
            [listed] = manifest.objects(case, MF.action / HT.requests)
            yield from ((case.fragment, request) for request in manifest.items(listed))


def send(site, manifest, request):
    headers = {
        str(manifest.value(header, HT.fieldName)): str(manifest.value(header, HT.fieldValue))
        for header in manifest.items(manifest.value(request, HT.headers))
    }
    body = None
    if content := manifest.value(request, HT.body):
        body = manifest.value(content, CNT.chars).encode(
            manifest.value(content, CNT.characterEncoding)
        )
    method, target = (str(manifest.value(request, one)) for one in (HT.methodName, HT.absolutePath))
    connection = HTTPConnection(urlsplit(site).netloc, timeout=30)
    connection.request(method, target, body, headers)
    response = connection.getresponse()
    response.body = response.read()
    connection.close()
    return response


def outcome(response):
    """Returns the kind of result, in the manifest's words, and its boolean value."""
    media_type = response.headers.get_content_type()
    if media_type == "text/turtle":
        rdflib.Graph().parse(data=response.body, format=media_type)
        return "RDF", None
    result = Result.parse(io.BytesIO(response.body), content_type=media_type)
    return {"ASK": "boolean", "SELECT": "tabular"}[result.type], result.askAnswer


def test_the_query_cases_pass(site, manifest):
    cases = list(requests(manifest, "query_", "bad_"))
    assert len(cases) == 27
    for name, request in cases:
        response, expected = send(site, manifest, request), manifest.value(request, HT.resp)
        statuses = {status.fragment for status in manifest.objects(expected, MF.expectedStatus)}
        assert f"StatusCode{response.status // 100}xx" in statuses, name
        if kind := manifest.value(expected, MF.expectedFormat):
            assert outcome(response)[0] == str(kind), name
        if (record_store := manifest.value(expected, MF.expectedBoolean)) is not None:
            assert outcome(response)[1] == record_store.value, name


def test_the_update_of_each_update_case_is_refused(site, manifest):
    first_requests = dict(reversed(list(requests(manifest, "update_"))))
    assert len(first_requests) == 7
    for name, request in first_requests.items():
        response = send(site, manifest, request)
        assert (response.status, b"read-only" in response.body) == (400, True), name
