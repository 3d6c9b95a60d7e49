"""Writes one entity from its gathered data, choosing the writer for its kind."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

from msgspec import Struct

from operum.loader.emit.entity_data import EntityData, Mention, RecordRows
from operum.loader.emit.joins import kind_of
from operum.loader.emit.writers.concepts import write_concepts
from operum.loader.emit.writers.expressions import write_expression
from operum.loader.emit.writers.manifestations import write_item, write_manifestation
from operum.loader.emit.writers.names import write_agent_or_subject
from operum.loader.emit.writers.nodes import ConceptUse, NodeOrigin, NodeWriter, TripleBuffer
from operum.loader.emit.writers.provenance import write_provenance
from operum.loader.emit.writers.recorded import write_recorded, write_shared_heading
from operum.loader.emit.writers.result import WriterResult
from operum.loader.emit.writers.works import write_work
from operum.ontology.terms import RDF
from operum.store.records.change_log import OUTSIDE_CONCEPTS

_WRITERS: dict[str, Callable[[NodeWriter, Sequence[Mention]], WriterResult]] = {
    "work": write_work,
    "expression": write_expression,
    "manifestation": write_manifestation,
    "item": write_item,
    "agent": write_agent_or_subject,
    "subject": write_agent_or_subject,
    "place": write_agent_or_subject,
}


class NodeSummary(NamedTuple):
    """What the validation of other batches knows of a node that they link to."""

    node: str
    """Its IRI, as an N-Triples term."""
    triples: str
    number: str = ""
    """The control number by which a cataloguer knows a manifestation."""


class EmittedEntity(Struct, gc=False):
    """All that is published of an entity, or of a source record, which has no triples."""

    path: str
    lines: list[str] = []
    text: str = ""
    writer_result: WriterResult | None = None
    summaries: list[NodeSummary] = []
    concepts: set[ConceptUse] = set()
    origins: dict[str, NodeOrigin] = {}
    record_rows: RecordRows | None = None


def write_entity(buffer: TripleBuffer, data: EntityData) -> EmittedEntity:
    if data.record_rows:
        return EmittedEntity(data.path, record_rows=data.record_rows)
    node = buffer.node(data.path)
    writer_result = _write(node, data)
    # The lines come in long sorted runs, which make sorting quick. A set would lose those runs.
    lines = sorted(dict.fromkeys(buffer.lines))
    text = "".join(lines)
    if data.mentions:
        type_line = f"{node.term} {RDF.type} {writer_result.rdf_class} .\n"
        summary = NodeSummary(node.term, type_line, _control_number(data))
    else:
        # The shapes compare records through a shared heading, so they need the whole of it.
        summary = NodeSummary(node.term, text)
    return EmittedEntity(
        data.path, lines, text, writer_result, [summary], buffer.concepts, buffer.origins
    )


def _control_number(data: EntityData) -> str:
    metadata = data.mentions[0].metadata
    return metadata.origin.number if metadata and kind_of(data.path) == "manifestation" else ""


def _write(node: NodeWriter, data: EntityData) -> WriterResult:
    subject = node.term
    node.buffer.lines += [f"{subject} {link} .\n" for link in data.links]
    if not data.mentions:
        return write_shared_heading(node, data.links)
    mentions = sorted(data.mentions, key=lambda mention: (mention.rank, mention.record))
    node.cite(mentions[0].record)
    writer_result = _WRITERS[kind_of(data.path)](node, mentions)
    for mention in mentions:
        if mention.metadata:
            admin = write_provenance(node, mention.metadata)
            admin.cite(mention.record)
            write_recorded(node, admin, mention, mention.metadata)
    return writer_result


def concept_entities(base_url: str, uses: Iterable[ConceptUse]) -> list[EmittedEntity]:
    """Returns an entity for each concept of our own, and one entity for all outside concepts."""
    buffer = TripleBuffer(base_url)
    labels = write_concepts(buffer, uses)
    by_subject = defaultdict(list)
    for line in sorted(set(buffer.lines)):
        by_subject[line.partition(" ")[0]].append(line)
    entities: dict[str, EmittedEntity] = {}
    for subject, lines in by_subject.items():
        path = subject[1:-1].removeprefix(base_url)
        if path in labels:
            entity = entities[path] = EmittedEntity(
                path, writer_result=WriterResult("", labels[path])
            )
        else:
            entity = entities.setdefault(OUTSIDE_CONCEPTS, EmittedEntity(OUTSIDE_CONCEPTS))
        entity.lines += lines
        entity.summaries.append(NodeSummary(subject, "".join(lines)))
    for entity in entities.values():
        entity.text = "".join(entity.lines)
    return [entities[path] for path in sorted(entities)]
