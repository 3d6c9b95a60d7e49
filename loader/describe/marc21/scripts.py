"""Maps field 880, which repeats another field in its original script."""

import re

from operum.loader.describe.description import Agent, Relation, Subject, Work
from operum.loader.describe.mapping import Mapping, Row
from operum.loader.describe.marc21.draft import BibliographicDraft, Named, occurrence
from operum.loader.describe.marc21.headings import heading_in
from operum.loader.describe.marc21.links import cited_as
from operum.loader.describe.marc21.names import is_name, name_in
from operum.loader.describe.marc21.subjects import named_in, place_in
from operum.loader.describe.marc21.titles import in_original_script
from operum.loader.describe.mentions import works
from operum.loader.describe.recorded import HeadingUse
from operum.loader.describe.titles import heading_title
from operum.marc import Field

_TAG = re.compile(r"\W*([1-7][0-9]{2}|8[0-3][0-9])")


def read_other_scripts(mapping: Mapping[BibliographicDraft], draft: BibliographicDraft) -> None:
    """Reads each 880 as the field that its $6 names.

    A name, a subject or a work becomes a variant form of the one in the field that it repeats.
    """
    fields = draft.record.all("880")
    if not fields:
        return
    romanised = set(map(id, works(draft.description)))
    draft.in_other_script = True
    unmapped = draft.description.unmapped
    for field in fields:
        link = field.get("6")
        tag = _TAG.match(link)
        if not tag:
            draft.pass_over(field)
            continue
        repeat = Field(tag[1], field.indicators, tuple(s for s in field.subfields if s[0] != "6"))
        partners = draft.partners.get((repeat.tag, occurrence(link)))
        if partners and occurrence(link):
            if repeat.tag == "440":
                mapping.apply([Field("490", "0 ", repeat.subfields)], draft)
            _add_forms(repeat, partners)
        elif repeat.tag[0] == "1" and is_name(repeat) and (author := _main_entry(draft)):
            # A record has one main entry, so this is its partner though no number says so.
            _add_forms(repeat, [author])
        else:
            known = len(unmapped)
            mapping.apply([repeat], draft)
            unmapped[known:] = ["880"] * (len(unmapped) - known)
    draft.in_other_script = False
    for work in works(draft.description):
        if work.heading and id(work) not in romanised:
            # Under its partner's tag, a rule book would take it for a regular heading.
            work.heading.field = "880"


def _main_entry(draft: BibliographicDraft) -> Agent | None:
    contributions = (*draft.work.contributions, *draft.expression.contributions)
    return next(
        (contribution.agent for contribution in contributions if contribution.primary), None
    )


def _add_forms(field: Field, partners: list[Named | Relation]) -> None:
    for at, partner in enumerate(partners):
        if isinstance(partner, Relation):
            cited = cited_as(field)
            if partner.citation and cited not in partner.citation.label:
                partner.citation.label = " = ".join(filter(None, (partner.citation.label, cited)))
        elif isinstance(partner, Work):
            _add_title(field, partner)
        elif isinstance(partner, Agent):
            _add_name(field, partner)
        else:
            forms = (
                [place_in(field)] if field.tag[0] == "7" else named_in(field, HeadingUse.SUBJECT)
            )
            # A heading may be subdivided in one script only. The two strings then do not match.
            form = forms[at] if len(forms) == len(partners) else None
            if isinstance(form, Subject):
                add_variant(partner, form.label)


def _add_title(field: Field, work: Work) -> None:
    heading = heading_in(field, HeadingUse.VARIANT)
    if heading.parts.title:
        work.titles.append(in_original_script(heading_title(heading, "variant")))
    if is_name(field) and work.contributions:
        _add_name(field, work.contributions[0].agent)


def _add_name(field: Field, agent: Agent) -> None:
    if name := name_in(field):
        add_variant(agent, name.label)


def add_variant(named: Agent | Subject, form: str) -> None:
    if form and form != named.label and form not in named.variants:
        named.variants.append(form)


ROWS: list[Row[BibliographicDraft]] = [
    Row(
        "880",
        "6",
        "Original script: a further title, statement, imprint or note; a variant of a name, "
        "subject or uniform title",
        "as the field that $6 names",
        None,
    )
]
