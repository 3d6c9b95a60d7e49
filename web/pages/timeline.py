"""Lays out a bar chart of a work's editions by year.

Positions are in per cent, so the chart fits any width without scaling its text.
"""

from collections import Counter
from datetime import date
from typing import NamedTuple

from operum.web.pages.editions import EditionRow

# Each pair gives the years per bar and the years per labelled tick. The first pair that leaves room
# for the labels is used.
_SCALES = ((1, 10), (2, 20), (5, 50), (10, 100), (20, 200), (50, 500))
_MOST_TICKS = 7
_FEWEST_TICKS = 4
# A bar of one edition must still be visible beside a bar of a thousand.
_LOWEST_BAR_PERCENT = 6


class Bar(NamedTuple):
    years: str
    editions: int
    x: float
    height: float
    height_in_others: float
    """This is the height of the editions that are not in the work's commonest language."""


class Timeline(NamedTuple):
    first: int
    last: int
    undated: int
    bars: list[Bar]
    width: float
    ticks: dict[int, float]


def year(filing: str) -> int | None:
    """Reads the year from a manifestation's filing key.

    A year far in the future is a placeholder or a typing error, and gives None.
    """
    return int(filing) if filing.isdecimal() and int(filing) <= date.today().year + 5 else None


def timeline(editions: list[EditionRow]) -> Timeline | None:
    """Returns None unless the editions are from at least two different years."""
    if len(editions) < 2:
        return None
    commonest = editions[0].languages
    filed = Counter((one.edition.filing, one.languages != commonest) for one in editions)
    dated = [
        (when, is_other, count)
        for (filing, is_other), count in filed.items()
        if (when := year(filing))
    ]
    years = {when for when, _, _ in dated}
    if len(years) < 2:
        return None
    first, last = min(years), max(years)
    step, tick = _scale(first, last)
    end = last - last % tick + tick
    start = min(first - first % tick, end - _FEWEST_TICKS * tick)
    counts, others = Counter[int](), Counter[int]()
    for when, is_other, count in dated:
        counts[when - when % step] += count
        if is_other:
            others[when - when % step] += count
    tallest = max(3, *counts.values())

    def x_of(when: int) -> float:
        return round(100 * (when - start) / (end - start), 2)

    bars = []
    for when, count in sorted(counts.items()):
        height = max(_LOWEST_BAR_PERCENT, round(100 * count / tallest))
        span = str(when) if step == 1 else f"{when}–{when + step - 1}"
        bars.append(Bar(span, count, x_of(when), height, round(height * others[when] / count)))
    ticks = {when: x_of(when) for when in range(start, end, tick)}
    width = round(0.85 * x_of(start + step), 2)
    return Timeline(first, last, len(editions) - counts.total(), bars, width, ticks)


def _scale(first: int, last: int) -> tuple[int, int]:
    for step, tick in _SCALES:
        if last // tick - first // tick < _MOST_TICKS:
            return step, tick
    return _SCALES[-1]
