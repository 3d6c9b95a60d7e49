"""What an entity leads to, in groups: by relationship, by role, and by other links."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from operum.headings import filing_key, fold
from operum.ontology.codelists import Concept, code_list
from operum.web.pages.cache import SnapshotCache
from operum.web.pages.graph import Node
from operum.web.pages.roles import CREATOR, roles

MOST_USES = 5000
"""A code such as an agency's may be in every record. Its page stops here."""

_PRIMARY = "bf:PrimaryContribution"
_TRIED = 20
_LINKS = {
    "editions": "bf:hasInstance",
    "copies": "bf:hasItem",
    "about": "bf:subjectOf",
    "of-genre": "op:genreFormOf",
    "at-place": "lrmer:R33i",
}


class GroupMember(NamedTuple):
    path: str
    """Empty for something that a record cites and the catalogue does not have."""
    label: str = ""
    numbering: str = ""
    wording: str = ""


class LinkGroup(NamedTuple):
    kind: str
    """`relation`, `role` or `link`."""
    key: str
    words: str
    """The relationship or role, in English."""
    members: list[GroupMember]
    concept: Concept | None = None
    also: Concept | None = None
    """A second role, whose works the group has too."""


def _size(found: list[LinkGroup]) -> int:
    return sum(len(group.members) for group in found)


# Gathering and sorting takes time in step with the number of members, so long groups are kept.
_kept: SnapshotCache[list[LinkGroup]] = SnapshotCache(_size, most=200_000, least=300)


def groups(node: Node) -> list[LinkGroup]:
    def gather() -> list[LinkGroup]:
        return [one for one in (*_roles(node), *_relations(node), *_links(node)) if one.members]

    return _kept.get(node.reader.snapshot, node.path, gather)


def _members(node: Node, iris: Iterable[str]) -> list[GroupMember]:
    return [
        GroupMember(path) for path in node.reader.snapshot.in_order(map(node.reader.path, iris))
    ]


def _links(node: Node) -> Iterator[LinkGroup]:
    for key, name in _LINKS.items():
        if iris := node.values(name):
            yield LinkGroup("link", key, "", _members(node, iris))
    if node.kind == "agent":
        yield LinkGroup("link", "held", "", _members(node, node.referrers("bf:heldBy")))
    if node.kind in ("concept", "heading"):
        users = node.referrers(most=MOST_USES)
        if any(node.reader.path(iri).startswith("work/") for iri in users):
            # Expressions repeat their works' codes.
            users = [iri for iri in users if not node.reader.path(iri).startswith("expression/")]
        yield LinkGroup("link", "uses", "", _members(node, users))


def _roles(agent: Node) -> list[LinkGroup]:
    """The role with most works first."""
    shares: dict[str, list[Node]] = defaultdict(list)
    concepts: dict[str, Concept] = {}
    for iri in agent.values("bf:agentOf"):
        share = Node(agent.reader, iri).glanced()
        own = roles(share)
        # A record's own word for a creator is too slight a ground for a list.
        is_creator = any(isinstance(role, Concept) and role.code == CREATOR for role in own)
        for role in (one for one in own if isinstance(one, Concept) or not is_creator):
            if isinstance(role, Concept):
                concepts[role.label] = role
            shares[role if isinstance(role, str) else role.label].append(share)
    unstated = _unstated(shares, concepts)
    found = [
        LinkGroup(
            "role",
            f"as-{_slug(words)}",
            words,
            _members(agent, (share.iri for share in held)),
            concepts.get(words),
            unstated.get(words),
        )
        for words, held in shares.items()
    ]
    return sorted(found, key=lambda group: (-len(group.members), group.words))


def _unstated(shares: dict[str, list[Node]], concepts: dict[str, Concept]) -> dict[str, Concept]:
    """Moves the works of a mere “creator” to the maker's commonest role, and names that role.

    Only some records say “author”, and they would part a writer's best-known works from the rest.
    """
    creator = next((one for one in concepts.values() if one.code == CREATOR), None)
    stated = [
        words
        for words, one in concepts.items()
        if creator and one != creator and any(s.is_a(_PRIMARY) for s in shares[words][:_TRIED])
    ]
    if not creator or not stated:
        return {}
    commonest = min(stated, key=lambda words: (-len(shares[words]), words))
    shares[commonest] += shares.pop(creator.label)
    return {commonest: creator}


def _slug(words: str) -> str:
    return fold(words).replace(" ", "-")


def _relations(node: Node) -> Iterator[LinkGroup]:
    """Those that its own records state, and those that others state of it, turned round."""
    reader = node.reader
    found: dict[str, dict[str, GroupMember]] = defaultdict(dict)
    for relation in node.nodes("bf:relation"):
        for target in relation.nodes("bf:associatedResource"):
            member = GroupMember(target.path, "", _numbering(relation), relation.label)
            if target.path == node.path:
                member = member._replace(path="", label=target.label)
            found[_code(relation)].setdefault(member.path or member.label, member)
    stated = {path: members for members in found.values() for path in members}
    for iri in sorted(node.referrers("bf:associatedResource")):
        relation = Node(reader, iri)
        member = GroupMember(relation.path, numbering=_numbering(relation))
        if member.path not in stated:
            found[_inverse(_code(relation))].setdefault(member.path, member)
        elif not (known := stated[member.path][member.path]).numbering:
            stated[member.path][member.path] = known._replace(numbering=member.numbering)
    for concept in code_list("relationship"):
        if concept.code in found:
            members = _by_number(node, found[concept.code])
            yield LinkGroup("relation", concept.code, concept.label, members, concept)


def _numbering(relation: Node) -> str:
    return relation.text("bf:seriesEnumeration") or relation.text("bf:part")


def _code(relation: Node) -> str:
    iri, relationships = relation.text("bf:relationship"), code_list("relationship")
    concept = relationships.by("iri", iri) or relationships.get(iri.rpartition("/")[2])
    return concept.code if concept else "related"


def _inverse(code: str) -> str:
    concept = code_list("relationship").get(code)
    return (concept and concept.columns["inverse"]) or "related"


def _by_number(node: Node, members: dict[str, GroupMember]) -> list[GroupMember]:
    """Numbered volumes in their order, then the rest as they file, then what is only cited."""
    ordered = [members[path] for path in node.reader.snapshot.in_order(members)]
    ordered += [member for member in members.values() if not member.path]
    return sorted(ordered, key=lambda member: (not member.numbering, _volume(member.numbering)))


def _volume(numbering: str) -> str:
    """From its first figure on: one series has `no. 2`, `3` and `v. 4`."""
    start = next((at for at, sign in enumerate(numbering) if sign.isdigit()), 0)
    return filing_key(numbering[start:])
