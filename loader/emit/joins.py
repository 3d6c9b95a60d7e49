"""Chooses the properties that join two entities, in both directions."""

from functools import cache
from typing import NamedTuple

from operum.loader.describe.description import (
    Agent,
    AgentKind,
    Contribution,
    Entity,
    Manifestation,
    Relation,
    Work,
)
from operum.ontology.codelists import code_list
from operum.ontology.terms import BF, LRMER, OP, RDFS, term


class Join(NamedTuple):
    there: tuple[str, ...]
    back: tuple[str, ...] = ()


REALISED = Join((BF.hasExpression, LRMER.R2), (BF.expressionOf, LRMER.R2i))
EMBODIED = Join((BF.hasInstance, LRMER.R3), (BF.instanceOf, LRMER.R3i))
EXEMPLIFIED = Join((BF.hasItem, LRMER.R4), (BF.itemOf, LRMER.R4i))
HELD = Join((BF.heldBy, LRMER.R10), (LRMER.R10i,))
ABOUT = Join((BF.subject, LRMER.R12), (BF.subjectOf, LRMER.R12i))
OF_GENRE = Join((BF.genreForm,), (OP.genreFormOf,))

# An agent with no known role is taken to have made the resource. For an item nothing can be
# assumed, so it gets R1, "is associated with".
_MADE = {"work": "R5", "expression": "R6", "manifestation": "R7", "item": "R1"}


def kind_of(path: str) -> str:
    return path.partition("/")[0]


def contribution_name(agent: Agent) -> str:
    return f"contribution-{agent.id[-16:]}"


def contribution_of(path: str, agent: Agent) -> str:
    return f"{path}#{contribution_name(agent)}"


def contributed(path: str, contribution: Contribution) -> Join:
    return _contributed(kind_of(path), tuple(role.code for role in contribution.roles))


@cache
def _contributed(level: str, roles: tuple[str, ...]) -> Join:
    relators = [relator for role in roles if (relator := code_list("relator").get(role))]
    codes = {one.columns["lrm"] if one.columns["level"] == level else "R1" for one in relators}
    codes = codes or {_MADE[level]}
    return Join(
        tuple(term(f"lrmer:{code}") for code in codes),
        # R1 is its own inverse.
        tuple(LRMER.R1 if code == "R1" else term(f"lrmer:{code}i") for code in codes),
    )


def at_place(entity: Entity) -> Join:
    if isinstance(entity, Work):
        return Join((BF.originPlace, LRMER.R33), (LRMER.R33i,))
    there = (BF.place, LRMER.R33) if isinstance(entity, Manifestation) else (LRMER.R33,)
    return Join(there, (LRMER.R33i,))


def related(entity: Entity, relation: Relation, target: str) -> Join:
    """Returns the properties that state a relation directly, besides its bf:Relation node."""
    kinds = kind_of(entity.id), kind_of(target)
    if kinds == ("agent", "agent"):
        collective = all(
            isinstance(one, Agent) and one.kind is not AgentKind.PERSON
            for one in (entity, relation.entity)
        )
        join = _direct(relation.relationship, "body") if collective else Join(())
        return join if join.there else Join((RDFS.seeAlso,), (RDFS.seeAlso,))
    if {*kinds} <= {"subject", "place"}:
        return _direct(relation.relationship, "subject")
    if kinds in (("work", "work"), ("manifestation", "manifestation")):
        return _direct(relation.relationship, kinds[0])
    return _direct("series", "work") if relation.relationship == "series" else Join(())


@cache
def _direct(code: str, column: str) -> Join:
    def properties(code: str) -> tuple[str, ...]:
        concept = code_list("relationship").get(code)
        return tuple(map(term, concept.values(column))) if concept else ()

    concept = code_list("relationship").get(code)
    return Join(properties(code), properties(concept.columns["inverse"]) if concept else ())
