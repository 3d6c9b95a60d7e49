"""Looks up a record's codes and words in our code lists."""

from copy import deepcopy
from functools import lru_cache

from operum.loader.describe.description import Contribution
from operum.loader.describe.punctuation import label
from operum.loader.describe.values import Term
from operum.ontology.aspects import scheme_of
from operum.ontology.codelists import code_list
from operum.ontology.terms import Level


@lru_cache(maxsize=20_000)
def term_for(aspect: str, value: str, column: str = "") -> Term | None:
    """Looks a value up in a column of the list, or else as a code and then as a word.

    A word that the list lacks is kept as it stands. A value that the column lacks is dropped,
    because a bare code would tell a reader nothing.
    """
    concepts = code_list(scheme_of(aspect))
    if column:
        concept = concepts.by(column, value.strip())
        return Term(aspect, concept.code) if concept else None
    word = label(value)
    code = word.lower()
    if concept := concepts.get(code) or concepts.find(word) or concepts.by("other", code):
        return Term(aspect, concept.code)
    return Term(aspect, word=word) if any(map(str.isalnum, word)) else None


def by_level(contribution: Contribution, default: Level) -> dict[Level, Contribution]:
    """Divides a name's roles among their levels.

    A name with an unknown role, or with no role, goes to the level `default`.
    """
    relators = code_list("relator")
    contributions: dict[Level, Contribution] = {}
    for role in dict.fromkeys(contribution.roles):
        relator = relators.get(role.code)
        level = Level(relator.columns["level"]) if relator else default
        if level not in contributions:
            # Each mention of an agent is given an id later, so two mentions cannot share an object.
            agent = deepcopy(contribution.agent) if contributions else contribution.agent
            contributions[level] = Contribution(
                agent, [], contribution.primary and level is Level.WORK
            )
        contributions[level].roles.append(role)
    return contributions or {default: contribution}
