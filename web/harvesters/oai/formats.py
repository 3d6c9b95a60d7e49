"""Lists the metadata formats of the repository, and writes a record in each of them."""

from collections.abc import Iterable
from typing import NamedTuple

from pyoxigraph import RdfFormat, serialize

from operum.ontology.terms import PREFIXES
from operum.store.export.dublin_core import dublin_core
from operum.store.export.marcxml import record_xml
from operum.store.index.oai_repository import OaiHeader, Repository
from operum.store.records.oai_stamps import DC, MARCXCHANGE, MARCXML, RDF
from operum.web.harvesters.oai.xml_text import (
    NAMESPACE,
    attribute_text,
    element,
    schema_location,
    text_element,
    xml_safe,
)


class MetadataFormat(NamedTuple):
    namespace: str
    schema: str


FORMATS = {
    DC: MetadataFormat(f"{NAMESPACE}oai_dc/", f"{NAMESPACE}oai_dc.xsd"),
    RDF: MetadataFormat(PREFIXES["rdf"], f"{NAMESPACE}rdf.xsd"),
    MARCXML: MetadataFormat(
        "http://www.loc.gov/MARC21/slim",
        "http://www.loc.gov/standards/marcxml/schema/MARC21slim.xsd",
    ),
    MARCXCHANGE: MetadataFormat(
        "info:lc/xmlns/marcxchange-v2", "http://www.loc.gov/standards/iso25577/marcxchange-2-0.xsd"
    ),
}


def payload(repository: Repository, header: OaiHeader, base_url: str) -> str:
    record = repository.record(header.key)
    if header.format == DC:
        return oai_dc(dublin_core(record, base_url))
    if header.format == RDF:
        # RDF/XML allows no schemaLocation.
        rdf = serialize(repository.triples(record), format=RdfFormat.RDF_XML, prefixes=PREFIXES)
        return xml_safe((rdf or b"").decode().partition("?>")[2].strip())
    schema = attribute_text(schema_location(*FORMATS[header.format]))
    return record_xml(record, base_url).decode().replace(">", f"{schema}>", 1).rstrip()


def oai_dc(elements: Iterable[tuple[str, str]]) -> str:
    return element(
        "oai_dc:dc",
        (text_element(f"dc:{name}", value) for name, value in elements),
        {
            "xmlns:oai_dc": FORMATS[DC].namespace,
            "xmlns:dc": "http://purl.org/dc/elements/1.1/",
            **schema_location(*FORMATS[DC]),
        },
    )
