"""Puts counts of findings into the order in which every report lists them."""

from collections import Counter

from operum.shapes.reading import SEVERITIES

_ORDER = list(SEVERITIES)


def most_severe_first(counts: Counter[tuple[str, str]]) -> list[tuple[str, str]]:
    """Sorts pairs of a rule and a severity. Within one severity, the commonest rule comes first."""

    def order(pair: tuple[str, str]) -> tuple[int, int, str]:
        rule, severity = pair
        return _ORDER.index(severity), -counts[pair], rule

    return sorted(counts, key=order)
