"""Which of a contribution's roles a reader is shown."""

from operum.ontology.codelists import Concept, code_list
from operum.web.language import translated, word
from operum.web.pages.graph import Node

CREATOR, CONTRIBUTOR = "cre", "ctb"

Role = Concept | str
"""A relator, or a record's own word that no list has."""


def roles(share: Node) -> list[Role]:
    """A work gathers its maker's role from every edition, and one's odd word would only confuse."""
    given = [share.reader.node(iri) for iri in share.texts("bf:role")]
    coded = [role.concept for role in given if role.concept]
    # A number is a code of some list that we lack.
    words = [r.english for r in given if not r.concept and any(map(str.isalpha, r.english))]
    if coded and not words:
        return [*coded]
    if share.is_a("bf:PrimaryContribution"):
        return [*coded] or [*_relator(CREATOR), *words]
    return [*coded, *words] or _relator(CONTRIBUTOR)


def _relator(code: str) -> list[Role]:
    return [concept] if (concept := code_list("relator").get(code)) else []


def said(role: Role) -> str:
    return translated(role, "relator") if isinstance(role, str) else word(role)
