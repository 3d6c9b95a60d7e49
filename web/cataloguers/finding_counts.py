"""How many findings there are, now and before the last load."""

from collections import Counter
from collections.abc import Callable, Iterable
from typing import NamedTuple

from operum.shapes import SEVERITIES
from operum.store.index.findings import Group
from operum.store.snapshots.snapshot import Manifest

_GRAVITY = list(SEVERITIES)


class Tally(NamedTuple):
    by_severity: Counter[str]
    change: int | None
    """None after the first load."""

    @property
    def total(self) -> int:
        return self.by_severity.total()


class FindingCounts:
    def __init__(
        self, manifest: Manifest, wanted: Callable[[str, str], bool] | None = None
    ) -> None:
        """`wanted` is given a rule and a severity."""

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
        return gravest_first(self._now)

    def whole(self) -> Tally:
        return self._tally({*self._now, *self._before})

    def by(self, key: Callable[[str, str], str]) -> dict[str, Tally]:
        """In the order of `groups`, and then what the last load did away with."""
        parted: dict[str, list[Group]] = {}
        for group in dict.fromkeys((*self.groups(), *gravest_first(self._before))):
            parted.setdefault(key(*group), []).append(group)
        return {name: self._tally(groups) for name, groups in parted.items()}

    def _tally(self, groups: Iterable[Group]) -> Tally:
        now: Counter[str] = Counter()
        before = 0
        for rule, severity in groups:
            now[severity] += self._now[rule, severity]
            before += self._before[rule, severity]
        return Tally(+now, None if self._is_first else now.total() - before)


def gravest_first(counts: Counter[Group]) -> list[Group]:
    """Of those that are equally grave, the most frequent first."""
    return sorted(counts, key=lambda group: (_GRAVITY.index(group[1]), -counts[group], group[0]))
