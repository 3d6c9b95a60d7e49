"""Agents, subjects and places: joined by identifier, by name and dates, and by variants."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from difflib import SequenceMatcher
from itertools import combinations

from msgspec.structs import asdict, astuple

from operum.loader.collocate.matching.evidence.features import Life, NameFeatures, Number
from operum.loader.collocate.matching.groups import Groups, Miss, Override, gathered, undisputed
from operum.store.index.reasons import Doubt

_LIFE = "life:"
_YEAR = re.compile(r"\d{4}")
_LONGEST_LIFE = 110
# Beyond this many forms only equal ones are joined, so that time stays linear.
_MOST_COMPARED = 30
_ALIKE = 0.8


def name_keys(sign: NameFeatures) -> Iterator[str]:
    """The keys that put a name in its block."""
    for key in (sign.key, *(key for key, _ in sign.variants), *map(" ".join, sign.numbers)):
        yield f"{sign.kind} {key}"
    yield from (f"{sign.kind} {key}" for key in _life_keys(sign))
    # Dates that were typed into a name give it the member of the name that has them apart.
    yield f"{sign.kind} {name_member(sign)}"


def _words(sign: NameFeatures) -> list[str]:
    return sign.key.partition("\t")[2].split()


def _life_keys(sign: NameFeatures) -> list[str]:
    """Shared by people who have both years and a word of their names in common."""
    life = sign.life
    if not (life and life.birth.isdecimal() and life.death.isdecimal()):
        return []
    return [
        f"{life.birth}-{life.death} {word}" for word in sorted({*_words(sign)}) if len(word) > 2
    ]


def name_order(sign: NameFeatures) -> tuple[object, ...]:
    """The order in which `group_names` wants a block."""
    return (
        name_member(sign),
        sign.numbers,
        sign.variants,
        sign.established,
        sign.titles,
        sign.record,
        sign.key,
        sign.life or Life(),
    )


def name_member(sign: NameFeatures) -> str:
    """What the register knows the name by."""
    return " ".join((sign.key, *filter(None, astuple(sign.life)))) if sign.life else sign.key


def group_names(
    signs: Sequence[NameFeatures], counts: Sequence[int], rulings: Sequence[Override] = ()
) -> tuple[list[list[int]], list[Miss]]:
    """One block of distinct signs, with how often each is mentioned."""
    if len(signs) == 1:
        return [[0]], []
    groups = Groups(list(map(_facts, signs)), counts, rulings)
    namesakes = gathered((sign.key, at) for at, sign in enumerate(signs))
    _join_by_identifier(groups, signs, counts, namesakes)
    for bearers in namesakes.values():
        _join_namesakes(groups, {at: signs[at] for at in bearers})
    _join_variants(groups, signs, namesakes)
    _join_contemporaries(groups, signs)
    groups.obey_merges()
    return groups.all(), groups.near_misses()


def _facts(sign: NameFeatures) -> list[Number]:
    life = asdict(sign.life) if sign.life else {}
    return [*sign.numbers, *((_LIFE + part, value) for part, value in life.items() if value)]


def _join_by_identifier(
    groups: Groups,
    signs: Sequence[NameFeatures],
    counts: Sequence[int],
    namesakes: dict[str, list[int]],
) -> None:
    """One record with another's identifier stays with its name, or it would chain the two."""
    uses = {key: sum(counts[at] for at in bearers) for key, bearers in namesakes.items()}
    numbered = gathered((number, at) for at, sign in enumerate(signs) for number in sign.numbers)
    for bearers in numbered.values():
        forms = Counter[str]()
        for at in bearers:
            forms[signs[at].key] += counts[at] + signs[at].established
        usual = max(bearers, key=lambda at: forms[signs[at].key])
        words = {word for word in _words(signs[usual]) if len(word) > 2}
        strays = {
            at
            for at in bearers
            if forms[key := signs[at].key] == 1 < forms[signs[usual].key]
            and uses[key] > 2
            and words.isdisjoint(_words(signs[at]))
        }
        groups.join(set(bearers) - strays, heeding=None)
        for at in sorted(strays):
            groups.doubt(usual, at, Doubt.ONE_RECORD)


def _join_namesakes(groups: Groups, signs: dict[int, NameFeatures]) -> None:
    if len(signs) == 1:
        return
    lives = {at: sign.life for at, sign in signs.items() if sign.life}
    for bearers in gathered((life, at) for at, life in lives.items()).values():
        groups.join(bearers)
    # A date that is added later makes no second person.
    for part in ("birth", "death", "active"):
        dated = gathered((getattr(life, part), at) for at, life in lives.items())
        for date, bearers in dated.items():
            groups.join(bearers if date else ())
    # Without a date in common it takes a title in common.
    titled = gathered((title, at) for at, sign in signs.items() for title in sign.titles)
    for bearers in titled.values():
        if _is_one_life([lives[at] for at in bearers if at in lives]):
            groups.join(bearers)
        else:
            groups.join(at for at in bearers if at not in lives)
    bare = [at for at in signs if at not in lives]
    if len(undisputed({root: groups.facts(root) for root in map(groups.root, signs)})) > 1:
        bare = [at for at in bare if not _is_dated(groups, at)]
    groups.join(bare)
    for at in lives if bare else ():
        groups.doubt(at, bare[0], Doubt.DATES)
    for bearers in gathered((sign.life, at) for at, sign in signs.items() if sign.numbers).values():
        for at in bearers[1:]:
            groups.doubt(bearers[0], at, Doubt.IDENTIFIERS)


def _is_one_life(lives: list[Life]) -> bool:
    """`d. 1900` and `1900-` have no date to differ in, and still are two people."""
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


def _join_contemporaries(groups: Groups, signs: Sequence[NameFeatures]) -> None:
    """With both years equal, a name may be inverted, cut to initials or lack a title of rank."""
    lived = gathered((key, at) for at, sign in enumerate(signs) for key in _life_keys(sign))
    for bearers in lived.values():
        forms = list({signs[at].key: at for at in bearers}.values())
        for one, other in combinations(forms, 2) if len(forms) <= _MOST_COMPARED else ():
            first, second = _words(signs[one]), _words(signs[other])
            if _is_within(first, second) or _is_within(second, first):
                groups.join((one, other))
            elif SequenceMatcher(None, " ".join(first), " ".join(second)).ratio() >= _ALIKE:
                groups.doubt(one, other, Doubt.NAME)


def _is_within(short: list[str], full: list[str]) -> bool:
    """Each word is in the other name, whole or as an initial. A surname alone is too little."""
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
    groups: Groups, signs: Sequence[NameFeatures], namesakes: dict[str, list[int]]
) -> None:
    """A name that just one authority record can be referring from goes to that record's entity."""
    referring = gathered((key, at) for at, sign in enumerate(signs) for key, _ in sign.variants)
    for key, authorities in referring.items():
        users = gathered((groups.root(at), at) for at in namesakes.get(key, ()))
        claims = {}
        for root, members in users.items():
            if any(signs[at].established for at in members):
                continue
            dated = _is_dated(groups, root)
            claims[root] = {
                groups.root(at)
                for at in authorities
                if (dated or (key, False) in signs[at].variants)
                and len(undisputed({0: groups.facts(root), 1: groups.facts(at)})) == 1
                # An undated variant does not claim a namesake who has dates.
                and (_is_dated(groups, at) or not dated or len(users) == 1)
            }
        sole = gathered((min(claim), root) for root, claim in claims.items() if len(claim) == 1)
        for authority, roots in sole.items():
            groups.join([authority, *roots])
