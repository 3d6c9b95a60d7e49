"""Describes the endpoint in the terms of SPARQL 1.1 Service Description."""

from pyoxigraph import Literal, RdfFormat, parse, serialize

from operum.ontology.terms import PREFIXES
from operum.web import site
from operum.web.sparql.protocol import GRAPHS, SOLUTIONS

_PREFIXES = {
    "sd": "http://www.w3.org/ns/sparql-service-description#",
    "void": "http://rdfs.org/ns/void#",
    "dcterms": PREFIXES["dcterms"],
}


def description(media_type: str) -> bytes:
    """Claims no sd:Feature, because there is no federation and FROM fetches nothing."""
    manifest = site.snapshot().manifest
    turtle = "".join(f"PREFIX {prefix}: <{iri}>\n" for prefix, iri in _PREFIXES.items())
    turtle += f"""
        <sparql#service> a sd:Service ;
            dcterms:title {Literal(site.settings().title)} ;
            sd:endpoint <sparql> ;
            sd:supportedLanguage sd:SPARQL11Query ;
            sd:resultFormat {", ".join(f"<{one.iri}>" for one in SOLUTIONS + GRAPHS)} ;
            sd:defaultEntailmentRegime <http://www.w3.org/ns/entailment/Simple> ;
            sd:defaultDataset <sparql#dataset> .
        <sparql#dataset> a sd:Dataset ; sd:defaultGraph <sparql#graph> .
        <sparql#graph> a sd:Graph ; void:triples {manifest.triples} .
    """
    triples = parse(turtle, RdfFormat.TURTLE, base_iri=manifest.base_url)
    syntax = RdfFormat.from_media_type(media_type)
    return serialize(triples, format=syntax, prefixes=_PREFIXES) or b""
