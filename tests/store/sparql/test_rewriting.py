import pytest

from operum.ontology.terms import PREFIXES
from operum.store.sparql import Cause, QueryError
from operum.store.sparql.messages import Dataset, SparqlQuery
from operum.store.sparql.rewriting import rewritten

BASE = "http://books.test/"


def sent(text, dataset=None):
    return rewritten(SparqlQuery(text, BASE, None, None, dataset), BASE).text


def refusal(text, dataset=None):
    with pytest.raises(QueryError) as caught:
        sent(text, dataset)
    return caught.value


def test_what_is_sent_has_full_iris_plain_strings_and_no_comment_or_from():
    text = "prefix w: <work/> # DEFINE\nask from <> from named <>{w:1 rdfs:label '''a\"\n'''@it,$x}"
    assert sent(text) == (
        f'BASE <{BASE}> ASK {{ <{BASE}work/1> <{PREFIXES["rdfs"]}label> "a\\"\\n"@it , ?x }}'
    )


@pytest.mark.parametrize(
    "text",
    [
        "SELECT * { ?s rdfs:label ?o.}ORDER BY DESC(?o)LIMIT 1",
        "SELECT ?città { ?città (rdfs:label|^bf:title)+/!a? [] }",
        "SELECT ?o { <work/1> (rdfs:label|bf:title) ?o }",
        "SELECT (1-2*-3.5e0 AS ?n) (xsd:integer('7')+.5 AS ?m) ('1'^^xsd:byte<=2 AS ?t) {}",
        r"SELECT ?x { VALUES ?x { 'SERVICE <a:b> {}' '\\' '\u0022 FROM <bif:x> #' '' true } }",
        r"PREFIX : <work/> PREFIX rdfs: <x/> SELECT ?x { VALUES ?x { : :1.a :a\#b :%41 rdfs:a } }",
        "BASE <work/> SELECT ?o (IRI('3') AS ?i) { <1> ?p ?o FILTER NOT EXISTS { _:b.c ?p 1 } }",
        "SELECT (GROUP_CONCAT(DISTINCT ?p;separator=';') AS ?all) { ?s ?p ?o } HAVING(COUNT(*)>1)",
        "SELECT (isBlank(BNODE()) AS ?b) (CONCAT() AS ?c) { ?s ?p ?o FILTER (?o NOT IN ()) }",
        "CONSTRUCT WHERE { ?s ?p ?o }",
        "DESCRIBE <work/1> <work/2> <work/3>",
        "DESCRIBE ?s <work/1> { ?s ?p ?o } ORDER BY DESC(?s) LIMIT 1",
        "DESCRIBE * WHERE { ?s ?p 'Emma' OPTIONAL { ?s a ?none } }",
    ],
)
def test_a_rewritten_query_has_the_same_answer(books, text):
    def answer(result):
        return sorted(str(list(row)) for row in result)

    expected = answer(books.graph.query(text, base_iri=BASE, prefixes=PREFIXES))
    assert answer(books.graph.query(sent(text))) == expected


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("ASK FROM <http://other.test/> {}", "graph <http://other.test/>"),
        ("PREFIX o: <http://other.test/> ASK FROM <> FROM NAMED o:g {}", "http://other.test/g"),
        ("BASE <http://other.test/> ASK FROM <> {}", "graph <http://other.test/>"),
        ("ASKFROM<http://other.test/>{}", "ASKFROM"),
        ("ASK { GRAPH ?g { ?s ?p ?o } }", "GRAPH is refused"),
        ('DEFINE get:soft "soft" ASK {}', "syntax error at line 1, column 1"),
        ("ASK { ?s ?p ?o OPTION (TRANSITIVE) }", "syntax error"),
        ("ASK { FILTER (bif:length('a')) }", "syntax error"),
        ("ASK { FILTER (<bif:length>('a')) }", "<bif:length>"),
        ("PREFIX b: <sql:> ASK { FILTER (b:f(1)) }", "<sql:f>"),
        (r"ASK { ?o <\u0062if:contains> 'a' }", "<bif:contains>"),
        ("ASK { ?o <LONG::bif:contains> 'a' }", "LONG::bif"),
        ("BASE <bif:> ASK {}", "<bif:>"),
        ("ASK { ?o <http://www.bigdata.com/rdf/search#search> 'a' }", "bigdata"),
        ("ASK { FILTER <http://books.test/f> # a comment\n (1) }", "the function"),
        ("SELECT * {} ORDER BY EXISTS {} bf:f(1)", "the function"),
        ("ASK { ?s ?p ?o LATERAL { ?s ?p ?x } }", "LATERAL"),
        ("ASK { FILTER(1<2&&3>2) }", "put spaces"),
        ("DROP ALL", "read-only"),
    ],
)
def test_what_reaches_past_the_catalogue_or_the_standard_is_refused(text, expected):
    assert expected in str(refusal(text))


def test_service_is_refused_and_reaches_nothing(listener):
    assert refusal(f"ASK {{ service<{listener.url}>{{}} }}").cause == Cause.SERVICE
    assert not listener.was_reached()


def test_the_protocol_may_name_the_catalogues_graph_alone():
    assert sent("ASK {}", Dataset((BASE,), (BASE,))) == sent("ASK {}")
    for dataset in (Dataset((BASE, "urn:other"), ()), Dataset((), ("urn:other",))):
        assert "<urn:other> is refused" in str(refusal("ASK {}", dataset))
