"""Writes the concepts of code lists that the catalogue uses, with their labels."""

from collections.abc import Iterable

from operum.loader.emit.writers.nodes import ConceptUse, NodeWriter, TripleBuffer, concept_iri
from operum.ontology.codelists import code_list
from operum.ontology.terms import BF, SKOS


def write_concepts(buffer: TripleBuffer, uses: Iterable[ConceptUse]) -> dict[str, str]:
    """Returns the labels of our own concepts, by path.

    Outside concepts are written too, so that a query can show words for codes.
    """
    labels = {}
    for use in uses:
        node = NodeWriter(buffer, concept_iri(buffer.base_url, use.scheme, use.code, use.word), {})
        concept = code_list(use.scheme).get(use.code) if use.code else None
        label = concept.label if concept else use.word or use.code
        node.a(use.rdf_class)
        node.label(label)
        node.text(BF.code, use.code)
        for language, text in concept.labels.items() if concept else ():
            node.text(SKOS.prefLabel, text, language)
        if not (concept and concept.iri):
            node.a(SKOS.Concept)
            labels[node.iri.removeprefix(buffer.base_url)] = label
    return labels
