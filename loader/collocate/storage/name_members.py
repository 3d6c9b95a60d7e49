"""What the register and the decisions know a name by."""

from collections import Counter
from collections.abc import Mapping

from msgspec.structs import replace

from operum.loader.collocate.matching.evidence.features import Evidence, NameFeatures
from operum.loader.collocate.matching.names.rules import name_member
from operum.loader.collocate.storage.inheritance import Members


def principal(record: Evidence) -> NameFeatures | None:
    """The agent that a decision means by a record: its heading, its author or its first name."""
    agents = [sign for sign in record.names if sign.kind == "agent"]
    if record.works and record.works[0].author is not None:
        return record.names[record.works[0].author]
    return next((sign for sign in agents if sign.established), agents[0] if agents else None)


def pinned(record: Evidence) -> list[NameFeatures]:
    """Its names, with the principal one set apart from all other records' mentions of it."""
    own = principal(record)
    same = (own.key, own.life) if own else None
    return [
        replace(one, record=record.origin.key) if (one.key, one.life) == same else one
        for one in record.names
    ]


def is_worded(sign: NameFeatures) -> bool:
    return sign.kind == "agent" and not sign.numbers


def _lasting(sign: NameFeatures) -> list[str]:
    """The members that no correction of the name changes."""
    return [" ".join(number) for number in sorted(sign.numbers)]


def handles(sign: NameFeatures) -> list[str]:
    """The members by which a decision may find an agent."""
    if sign.kind != "agent":
        return []
    if sign.record:
        return [sign.record]
    return [*_lasting(sign), name_member(sign), _distinct(sign)]


def _distinct(sign: NameFeatures) -> str:
    return sign.record or " ".join(map(str, (name_member(sign), *sign.numbers, *sign.titles, "+")))


def group_members(
    groups: list[list[NameFeatures]], counts: Mapping[NameFeatures, int]
) -> list[Members]:
    """A name or an identifier that is in several groups of a block stands for the largest."""
    weights = [Counter[str]() for _ in groups]
    for group, own in zip(groups, weights, strict=True):
        for sign in sorted(group, key=lambda sign: not sign.numbers):
            lasting = _lasting(sign)
            for member in (*lasting, name_member(sign)):
                own[member] += counts[sign] * (member == (lasting or [member])[0])
    if len(groups) == 1:
        return list(weights)
    owners: dict[str, int] = {}
    for at, own in enumerate(weights):
        for member, weight in own.items():
            if member not in owners or weight > weights[owners[member]][member]:
                owners[member] = at
    members = [{m: n for m, n in own.items() if owners[m] == at} for at, own in enumerate(weights)]
    for at, group in enumerate(groups):
        for sign in group:
            if not any(owners[one] == at for one in _lasting(sign) or [name_member(sign)]):
                member = _distinct(sign)
                while owners.setdefault(member, at) != at:
                    member += "+"
                members[at][member] = counts[sign]
    return list(members)
