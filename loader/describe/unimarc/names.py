"""Maps the names of those who are responsible, in UNIMARC's 7XX block."""

from copy import deepcopy

from operum.headings import fold
from operum.loader.describe.codes import by_level
from operum.loader.describe.description import Agent, AgentKind, Contribution
from operum.loader.describe.mapping import Row
from operum.loader.describe.unimarc.agents import agent_named, agent_of, roles_of
from operum.loader.describe.unimarc.draft import UnimarcBibliographicDraft
from operum.loader.describe.unimarc.responsibility import is_named_first, stated_roles
from operum.loader.describe.values import Term
from operum.marc import Field
from operum.ontology.terms import Level

VARIANT_TAGS = ("790", "791", "900", "910")
_AUTHOR = Term("relator", "aut")
_FORMER_OWNER = Term("relator", "fmo")
_LEVELS = {"0": Level.WORK, "1": Level.WORK, "3": Level.ITEM, "6": Level.MANIFESTATION}


def add_name(field: Field, draft: UnimarcBibliographicDraft) -> None:
    agent = agent_of(field, draft.origin)
    if agent is None:
        draft.pass_over(field)
        return
    for repeat in draft.repeats_of(field):
        _add_variant(agent, agent_of(repeat, draft.origin))
    primary = field.tag[2] == "0" and field.tag != "730"
    draft.names.append((field, Contribution(agent, _roles(field, agent, draft), primary)))


def _roles(field: Field, agent: Agent, draft: UnimarcBibliographicDraft) -> list[Term]:
    roles = roles_of(field)
    if not roles and field.tag[2] == "3":
        return [_FORMER_OWNER]
    # SBN's cataloguers leave the default code, author, on translators and editors.
    doubtful = draft.sbn and roles == [_AUTHOR]
    if field.tag != "702" or (roles and not doubtful):
        return roles
    title = draft.record.get("200")
    if title is None:
        return []
    surname = agent.name.partition(",")[0]
    return stated_roles(surname, title) or (roles if is_named_first(surname, title) else [])


def _add_variant(agent: Agent, variant: Agent | None) -> None:
    if variant and variant.label != agent.label and variant.label not in agent.variants:
        agent.variants.append(variant.label)


def _accepted(variant: Field, draft: UnimarcBibliographicDraft) -> list[Agent]:
    """Returns every mention of the name that a variant refers to."""
    person = variant.tag in ("790", "900")
    agents = [
        contribution.agent
        for _, contribution in draft.names
        if (contribution.agent.kind is AgentKind.PERSON) == person
    ]
    kind = AgentKind.PERSON if person else AgentKind.ORGANIZATION
    accepted = agent_named(variant.get("z") or variant.get("y"), draft.origin, kind)
    if accepted:
        found = [agent for agent in agents if agent.label == accepted.label]
        agents = found or [agent for agent in agents if _same_name(agent, accepted)]
    return agents if len({agent.label for agent in agents}) == 1 else []


def _same_name(agent: Agent, accepted: Agent) -> bool:
    """The reference may leave out the name's qualifiers."""
    return f"{fold(agent.name)} ".startswith(f"{fold(accepted.name)} ")


def settle_names(draft: UnimarcBibliographicDraft) -> None:
    """Gives each name its variants, and then puts it at its level."""
    if draft.sbn:
        for field in draft.record.all(*VARIANT_TAGS):
            agents = _accepted(field, draft)
            for agent in agents:
                _add_variant(agent, agent_of(field, draft.origin))
            if not agents:
                draft.pass_over(field)
    for field, whole in draft.names:
        copy = field.get("5")
        default = Level.ITEM if copy else _LEVELS.get(field.tag[2], Level.EXPRESSION)
        for level, contribution in _by_level(whole, default, draft).items():
            if draft.sbn_links:
                draft.sbn_links.qualify_contribution(contribution, field)
            if level is Level.ITEM:
                draft.copy_details.append((copy, contribution))
            elif contribution not in (contributions := draft.at(level).contributions):
                contributions.append(contribution)


def _by_level(
    contribution: Contribution, default: Level, draft: UnimarcBibliographicDraft
) -> dict[Level, Contribution]:
    contributions = by_level(contribution, default)
    if contribution.primary and Level.WORK not in contributions:
        if draft.record.leader[6] == "k":
            # The engraver or illustrator that a picture is entered under is its artist.
            contributions[Level.WORK] = Contribution(deepcopy(contribution.agent), [], True)
        elif Level.EXPRESSION in contributions:
            # An editor or performer made no work, but is still what the record is entered under.
            contributions[Level.EXPRESSION].primary = True
    return contributions


_BY_ROLE = "the level of its role in $4; with none, "
ROWS = [
    Row(
        "700 710 720",
        "a-h o 3 4",
        "Person, body or family with primary responsibility",
        _BY_ROLE + "work: `bf:PrimaryContribution`",
        add_name,
    ),
    Row(
        "701 711 721 730",
        "a-h o 3 4",
        "Name with alternative or unspecified responsibility",
        _BY_ROLE + "work: `bf:contribution`",
        add_name,
    ),
    Row(
        "702 712 722",
        "a-h o 3 4 5",
        "Name with secondary responsibility. A person's role may come from 200 $f or $g",
        _BY_ROLE + "expression: `bf:contribution`",
        add_name,
    ),
    Row("703 713 723", "a-h o 3 4 5", "Former owner", "item: `bf:contribution`", add_name),
    Row("716", "a c f 3", "Trademark", "manifestation: `bf:contribution`", add_name),
]

SBN_ROWS: list[Row[UnimarcBibliographicDraft]] = [
    Row(
        " ".join(VARIANT_TAGS),
        "a-h y z",
        "Variant of the name in $z or $y, or of the record's only name",
        "agent: `skos:altLabel`",
        None,
    ),
]
