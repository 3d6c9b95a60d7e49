"""Decides which group keeps an id after a merge, a split or a corrected heading."""

from collections import Counter
from collections.abc import Iterable, Sequence
from difflib import SequenceMatcher
from typing import NamedTuple

_MIN_SIMILARITY = 0.6


class MemberHistory(NamedTuple):
    """The ids that a member of a group has had."""

    latest: str
    earlier: str
    present: bool
    """Whether the member was in the catalogue at the last load."""
    weight: int


def corrections(before: Sequence[str], now: Sequence[str]) -> dict[str, str]:
    """Maps each member that a record has lost to the similar member that has taken its place."""
    gone = [member for member in before if member not in now]
    added = [member for member in now if member not in before]
    if len(gone) != len(added):
        return {}
    return {old: new for old, new in zip(gone, added, strict=True) if _is_similar(old, new)}


def _is_similar(old: str, new: str) -> bool:
    """A correction leaves most of the wording, which is what follows a member's last tab."""
    first, second = (member.rpartition("\t")[2] for member in (old, new))
    return SequenceMatcher(None, first, second).ratio() >= _MIN_SIMILARITY


def inherit_ids(
    groups: Sequence[Sequence[MemberHistory]], taken: Iterable[str]
) -> tuple[dict[int, str], dict[str, str]]:
    """Returns the id that each group keeps, and the successor of each id that no group keeps.

    `taken` are the ids that groups other than these keep.
    """
    claims = _ranked_claims(groups)
    ids: dict[int, str] = {}
    kept = set(taken)
    for old, group in claims:
        if old not in kept and group not in ids:
            ids[group] = old
            kept.add(old)
    # The best claim comes last here, so it is the one that stays in the dictionary.
    successors = {old: ids[group] for old, group in reversed(claims) if old not in kept}
    # A group that has come out of a merge again gets back the id that it had before.
    for group, members in enumerate(groups):
        if group not in ids:
            former = Counter(member.earlier for member in members if member.earlier)
            free = (
                old for old, _ in former.most_common() if not (old in kept or old in successors)
            )
            if revived := next(free, ""):
                ids[group] = revived
                kept.add(revived)
    return ids, successors


def _ranked_claims(groups: Sequence[Sequence[MemberHistory]]) -> list[tuple[str, int]]:
    """Returns each pair of an id and a group that has members of that id, the best claim first.

    The group with most of an id's members has the best claim. Members that return from deletion
    count only if those that stayed do not decide. Two more rules let a bad batch be undone. A
    member that has gone back to its former group takes no id with it. Of two equal claims, the one
    from members that never had another id is the better.
    """
    scores: dict[tuple[str, int], list[int]] = {}
    for group, members in enumerate(groups):
        present_ids = {member.latest for member in members if member.present}
        for member in members:
            stays = member.present and member.earlier not in present_ids
            never_moved = member.present and not member.earlier
            # Each of these counts only where those before it are equal.
            points = (member.weight if stays else 0, never_moved, member.present, member.weight)
            score = scores.setdefault((member.latest, group), [0, 0, 0, 0])
            for at, value in enumerate(points):
                score[at] += value
    return sorted(scores, key=lambda claim: ([-value for value in scores[claim]], claim))
