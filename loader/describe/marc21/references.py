"""Maps the other headings of an authority record: variants, equivalents and see-also links."""

from operum.loader.describe import values
from operum.loader.describe.codes import by_level, term_for
from operum.loader.describe.dates import life
from operum.loader.describe.description import (
    Agent,
    Contribution,
    Relation,
    Subject,
    SubjectKind,
    Work,
)
from operum.loader.describe.marc21.draft import AuthorityDraft, Named
from operum.loader.describe.marc21.headings import (
    heading_in,
    names_a_work,
)
from operum.loader.describe.marc21.relationships import relationship_in
from operum.loader.describe.marc21.roles import roles_in
from operum.loader.describe.marc21.scripts import add_variant
from operum.loader.describe.marc21.subjects import named_in
from operum.loader.describe.punctuation import label
from operum.loader.describe.recorded import HeadingUse
from operum.loader.describe.titles import heading_title
from operum.marc import Field, Record
from operum.ontology.terms import Level

# The keys are the codes of 008/11.
_THESAURI = {"a": "lcsh", "b": "cyac", "c": "mesh", "d": "nal", "k": "cash", "r": "aat", "v": "rvm"}
# The keys are the codes of $w/0.
_TRACINGS = {
    "a": "preceded-by",
    "b": "succeeded-by",
    "f": "source-of",
    "g": "broader",
    "h": "narrower",
    "t": "part-of",
}
# The GND names the creator of a work by this code.
_FIRST_CREATORS = {"aut1": "aut", "kom1": "cmp", "kue1": "art"}


def _thesaurus(record: Record) -> str:
    return _THESAURI.get(record.control("008")[11:12]) or label(record.value("040", "f")).lower()


def whole_heading(field: Field, use: HeadingUse, record: Record) -> Named | None:
    """Returns what the whole heading names, with its subdivisions."""
    found = named_in(field, use, _thesaurus(record))
    return found[-1] if found else None


def see_from(field: Field, draft: AuthorityDraft) -> None:
    established = draft.established
    if isinstance(established, Work) and names_a_work(field):
        heading = heading_in(field, HeadingUse.VARIANT)
        established.variant_headings.append(heading)
        if heading.parts.title:
            established.titles.append(heading_title(heading, "variant"))
        return
    form = whole_heading(field, HeadingUse.VARIANT, draft.record)
    if form is None or isinstance(established, Work):
        draft.pass_over(field)
    elif isinstance(form, Work):
        add_variant(established, form.titles[0].label if form.titles else "")
    else:
        add_variant(established, form.label)


def equivalent(field: Field, draft: AuthorityDraft) -> None:
    see_from(field, draft)
    # Subjects of two thesauri seldom cover just the same ground; a person is one in every file.
    form = whole_heading(field, HeadingUse.VARIANT, draft.record)
    if isinstance(draft.established, Agent) and isinstance(form, Agent):
        draft.established.identifiers += [one for one in form.identifiers if one.scheme != "local"]


def see_also(field: Field, draft: AuthorityDraft) -> None:
    established, other = draft.established, whole_heading(field, HeadingUse.RELATED, draft.record)
    stated, wording = relationship_in(field)
    if other is None:
        draft.pass_over(field)
    elif isinstance(other, Subject) and not isinstance(established, Subject):
        _attribute(field, other, wording, draft)
    elif not (isinstance(other, Agent) and _credit(field, other, wording, draft)):
        relationship = _TRACINGS.get(field.get("w")[:1]) or stated or "related"
        established.relations.append(Relation(relationship, other, wording=wording))


def _attribute(field: Field, subject: Subject, wording: str, draft: AuthorityDraft) -> None:
    """The GND gives a person's places, dates and occupations as see-also links."""
    established = draft.established
    if subject.kind is SubjectKind.PERIOD:
        dates = life(subject.label) if "datl" in field.all("4") else None
        if dates and (dates.start or dates.end) and isinstance(established, Agent):
            established.lifespan = established.lifespan or dates
            return
        draft.established.notes.append(values.Note(subject.label, wording.lower() or "dates"))
    else:
        draft.established.relations.append(Relation("related", subject, wording=wording))


def _credit(field: Field, agent: Agent, wording: str, draft: AuthorityDraft) -> bool:
    """Credits the agent if it made the work, as a director does a film. Says whether it did."""
    work = draft.established
    if not isinstance(work, Work):
        return False
    creators = [_FIRST_CREATORS[code] for code in field.all("4") if code in _FIRST_CREATORS]
    roles = [term_for("relator", word) for word in (*creators, wording)] + list(roles_in(field))
    known = [role for role in roles if role and role.code]
    contributions = by_level(Contribution(agent, known), Level.WORK) if known else {}
    if work.expression and Level.EXPRESSION in contributions:
        work.expression.contributions.append(contributions[Level.EXPRESSION])
    elif Level.WORK not in contributions:
        return False
    elif same := [one for one in work.contributions if one.agent.label == agent.label]:
        same[0].roles += [
            role for role in contributions[Level.WORK].roles if role not in same[0].roles
        ]
        same[0].agent.identifiers += agent.identifiers
    else:
        work.contributions.append(contributions[Level.WORK])
    return True
