"""Reads the published graph one node at a time.

Properties have prefixed names, such as `bf:title`.
"""

from collections import defaultdict
from collections.abc import Iterable
from functools import cache, cached_property
from itertools import islice

from pyoxigraph import Literal, NamedNode

from operum.ontology.codelists import Concept
from operum.ontology.terms import expand
from operum.store.export.entity import record_order
from operum.store.snapshots.snapshot import Snapshot
from operum.web.language import word
from operum.web.pages.labels import concept_at, thesaurus

# Reading all triples at once is quickest for most nodes. A node with more triples than this is read
# one property at a time, so that a page reads only the links that it shows.
_MOST_TRIPLES_READ_AT_ONCE = 150
_VALUE_TYPES = (NamedNode, Literal)


@cache
def _term(name: str) -> NamedNode:
    return NamedNode(expand(name))


class GraphReader:
    """Reads each node only once. A reader is used for one request."""

    def __init__(self, snapshot: Snapshot) -> None:
        self.snapshot = snapshot
        self.base_url = snapshot.manifest.base_url
        self._nodes: dict[str, Node] = {}
        self._sizes: dict[Node, int] = {}

    def node(self, iri: str) -> "Node":
        if iri not in self._nodes:
            self._nodes[iri] = Node(self, iri)
        return self._nodes[iri]

    def entity(self, path: str) -> "Node":
        return self.node(self.base_url + path)

    def lazy_entity(self, path: str) -> "Node":
        return self.entity(path).lazy()

    # A library's own templates may use this name.
    glance = lazy_entity

    def sizes(self, nodes: Iterable["Node"]) -> dict["Node", int]:
        """Returns the size in the index of each node that is an entity.

        It also fills in their labels, which saves one look-up for each.
        """
        entities = [node for node in nodes if node.iri == self.base_url + node.path]
        if unknown := {node.path: node for node in entities if node not in self._sizes}:
            for path, entry in self.snapshot.entries(unknown).items():
                self._sizes[unknown[path]] = entry.size
                vars(unknown[path]).setdefault("english", entry.label)
        return {node: self._sizes[node] for node in entities if node in self._sizes}

    def path(self, iri: str) -> str:
        """Returns the path of the IRI's entity, or an empty string for an IRI of another site."""
        return iri[len(self.base_url) :].partition("#")[0] if iri.startswith(self.base_url) else ""


class Node:
    """Gives the properties of one IRI.

    `vars(self)` is where `cached_property` keeps its results. Some methods look there to see what
    has been read already, or write there to prevent a read.
    """

    def __init__(self, reader: GraphReader, iri: str) -> None:
        self.reader = reader
        self.iri = iri
        self.path = reader.path(iri)
        self.kind = self.path.partition("/")[0]

    @cached_property
    def term(self) -> NamedNode:
        return NamedNode(self.iri)

    @cached_property
    def concept(self) -> Concept | None:
        """Returns the code that the node stands for, if a code list has it."""
        return concept_at(self.path or self.iri) if self.kind in ("", "concept") else None

    @cached_property
    def english(self) -> str:
        """Returns the label as it is in the graph, without translation."""
        if self.concept:
            return self.concept.label
        labels = (
            self.values("rdfs:label") if "_properties" in vars(self) else self.only("rdfs:label")
        )
        return min(labels, default="")

    @property
    def label(self) -> str:
        """Returns the label to show. The label of a code is in the reader's language."""
        if self.path.startswith("concept/source/"):
            return thesaurus(self.english)
        return word(self.concept) if self.concept else self.english

    def lazy(self) -> "Node":
        """Makes the node read one property at a time, which is quicker if few are needed."""
        vars(self).setdefault("_properties", None)
        return self

    def values(self, name: str) -> list[str]:
        """Returns the texts or IRIs of a property, in no particular order."""
        return (
            self.only(name) if self._properties is None else self._properties.get(expand(name), [])
        )

    def only(self, name: str, most: int | None = None) -> list[str]:
        """Works like `values`, but is quicker if nothing else of the node is needed."""
        quads = self.reader.snapshot.graph.quads_for_pattern(self.term, _term(name), None)
        values = [quad.object for quad in islice(quads, most)]
        return [value.value for value in values if isinstance(value, _VALUE_TYPES)]

    def has(self, name: str) -> bool:
        if properties := vars(self).get("_properties"):
            return expand(name) in properties
        return any(self.reader.snapshot.graph.quads_for_pattern(self.term, _term(name), None))

    def texts(self, name: str) -> list[str]:
        return sorted(self.values(name))

    def text(self, name: str) -> str:
        return min(self.values(name), default="")

    def nodes(self, name: str) -> list["Node"]:
        return [self.reader.node(iri) for iri in sorted(self.values(name), key=record_order)]

    def node(self, name: str) -> "Node | None":
        iri = min(self.values(name), key=record_order, default="")
        return self.reader.node(iri) if iri else None

    def labels(self, name: str) -> list[str]:
        return [node.label for node in self.nodes(name)]

    def is_a(self, rdf_class: str) -> bool:
        return expand(rdf_class) in self._classes

    @cached_property
    def _classes(self) -> list[str]:
        return self.values("rdf:type")

    def referrers(self, name: str = "", most: int | None = None) -> list[str]:
        """Returns the IRIs that link to this node, by the named property or by any."""
        predicate = _term(name) if name else None
        quads = self.reader.snapshot.graph.quads_for_pattern(None, predicate, self.term)
        subjects = (quad.subject for quad in islice(quads, most))
        return [subject.value for subject in subjects if isinstance(subject, NamedNode)]

    @cached_property
    def _properties(self) -> dict[str, list[str]] | None:
        """Reads all the node's values at once. Returns None if the node is too large for that."""
        found = self.reader.snapshot.graph.quads_for_pattern(self.term, None, None)
        quads = list(islice(found, _MOST_TRIPLES_READ_AT_ONCE + 1))
        if len(quads) > _MOST_TRIPLES_READ_AT_ONCE:
            return None
        properties = defaultdict(list)
        for quad in quads:
            if isinstance(value := quad.object, _VALUE_TYPES):
                properties[quad.predicate.value].append(value.value)
        return properties


class NodeExcerpt(Node):
    """Gives only some values of each property.

    A version may have the notes of a thousand editions.
    """

    MOST = 20

    def __init__(self, node: Node) -> None:
        super().__init__(node.reader, node.iri)
        self.is_cut = False
        vars(self)["_properties"] = node._properties

    def values(self, name: str) -> list[str]:
        if self._properties is not None:
            return super().values(name)
        found = self.only(name, self.MOST + 1)
        self.is_cut |= len(found) > self.MOST
        return found[: self.MOST]
