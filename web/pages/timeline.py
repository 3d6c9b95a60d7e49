"""A work's editions through time, as bars. Places are in per cent, so the type never scales."""

from collections import Counter
from datetime import date
from typing import NamedTuple

from operum.web.pages.editions import EditionRow

# The years to a bar and to a labelled tick. The first pair that leaves room for labels is taken.
_SCALES = ((1, 10), (2, 20), (5, 50), (10, 100), (20, 200), (50, 500))
_MOST_TICKS = 7
_FEWEST_TICKS = 4
# One edition must show beside a bar of a thousand.
_LOWEST = 6


class Bar(NamedTuple):
    years: str
    editions: int
    x: float
    height: float
    height_in_others: float
    """Of the part that is not in the work's commonest language."""


class Timeline(NamedTuple):
    first: int
    last: int
    undated: int
    bars: list[Bar]
    width: float
    ticks: dict[int, float]


def year(filing: str) -> int | None:
    """A manifestation files by its year. One far in the future is a filler or a slip."""
    return int(filing) if filing.isdecimal() and int(filing) <= date.today().year + 5 else None


def timeline(placed: list[EditionRow]) -> Timeline | None:
    """None unless there are two years to compare."""
    if len(placed) < 2:
        return None
    filed = Counter((one.edition.filing, one.languages != placed[0].languages) for one in placed)
    dated = [(when, other, n) for (filing, other), n in filed.items() if (when := year(filing))]
    first, last = min(dated, default=(0,))[0], max(dated, default=(0,))[0]
    if first == last:
        return None
    step, tick = next(
        (scale for scale in _SCALES if last // scale[1] - first // scale[1] < _MOST_TICKS),
        _SCALES[-1],
    )
    end = last - last % tick + tick
    start = min(first - first % tick, end - _FEWEST_TICKS * tick)
    counts, others = Counter[int](), Counter[int]()
    for when, is_other, count in dated:
        counts[when - when % step] += count
        others[when - when % step] += count * is_other
    tallest = max(3, *counts.values())

    def across(when: int) -> float:
        return round(100 * (when - start) / (end - start), 2)

    bars = []
    for when, count in sorted(counts.items()):
        height = max(_LOWEST, round(100 * count / tallest))
        span = str(when) if step == 1 else f"{when}–{when + step - 1}"
        bars.append(Bar(span, count, across(when), height, round(height * others[when] / count)))
    ticks = {when: across(when) for when in range(start, end, tick)}
    width = round(0.85 * across(start + step), 2)
    return Timeline(first, last, len(placed) - counts.total(), bars, width, ticks)
