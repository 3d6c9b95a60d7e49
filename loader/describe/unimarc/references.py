"""Maps the variants and see-also links in the 4XX, 5XX and 7XX of a UNIMARC authority record."""

from msgspec.structs import replace

from operum.loader.describe.description import Agent, Contribution, Relation, Resource, Work
from operum.loader.describe.mapping import Row
from operum.loader.describe.punctuation import label
from operum.loader.describe.recorded import HeadingUse
from operum.loader.describe.titles import heading_title
from operum.loader.describe.unimarc.access_points import work_number
from operum.loader.describe.unimarc.agents import agent_of, roles_of
from operum.loader.describe.unimarc.draft import UnimarcAuthorityDraft
from operum.loader.describe.unimarc.established import entity_of, label_of, tags
from operum.loader.describe.unimarc.fields import is_original_script
from operum.loader.describe.unimarc.sbn_links import SbnLinks, code_of, nature_of
from operum.loader.describe.unimarc.titles import coded_title
from operum.loader.describe.values import Title
from operum.marc import Field

# $5/0 says what the other name or term is to this one, and $5/2 what the other work is.
_BETWEEN_NAMES = {"a": "preceded-by", "b": "succeeded-by", "g": "part-of", "h": "has-part"}
_BETWEEN_TERMS = {"g": "broader", "h": "narrower"}
_BETWEEN_WORKS = {
    "a": "based-on",
    "c": "source-of",
    "d": "part-of",
    "e": "has-part",
    "f": "accompanied-by",
    "g": "accompanies",
    "h": "succeeded-by",
    "i": "preceded-by",
}
_BETWEEN_SBN_WORKS = {"e": "part-of", "f": "supplement-to", "g": "based-on", "h": "continues"}


def add_variant(field: Field, draft: UnimarcAuthorityDraft) -> None:
    variant = entity_of(field, HeadingUse.VARIANT, draft.origin, "")
    established = draft.description.established
    if variant is None or established is None:
        draft.pass_over(field)
        return
    if not isinstance(established, Work):
        text = label_of(variant)
        if text != established.label and text not in established.variants:
            established.variants.append(text)
    elif isinstance(variant, Work) and variant.heading:
        title = heading_title(variant.heading, "variant")
        # The variant title of a translation is no title of the work in general.
        titled: Resource = established.expression or established
        if draft.sbn_links and field.tag in ("431", "441"):
            linked = _as_linked(title, field, established, draft.sbn_links)
            if linked is None:
                return
            title = linked
        if titled is established:
            established.variant_headings.append(variant.heading)
        if all(title.label != known.label for known in (*established.titles, *titled.titles)):
            titled.titles.append(replace(title, original_script=is_original_script(field)))
    else:
        draft.pass_over(field)


def _as_linked(title: Title, field: Field, work: Work, links: SbnLinks) -> Title | None:
    number = work_number(field)
    link = links.stated(number, field)
    title = replace(title, nature=nature_of(link.target.nature), note=links.note(number, field))
    return coded_title(title, link.subtype, work)


def _name(field: Field, draft: UnimarcAuthorityDraft) -> None:
    if draft.work is None:
        _see_also(field, draft)
        return
    agent = agent_of(field, draft.origin)
    if agent is None:
        draft.pass_over(field)
        return
    contributions = (draft.work.expression or draft.work).contributions
    known = next(
        (contribution for contribution in contributions if _is_same(contribution.agent, agent)),
        None,
    )
    if known:
        known.agent.identifiers += [
            n for n in agent.identifiers if n not in known.agent.identifiers
        ]
        known.roles += [role for role in roles_of(field) if role not in known.roles]
    else:
        creator = field.get("5")[4:5] == "a" or (draft.sbn and field.tag in ("500", "510"))
        first = not draft.work.expression and not any(
            contribution.primary for contribution in contributions
        )
        contributions.append(known := Contribution(agent, roles_of(field), creator and first))
    if draft.sbn_links:
        draft.sbn_links.qualify_contribution(known, field)


def _is_same(one: Agent, other: Agent) -> bool:
    return one.label == other.label or any(n in one.identifiers for n in other.identifiers)


def _see_also(field: Field, draft: UnimarcAuthorityDraft) -> None:
    other = entity_of(field, HeadingUse.RELATED, draft.origin)
    if other is None:
        draft.pass_over(field)
        return
    own, control = draft.description.established, field.get("5")
    if isinstance(other, Work):
        codes = _BETWEEN_SBN_WORKS if draft.sbn else _BETWEEN_WORKS
        relationship = codes.get(control[2:3]) if draft.work else None
    elif isinstance(other, Agent):
        bodies = field.tag == "510" and isinstance(own, Agent) and own.kind == other.kind
        relationship = _BETWEEN_NAMES.get(control[:1]) if bodies else None
    else:
        relationship = _BETWEEN_TERMS.get(control[:1]) if type(own) is type(other) else None
        other.thesaurus = getattr(own, "thesaurus", "")
    wording = label(field.get("0") or (field.get("p") if isinstance(other, Work) else ""))
    relation = Relation(relationship or "related", other, wording=wording)
    if draft.sbn_links:
        code = code_of("control", control[2:3]) if isinstance(other, Work) else ""
        draft.sbn_links.qualify_relation(relation, work_number(field), field, code)
    draft.entity.relations.append(relation)


ROWS = [
    Row(
        tags("4"),
        "as the heading",
        "Variant form",
        "`skos:altLabel`; of a work or expression, `bf:VariantTitle`",
        add_variant,
    ),
    Row(
        "500 501 502 510 511 512 520 521 522",
        "a-h o 0 3 4 5",
        "Related name; in the record of a work or expression, a name responsible for it",
        "`bf:relation`; `bf:contribution`",
        _name,
    ),
    Row(
        tags("5", "15", "16", "30", "31", "32", "35", "40", "41", "42", "45", "50", "60", "80"),
        "as the heading; p 0 3 5",
        "Related place, work or term. $5 says how it is related",
        "`bf:relation`, `skos:broader`, `skos:narrower`, `skos:related`",
        _see_also,
    ),
    Row(
        tags("7"),
        "as the heading",
        "The heading in another language or script",
        "as a variant form",
        add_variant,
    ),
]
