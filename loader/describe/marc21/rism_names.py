"""Reads the people, institutions and holding libraries of RISM's records, with their numbers."""

import re

from operum.headings import fold
from operum.loader.describe import values
from operum.loader.describe.description import (
    Agent,
    Contribution,
)
from operum.loader.describe.marc21.draft import BibliographicDraft
from operum.loader.describe.marc21.entries import contribute
from operum.loader.describe.marc21.items import ItemSubfields, item_in
from operum.loader.describe.marc21.names import agent_in
from operum.loader.describe.marc21.roles import roles_in
from operum.loader.describe.punctuation import label, plain
from operum.loader.describe.values import Identifier, Locator, Term
from operum.marc import Field
from operum.ontology.iris import web_address
from operum.ontology.terms import Level

_NOBODY = frozenset(["anonymus", "anonymous", "collection", "compilations", "s n"])
_NUMBER = re.compile(r"(?:[a-z]+/|pe|ks)?0*([0-9]+)")
_COPY = ItemSubfields("ea", "b", "cp", "d", "q", notes="z", address="u")


def rism_identifier(folder: str, text: str) -> list[Identifier]:
    """RISM numbers people, institutions and sources separately, so `folder` says which is meant."""
    text = plain(text)
    found = _NUMBER.fullmatch(text)
    if not found:
        return [Identifier("rism", f"{folder}/{text}")] if text else []
    value = f"{folder}/{found[1]}"
    return [Identifier("rism", value, iri=f"https://rism.online/{value}")]


def _agent(field: Field) -> Agent | None:
    """Leaves out $j and $g, which say how sure the attribution is, and a body's place in $c."""
    person = field.tag[1:] == "00"
    name = tuple(one for one in field.subfields if one[0] in ("ad" if person else "ab"))
    agent = agent_in(Field(field.tag, "1 " if person else "2 ", name))
    if not agent or fold(agent.name) in _NOBODY:
        return None
    agent.identifiers = rism_identifier("people" if person else "institutions", field.get("0"))
    return agent


def composer(field: Field, draft: BibliographicDraft) -> None:
    if agent := _agent(field):
        contribute(draft, Contribution(agent, [Term("relator", "cmp")], primary=True), Level.WORK)
        certainty = label(field.get("j"))
        if certainty and certainty not in ("Ascertained", "Verified"):
            draft.manifestation.notes.append(
                values.Note(f"{agent.name}: {certainty}", "attribution")
            )


def further_name(field: Field, draft: BibliographicDraft) -> None:
    agent, roles = _agent(field), roles_in(field)
    if not agent:
        return
    if "Misattributed" in field.all("gj"):
        wrongly = Contribution(agent, [Term("relator", word="misattributed name")])
        draft.manifestation.contributions.append(wrongly)
    else:
        contribute(draft, Contribution(agent, roles), Level.MANIFESTATION)


def holding(field: Field, draft: BibliographicDraft) -> None:
    item = item_in(field, _COPY)
    item.locators += [Locator(note.text) for note in item.notes if _is_address(note.text)]
    item.notes = [note for note in item.notes if not _is_address(note.text)]
    if holder := item.holder:
        holder.identifiers = rism_identifier("institutions", field.get("x"))
        if siglum := label(field.get("a")):
            holder.identifiers.append(Identifier("other", siglum, source="RISM siglum"))
    draft.description.items.append(item)


def _is_address(text: str) -> bool:
    return " " not in text and bool(web_address(text))
