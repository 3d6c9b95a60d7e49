"""Writes the provenance of a record as a bf:AdminMetadata node."""

from urllib.parse import quote

from operum.loader.collocate.ids import new_id
from operum.loader.describe.values import Term
from operum.loader.emit.entity_data import RecordMetadata
from operum.loader.emit.writers.nodes import NodeWriter
from operum.marc import Kind
from operum.ontology.terms import BF, OP, SKOS, XSD


def write_provenance(node: NodeWriter, metadata: RecordMetadata) -> NodeWriter:
    origin, provenance = metadata.origin, metadata.provenance
    # Several authority records may establish one entity.
    name = f"record-{new_id(origin.key)}" if origin.kind is Kind.AUTHORITY else "record"
    admin = node.fragment(BF.adminMetadata, name, BF.AdminMetadata)
    admin.text(OP.recordSource, origin.source)
    admin.text(OP.controlNumber, origin.number)
    kind = "" if origin.kind is Kind.BIBLIOGRAPHIC else f"?kind={origin.kind}"
    address = f"record/{origin.source}/{quote(origin.number, safe='')}.xml{kind}"
    admin.link(BF.derivedFrom, node.buffer.reference(address))
    if provenance.agency:
        admin.concept(BF.assigner, Term("agency", word=provenance.agency), BF.Agent)
    for agency in provenance.modifying_agencies:
        admin.concept(BF.descriptionModifier, Term("agency", word=agency), BF.Agent)
    for convention in provenance.conventions:
        admin.concept(BF.descriptionConventions, convention, BF.DescriptionConventions)
    for code in provenance.authentications:
        admin.concept(BF.descriptionAuthentication, code, BF.DescriptionAuthentication)
    if provenance.language:
        admin.concept(BF.descriptionLanguage, provenance.language, BF.Language)
    if provenance.authority_level:
        admin.concept(OP.authorityLevel, provenance.authority_level, SKOS.Concept)
    if provenance.special_level:
        admin.concept(OP.specialDataLevel, provenance.special_level, SKOS.Concept)
    if provenance.material_type:
        admin.concept(OP.materialType, provenance.material_type, SKOS.Concept)
    if provenance.local_only:
        admin.boolean(OP.localOnly, True)
    admin.typed(BF.creationDate, provenance.created, XSD.date)
    admin.typed(BF.changeDate, provenance.changed, XSD.dateTime)
    return admin
