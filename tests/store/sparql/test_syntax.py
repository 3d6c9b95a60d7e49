import io

import pytest

from operum.store.sparql import Cause, QueryError
from operum.store.sparql.evaluation import evaluate
from operum.store.sparql.messages import SparqlQuery


def ask(snapshot, text):
    output = io.BytesIO()
    query = SparqlQuery(text, "http://books.test/", "text/csv", "application/ld+json")
    evaluate(snapshot.graph, query, output)
    return output.getvalue().decode()


def refusal(snapshot, text):
    with pytest.raises(QueryError) as caught:
        ask(snapshot, text)
    return caught.value


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("SELECT * {\n ?s ?p }", "line 2, column 8, near “}”"),
        ("SELECT * {\r\n ?s ?p ?o ?x\r\n}\r\nLIMIT 1", "line 2, column 11, near “?x”"),
        ('ASK { ?é ?p "日本" FILTER(?é == 1) }', "line 1, column 28, near “==”"),
        ("SELECT ?service { ?service }", "line 1, column 28, near “}”"),
        ("ASK { ?s foaf:name ?o }", "line 1, column 10, near “foaf:name”: prefix not found"),
        ("SELECT * { ?s ?p ?o\n", "line 1, column 20, at the end of the query"),
        ("", "line 1, column 1, at the end of the query"),
        ("  SELEC * {}", "line 1, column 3, near “SELEC”"),
        ("SELECT ?o { ?s ?p ?o } GROUP BY ?s", "the SELECT contains a variable that is unbound"),
    ],
)
def test_a_syntax_error_points_at_the_word(books, text, expected):
    message = str(refusal(books, text))
    assert message.startswith("syntax error at line") and message.endswith(expected)


@pytest.mark.parametrize(
    "text",
    [
        "INSERT DATA { <a:a> <a:b> <a:c> }",
        "PREFIX a.b: <x:y#> # all of it\nbase <x:>delete where { ?s ?p ?o }",
        "DROP ALL",
        "LOAD <URL>",
    ],
)
def test_an_update_is_refused(books, listener, text):
    assert refusal(books, text.replace("URL", listener.url)).cause == Cause.UPDATE
    assert not listener.was_reached()


@pytest.mark.parametrize(
    "pattern",
    [
        "SERVICE <URL> { ?s ?p ?o }",
        "service<URL>{?s ?p ?o}",
        "sErViCe SILENT <URL> {}",
        "SERVICESILENT<URL>{}",
        "SERVICE # a comment\n <URL> {}",
        "# a comment\rSERVICE <URL> {}",
        "SERVICE far:x {}",
        "SERVICEfar:x{}",
        "SERVICE:x{}",
        "?s ?p ?o.SERVICE <URL> {}",
        "?s ?p 1SERVICE <URL> {}",
        "?s ?p trueSERVICE <URL> {}",
        "?s ?p '#'SERVICE <URL> {}",
        "?s ?p <a:#>SERVICE <URL> {}",
        r"?s ?p far:a\#b SERVICE <URL> {}",
        "FILTER(1<2)SERVICE#>\n<URL>{}",
        "VALUES ?service { <URL> } SERVICE ?service {}",
        "FILTER NOT EXISTS { SELECT * { SERVICE <URL> {} } }",
    ],
)
def test_service_is_refused_however_it_is_written(books, listener, pattern):
    text = f"PREFIX far: <URL> PREFIX : <URL> ASK {{ {pattern} }}".replace("URL", listener.url)
    assert refusal(books, text).cause == Cause.SERVICE
    assert not listener.was_reached()


@pytest.mark.parametrize("word", [r"\u0053ERVICE", r"SER\U00000056ICE", "ſERVICE"])
def test_service_in_escapes_is_no_keyword(books, listener, word):
    assert refusal(books, f"ASK {{ {word} <{listener.url}> {{}} }}").cause == Cause.INVALID
    assert not listener.was_reached()


@pytest.mark.parametrize(
    "text",
    [
        'ASK { FILTER("SERVICE <a:b> {}" != """\nservice""") }',
        "ASK { # SERVICE <a:b> {}\n }",
        "ASK { OPTIONAL { <a:service> bf:service 'x'@en-services } }",
        "PREFIX service: <a:> ASK { OPTIONAL { service:service ?service _:service } }",
        "ASK { BIND(1 AS ?service) BIND(2 AS ?SERVICE) BIND(3 AS ?serqice) }",
    ],
)
def test_the_word_service_is_free_elsewhere(books, text):
    assert ask(books, text) == "true"


@pytest.mark.parametrize(
    "text",
    ["SELECT (<a:f>(1) AS ?x) {}", "CONSTRUCT { <a:a> <a:b> <<( <a:a> <a:b> 1 )>> } {}"],
)
def test_what_the_engine_lacks_is_the_querys_fault(books, text):
    assert refusal(books, text).cause == Cause.INVALID
