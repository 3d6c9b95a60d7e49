"""Collects the RDF of one entity, with all that is needed to read it alone."""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence

from pyoxigraph import NamedNode, RdfFormat, Triple, serialize

from operum.ontology.codelists import code_list, schemes
from operum.ontology.terms import PREFIXES, expand
from operum.store.export.jsonld import framed, indented
from operum.store.snapshots.snapshot import Snapshot

TYPE = NamedNode(expand("rdf:type"))
LABEL = NamedNode(expand("rdfs:label"))
_COUNTED = re.compile(r"-([0-9]{1,6})$")

Terms = Callable[[str], bool]
"""A function that says whether a property or class, given by its IRI, is wanted."""


def record_order(iri: str) -> tuple[str, int]:
    """Returns a key that sorts fragments in the record's order: `#note`, `#note-2`, `#note-10`."""
    count = _COUNTED.search(iri)
    return (iri[: count.start()], int(count[1])) if count else (iri, 1)


def everything(name: str) -> bool:
    return True


def standing_alone(
    snapshot: Snapshot, own: list[Triple], wanted: Terms = everything
) -> list[Triple]:
    """Returns an entity's own triples, the fragments that they lead to, and labels for other links.

    A fragment may belong to another entity: an expression links to its work's contributions.
    """
    base = snapshot.manifest.base_url
    descriptions = [own]
    labelled: list[NamedNode] = []
    seen = {own[0].subject}
    triples: list[Triple] = []
    for description in descriptions:
        if wanted is not everything:
            description = [triple for triple in description if wanted(_term(triple))]
        for triple in sorted(description, key=_sort_key):
            triples.append(triple)
            target = triple.object
            if isinstance(target, NamedNode) and target not in seen and triple.predicate != TYPE:
                seen.add(target)
                if "#" in target.value and target.value.startswith(base):
                    descriptions.append(_triples_of(snapshot, target))
                else:
                    labelled.append(target)
    for subject in labelled:
        triples += (quad.triple for quad in snapshot.graph.quads_for_pattern(subject, LABEL, None))
    return triples


def _triples_of(snapshot: Snapshot, subject: NamedNode) -> list[Triple]:
    return [quad.triple for quad in snapshot.graph.quads_for_pattern(subject, None, None)]


def _term(triple: Triple) -> str:
    predicate, value = triple.predicate, triple.object
    return value.value if predicate == TYPE and isinstance(value, NamedNode) else predicate.value


def _sort_key(triple: Triple) -> tuple[bool, bool, str, tuple[str, int]]:
    predicate, value = triple.predicate, triple.object
    text = value.value if isinstance(value, NamedNode) else str(value)
    return predicate != TYPE, predicate != LABEL, predicate.value, record_order(text)


def serialised(triples: Sequence[Triple], syntax: RdfFormat, wanted: Terms = everything) -> bytes:
    """Writes the triples in a syntax. JSON-LD is framed on the subject of the first triple."""
    prefixes = {prefix: iri for prefix, iri in PREFIXES.items() if wanted(iri)}
    if syntax == RdfFormat.JSON_LD:
        root = triples[0].subject
        assert isinstance(root, NamedNode)
        return indented(framed(triples, root.value) | {"@context": prefixes})
    return serialize(triples, format=syntax, prefixes=prefixes) or b""


def own_triples(snapshot: Snapshot, path: str) -> list[Triple]:
    """Returns the triples of an entity and its own fragments.

    The entity counts as changed when these change.
    """
    iri = snapshot.manifest.base_url + path
    subjects, triples = [iri], []
    seen = {iri}
    for subject in subjects:
        for triple in _about(snapshot, [subject]):
            triples.append(triple)
            target = triple.object.value if isinstance(triple.object, NamedNode) else ""
            if target.startswith(f"{iri}#") and target not in seen:
                seen.add(target)
                subjects.append(target)
    return triples


def outside_concepts(snapshot: Snapshot) -> list[Triple]:
    """Returns the catalogue's triples about concepts that have another site's addresses."""
    iris = {concept.iri for scheme in schemes() for concept in code_list(scheme) if concept.iri}
    return list(_about(snapshot, sorted(iris)))


def _about(snapshot: Snapshot, subjects: Iterable[str]) -> Iterator[Triple]:
    for subject in subjects:
        quads = snapshot.graph.quads_for_pattern(NamedNode(subject), None, None)
        yield from sorted((quad.triple for quad in quads), key=str)
