"""Gives the members by which the register of ids and the cataloguer's decisions know a name."""

from collections import Counter
from collections.abc import Mapping

from msgspec.structs import replace

from operum.loader.collocate.matching.block_result import Members
from operum.loader.collocate.matching.evidence.features import Evidence, NameFeatures


def _main_agent(evidence: Evidence) -> NameFeatures | None:
    """Returns the record's author, or else its established heading, or else its first agent."""
    if evidence.works and evidence.works[0].author is not None:
        return evidence.names[evidence.works[0].author]
    agents = [name for name in evidence.names if name.kind == "agent"]
    return next((name for name in agents if name.established), agents[0] if agents else None)


def main_agent_member(evidence: Evidence) -> str | None:
    """Returns the alias that `pinned_names` gives to the record's main agent, if it has one."""
    return evidence.origin.key if _main_agent(evidence) else None


def pinned_names(evidence: Evidence) -> list[NameFeatures]:
    """Returns the record's names, with its main agent marked as this record's own.

    A decision that names the record can then move that agent without other records' mentions of it.
    """
    main = _main_agent(evidence)
    return [
        replace(name, record=evidence.origin.key)
        if main and (name.key, name.life) == (main.key, main.life)
        else name
        for name in evidence.names
    ]


def agent_wordings(evidence: Evidence) -> list[str]:
    """Returns the members of the record's agents that have no identifier."""
    return [name.member for name in evidence.names if name.kind == "agent" and not name.numbers]


def name_aliases(name: NameFeatures) -> list[str]:
    """Returns the members by which a decision may find this name. Only agents have any."""
    if name.kind != "agent":
        return []
    if name.record:
        return [name.record]
    return [*_identifier_members(name), name.member, _distinct_member(name)]


def _identifier_members(name: NameFeatures) -> list[str]:
    """Returns the members that stay the same when the name is corrected."""
    return [" ".join(number) for number in sorted(name.numbers)]


def _distinct_member(name: NameFeatures) -> str:
    """Returns a member for a name whose usual members belong to another group."""
    return name.record or " ".join(map(str, (name.member, *name.numbers, *name.titles, "+")))


def _weights(group: list[NameFeatures], counts: Mapping[NameFeatures, int]) -> Counter[str]:
    """Each mention counts once: for the name's first identifier, or else for its wording."""
    weights = Counter[str]()
    for name in sorted(group, key=lambda name: not name.numbers):
        members = [*_identifier_members(name), name.member]
        for member in members:
            weights[member] += counts[name] if member == members[0] else 0
    return weights


def name_members(
    groups: list[list[NameFeatures]], counts: Mapping[NameFeatures, int]
) -> list[Members]:
    """Returns each group's members. A shared member goes to the group that uses it most."""
    weights = [_weights(group, counts) for group in groups]
    if len(groups) == 1:
        return list(weights)
    owners: dict[str, int] = {}
    for at, own in enumerate(weights):
        for member, weight in own.items():
            if member not in owners or weight > weights[owners[member]][member]:
                owners[member] = at
    members = [
        {member: weight for member, weight in own.items() if owners[member] == at}
        for at, own in enumerate(weights)
    ]
    for at, group in enumerate(groups):
        for name in group:
            if not any(owners[one] == at for one in _identifier_members(name) or [name.member]):
                member = _distinct_member(name)
                while owners.setdefault(member, at) != at:
                    member += "+"
                members[at][member] = counts[name]
    return list(members)
