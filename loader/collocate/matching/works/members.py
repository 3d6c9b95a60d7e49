"""Gives the members by which the register of ids and the cataloguer's decisions know a work."""

from collections import defaultdict
from collections.abc import Iterable

from operum.loader.collocate.matching.block_result import Members
from operum.loader.collocate.matching.evidence.features import Evidence, WorkFeatures, WorkRole

# In a split, the records that embody a work outweigh any number of records that only cite it.
_EMBODIED_WEIGHT = 1000


def work_member(evidence: Evidence, work: WorkFeatures, author: str) -> str:
    """Returns the member for one work in a record. `author` is the path of the work's creator."""
    if work.is_described:
        return evidence.origin.key
    if work.role is WorkRole.CONTAINED or not (work.key or work.numbers):
        return f"{evidence.origin.key} {author}\t{work.key}"
    return f"{author} {' '.join(min(work.numbers, default=()))}\t{work.key}"


def main_work_member(evidence: Evidence) -> str | None:
    """Returns the member of the work that the record describes, or None if it describes none."""
    return evidence.origin.key if evidence.works and evidence.works[0].is_described else None


def weighted_members(mentions: Iterable[tuple[str, WorkFeatures]]) -> Members:
    """Returns a group's members, given the member and the features of each of its mentions.

    The smallest record key comes first. For a work that is only cited, its heading comes first.
    """
    weights: dict[str, int] = defaultdict(int)
    for _, member, embodied in sorted(
        (work.role, member, work.embodied) for member, work in mentions
    ):
        weights[member] += _EMBODIED_WEIGHT if embodied else 1
    return weights
