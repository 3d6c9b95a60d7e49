"""Serves `/.well-known/void`, which describes the dataset and its dumps in VoID and DCAT."""

from urllib.parse import quote

from flask import Blueprint, redirect, request
from pyoxigraph import Literal, NamedNode, Triple, serialize
from werkzeug import Response

from operum.ontology.iris import web_address
from operum.ontology.terms import PREFIXES
from operum.store.snapshots.dumps import JSON_LINES, TRIPLES, Dump
from operum.web.harvesters.changes import CLASSES
from operum.web.http.negotiation import (
    HTML,
    JSON,
    JSON_LD,
    N_TRIPLES,
    RDF_XML,
    TURTLE,
    by_suffix,
    negotiate,
    representation,
)
from operum.web.site import link, settings, snapshot

_PATH = ".well-known/void"
_SYNTAXES = (TURTLE, JSON_LD, N_TRIPLES, RDF_XML)
_PREFIXES = {
    **PREFIXES,
    "dcat": "http://www.w3.org/ns/dcat#",
    "foaf": "http://xmlns.com/foaf/0.1/",
    "spdx": "http://spdx.org/rdf/terms#",
    "vcard": "http://www.w3.org/2006/vcard/ns#",
    "void": "http://rdfs.org/ns/void#",
}
_IANA = "https://www.iana.org/assignments/media-types/"
_SERVICES = {
    "sparql": ("SPARQL endpoint", "https://www.w3.org/TR/sparql11-protocol/"),
    "oai": ("OAI-PMH", "http://www.openarchives.org/OAI/openarchivesprotocol.html"),
    "changes": ("Feed of changes", "https://emm-spec.org/1.0/"),
}

blueprint = Blueprint("void", __name__)


@blueprint.get(f"/{_PATH}")
@blueprint.get(f"/{_PATH}.<any(ttl, nt, rdf, jsonld):suffix>")
def void(suffix: str = "") -> Response:
    chosen = by_suffix(request.path) if suffix else None
    chosen = chosen or negotiate((*_SYNTAXES, JSON, HTML))
    if chosen == HTML:
        response = redirect(link("dumps/"), 303)
        response.vary.add("Accept")
        return response
    body = serialize(_DatasetDescription().triples, format=chosen.syntax, prefixes=_PREFIXES)
    return representation(body or b"", _PATH, chosen, _SYNTAXES)


def _term(name: str) -> NamedNode:
    prefix, _, local = name.partition(":")
    return NamedNode(_PREFIXES[prefix] + local)


class _DatasetDescription:
    def __init__(self) -> None:
        self.triples: list[Triple] = []
        self._manifest = manifest = snapshot().manifest
        self._base = manifest.base_url
        self._dataset = self._node("dataset", "void:Dataset", "dcat:Dataset")
        self._describe_dataset()
        for kind, count in manifest.entities.items():
            self._describe_kind(kind, count)
        for name, dump in manifest.dumps.items():
            self._describe_dump(name, dump)
        for path, (title, standard) in _SERVICES.items():
            service = self._node(path, "dcat:DataService")
            self._add(service, "dcterms:title", title)
            self._add(service, "dcat:endpointURL", self._site_iri(path))
            self._add(service, "dcterms:conformsTo", NamedNode(standard))
            self._add(service, "dcat:servesDataset", self._dataset)
        self._add(self._site_iri(_PATH), "rdf:type", _term("void:DatasetDescription"))
        self._add(self._site_iri(_PATH), "foaf:primaryTopic", self._dataset)
        self.triples.sort(key=lambda one: (one.subject != self._dataset, str(one.subject)))

    def _site_iri(self, path: str) -> NamedNode:
        return NamedNode(self._base + path)

    def _node(self, name: str, *classes: str) -> NamedNode:
        node = self._site_iri(f"{_PATH}#{name}")
        for rdf_class in classes:
            self._add(node, "rdf:type", _term(rdf_class))
        return node

    def _add(self, node: NamedNode, name: str, value: NamedNode | Literal | str | int) -> None:
        term = Literal(value) if isinstance(value, str | int) else value
        self.triples.append(Triple(node, _term(name), term))

    def _date_and_licence(self, node: NamedNode) -> None:
        published = Literal(self._manifest.published, datatype=_term("xsd:dateTime"))
        self._add(node, "dcterms:modified", published)
        if address := web_address(settings().licence):
            self._add(node, "dcterms:license", NamedNode(address))
        elif settings().licence:
            self._add(node, "dcterms:rights", settings().licence)

    def _describe_dataset(self) -> None:
        dataset, manifest, library = self._dataset, self._manifest, settings()
        self._add(dataset, "dcterms:title", library.title)
        self._add(dataset, "dcterms:description", "A library catalogue, organised by work.")
        self._date_and_licence(dataset)
        self._add(dataset, "dcat:landingPage", self._site_iri(""))
        self._add(dataset, "void:uriSpace", self._base)
        self._add(dataset, "void:sparqlEndpoint", self._site_iri("sparql"))
        self._add(dataset, "void:dataDump", self._site_iri(f"dumps/{TRIPLES}"))
        self._add(dataset, "void:triples", manifest.triples)
        self._add(dataset, "void:entities", sum(manifest.entities.values()))
        for prefix in ("bf", "lrmer", "op"):
            self._add(dataset, "void:vocabulary", NamedNode(PREFIXES[prefix].rstrip("#")))
        if "@" in library.contact:
            contact = self._node("contact", "vcard:Kind")
            address = quote(library.contact.strip().removeprefix("mailto:"), safe="@+")
            self._add(dataset, "dcat:contactPoint", contact)
            self._add(contact, "vcard:fn", library.title)
            self._add(contact, "vcard:hasEmail", NamedNode(f"mailto:{address}"))

    def _describe_kind(self, kind: str, count: int) -> None:
        part = self._node(kind)
        self._add(self._dataset, "void:classPartition" if kind in CLASSES else "void:subset", part)
        if kind in CLASSES:
            self._add(part, "void:class", _term(CLASSES[kind]))
        self._add(part, "void:uriSpace", f"{self._base}{kind}/")
        self._add(part, "void:entities", count)

    def _describe_dump(self, name: str, dump: Dump) -> None:
        media_type, unit = {
            TRIPLES: ("application/n-triples", "triples"),
            JSON_LINES: ("", "lines, each a JSON-LD document"),
        }.get(name, ("application/xml", "MARC records"))
        file = self._node(name, "dcat:Distribution")
        self._add(self._dataset, "dcat:distribution", file)
        self._add(file, "dcterms:title", name)
        self._add(file, "dcterms:description", f"{dump.count} {unit}")
        self._date_and_licence(file)
        self._add(file, "dcat:accessURL", self._site_iri("dumps/"))
        self._add(file, "dcat:downloadURL", self._site_iri(f"dumps/{name}"))
        if media_type:
            self._add(file, "dcat:mediaType", NamedNode(_IANA + media_type))
        self._add(file, "dcat:compressFormat", NamedNode(f"{_IANA}application/gzip"))
        size = Literal(str(dump.size), datatype=_term("xsd:nonNegativeInteger"))
        self._add(file, "dcat:byteSize", size)
        checksum = self._node(f"{name}-sha256", "spdx:Checksum")
        self._add(file, "spdx:checksum", checksum)
        self._add(checksum, "spdx:algorithm", _term("spdx:checksumAlgorithm_sha256"))
        value = Literal(dump.sha256, datatype=_term("xsd:hexBinary"))
        self._add(checksum, "spdx:checksumValue", value)
