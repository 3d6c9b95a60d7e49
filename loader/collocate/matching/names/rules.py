"""Groups one block of names: by identifier, by name and dates, and by variant names."""

import re
from collections import Counter
from collections.abc import Sequence
from difflib import SequenceMatcher
from itertools import combinations

from msgspec.structs import asdict

from operum.loader.collocate.matching.block_result import BlockResult, EntityGroup
from operum.loader.collocate.matching.evidence.features import Life, NameFeatures, Number
from operum.loader.collocate.matching.groups import Groups, Override, by_key, split_by_conflict
from operum.loader.collocate.matching.names.keys import life_keys
from operum.loader.collocate.matching.names.members import name_members
from operum.store.index.reasons import Doubt

_LIFE = "life:"
_YEAR = re.compile(r"\d{4}")
_LONGEST_LIFE = 110
# Beyond this many forms only equal ones are joined, so that time stays linear.
_MAX_COMPARED = 30
_MIN_SIMILARITY = 0.8


def group_names(
    names: Sequence[NameFeatures], counts: Sequence[int], overrides: Sequence[Override] = ()
) -> BlockResult:
    """Groups one block of distinct names, which are sorted by `name_order`.

    `counts` says how often records mention each name. Only agents have near misses.
    """
    kind, parts, near_misses = names[0].kind, [[0]], []
    if len(names) > 1:
        groups = _join(names, counts, overrides)
        parts = groups.all()
        if kind == "agent":
            near_misses = groups.near_misses()
    members = name_members(
        [[names[at] for at in part] for part in parts], dict(zip(names, counts, strict=True))
    )
    entities = [EntityGroup(kind, part, own) for part, own in zip(parts, members, strict=True)]
    return BlockResult(kind, entities, near_misses)


def _join(
    names: Sequence[NameFeatures], counts: Sequence[int], overrides: Sequence[Override]
) -> Groups:
    groups = Groups(list(map(_facts, names)), counts, overrides)
    namesakes = by_key((name.key, at) for at, name in enumerate(names))
    _join_by_identifier(groups, names, counts, namesakes)
    for candidates in namesakes.values():
        _join_namesakes(groups, {at: names[at] for at in candidates})
    _join_variants(groups, names, namesakes)
    _join_contemporaries(groups, names)
    groups.apply_merges()
    return groups


def _facts(name: NameFeatures) -> list[Number]:
    life = asdict(name.life) if name.life else {}
    return [*name.numbers, *((_LIFE + part, value) for part, value in life.items() if value)]


def _join_by_identifier(
    groups: Groups,
    names: Sequence[NameFeatures],
    counts: Sequence[int],
    namesakes: dict[str, list[int]],
) -> None:
    """A single record that has someone else's identifier is left out, or it would join the two."""
    uses = {key: sum(counts[at] for at in candidates) for key, candidates in namesakes.items()}
    numbered = by_key((number, at) for at, name in enumerate(names) for number in name.numbers)
    for candidates in numbered.values():
        forms = Counter[str]()
        for at in candidates:
            forms[names[at].key] += counts[at] + (1 if names[at].established else 0)
        usual = max(candidates, key=lambda at: forms[names[at].key])
        words = {word for word in names[usual].words if len(word) > 2}
        outliers = {
            at
            for at in candidates
            if forms[names[at].key] == 1
            and forms[names[usual].key] > 1
            and uses[names[at].key] > 2
            and words.isdisjoint(names[at].words)
        }
        groups.join(set(candidates) - outliers, checked=None)
        for at in sorted(outliers):
            groups.add_near_miss(usual, at, Doubt.ONE_RECORD)


def _join_namesakes(groups: Groups, names: dict[int, NameFeatures]) -> None:
    if len(names) == 1:
        return
    lives = {at: name.life for at, name in names.items() if name.life}
    for candidates in by_key((life, at) for at, life in lives.items()).values():
        groups.join(candidates)
    # One date in common is enough, because a heading may get its other date later.
    for part in ("birth", "death", "active"):
        dated = by_key((getattr(life, part), at) for at, life in lives.items())
        for date, candidates in dated.items():
            if date:
                groups.join(candidates)
    # Names with no date in common must have a title in common.
    by_title = by_key((title, at) for at, name in names.items() for title in name.titles)
    for candidates in by_title.values():
        if _is_one_life([lives[at] for at in candidates if at in lives]):
            groups.join(candidates)
        else:
            groups.join(at for at in candidates if at not in lives)
    undated = [at for at in names if at not in lives]
    if len(split_by_conflict({root: groups.facts(root) for root in map(groups.root, names)})) > 1:
        undated = [at for at in undated if not _is_dated(groups, at)]
    groups.join(undated)
    _add_namesake_misses(groups, names, undated)


def _add_namesake_misses(
    groups: Groups, names: dict[int, NameFeatures], undated: list[int]
) -> None:
    for at, name in names.items():
        if name.life and undated:
            groups.add_near_miss(at, undated[0], Doubt.DATES)
    for candidates in by_key(
        (name.life, at) for at, name in names.items() if name.numbers
    ).values():
        for at in candidates[1:]:
            groups.add_near_miss(candidates[0], at, Doubt.IDENTIFIERS)


def _is_one_life(lives: list[Life]) -> bool:
    """Returns whether one person can have all these dates. `d. 1900` and `1900-` are two people."""
    births = [int(life.birth) for life in lives if life.birth.isdecimal()]
    deaths = [int(life.death) for life in lives if life.death.isdecimal()]
    active = [int(year) for life in lives for year in _YEAR.findall(life.active)]
    if len(set(lives)) < 2 or not (years := births + deaths + active):
        return True
    return (
        max(years) - min(years) <= _LONGEST_LIFE
        and not (births and min(deaths + active, default=9999) <= min(births))
        and not (deaths and min(active, default=0) > max(deaths))
    )


def _join_contemporaries(groups: Groups, names: Sequence[NameFeatures]) -> None:
    """With both years equal, a name may be inverted, cut to initials or lack a title of rank."""
    by_life = by_key((key, at) for at, name in enumerate(names) for key in life_keys(name))
    for candidates in by_life.values():
        forms = list({names[at].key: at for at in candidates}.values())
        if len(forms) > _MAX_COMPARED:
            continue
        for one, other in combinations(forms, 2):
            first, second = names[one].words, names[other].words
            if _is_within(first, second) or _is_within(second, first):
                groups.join((one, other))
            elif (
                SequenceMatcher(None, " ".join(first), " ".join(second)).ratio() >= _MIN_SIMILARITY
            ):
                groups.add_near_miss(one, other, Doubt.NAME)


def _is_within(short: list[str], full: list[str]) -> bool:
    """Returns whether each word of the short name is in the full one, whole or as an initial.

    A surname alone is not enough.
    """
    rest = list(full)
    for word in sorted(short, key=len, reverse=True):
        found = next((one for one in rest if word in (one, one[0])), None)
        if found is None:
            return False
        rest.remove(found)
    return len(short) > 1


def _is_dated(groups: Groups, at: int) -> bool:
    return any(scope.startswith(_LIFE) for scope in groups.facts(at))


def _join_variants(
    groups: Groups, names: Sequence[NameFeatures], namesakes: dict[str, list[int]]
) -> None:
    """Joins a name to an authority record, if only that record can have it as a variant."""
    referring = by_key((key, at) for at, name in enumerate(names) for key, _ in name.variants)
    for key, authorities in referring.items():
        users = by_key((groups.root(at), at) for at in namesakes.get(key, ()))
        claims = {}
        for root, members in users.items():
            if any(names[at].established for at in members):
                continue
            dated = _is_dated(groups, root)
            claims[root] = {
                groups.root(at)
                for at in authorities
                if (dated or (key, False) in names[at].variants)
                and len(split_by_conflict({0: groups.facts(root), 1: groups.facts(at)})) == 1
                # An undated variant does not claim a namesake who has dates.
                and (_is_dated(groups, at) or not dated or len(users) == 1)
            }
        sole = by_key((min(claim), root) for root, claim in claims.items() if len(claim) == 1)
        for authority, roots in sole.items():
            groups.join([authority, *roots])
