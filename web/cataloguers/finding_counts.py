"""Counts the findings, and how their number changed with the last load."""

from collections import Counter
from collections.abc import Callable, Iterable
from typing import NamedTuple

from operum.shapes import most_severe_first
from operum.store.index.findings import Group
from operum.store.snapshots.snapshot import Manifest


class Tally(NamedTuple):
    by_severity: Counter[str]
    change: int | None
    """The change is None after the first load, which has nothing to compare with."""

    @property
    def total(self) -> int:
        return self.by_severity.total()


class FindingCounts:
    def __init__(
        self, manifest: Manifest, wanted: Callable[[str, str], bool] | None = None
    ) -> None:
        """`wanted` takes a rule and a severity, and tells whether to count their findings."""

        def flat(counts: dict[str, dict[str, int]]) -> Counter[Group]:
            return Counter(
                {
                    (rule, severity): count
                    for rule, by_severity in counts.items()
                    for severity, count in by_severity.items()
                    if wanted is None or wanted(rule, severity)
                }
            )

        self._now = flat(manifest.findings)
        self._before = flat(manifest.earlier_findings or {})
        self._is_first = manifest.earlier_findings is None

    def groups(self) -> list[Group]:
        return most_severe_first(self._now)

    def whole(self) -> Tally:
        return self._tally({*self._now, *self._before})

    def by(self, key: Callable[[str, str], str]) -> dict[str, Tally]:
        """Adds up the findings under the name that `key` gives each rule and severity.

        The order is that of `groups`. Findings that disappeared with the last load come last.
        """
        groups_by_key: dict[str, list[Group]] = {}
        for group in dict.fromkeys((*self.groups(), *most_severe_first(self._before))):
            groups_by_key.setdefault(key(*group), []).append(group)
        return {name: self._tally(groups) for name, groups in groups_by_key.items()}

    def _tally(self, groups: Iterable[Group]) -> Tally:
        now: Counter[str] = Counter()
        before = 0
        for rule, severity in groups:
            if count := self._now[rule, severity]:
                now[severity] += count
            before += self._before[rule, severity]
        change = None if self._is_first else now.total() - before
        return Tally(now, change)
