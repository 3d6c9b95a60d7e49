"""Groups the mentions of one work into expressions.

Two expressions differ in language, content, version, translator or performance.
"""

from collections import defaultdict
from collections.abc import Sequence

from operum.loader.collocate.matching.groups import Groups
from operum.loader.collocate.matching.works.mentions import WorkMention


def group_expressions(mentions: Sequence[WorkMention], work: list[int]) -> list[list[int]]:
    """`work` has the positions of one work's mentions. Those with no expression are left out."""
    positions = [at for at in work if mentions[at].features.expression]
    if len(positions) < 2:
        return [positions] if positions else []
    expressions = [
        (expression, frozenset(mentions[at].realisers))
        for at in positions
        if (expression := mentions[at].features.expression)
    ]
    groups = Groups([expression.numbers for expression, _ in expressions])
    numbered, alike = defaultdict(list), defaultdict(list)
    credited: dict[tuple[str, ...], set[frozenset[str]]] = defaultdict(set)
    for expression, agents in expressions:
        if agents and expression.credit:
            credited[expression.language, expression.key, expression.credit].add(agents)
    for at, (expression, agents) in enumerate(expressions):
        for number in expression.numbers:
            numbered[number].append(at)
        # One record has an entry for the translator whom another names only after the title.
        known = credited.get((expression.language, expression.key, expression.credit), ())
        if not agents and len(known) == 1:
            [agents] = known
        alike[expression.language, expression.key, agents or expression.credit].append(at)
    for candidates in numbered.values():
        groups.join(candidates, checked=None)
    for candidates in alike.values():
        groups.join(candidates)
    return [[positions[at] for at in group] for group in groups.all()]
