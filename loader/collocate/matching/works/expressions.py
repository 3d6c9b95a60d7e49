"""A work's expressions differ in language, content, version, translator or performance."""

import re
from collections import defaultdict
from collections.abc import Mapping, Sequence

from operum.headings import fold
from operum.loader.collocate.matching.evidence.features import ExpressionFeatures, Number
from operum.loader.collocate.matching.evidence.work_features import text_of
from operum.loader.collocate.matching.groups import Groups
from operum.loader.collocate.matching.words import credited, says
from operum.loader.describe.description import Contribution, Manifestation, Work
from operum.loader.describe.values import Term

_REALISERS = frozenset(["trl", "arr", "prf", "cnd", "sng", "voc", "itr", "mus", "nrt"])
_PERFORMED = frozenset(["prm", "spw"])
_VOCAL_SCORE = Term("music format", "vocal-score")
_YEAR = re.compile(r"\b(?:1[89]|20)\d\d")
_CREDIT_LENGTH = 40


def expression_features(
    work: Work,
    manifestation: Manifestation | None,
    position: Mapping[int, int],
    numbers: tuple[Number, ...],
) -> ExpressionFeatures:
    """`position` has each name's place in the record, by its `id`."""
    expression = work.expression
    assert expression
    languages, content = (
        sorted({term.code or fold(term.word) for term in expression.terms if term.aspect == aspect})
        for aspect in ("language", "content")
    )
    performed = not _PERFORMED.isdisjoint(content)
    realisers = [one for one in expression.contributions if _realises(one, performed)]
    statement = text_of(manifestation, "responsibility")
    translator = credited(statement, "translation")
    # A vocal score is a version of its own, whether its heading or its coded data says so.
    key = [*content, fold(expression.version) or "vocal score" * (_VOCAL_SCORE in expression.terms)]
    if says(fold(f"{statement} {text_of(manifestation, 'edition')}"), "abridged"):
        key.append("abridged")
    if expression.arranged:
        key += ["arranged", *sorted({fold(scoring.text) for scoring in expression.scorings})]
    credit = translator or ""
    if performed:
        key += sorted(set(_YEAR.findall(text_of(expression, "capture"))))
        credit = fold(text_of(expression, "credits") or statement)[:_CREDIT_LENGTH]
    elif realisers:
        credit = fold(realisers[0].agent.name.partition(",")[0]).rpartition(" ")[2]
    translated = (
        translator is not None
        or bool(work.heading and work.heading.parts.language)
        or any(title.kind == "original" for title in work.titles)
        or any(role.code == "trl" for share in realisers for role in share.roles)
        or any(
            term.aspect == "original language" and term.code not in languages for term in work.terms
        )
    )
    agents = tuple(position[id(share.agent)] for share in realisers)
    return ExpressionFeatures(
        " ".join(languages), "|".join(key), agents, credit, numbers, translated
    )


def _realises(share: Contribution, performed: bool) -> bool:
    """Older records name a recording's performers without a role."""
    return any(role.code in _REALISERS for role in share.roles) or (performed and not share.roles)


def group_expressions(
    mentions: Sequence[tuple[ExpressionFeatures, frozenset[str]]],
) -> list[list[int]]:
    """The mentions of one work's expressions, each with the paths of its realisers."""
    if len(mentions) == 1:
        return [[0]]
    groups = Groups([sign.numbers for sign, _ in mentions])
    numbered, alike = defaultdict(list), defaultdict(list)
    named: dict[tuple[str, ...], set[frozenset[str]]] = defaultdict(set)
    for sign, agents in mentions:
        if agents and sign.credit:
            named[sign.language, sign.key, sign.credit].add(agents)
    for at, (sign, agents) in enumerate(mentions):
        for number in sign.numbers:
            numbered[number].append(at)
        # One record has an entry for the translator whom another names only after the title.
        known = named.get((sign.language, sign.key, sign.credit), ())
        who = agents or (next(iter(known)) if len(known) == 1 else sign.credit)
        alike[sign.language, sign.key, who].append(at)
    for bearers in numbered.values():
        groups.join(bearers, heeding=None)
    for bearers in alike.values():
        groups.join(bearers)
    return groups.all()
