"""Chooses which roles of a contribution a reader sees."""

from operum.ontology.codelists import Concept, code_list
from operum.web.language import translated, word
from operum.web.pages.graph import Node

CREATOR, CONTRIBUTOR = "cre", "ctb"

Role = Concept | str
"""A role is a relator, or else a record's own word that is in no code list."""


def roles(contribution: Node) -> list[Role]:
    """Returns the roles to show.

    If a primary contribution has a coded role, its uncoded words are left out. A work gathers its
    creator's role from every edition, and an odd word from one of them would only confuse.
    """
    given = [contribution.reader.node(iri) for iri in contribution.texts("bf:role")]
    coded = [role.concept for role in given if role.concept]
    # A role without letters is a code from a list that Operum does not have.
    words = [r.english for r in given if not r.concept and any(map(str.isalpha, r.english))]
    if coded and not words:
        return [*coded]
    if contribution.is_a("bf:PrimaryContribution"):
        return [*coded] or [*_relator(CREATOR), *words]
    return [*coded, *words] or _relator(CONTRIBUTOR)


def _relator(code: str) -> list[Role]:
    return [concept] if (concept := code_list("relator").get(code)) else []


def role_label(role: Role) -> str:
    return translated(role, "relator") if isinstance(role, str) else word(role)
