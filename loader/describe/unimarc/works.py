"""Finds the works that a UNIMARC publication embodies, and what belongs to each of them."""

from copy import deepcopy

from msgspec.structs import replace

from operum.headings import fold
from operum.loader.describe.codes import term_for
from operum.loader.describe.description import (
    Agent,
    AgentKind,
    Contribution,
    Expression,
    Relation,
    Work,
)
from operum.loader.describe.mapping import Row
from operum.loader.describe.recorded import Heading, HeadingUse
from operum.loader.describe.titles import heading_title, name_work
from operum.loader.describe.unimarc.access_points import (
    add_languages,
    creators_of,
    heading_of,
    names_expression,
    work_number,
)
from operum.loader.describe.unimarc.agents import agent_named, agent_of
from operum.loader.describe.unimarc.compositions import add_composition, is_composition
from operum.loader.describe.unimarc.draft import UnimarcBibliographicDraft
from operum.loader.describe.unimarc.fields import embedded, is_original_script
from operum.loader.describe.unimarc.linked import linked
from operum.loader.describe.unimarc.marks import with_marks
from operum.loader.describe.unimarc.origin import authority_id, authority_ids
from operum.loader.describe.values import Title
from operum.marc import Field, SbnEntry, SbnLink, is_sbn_id

UNIFORM_TITLE_TAGS = ("500", "501", "506", "507", "576", "577")


def _uniform_title(field: Field, draft: UnimarcBibliographicDraft) -> None:
    if any(value.strip() for value in field.all("at13")):
        draft.uniform_titles.append(field)
    else:
        draft.pass_over(field)


def settle_works(draft: UnimarcBibliographicDraft) -> None:
    """Names the main work, and adds the other works of the volume."""
    fields = _distinct(draft.uniform_titles)
    if own := _of_whole_volume(fields, draft):
        _name(draft.work, own, HeadingUse.MAIN, draft)
        _add_contents([_member(field, draft) for field in fields if field is not own], draft)
    elif len(fields) > 1 or (fields and draft.contained_titles):
        _set_contained_works([_member(field, draft) for field in fields], draft)
    elif fields:
        _name(draft.work, fields[0], HeadingUse.MAIN, draft)
        _enter_under(draft.work, _stated_authors(fields[0], draft))
    elif draft.contained_titles:
        _set_contained_works(
            [_titled_member(title, same, draft) for title, same in draft.contained_titles], draft
        )
    main = draft.description.works[0]
    if draft.work_title and not (main.titles and not main.titles[0].kind):
        main.titles.insert(0, draft.work_title)


def _of_whole_volume(fields: list[Field], draft: UnimarcBibliographicDraft) -> Field | None:
    """Returns the work title that SBN gives to a whole collection, beside those of its contents."""
    title = draft.work_title
    if (
        not (draft.sbn and len(fields) > 1 and title)
        or draft.contained_titles
        or _main_authors(draft)
    ):
        return None
    authorless = (one for one in fields if one.tag != "576" and not one.get("9"))
    words = fold(title.label)
    same = (one for one in authorless if fold(with_marks(one.get("a")).partition("<")[0]) == words)
    return next(same, None)


def _add_contents(members: list[Work], draft: UnimarcBibliographicDraft) -> None:
    """The authors of the contents are no authors of the collection."""
    placed = {
        contribution.agent.label for member in members for contribution in member.contributions
    }
    contributions = draft.work.contributions
    contributions[:] = [
        contribution for contribution in contributions if contribution.agent.label not in placed
    ]
    for member in members:
        assert member.expression
        _inherit_from_whole(member.expression, draft.expression)
    draft.description.works += members


def _distinct(fields: list[Field]) -> list[Field]:
    """A record may name one work twice: by itself, and in the access point of its expression."""
    if len(fields) < 2:
        return fields
    precise = {_words(field) for field in fields if names_expression(field)}
    kept = (one for one in fields if names_expression(one) or _words(one) not in precise)
    return sorted({one.subfields: one for one in kept}.values(), key=_is_secondary)


def _is_secondary(field: Field) -> bool:
    return field.tag not in ("500", "501") and field.indicators[0] == "0"


def _words(field: Field) -> str:
    return fold(" ".join(field.all("athicdek" if field.tag[2] in "67" else "athi")))


def _number_of_work(expression: Field, draft: UnimarcBibliographicDraft) -> str:
    """Returns the number in the access point of this expression's work, if the record has one."""
    others = (one for one in draft.uniform_titles if not names_expression(one))
    return next((work_number(one) for one in others if _words(one) == _words(expression)), "")


def _name(work: Work, field: Field, use: HeadingUse, draft: UnimarcBibliographicDraft) -> None:
    number = work_number(field)
    music = draft.sbn and is_composition(number, draft)
    heading = heading_of(field, use, draft.origin, music=music)
    name_work(work, heading)
    assert work.expression
    numbers = authority_ids(number, draft.origin)
    if names_expression(field):
        work.expression.identifiers += numbers
        work.identifiers += authority_ids(_number_of_work(field, draft), draft.origin)
    elif heading.parts.selections and field.tag == "500" and not draft.sbn:
        _excerpt_of(work, heading, number, draft)
    else:
        work.identifiers += numbers
    if use is HeadingUse.CONTAINED or not draft.language:
        add_languages(work.expression, heading)
    for repeat in draft.repeats_of(field):
        variant = heading_of(repeat, HeadingUse.VARIANT, draft.origin)
        if variant.parts.title and heading.parts.title:
            title = heading_title(variant, "variant")
            work.titles.append(replace(title, original_script=is_original_script(repeat)))
    if draft.sbn:
        languages = (term_for("original language", code) for code in field.all("xyz"))
        work.terms += [term for term in languages if term and term not in work.terms]
        add_composition(work, number, draft)
    if draft.sbn_links and (note := draft.sbn_links.note(number, field)):
        draft.manifestation.work_notes[number] = note


def _excerpt_of(
    work: Work, heading: Heading, number: str, draft: UnimarcBibliographicDraft
) -> None:
    """Links an excerpt to its whole work. The $3 is the whole's, though `Extraits` was added."""
    if number and heading.parts.title:
        title = heading_title(replace(heading, parts=replace(heading.parts, selections=False)))
        whole = Work(titles=[title], identifiers=authority_ids(number, draft.origin))
        whole.contributions += _main_authors(draft) if len(draft.uniform_titles) == 1 else []
        work.relations.append(Relation("part-of", whole))


def _main_authors(draft: UnimarcBibliographicDraft) -> list[Contribution]:
    return [
        deepcopy(contribution) for contribution in draft.work.contributions if contribution.primary
    ]


def _stated_authors(field: Field, draft: UnimarcBibliographicDraft) -> list[Contribution]:
    """Returns the authors that the uniform title itself gives, before the title or in SBN's $9."""
    author = field.get("9").strip() if draft.sbn else ""
    if not author:
        return creators_of(field, draft.origin)
    if is_sbn_id(author):
        number = authority_id(author, draft.origin)
        agent = next((one for one in _named(draft) if number in one.identifiers), None)
    elif agent := _author_named(author, field, draft):
        words = fold(agent.label), fold(agent.name)
        same = (one for one in _named(draft) if fold(one.label) in words or fold(one.name) in words)
        agent = next(same, agent)
    if agent is None:
        return []
    for contribution in draft.work.contributions:
        if contribution.agent.label == agent.label:
            return [replace(contribution, primary=True)]
    return [Contribution(deepcopy(agent), [], True)]


def _author_named(name: str, field: Field, draft: UnimarcBibliographicDraft) -> Agent | None:
    """Only a body's name has asterisks. SBNMARC gives the author's number too."""
    link = draft.sbn_links.stated(field.get("3"), field) if draft.sbn_links else SbnLink()
    entry = next((one.target for one in link.onward if one.target.heading == name), SbnEntry())
    body = entry.name_type in ("E", "G", "R") or (not entry.name_type and "*" in name)
    kind = AgentKind.MEETING if entry.name_type == "R" else AgentKind.ORGANIZATION
    agent = agent_named(with_marks(name), draft.origin, kind if body else AgentKind.PERSON)
    if agent:
        agent.identifiers += authority_ids(entry.number, draft.origin)
    return agent


def _named(draft: UnimarcBibliographicDraft) -> list[Agent]:
    """Returns the record's own names, and then those of the titles that it contains."""
    links = draft.record.all("423")
    inner = [one for field in links for one in embedded(field)]
    inner += [author for field in links if field.get("t") and (author := linked(field).author)]
    contained = (agent_of(one, draft.origin) for one in inner if one.tag[0] == "7")
    return [contribution.agent for _, contribution in draft.names] + [
        one for one in contained if one
    ]


def _enter_under(work: Work, authors: list[Contribution]) -> None:
    """Adds the heading's authors to those of the 7XX block, each of them once."""
    for author in authors:
        known = next((one for one in work.contributions if _is_same(one.agent, author.agent)), None)
        if known is None:
            work.contributions.append(known := author)
        if author.primary:
            for contribution in work.contributions:
                contribution.primary = contribution is known


def _is_same(one: Agent, other: Agent) -> bool:
    return one.label == other.label or (one.name == other.name and not (one.dates and other.dates))


def _member(field: Field, draft: UnimarcBibliographicDraft) -> Work:
    work = Work(expression=Expression())
    _name(work, field, HeadingUse.CONTAINED, draft)
    authors = deepcopy(_stated_authors(field, draft))
    # Where the export gives authors, a title without one has none.
    names_no_authors = not any(one.get("9") or one.get("t") for one in draft.uniform_titles)
    if not authors and names_no_authors and _has_one_author(draft):
        authors = _main_authors(draft)
    work.contributions += authors
    return work


def _has_one_author(draft: UnimarcBibliographicDraft) -> bool:
    return not draft.record.all("701", "711", "721") and all(
        same for _, same in draft.contained_titles
    )


def _titled_member(title: Title, same_author: bool, draft: UnimarcBibliographicDraft) -> Work:
    authors = _main_authors(draft) if same_author else []
    return Work(titles=[title], contributions=authors, expression=Expression())


def _set_contained_works(members: list[Work], draft: UnimarcBibliographicDraft) -> None:
    """Makes these the works of the volume.

    What the record says of the volume as a whole stays with a work that stands for the whole.
    """
    volume = draft.work
    for member in members:
        assert member.expression
        _inherit_from_whole(member.expression, draft.expression)
    # The fields made for IFLA LRM name the collection too, if the cataloguer takes it for a work.
    anthology = all(field.tag in ("500", "501") for field in draft.uniform_titles)
    if draft.sbn and _belong_together(members, draft):
        anthology = False
    if anthology and draft.work_title and not draft.contained_titles and not _main_authors(draft):
        draft.description.works += members
        return
    first = members[0]
    if first.heading:
        first.heading.use = HeadingUse.MAIN
    _make_main_work(first, draft.expression)
    draft.description.works[:] = members
    if draft.sbn:
        _add_coauthors(members, draft)
    placed = {
        contribution.agent.label for member in members for contribution in member.contributions
    }
    unplaced = any(contribution.agent.label not in placed for contribution in volume.contributions)
    if volume.subjects or volume.relations or unplaced:
        volume.expression = Expression()
        _inherit_from_whole(volume.expression, draft.expression)
        if draft.work_title:
            volume.titles.insert(0, draft.work_title)
            draft.description.works.append(volume)
    else:
        # A volume is classed by its first work.
        first.classifications += volume.classifications
        # A form, a genre or an original language that the record gives holds for all of them.
        for member in members:
            stated = {term.aspect for term in member.terms} | {"key of work"}
            member.terms += [term for term in volume.terms if term.aspect not in stated]


def _belong_together(members: list[Work], draft: UnimarcBibliographicDraft) -> bool:
    """Says whether the works have one author, or are parts of one work such as the Bible."""
    authors = {field.get("9") for field in draft.uniform_titles}
    wholes = {one.heading.parts.title if one.heading else "" for one in members}
    return any(len(found) == 1 and "" not in found for found in (authors, wholes))


def _add_coauthors(members: list[Work], draft: UnimarcBibliographicDraft) -> None:
    """SBN enters a volume under its first work's authors, but names only the main one in $9."""
    placed = {
        contribution.agent.label for member in members for contribution in member.contributions
    }
    main = [contribution.agent.label for contribution in _main_authors(draft)]
    by_main_author = [
        one
        for one in members
        if [contribution.agent.label for contribution in one.contributions] == main
    ]
    if main and by_main_author:
        by_main_author[0].contributions += [
            deepcopy(contribution)
            for contribution in draft.work.contributions
            if "2" in contribution.responsibilities and contribution.agent.label not in placed
        ]


def _make_main_work(work: Work, expression: Expression) -> None:
    """Gives the main work the expression that the record describes."""
    named = work.expression
    assert named
    expression.identifiers += named.identifiers
    expression.terms += [term for term in named.terms if term not in expression.terms]
    expression.version = named.version
    expression.arranged |= named.arranged
    work.expression = expression


def _inherit_from_whole(part: Expression, whole: Expression) -> None:
    """A volume in one language, or of one type of content, has it in every part."""
    for aspect in ("language", "content"):
        terms = [term for term in whole.terms if term.aspect == aspect]
        if len(terms) == 1 and not any(term.aspect == aspect for term in part.terms):
            part.terms += terms


def add_piece(piece: UnimarcBibliographicDraft, draft: UnimarcBibliographicDraft) -> None:
    """Adds the works of one piece of a collection after the main work."""
    for work in piece.description.works:
        if work.heading:
            work.heading.use = HeadingUse.CONTAINED
        if work.expression and (work.heading or work.titles):
            _inherit_from_whole(work.expression, draft.expression)
            draft.description.works.append(work)


ROWS = [
    Row(
        "500 501",
        "a h i k l m n q r s u w 3",
        "Uniform title. Each further one is a further work that the publication embodies",
        "work: `bf:title`, `bf:identifiedBy`; expression: version, arrangement",
        _uniform_title,
    ),
    Row(
        "506 576",
        "a t c-f h i k r s u 3",
        "Access point of the work, after its author's name if it has one",
        "work: `bf:title`, `bf:contribution`, `bf:identifiedBy`",
        _uniform_title,
    ),
    Row(
        "507 577",
        "a t c-f h i k l m o r s u w 3",
        "Access point of the expression",
        "work: `bf:title`, `bf:contribution`; expression: `bf:identifiedBy`, version",
        _uniform_title,
    ),
]

SBN_ROWS: list[Row[UnimarcBibliographicDraft]] = [
    Row(
        "500",
        "a x y z 3 9",
        "Work title as one string, with the work's languages, its number and its author",
        "work: `bf:title`, `op:originalLanguage`, `bf:identifiedBy`, `bf:PrimaryContribution`",
        None,
    ),
]
