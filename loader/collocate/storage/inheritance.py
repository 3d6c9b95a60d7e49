"""The rules by which a group keeps the address that its members had."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from difflib import SequenceMatcher
from typing import NamedTuple

Members = Mapping[str, int]
"""What a group is known by, each with its weight. A new group is named after the first."""

_ALIKE = 0.6


class Past(NamedTuple):
    """The ids that a member of a group has had."""

    latest: str
    earlier: str
    present: bool
    """It was in the catalogue at the last load."""


def corrections(before: Sequence[str], now: Sequence[str]) -> dict[str, str]:
    """For each member that a record has given a like one in place of: that new member."""
    gone = [member for member in before if member not in now]
    new = [member for member in now if member not in before]
    if len(gone) != len(new):
        return {}
    return {old: one for old, one in zip(gone, new, strict=True) if _alike(old, one)}


def _alike(old: str, new: str) -> bool:
    """A correction leaves most of the wording, which is what follows a member's last tab."""
    first, second = (member.rpartition("\t")[2] for member in (old, new))
    return SequenceMatcher(None, first, second).ratio() >= _ALIKE


def inheritances(
    groups: Sequence[Sequence[tuple[Past, int]]], elsewhere: Iterable[str]
) -> tuple[dict[int, str], dict[str, str]]:
    """The id that each group keeps, and the successor of each id that no group keeps.

    An id goes to the group with most of its members, unless that group has a better one. Members
    that return from deletion count only where those that stayed do not decide. So that a bad batch
    can be undone, a member that has gone back to its former fellows takes no id with it, and of
    equal claims the one from members that were always there is the better.

    `elsewhere` are the ids that groups other than these keep.
    """
    claims: dict[tuple[str, int], tuple[int, ...]] = {}
    for group, members in enumerate(groups):
        here = {past.latest for past, _ in members if past.present}
        for past, weight in members:
            staying = weight * (past.present and past.earlier not in here)
            own = (staying, past.present and not past.earlier, past.present, weight)
            so_far = claims.get((past.latest, group), (0, 0, 0, 0))
            claims[past.latest, group] = tuple(map(int.__sub__, so_far, own))
    ranked = sorted(claims, key=lambda claim: (claims[claim], claim))
    ids: dict[int, str] = {}
    kept = set(elsewhere)
    for old, group in ranked:
        if old not in kept and group not in ids:
            ids[group] = old
            kept.add(old)
    absorbed = {old: ids[group] for old, group in reversed(ranked) if old not in kept}
    # A group that has come out of a merge again gets back the id that it had before.
    for group, members in enumerate(groups):
        if group not in ids:
            former = Counter(past.earlier for past, _ in members if past.earlier)
            free = (old for old, _ in former.most_common() if not (old in kept or old in absorbed))
            if revived := next(free, ""):
                ids[group] = revived
                kept.add(revived)
    return ids, absorbed
