"""Groups the entities that an entity is linked to: by relationship, by role, or by kind of link."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from operum.headings import filing_key, fold
from operum.ontology.codelists import Concept, code_list
from operum.web.pages.cache import SnapshotCache
from operum.web.pages.graph import Node
from operum.web.pages.roles import CREATOR, roles

MOST_USES = 5000
"""The page of a code lists at most this many uses. An agency's code may be in every record."""

_PRIMARY = "bf:PrimaryContribution"
_CONTRIBUTIONS_SAMPLED = 20
_LINKS = {
    "editions": "bf:hasInstance",
    "copies": "bf:hasItem",
    "about": "bf:subjectOf",
    "of-genre": "op:genreFormOf",
    "at-place": "lrmer:R33i",
}


class GroupMember(NamedTuple):
    path: str
    """The path is empty if a record cites something that the catalogue does not have."""
    label: str = ""
    numbering: str = ""
    wording: str = ""


class LinkGroup(NamedTuple):
    kind: str
    """The kind is `relation`, `role` or `link`."""
    key: str
    words: str
    """This is the English name of the relationship or role."""
    members: list[GroupMember]
    concept: Concept | None = None
    also: Concept | None = None
    """This is a second role whose works are in the group too."""


def _size(found: list[LinkGroup]) -> int:
    return sum(len(group.members) for group in found)


# The time to gather and sort a group grows with its size, so large groups are cached.
_group_cache: SnapshotCache[list[LinkGroup]] = SnapshotCache(_size, max_size=200_000, min_size=300)


def groups(node: Node) -> list[LinkGroup]:
    def gather() -> list[LinkGroup]:
        return [one for one in (*_roles(node), *_relations(node), *_links(node)) if one.members]

    return _group_cache.get(node.reader.snapshot, node.path, gather)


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
    """Groups what an agent contributed to by role. The largest group comes first."""
    contributions: dict[str, list[Node]] = defaultdict(list)
    concepts: dict[str, Concept] = {}
    for iri in agent.values("bf:agentOf"):
        contribution = Node(agent.reader, iri).lazy()
        own = roles(contribution)
        # If the role is “creator”, a record's own word for it does not get a group of its own.
        is_creator = any(isinstance(role, Concept) and role.code == CREATOR for role in own)
        for role in (one for one in own if isinstance(one, Concept) or not is_creator):
            if isinstance(role, Concept):
                concepts[role.label] = role
            contributions[role if isinstance(role, str) else role.label].append(contribution)
    merged = _merge_creator_role(contributions, concepts)
    found = [
        LinkGroup(
            "role",
            f"as-{_slug(words)}",
            words,
            _members(agent, (contribution.iri for contribution in held)),
            concepts.get(words),
            merged.get(words),
        )
        for words, held in contributions.items()
    ]
    return sorted(found, key=lambda group: (-len(group.members), group.words))


def _merge_creator_role(
    contributions: dict[str, list[Node]], concepts: dict[str, Concept]
) -> dict[str, Concept]:
    """Moves the works of a plain “creator” into the agent's commonest primary role.

    Only some records say “author”, and two groups would separate a writer's best-known works from
    the rest. Returns the concept “creator” under the name of the role that it was merged into.
    """
    creator = next((one for one in concepts.values() if one.code == CREATOR), None)
    if creator is None:
        return {}
    stated = [
        words
        for words, concept in concepts.items()
        if concept != creator
        and any(one.is_a(_PRIMARY) for one in contributions[words][:_CONTRIBUTIONS_SAMPLED])
    ]
    if not stated:
        return {}
    commonest = min(stated, key=lambda words: (-len(contributions[words]), words))
    contributions[commonest] += contributions.pop(creator.label)
    return {commonest: creator}


def _slug(words: str) -> str:
    return fold(words).replace(" ", "-")


def _relations(node: Node) -> Iterator[LinkGroup]:
    """Groups the relationships that the entity's own records state, and those that others state.

    A relationship that another record states is shown as its inverse.
    """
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
    inverse = concept.columns["inverse"] if concept else ""
    return inverse or "related"


def _by_number(node: Node, members: dict[str, GroupMember]) -> list[GroupMember]:
    """Sorts numbered volumes first, then the rest in filing order, then what is only cited."""
    ordered = [members[path] for path in node.reader.snapshot.in_order(members)]
    ordered += [member for member in members.values() if not member.path]
    return sorted(ordered, key=lambda member: (not member.numbering, _volume(member.numbering)))


def _volume(numbering: str) -> str:
    """Returns a filing key from the first digit on. One series may have `no. 2`, `3` and `v. 4`."""
    start = next((at for at, character in enumerate(numbering) if character.isdigit()), 0)
    return filing_key(numbering[start:])
