"""Maps the main and added entries, which give a publication's makers and its works."""

from operum.headings import Style
from operum.loader.describe.codes import by_level
from operum.loader.describe.description import Agent, AgentKind, Contribution, Relation
from operum.loader.describe.mapping import Row
from operum.loader.describe.marc21.draft import BibliographicDraft
from operum.loader.describe.marc21.headings import heading_in, identify, names_a_work, work_in
from operum.loader.describe.marc21.names import agent_in, identifiers_of, name_in
from operum.loader.describe.marc21.relationships import relationship_in
from operum.loader.describe.marc21.roles import roles_in, stated_roles
from operum.loader.describe.marc21.titles import in_original_script
from operum.loader.describe.marc21.volumes import names_embodied_work
from operum.loader.describe.punctuation import label
from operum.loader.describe.recorded import HeadingUse
from operum.loader.describe.titles import heading_title, name_work
from operum.loader.describe.values import Term
from operum.marc import Field
from operum.ontology.terms import Level

# With one of these words or addresses, a 758 says that the publication embodies an expression.
_EMBODIED = ("has expression", "expression manifested", "p30139")


def contribute(draft: BibliographicDraft, contribution: Contribution, default: Level) -> None:
    contributions = by_level(contribution, default)
    if (
        contribution.primary
        and Level.WORK not in contributions
        and Level.EXPRESSION in contributions
    ):
        # An editor or performer made no work, but is still what the record is entered under.
        contributions[Level.EXPRESSION].primary = True
    for level, at_level in contributions.items():
        draft.at(level).contributions.append(at_level)


def _roles(field: Field) -> list[Term]:
    name = name_in(field)
    return list(dict.fromkeys((*roles_in(field), *(name.roles if name else ()))))


def _main_entry(field: Field, draft: BibliographicDraft) -> None:
    titled = names_a_work(field)
    if titled:
        uniform_title(field, draft)
    agent = agent_in(field, identified=not titled)
    if not agent:
        draft.pass_over(field)
        return
    draft.remember(field, agent)
    first = not any(contribution.primary for contribution in draft.work.contributions)
    contribute(draft, Contribution(agent, _roles(field), primary=first), Level.WORK)


def uniform_title(field: Field, draft: BibliographicDraft, style: Style = Style.AACR2) -> None:
    work = draft.work
    draft.remember(field, work)
    if work.heading is None and not draft.in_other_script:
        name_work(work, heading_in(field, HeadingUse.MAIN, style))
        if style is not Style.RISM:
            identify(work, field)
        return
    heading = heading_in(field, HeadingUse.VARIANT, style)
    work.variant_headings.append(heading)
    if heading.parts.title:
        found = heading_title(heading, "variant")
        work.titles.append(in_original_script(found) if draft.in_other_script else found)


def _added_entry(field: Field, draft: BibliographicDraft) -> None:
    if names_a_work(field):
        _added_work(field, draft)
    elif agent := agent_in(field):
        _added_name(field, agent, draft)
    else:
        draft.pass_over(field)


def _added_name(field: Field, agent: Agent, draft: BibliographicDraft) -> None:
    draft.remember(field, agent)
    roles = _roles(field)
    if institution := label(field.get("5")):
        draft.copy_at(institution).contributions.append(Contribution(agent, roles))
        return
    if not roles and agent.kind is AgentKind.PERSON:
        roles = list(dict.fromkeys(stated_roles(agent, draft.record.value("245", "c"))))
    contribute(draft, Contribution(agent, roles), Level.EXPRESSION)


def _added_work(field: Field, draft: BibliographicDraft) -> None:
    relationship, wording = relationship_in(field)
    analytical = field.indicators[1:2] == "2" or relationship == "has-part"
    # With $5 it is bound into one library's copy, and no part of the edition.
    contained = analytical and not field.get("5")
    work = work_in(
        field, HeadingUse.CONTAINED if contained else HeadingUse.RELATED, embodied=contained
    )
    draft.remember(field, work)
    if contained:
        draft.description.works.append(work)
    else:
        known = relationship if relationship not in ("", "has-part", "broader") else "related"
        draft.work.relations.append(Relation(known, work, wording=wording))


def _names_expression(field: Field) -> bool:
    wording = " ".join(field.all("i4")).lower()
    return any(words in wording for words in _EMBODIED)


def _resource_identifier(field: Field, draft: BibliographicDraft) -> None:
    """Reads the identifier of an expression. Those of works are read when all works are known."""
    if names_embodied_work(field):
        return
    numbers = identifiers_of(field, "")
    # Of several expressions in one publication, nothing says which is the main one.
    alone = sum(map(_names_expression, draft.record.all("758"))) == 1
    if _names_expression(field) and numbers and alone:
        draft.expression.identifiers += numbers
    else:
        draft.pass_over(field)


ROWS: list[Row[BibliographicDraft]] = [
    Row(
        "100 110 111",
        "abcdgnq ej4 01",
        "Main entry, with its roles and identifiers",
        "work, or the level of each role: `bf:contribution`, `bf:PrimaryContribution`",
        _main_entry,
    ),
    Row(
        "130 240 243",
        "adfgklmnoprs 01",
        "Uniform title. Language, version and arrangement tell expressions apart",
        "work: `bf:title`, `bf:identifiedBy`",
        uniform_title,
    ),
    Row(
        "700 710 711 720",
        "abcdgnq ej4 015",
        "Further name. With no role, 245 $c may show a translator, editor or illustrator",
        "the level of each role, else expression; with $5, item: `bf:contribution`",
        _added_entry,
    ),
    Row(
        "700 710 711",
        "t dfgklmnoprs i4 01",
        "Name and title: a contained work (second indicator 2), or a related work",
        "a further work of the manifestation, or work: `bf:relation`",
        None,
    ),
    Row(
        "730",
        "adfgklmnoprs i4 01",
        "Title of a contained work (second indicator 2), or of a related work",
        "a further work of the manifestation, or work: `bf:relation`",
        _added_entry,
    ),
    Row(
        "758",
        "a 01 i4",
        "Identifier of each work, or of the one expression, that the publication embodies",
        "work or expression: `bf:identifiedBy`",
        _resource_identifier,
    ),
]
