"""Mentions joined into groups, and what forbids a join."""

from collections import Counter, defaultdict
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from typing import NamedTuple, TypeVar

from operum.loader.collocate.matching.evidence.features import SITE, Number
from operum.store.index.reasons import Doubt

Facts = Mapping[str, Collection[str]]
Item = TypeVar("Item")

# A group of this weight is not chained to another on the word of one of its records.
LARGE = 3
_MOST_DOUBTS = 20


class Override(NamedTuple):
    """A decision, between two mentions of a block. A split with no `second` isolates `first`."""

    merge: bool
    first: int
    second: int | None


class Miss(NamedTuple):
    first: int
    second: int
    doubt: Doubt


def undisputed(facts: Mapping[Item, Facts]) -> list[list[Item]]:
    """All together, unless they contradict one another.

    Then nothing says which side the silent ones are on, and they make a further part.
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


def every_list(scope: str) -> bool:
    """Two addresses that we know nothing about may well be of one thing."""
    return scope != "uri"


class Groups:
    """Union-find over mentions numbered from 0, each with the facts that may tell it apart."""

    def __init__(
        self,
        facts: Sequence[Iterable[Number]],
        weights: Sequence[int] = (),
        rulings: Sequence[Override] = (),
    ) -> None:
        self._parent = list(range(len(facts)))
        self._own = weights or [1] * len(facts)
        self._weights = list(self._own)
        self._facts: list[dict[str, set[str]]] = [{} for _ in facts]
        for known, stated in zip(self._facts, facts, strict=True):
            for scope, value in stated:
                known.setdefault(scope, set()).add(value)
        self._misses: list[Miss] = []
        self._merges = [
            (first, other) for merge, first, other in rulings if merge and other is not None
        ]
        self._splits = [(one.first, one.second) for one in rulings if not one.merge]
        self.split = {at for pair in self._splits for at in pair if at is not None}
        """The mentions that a split names."""
        # A record that is taken out of a group must be able to take others with it.
        parted = {at for pair in self._splits if pair[1] is not None for at in pair}
        self._moved: set[int] = set()
        for first, second in self._merges:
            if named := parted.intersection((first, second)):
                self._obey(first, second)
                self._moved |= {first, second} - named

    def root(self, mention: int) -> int:
        parent = self._parent
        while parent[mention] != mention:
            parent[mention] = parent[parent[mention]]
            mention = parent[mention]
        return mention

    def weight(self, mention: int) -> int:
        return self._weights[self.root(mention)]

    def facts(self, mention: int) -> Facts:
        return self._facts[self.root(mention)]

    def join(
        self, mentions: Iterable[int], heeding: Callable[[str], bool] | None = every_list
    ) -> None:
        """Join them, as far as decisions and the facts that are heeded allow."""
        roots = sorted(set(map(self.root, mentions)))
        if len(roots) < 2:
            return
        facts = {
            root: {
                scope: values
                for scope, values in self._facts[root].items()
                if scope.startswith(SITE) or (heeding and heeding(scope))
            }
            for root in roots
        }
        for part in undisputed(facts):
            self._join_roots(part)

    def join_bearers(
        self,
        bearers: Sequence[int],
        heeding: Callable[[str], bool] | None = every_list,
        trusted: Collection[int] = (),
    ) -> None:
        """Join those that bear one key, unless a single record would chain two large groups."""
        counts = Counter[int]()
        for at in bearers:
            counts[self.root(at)] += LARGE if at in trusted else self._own[at]
        lone = {root for root in counts if counts[root] == 1 and self._weights[root] >= LARGE}
        others = [root for root in counts if root not in lone]
        if len(lone) == 1 and sum(self._weights[root] for root in others) < 2:
            self.join(counts, heeding)
            return
        self.join(others, heeding)
        for root in sorted(lone):
            self.doubt(min(others or lone), root, Doubt.ONE_RECORD)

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
        return any(
            isolating and self.root(first) in pair
            if second is None
            else {self.root(first), self.root(second)} == pair
            for first, second in self._splits
        )

    def _unite(self, first: int, second: int) -> None:
        kept, lost = sorted((self.root(first), self.root(second)))
        if kept == lost:
            return
        self._parent[lost] = kept
        self._weights[kept] += self._weights[lost]
        known = self._facts[kept]
        for scope, values in self._facts[lost].items():
            fewer, known[scope] = sorted((known.get(scope, set()), values), key=len)
            known[scope] |= fewer
        self._facts[lost] = {}

    def _obey(self, first: int, second: int) -> None:
        if not self._is_split(first, second, isolating=False):
            self._unite(first, second)

    def obey_merges(self) -> set[int]:
        """Called last, so that a merge is of whole groups. Gives the mentions that it moved."""
        before = [self.root(at) for at in range(len(self._parent))] if self._merges else []
        smaller = set()
        for first, second in self._merges:
            if self.root(first) != self.root(second):
                lighter = before[min(second, first, key=self.weight)]
                self._obey(first, second)
                smaller |= {lighter} if self.root(first) == self.root(second) else set()
        return self._moved | {at for at, root in enumerate(before) if root in smaller}

    def doubt(self, first: int, second: int, doubt: Doubt) -> None:
        self._misses.append(Miss(first, second, doubt))

    def near_misses(self) -> list[Miss]:
        """The doubts that stayed open and that no decision has settled, the weightiest first."""
        found: dict[tuple[int, int], Miss] = {}
        for first, second, doubt in self._misses:
            pair = sorted(
                {self.root(first), self.root(second)}, key=lambda at: (-self.weight(at), at)
            )
            if len(pair) == 2 and not self._is_split(first, second):
                found.setdefault((pair[0], pair[1]), Miss(pair[0], pair[1], doubt))
        ranked = sorted(found.values(), key=lambda miss: (-self.weight(miss.second), miss))
        return ranked[:_MOST_DOUBTS]

    def all(self) -> list[list[int]]:
        members = defaultdict(list)
        for mention in range(len(self._parent)):
            members[self.root(mention)].append(mention)
        return list(members.values())


def gathered(pairs: Iterable[tuple[Item, int]]) -> dict[Item, list[int]]:
    """The mentions that bear each key, in the order in which the keys first come."""
    bearers = defaultdict(list)
    for key, at in pairs:
        bearers[key].append(at)
    return dict(bearers)
