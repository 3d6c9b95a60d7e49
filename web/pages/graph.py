"""Reading the graph node by node, with prefixed names."""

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

# One scan is quickest for most nodes. A larger one is read a property at a time, so that a page
# pays only for the links that it shows.
_SMALL = 150
_VALUED = (NamedNode, Literal)


@cache
def _term(name: str) -> NamedNode:
    return NamedNode(expand(name))


class GraphReader:
    """Reads each node once. It lives for one request."""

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

    def glance(self, path: str) -> "Node":
        return self.entity(path).glanced()

    def sizes(self, nodes: Iterable["Node"]) -> dict["Node", int]:
        """Of those that are entities. Their labels come too, which saves a look-up for each."""
        entities = [node for node in nodes if node.iri == self.base_url + node.path]
        if unknown := {node.path: node for node in entities if node not in self._sizes}:
            for path, entry in self.snapshot.entries(unknown).items():
                self._sizes[unknown[path]] = entry.size
                vars(unknown[path]).setdefault("english", entry.label)
        return {node: self._sizes[node] for node in entities if node in self._sizes}

    def path(self, iri: str) -> str:
        """Of the entity that the IRI belongs to. Empty for an IRI of another site."""
        return iri[len(self.base_url) :].partition("#")[0] if iri.startswith(self.base_url) else ""


class Node:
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
        """The code that it stands for, if a list has it."""
        return concept_at(self.path or self.iri) if self.kind in ("", "concept") else None

    @cached_property
    def english(self) -> str:
        """The label as the graph has it."""
        if self.concept:
            return self.concept.label
        labels = self.values("rdfs:label") if "_whole" in vars(self) else self.only("rdfs:label")
        return min(labels, default="")

    @property
    def label(self) -> str:
        """A code's is in the reader's language."""
        if self.path.startswith("concept/source/"):
            return thesaurus(self.english)
        return word(self.concept) if self.concept else self.english

    def glanced(self) -> "Node":
        """For a node of which little is wanted: it is read a property at a time."""
        vars(self).setdefault("_whole", None)
        return self

    def values(self, name: str) -> list[str]:
        """The texts or IRIs of a property, in no order."""
        return self.only(name) if self._whole is None else self._whole.get(expand(name), [])

    def only(self, name: str, most: int | None = None) -> list[str]:
        """Like `values`, and quicker where nothing else of the node is wanted."""
        quads = self.reader.snapshot.graph.quads_for_pattern(self.term, _term(name), None)
        values = [quad.object for quad in islice(quads, most)]
        return [value.value for value in values if isinstance(value, _VALUED)]

    def has(self, name: str) -> bool:
        if whole := vars(self).get("_whole"):
            return expand(name) in whole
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
        """The IRIs that link here, by one property or by any."""
        predicate = _term(name) if name else None
        quads = self.reader.snapshot.graph.quads_for_pattern(None, predicate, self.term)
        subjects = (quad.subject for quad in islice(quads, most))
        return [subject.value for subject in subjects if isinstance(subject, NamedNode)]

    @cached_property
    def _whole(self) -> dict[str, list[str]] | None:
        found = self.reader.snapshot.graph.quads_for_pattern(self.term, None, None)
        quads = list(islice(found, _SMALL + 1))
        if len(quads) > _SMALL:
            return None
        whole = defaultdict(list)
        for quad in quads:
            if isinstance(value := quad.object, _VALUED):
                whole[quad.predicate.value].append(value.value)
        return whole


class NodeExcerpt(Node):
    """A node with only some values of each property: a version has a thousand editions' notes."""

    MOST = 20

    def __init__(self, node: Node) -> None:
        super().__init__(node.reader, node.iri)
        self.is_cut = False
        vars(self)["_whole"] = node._whole

    def values(self, name: str) -> list[str]:
        if self._whole is not None:
            return super().values(name)
        found = self.only(name, self.MOST + 1)
        self.is_cut |= len(found) > self.MOST
        return found[: self.MOST]
