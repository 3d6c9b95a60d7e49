"""From a dossier to all that is published of its entity."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence

from msgspec import Struct

from operum.loader.emit.concepts import write_concepts
from operum.loader.emit.expressions import write_expression
from operum.loader.emit.joins import kind_of
from operum.loader.emit.manifestations import write_item, write_manifestation
from operum.loader.emit.mention import Dossier, Mention, Served
from operum.loader.emit.names import write_named
from operum.loader.emit.nodes import Cited, ConceptUse, NodeWriter, Sheet
from operum.loader.emit.provenance import write_provenance
from operum.loader.emit.recorded import write_recorded, write_shared_heading
from operum.loader.emit.works import write_work
from operum.loader.emit.written import Written
from operum.ontology.terms import RDF
from operum.store.records.changes import OUTSIDE_CONCEPTS

_WRITERS: dict[str, Callable[[NodeWriter, Sequence[Mention]], Written]] = {
    "work": write_work,
    "expression": write_expression,
    "manifestation": write_manifestation,
    "item": write_item,
    "agent": write_named,
    "subject": write_named,
    "place": write_named,
}

Card = tuple[str, str, str]
"""An IRI as a term; the triples that other entities may know of it when they are validated; and
the control number that a cataloguer knows it by."""


class EmittedEntity(Struct, gc=False):
    """Or a source record, which has no triples."""

    path: str
    lines: list[str] = []
    text: str = ""
    written: Written | None = None
    cards: list[Card] = []
    concepts: set[ConceptUse] = set()
    cited: dict[str, Cited] = {}
    served: Served | None = None


def write_entity(sheet: Sheet, dossier: Dossier) -> EmittedEntity:
    if dossier.served:
        return EmittedEntity(dossier.path, served=dossier.served)
    node = sheet.node(dossier.path)
    written = _write(node, dossier)
    # They come in long sorted runs, which a dict keeps and a set would not.
    lines = sorted(dict.fromkeys(sheet.lines))
    text = "".join(lines)
    card = node.term, text, ""
    if dossier.mentions:
        account = kind_of(dossier.path) == "manifestation" and dossier.mentions[0].account
        number = account.origin.number if account else ""
        card = node.term, f"{node.term} {RDF.type} {written.rdf_class} .\n", number
    return EmittedEntity(dossier.path, lines, text, written, [card], sheet.concepts, sheet.cited)


def _write(node: NodeWriter, dossier: Dossier) -> Written:
    subject = node.term
    node.sheet.lines += [f"{subject} {link} .\n" for link in dossier.links]
    if not dossier.mentions:
        return write_shared_heading(node, dossier.links)
    mentions = sorted(dossier.mentions, key=lambda mention: (mention.rank, mention.record))
    node.cite(mentions[0].record)
    written = _WRITERS[kind_of(dossier.path)](node, mentions)
    for mention in mentions:
        if mention.account:
            admin = write_provenance(node, mention.account)
            admin.cite(mention.record)
            write_recorded(node, admin, mention, mention.account)
    return written


def concept_entities(base_url: str, uses: Iterable[ConceptUse]) -> list[EmittedEntity]:
    """Each concept of our own, and then all outside ones as if they were one."""
    sheet = Sheet(base_url)
    labels = write_concepts(sheet, uses)
    by_subject = defaultdict(list)
    for line in sorted(set(sheet.lines)):
        by_subject[line.partition(" ")[0]].append(line)
    entities: dict[str, EmittedEntity] = {}
    for subject, lines in by_subject.items():
        path = subject[1:-1].removeprefix(base_url)
        if path in labels:
            entity = entities[path] = EmittedEntity(path, written=Written("", labels[path]))
        else:
            entity = entities.setdefault(OUTSIDE_CONCEPTS, EmittedEntity(OUTSIDE_CONCEPTS))
        entity.lines += lines
        entity.cards.append((subject, "".join(lines), ""))
    for entity in entities.values():
        entity.text = "".join(entity.lines)
    return [entities[path] for path in sorted(entities)]
