"""Which titles are the same title, given that subtitles come and go."""

from collections.abc import Mapping
from itertools import combinations

from operum.loader.collocate.matching.evidence.features import TitleFeatures
from operum.loader.collocate.matching.groups import Groups, gathered
from operum.loader.collocate.matching.words import figures, overlap, significant

# Beyond this many forms only equal ones are joined, so that time stays linear.
_MOST_COMPARED = 30
_MOSTLY = 0.85


def same_titles(titles: Mapping[int, TitleFeatures], *, loosely: bool = False) -> list[list[int]]:
    """Sets of mentions with one title. `loosely` is for those that share a number as well."""
    forms = gathered(("".join(significant(title.full)), at) for at, title in titles.items())
    alike = list(forms.values())
    if not loosely or not 1 < len(alike) <= _MOST_COMPARED:
        return alike
    groups = Groups([()] * len(alike))
    signs = [titles[bearers[0]] for bearers in alike]
    within = [
        (one, other) if len(signs[one].full) < len(signs[other].full) else (other, one)
        for one, other in combinations(range(len(alike)), 2)
        if _nearly(signs[one], signs[other])
    ]
    # A short form that would fit two longer ones is neither, unless those two are one.
    for shorter, longer in sorted(gathered(within).items(), key=lambda it: -len(signs[it[0]].full)):
        if len(set(map(groups.root, longer))) == 1:
            groups.join((shorter, longer[0]))
    return [[at for form in group for at in alike[form]] for group in groups.all()]


def _nearly(one: TitleFeatures, other: TitleFeatures) -> bool:
    fewer, more = sorted((figures(one.full), figures(other.full)), key=len)
    if one.main != other.main and (figures(one.main) != figures(other.main) and fewer != more):
        return False
    return fewer <= more and overlap(one.full, other.full) >= _MOSTLY
