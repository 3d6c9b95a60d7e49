"""Reads the features of an expression: its language, content, version, translator or performers."""

import re
from collections.abc import Mapping

from operum.headings import fold
from operum.loader.collocate.matching.evidence.features import ExpressionFeatures, Number
from operum.loader.collocate.matching.evidence.work_features import text_of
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
    """`position` maps the `id()` of each name to its position in the record."""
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
    version = fold(expression.version)
    if not version and _VOCAL_SCORE in expression.terms:
        version = "vocal score"
    key = [*content, version]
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
        or any(role.code == "trl" for contribution in realisers for role in contribution.roles)
        or any(
            term.aspect == "original language" and term.code not in languages for term in work.terms
        )
    )
    agents = tuple(position[id(contribution.agent)] for contribution in realisers)
    return ExpressionFeatures(
        " ".join(languages), "|".join(key), agents, credit, numbers, translated
    )


def _realises(contribution: Contribution, performed: bool) -> bool:
    """Older records name a recording's performers without a role."""
    return any(role.code in _REALISERS for role in contribution.roles) or (
        performed and not contribution.roles
    )
