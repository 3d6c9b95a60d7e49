"""Defines the namespaces, and writes their terms in the form that N-Triples needs."""

from enum import StrEnum
from functools import cache

PREFIXES = {
    "bf": "http://id.loc.gov/ontologies/bibframe/",
    "bflc": "http://id.loc.gov/ontologies/bflc/",
    "dcterms": "http://purl.org/dc/terms/",
    "lrmer": "http://iflastandards.info/ns/lrm/lrmer/",
    "op": "https://w3id.org/operum/ns#",
    "owl": "http://www.w3.org/2002/07/owl#",
    "rdf": "http://www.w3.org/1999/02/22-rdf-syntax-ns#",
    "rdfs": "http://www.w3.org/2000/01/rdf-schema#",
    "skos": "http://www.w3.org/2004/02/skos/core#",
    "xsd": "http://www.w3.org/2001/XMLSchema#",
}

EDTF = "http://id.loc.gov/datatypes/edtf"


class Level(StrEnum):
    """Names the four levels of IFLA LRM. Each is also the first step of its entities' addresses."""

    WORK = "work"
    EXPRESSION = "expression"
    MANIFESTATION = "manifestation"
    ITEM = "item"


@cache
def expand(name: str) -> str:
    """Returns the IRI of a prefixed name such as `bf:title`."""
    prefix, _, local = name.partition(":")
    return PREFIXES[prefix] + local


@cache
def term(name: str) -> str:
    """Returns a prefixed name as an N-Triples term."""
    return f"<{expand(name)}>"


class Vocabulary:
    """`BF.title` is `term("bf:title")`, at the price of an attribute look-up."""

    def __init__(self, prefix: str) -> None:
        self._prefix = prefix

    def __getattr__(self, local: str) -> str:
        if local.startswith("_"):
            raise AttributeError(local)
        found = term(f"{self._prefix}:{local}")
        setattr(self, local, found)
        return found


BF = Vocabulary("bf")
BFLC = Vocabulary("bflc")
LRMER = Vocabulary("lrmer")
OP = Vocabulary("op")
OWL = Vocabulary("owl")
RDF = Vocabulary("rdf")
RDFS = Vocabulary("rdfs")
SKOS = Vocabulary("skos")
XSD = Vocabulary("xsd")
