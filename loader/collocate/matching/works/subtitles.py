"""Decides which titles are the same, given that editions add and drop subtitles."""

from collections.abc import Mapping
from itertools import combinations

from operum.loader.collocate.matching.evidence.features import TitleFeatures
from operum.loader.collocate.matching.groups import Groups, by_key
from operum.loader.collocate.matching.words import figures, overlap, significant

# Beyond this many forms only equal ones are joined, so that time stays linear.
_MAX_COMPARED = 30
_MIN_OVERLAP = 0.85


def same_titles(titles: Mapping[int, TitleFeatures], *, loosely: bool = False) -> list[list[int]]:
    """Returns the sets of mentions with one title. Use `loosely` if they share a number too."""
    forms = by_key(("".join(significant(title.full)), at) for at, title in titles.items())
    alike = list(forms.values())
    if not loosely or not 1 < len(alike) <= _MAX_COMPARED:
        return alike
    groups = Groups([()] * len(alike))
    examples = [titles[candidates[0]] for candidates in alike]
    within = [
        (one, other) if len(examples[one].full) < len(examples[other].full) else (other, one)
        for one, other in combinations(range(len(alike)), 2)
        if _nearly(examples[one], examples[other])
    ]
    # A short form that fits two longer forms joins neither, unless those two are already one.
    longer_forms = by_key(within)
    for shorter in sorted(longer_forms, key=lambda at: len(examples[at].full), reverse=True):
        longer = longer_forms[shorter]
        if len(set(map(groups.root, longer))) == 1:
            groups.join((shorter, longer[0]))
    return [[at for form in group for at in alike[form]] for group in groups.all()]


def _nearly(one: TitleFeatures, other: TitleFeatures) -> bool:
    fewer, more = sorted((figures(one.full), figures(other.full)), key=len)
    if one.main != other.main and (figures(one.main) != figures(other.main) and fewer != more):
        return False
    return fewer <= more and overlap(one.full, other.full) >= _MIN_OVERLAP
