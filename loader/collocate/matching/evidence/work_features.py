"""What a record shows of each work that it mentions."""

import re

from msgspec.structs import replace

from operum.headings import Parts, Style, fold, is_distinctive, work_key
from operum.headings.generic import generic_kind
from operum.loader.collocate.matching.evidence.compositions import (
    composition_features,
    composition_in,
)
from operum.loader.collocate.matching.evidence.features import (
    EditionFeatures,
    Form,
    TitleFeatures,
    WorkFeatures,
    WorkRole,
)
from operum.loader.collocate.matching.words import (
    comparable,
    credited,
    length,
    names_piece_of,
    says,
    significant,
    stated_genre,
    title_features,
    whole_of,
)
from operum.loader.describe.description import AgentKind, Manifestation, Resource, Work
from operum.loader.describe.mentions import creator
from operum.loader.describe.values import Title

# By content type. The first that a record has decides: a score has words, and a film has music.
_FORMS = {
    Form.FILM: {"tdi", "tdm"},
    Form.MUSIC: {"ntm", "prm", "tcm"},
    Form.MAP: {"cri", "crd", "crm", "crt", "crf", "crn"},
    Form.TEXT: {"txt", "spw", "tct"},
    Form.IMAGE: {"sti", "tci", "tdf", "tcf"},
}
_DOCUMENT_CLASSES = ("sudocs", "cacodoc")
_YEAR = re.compile(r"\b(?:1[5-9]|20)\d\d\b")
_PLAIN_STATEMENT = 3
_FIGURES = re.compile(r"\d+")


def text_of(resource: Resource | None, aspect: str) -> str:
    texts = resource.texts if resource else ()
    return " ; ".join(text.value for text in texts if text.aspect == aspect)


def heading_key(parts: Parts, person: str) -> str:
    words, bracket, marks = work_key(parts).partition(" (")
    # Folding has lost the apostrophe of `L'`, so the article is looked for in the title itself.
    skipped = 0 if parts.article else len(fold(parts.title)) - len(_unarticled(parts.title))
    return comparable(f" {words[skipped:]}", 1, person) + bracket + marks


def _unarticled(title: str) -> str:
    folded = fold(title)
    first, _, rest = folded.partition(" ")
    return folded if comparable(title).partition(" ")[0] == first else rest


def work_features(work: Work, role: WorkRole, manifestation: Manifestation | None) -> WorkFeatures:
    """All but what refers to other mentions. `manifestation` is given with its main work only."""
    agent, heading = creator(work), work.heading
    personal = agent is not None and agent.kind is AgentKind.PERSON
    author = agent.name if agent else ""
    content = {term.code for term in work.expression.terms} if work.expression else set()
    form = next((form for form, codes in _FORMS.items() if codes & content), Form.TEXT)
    sign = WorkFeatures(role, None, personal, form)
    proper = next((title for title in work.titles if not title.kind), None)
    if heading and heading.parts.title:
        parts = heading.parts
        # RISM gives one title to all settings of a text, and knows most composers not.
        known = agent is not None or heading.style is not Style.RISM
        compositions, numbering = composition_features(work, heading) if agent else ((), ())
        sign = replace(
            sign,
            heading=heading_key(parts, author * personal),
            distinctive=known and is_distinctive(parts, heading.style),
            compositions=compositions,
            numbering=numbering,
        )
        # The title page of a RISM source is transcribed whole, and names no work.
        titles = manifestation.titles if manifestation and heading.style is not Style.RISM else []
        proper = titles[0] if titles else None
    if proper:
        title = title_features(proper, author, personal, music=form is Form.MUSIC)
        if role > WorkRole.CONTAINED:
            named = bool(agent) and not title.generic
            return replace(sign, heading=title.full or fold(proper.label), distinctive=named)
        unique = form is Form.IMAGE or (manifestation is not None and manifestation.manuscript)
        sign = replace(sign, title=replace(title, generic=True) if unique else title)
        if agent and form is Form.MUSIC and not sign.heading:
            sign = replace(sign, compositions=composition_in(proper))
    originals = {
        title_features(title, author, personal)
        for title in work.titles
        if title.kind == "original" and not title.original_script
    }
    if len(originals) == 1 and not (original := originals.pop()).generic:
        sign = replace(sign, original=original)
    if manifestation:
        sign = replace(sign, edition=_edition(work, manifestation, proper))
    return _as_derived(sign, work, manifestation, proper) if sign.embodied else sign


def _as_derived(
    sign: WorkFeatures, work: Work, manifestation: Manifestation | None, proper: Title | None
) -> WorkFeatures:
    """A retelling, guide, libretto or selection often has the author and title of its source."""
    subtitle = fold(proper.subtitle) if proper else ""
    parts = work.heading.parts if work.heading else Parts("")
    if parts.is_libretto:
        return replace(sign, form=Form.LIBRETTO)
    # A cataloguer who gave the whole work's uniform title is doubted only on a plain statement.
    plain = not sign.heading or length(subtitle) <= _PLAIN_STATEMENT
    piece = sign.form is Form.MUSIC and sign.title and not generic_kind(parts.title)
    if (
        parts.selections
        or (plain and says(subtitle, "excerpt"))
        or (
            piece
            and proper
            and not parts.part
            and names_piece_of(fold(proper.label), fold(parts.title))
        )
    ):
        return replace(sign, form=Form.SELECTION, original=None)
    if not (sign.form is Form.TEXT and sign.personal and sign.edition and sign.title):
        return sign
    if plain and says(subtitle, "libretto"):
        return replace(sign, form=Form.LIBRETTO, title=replace(sign.title, subtitle=""))
    if says(subtitle, "guide") or subtitle == "notes":
        return replace(sign, form=Form.GUIDE)
    adapter = _adapter(work, proper, text_of(manifestation, "responsibility"))
    if adapter is None and not says(fold(text_of(manifestation, "series")), "reader"):
        return sign
    title = TitleFeatures(sign.heading) if sign.distinctive else sign.original or sign.title
    return replace(
        sign,
        form=Form.RETELLING,
        title=replace(title, subtitle="") if adapter else title,
        original=None,
        edition=replace(sign.edition, adapter=adapter or ""),
    )


def _adapter(work: Work, proper: Title | None, statement: str) -> str | None:
    """The surname of whoever retold it: empty if unnamed, None if the text is the author's own."""
    adapter = credited(f"{proper.subtitle if proper else ''} ; {statement}", "retelling")
    if adapter is not None:
        return adapter
    author = creator(work)
    teller = credited(statement, "told")
    if teller and author and teller not in fold(author.name).split():
        return teller
    # A code for the role holds in every language.
    for share in (*work.contributions, *(work.expression.contributions if work.expression else ())):
        if not share.primary and any(role.code == "adp" for role in share.roles):
            return fold(share.agent.name.partition(",")[0]).rpartition(" ")[2]
    sources = (
        one.entity
        for one in work.relations
        if one.relationship == "based-on" and not says(fold(one.wording), "abridged")
    )
    for source in (one for one in sources if isinstance(one, Work) and one.titles):
        named, title = creator(source), source.titles[0]
        same_author = named and author and named.name == author.name
        own = (comparable(one.label, one.nonfiling) for one in work.titles)
        if same_author and comparable(title.label, title.nonfiling) in own:
            return ""
    return None


def _edition(work: Work, manifestation: Manifestation, proper: Title | None) -> EditionFeatures:
    serial = any(
        term.aspect == "issuance" and term.code in ("serl", "intg") for term in manifestation.terms
    )
    valid = [one for one in manifestation.identifiers if not one.invalid]
    documents = [one.value for one in valid if one.scheme == "report"]
    documents += [one.number for one in work.classifications if one.scheme in _DOCUMENT_CLASSES]
    # A stem that ends in a sign is a whole series' number.
    numbers = {fold(one).replace(" ", "") for one in documents if serial or one[-1:] not in ":/-"}
    schemes = ("issn", "issn-l") if serial else ("isbn", "ismn")
    numbers |= {one.value for one in valid if one.scheme in schemes}
    dates = (_YEAR.search(one.edtf or one.date) for one in manifestation.provisions)
    heading = work.heading.parts if work.heading else Parts("")
    # Such as a census, all of whose volumes are given its name and year.
    dated = proper is not None and any(
        year in f"{proper.label} {proper.subtitle}"
        for year in _YEAR.findall(" ".join(heading.qualifiers))
    )
    author = creator(work)
    corporate = author is not None and author.kind is not AgentKind.PERSON
    recurring = corporate and proper is not None and says(fold(proper.label), "report")
    report = bool(documents or dated or recurring) and not serial
    return EditionFeatures(
        next((date[0] for date in dates if date), ""),
        tuple(sorted(number for number in numbers if _FIGURES.search(number))),
        () if serial else _series(manifestation),
        report,
        bool(heading.title and (report or not heading.part)) and _goes_beyond(proper, heading),
        serial,
        genre=stated_genre(proper) if proper else "",
        whole=whole_of(proper, author.name) if proper and author and not corporate else "",
    )


def _series(manifestation: Manifestation) -> tuple[tuple[str, str], ...]:
    traced = [
        (relation.entity.titles[0].label, relation.numbering)
        for relation in manifestation.relations
        if relation.relationship == "series"
        and isinstance(relation.entity, Work)
        and relation.entity.titles
    ]
    stated = (
        text.value.partition(" ; ") for text in manifestation.texts if text.aspect == "series"
    )
    numbered = (
        (fold(name), " ".join(figure.lstrip("0") for figure in _FIGURES.findall(number)))
        for name, number in traced or [(name, number) for name, _, number in stated]
    )
    return tuple(one for one in numbered if one[1])


def _goes_beyond(proper: Title | None, heading: Parts) -> bool:
    parts = fold(" ".join((*proper.part_numbers, *proper.part_names))) if proper else ""
    return bool(parts) and not set(significant(parts)) <= set(work_key(heading).split())
