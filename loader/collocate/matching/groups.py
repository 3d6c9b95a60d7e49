"""Joins the names or mentions of one block into groups, unless a fact or a decision forbids it.

A fact is a value in a scope, such as a year of birth or a thematic number. Two groups conflict if
both have values in one scope and none of those values is the same.
"""

from collections import Counter, defaultdict
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from typing import NamedTuple, TypeVar

from operum.loader.collocate.matching.block_result import Miss
from operum.loader.collocate.matching.evidence.features import SITE, Number
from operum.loader.collocate.union_find import find_root
from operum.store.index.reasons import Doubt

Facts = Mapping[str, Collection[str]]
T = TypeVar("T")

# One record alone cannot join a group of this weight to another group.
LARGE = 3
_MAX_NEAR_MISSES = 20


class Override(NamedTuple):
    """A cataloguer's merge or split of two mentions. A split with no `second` isolates `first`."""

    merge: bool
    first: int
    second: int | None


def split_by_conflict(facts: Mapping[T, Facts]) -> list[list[T]]:
    """Returns all the items as one part if their facts agree, and otherwise a part for each side.

    The items that state no disputed fact could be on either side, so they form a part of their own.
    """
    common: dict[str, set[str]] = {}
    for stated in facts.values():
        for scope, values in stated.items():
            common[scope] = common[scope].intersection(values) if scope in common else set(values)
    parts = defaultdict(list)
    for item, stated in facts.items():
        side = frozenset((scope, min(stated[scope])) for scope in stated if not common[scope])
        parts[side].append(item)
    return list(parts.values())


def every_known_scope(scope: str) -> bool:
    """Leaves out the scope of unknown web addresses, because two of those may name one thing."""
    return scope != "uri"


class Groups:
    """A union-find structure over mentions numbered from 0, with the facts of each group."""

    def __init__(
        self,
        facts: Sequence[Iterable[Number]],
        weights: Sequence[int] = (),
        overrides: Sequence[Override] = (),
    ) -> None:
        self._parent = list(range(len(facts)))
        self._own_weights = weights or [1] * len(facts)
        self._weights = list(self._own_weights)
        self._facts: list[dict[str, set[str]]] = [{} for _ in facts]
        for known, stated in zip(self._facts, facts, strict=True):
            for scope, value in stated:
                known.setdefault(scope, set()).add(value)
        self._misses: list[Miss] = []
        self._merges = [
            (first, other) for merge, first, other in overrides if merge and other is not None
        ]
        self._splits = [(one.first, one.second) for one in overrides if not one.merge]
        self.split = {at for pair in self._splits for at in pair if at is not None}
        """The mentions that a split names."""
        # A record that is taken out of a group must be able to take others with it.
        parted = {
            at for first, second in self._splits if second is not None for at in (first, second)
        }
        self._moved: set[int] = set()
        for first, second in self._merges:
            if named := parted.intersection((first, second)):
                self._merge(first, second)
                self._moved |= {first, second} - named

    def root(self, mention: int) -> int:
        return find_root(self._parent, mention)

    def weight(self, mention: int) -> int:
        return self._weights[self.root(mention)]

    def facts(self, mention: int) -> Facts:
        return self._facts[self.root(mention)]

    def join(
        self, mentions: Iterable[int], checked: Callable[[str], bool] | None = every_known_scope
    ) -> None:
        """Joins the mentions, as far as the decisions and their facts allow.

        `checked` says in which scopes a conflict forbids the join. With None, only a conflict
        between the addresses of another Operum site does.
        """
        roots = sorted(set(map(self.root, mentions)))
        if len(roots) < 2:
            return
        facts = {
            root: {
                scope: values
                for scope, values in self._facts[root].items()
                if scope.startswith(SITE) or (checked and checked(scope))
            }
            for root in roots
        }
        for part in split_by_conflict(facts):
            self._join_roots(part)

    def join_candidates(
        self,
        candidates: Sequence[int],
        checked: Callable[[str], bool] | None = every_known_scope,
        trusted: Collection[int] = (),
    ) -> None:
        """Joins mentions that share a key, unless a single record would join two large groups.

        A `trusted` mention, such as an authority record's, is enough by itself.
        """
        counts = Counter[int]()
        for at in candidates:
            counts[self.root(at)] += LARGE if at in trusted else self._own_weights[at]
        lone = {root for root in counts if counts[root] == 1 and self._weights[root] >= LARGE}
        others = [root for root in counts if root not in lone]
        if len(lone) == 1 and sum(self._weights[root] for root in others) < 2:
            self.join(counts, checked)
            return
        self.join(others, checked)
        for root in sorted(lone):
            self.add_near_miss(min(others or lone), root, Doubt.ONE_RECORD)

    def _join_roots(self, roots: list[int]) -> None:
        if not self._splits:
            for root in roots[1:]:
                self._unite(roots[0], root)
            return
        # Where the evidence is equal, the rest stays with the first of a split.
        leaving = {self.root(second) for _, second in self._splits if second is not None}
        heads: list[int] = []
        for root in sorted(roots, key=leaving.__contains__):
            head = next((head for head in heads if not self._is_split(head, root)), None)
            if head is None:
                heads.append(root)
            else:
                self._unite(head, root)

    def _is_split(self, one: int, other: int, *, isolating: bool = True) -> bool:
        pair = {self.root(one), self.root(other)}
        for first, second in self._splits:
            if second is None:
                if isolating and self.root(first) in pair:
                    return True
            elif {self.root(first), self.root(second)} == pair:
                return True
        return False

    def _unite(self, first: int, second: int) -> None:
        kept, lost = sorted((self.root(first), self.root(second)))
        if kept == lost:
            return
        self._parent[lost] = kept
        self._weights[kept] += self._weights[lost]
        known = self._facts[kept]
        for scope, values in self._facts[lost].items():
            # The smaller set is added to the larger, so that time stays linear.
            smaller, larger = sorted((known.get(scope, set()), values), key=len)
            larger |= smaller
            known[scope] = larger
        self._facts[lost] = {}

    def _merge(self, first: int, second: int) -> None:
        if not self._is_split(first, second, isolating=False):
            self._unite(first, second)

    def apply_merges(self) -> set[int]:
        """Returns the mentions that the merges moved. Call it last, so that whole groups merge."""
        before = [self.root(at) for at in range(len(self._parent))] if self._merges else []
        smaller = set()
        for first, second in self._merges:
            if self.root(first) != self.root(second):
                lighter = before[min(second, first, key=self.weight)]
                self._merge(first, second)
                if self.root(first) == self.root(second):
                    smaller.add(lighter)
        return self._moved | {at for at, root in enumerate(before) if root in smaller}

    def add_near_miss(self, first: int, second: int, reason: Doubt) -> None:
        self._misses.append(Miss(first, second, reason))

    def near_misses(self) -> list[Miss]:
        """Returns the pairs that are still apart and that no decision has split, heaviest first."""
        found: dict[tuple[int, int], Miss] = {}
        for first, second, reason in self._misses:
            pair = sorted(
                {self.root(first), self.root(second)}, key=lambda at: (-self.weight(at), at)
            )
            if len(pair) == 2 and not self._is_split(first, second):
                heavier, lighter = pair
                found.setdefault((heavier, lighter), Miss(heavier, lighter, reason))
        ranked = sorted(found.values(), key=lambda miss: (-self.weight(miss.second), miss))
        return ranked[:_MAX_NEAR_MISSES]

    def all(self) -> list[list[int]]:
        members = defaultdict(list)
        for mention in range(len(self._parent)):
            members[self.root(mention)].append(mention)
        return list(members.values())


def by_key(pairs: Iterable[tuple[T, int]]) -> dict[T, list[int]]:
    """Returns the mentions that have each key. The keys are in the order of their first use."""
    mentions = defaultdict(list)
    for key, at in pairs:
        mentions[key].append(at)
    return dict(mentions)
