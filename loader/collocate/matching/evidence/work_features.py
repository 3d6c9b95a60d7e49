"""Reads the features of each work that a record mentions."""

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
from operum.loader.collocate.matching.evidence.title_features import (
    names_piece_of,
    stated_genre,
    title_features,
    whole_of,
)
from operum.loader.collocate.matching.words import (
    comparable,
    credited,
    says,
    significant,
    word_count,
)
from operum.loader.describe.description import AgentKind, Manifestation, Resource, Work
from operum.loader.describe.mentions import creator
from operum.loader.describe.values import Title

# The content types of each form. The first form that a record has decides, because a score has
# words too, and a film has music.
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
    # The blank is a nonfiling character, which stops `comparable` from removing a second article.
    return comparable(f" {words[skipped:]}", 1, person) + bracket + marks


def _unarticled(title: str) -> str:
    folded = fold(title)
    first, _, rest = folded.partition(" ")
    return folded if comparable(title).partition(" ")[0] == first else rest


def work_features(work: Work, role: WorkRole, manifestation: Manifestation | None) -> WorkFeatures:
    """Returns the features that refer to no other mention.

    `manifestation` is given only with the record's main work.
    """
    agent, heading = creator(work), work.heading
    personal = agent is not None and agent.kind is AgentKind.PERSON
    author = agent.name if agent else ""
    content = {term.code for term in work.expression.terms} if work.expression else set()
    form = next((form for form, codes in _FORMS.items() if codes & content), Form.TEXT)
    features = WorkFeatures(role, None, personal, form)
    proper = next((title for title in work.titles if not title.kind), None)
    if heading and heading.parts.title:
        parts = heading.parts
        # RISM gives one title to all settings of a text, and often does not know the composer.
        known = agent is not None or heading.style is not Style.RISM
        compositions, numbering = composition_features(work, heading) if agent else ((), ())
        features = replace(
            features,
            heading=heading_key(parts, author if personal else ""),
            distinctive=known and is_distinctive(parts, heading.style),
            compositions=compositions,
            numbering=numbering,
        )
        # The title page of a RISM source is transcribed whole, and names no work.
        titles = manifestation.titles if manifestation and heading.style is not Style.RISM else []
        proper = titles[0] if titles else None
    if proper:
        title = title_features(proper, author, personal, music=form is Form.MUSIC)
        if not features.embodied:
            named = bool(agent) and not title.generic
            return replace(features, heading=title.full or fold(proper.label), distinctive=named)
        unique = form is Form.IMAGE or (manifestation is not None and manifestation.manuscript)
        features = replace(features, title=replace(title, generic=True) if unique else title)
        if agent and form is Form.MUSIC and not features.heading:
            features = replace(features, compositions=composition_in(proper))
    originals = {
        title_features(title, author, personal)
        for title in work.titles
        if title.kind == "original" and not title.original_script
    }
    if len(originals) == 1 and not (original := originals.pop()).generic:
        features = replace(features, original=original)
    if manifestation:
        features = replace(features, edition=_edition(work, manifestation, proper))
    return _as_derived(features, work, manifestation, proper) if features.embodied else features


def _as_derived(
    features: WorkFeatures, work: Work, manifestation: Manifestation | None, proper: Title | None
) -> WorkFeatures:
    """A retelling, guide, libretto or selection often has the author and title of its source."""
    subtitle = fold(proper.subtitle) if proper else ""
    parts = work.heading.parts if work.heading else Parts("")
    if parts.is_libretto:
        return replace(features, form=Form.LIBRETTO)
    # A cataloguer who gave the whole work's uniform title is doubted only on a plain statement.
    plain = not features.heading or word_count(subtitle) <= _PLAIN_STATEMENT
    if (
        parts.selections
        or (plain and says(subtitle, "excerpt"))
        or _is_piece(features, parts, proper)
    ):
        return replace(features, form=Form.SELECTION, original=None)
    if not (
        features.form is Form.TEXT and features.personal and features.edition and features.title
    ):
        return features
    if plain and says(subtitle, "libretto"):
        return replace(features, form=Form.LIBRETTO, title=replace(features.title, subtitle=""))
    if says(subtitle, "guide") or subtitle == "notes":
        return replace(features, form=Form.GUIDE)
    adapter = _adapter(work, proper, text_of(manifestation, "responsibility"))
    if adapter is None and not says(fold(text_of(manifestation, "series")), "reader"):
        return features
    title = (
        TitleFeatures(features.heading)
        if features.distinctive
        else features.original or features.title
    )
    return replace(
        features,
        form=Form.RETELLING,
        title=replace(title, subtitle="") if adapter else title,
        original=None,
        edition=replace(features.edition, adapter=adapter or ""),
    )


def _is_piece(features: WorkFeatures, heading: Parts, proper: Title | None) -> bool:
    """Returns whether the title proper names one piece of the composition in the heading."""
    if features.form is not Form.MUSIC or not (features.title and proper):
        return False
    if heading.part or generic_kind(heading.title):
        return False
    return names_piece_of(fold(proper.label), fold(heading.title))


def _adapter(work: Work, proper: Title | None, statement: str) -> str | None:
    """Returns the surname of whoever retold the work, or None if the text is the author's own.

    The surname is empty for a retelling that names nobody.
    """
    adapter = credited(f"{proper.subtitle if proper else ''} ; {statement}", "retelling")
    if adapter is not None:
        return adapter
    author = creator(work)
    teller = credited(statement, "told")
    if teller and author and teller not in fold(author.name).split():
        return teller
    # A code for the role holds in every language.
    of_expression = work.expression.contributions if work.expression else ()
    for contribution in (*work.contributions, *of_expression):
        if not contribution.primary and any(role.code == "adp" for role in contribution.roles):
            return fold(contribution.agent.name.partition(",")[0]).rpartition(" ")[2]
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
    # A number that ends in a colon, a slash or a hyphen is that of a whole series.
    numbers = {fold(one).replace(" ", "") for one in documents if serial or one[-1:] not in ":/-"}
    schemes = ("issn", "issn-l") if serial else ("isbn", "ismn")
    numbers |= {one.value for one in valid if one.scheme in schemes}
    dates = (_YEAR.search(one.edtf or one.date) for one in manifestation.provisions)
    heading = work.heading.parts if work.heading else Parts("")
    # All the volumes of a census, for example, have its name and its year as their uniform title.
    dated = proper is not None and any(
        year in f"{proper.label} {proper.subtitle}"
        for year in _YEAR.findall(" ".join(heading.qualifiers))
    )
    author = creator(work)
    corporate = author is not None and author.kind is not AgentKind.PERSON
    recurring = corporate and proper is not None and says(fold(proper.label), "report")
    report = bool(documents or dated or recurring) and not serial
    names_whole = bool(heading.title and (report or not heading.part))
    return EditionFeatures(
        year=next((date[0] for date in dates if date), ""),
        numbers=tuple(sorted(number for number in numbers if _FIGURES.search(number))),
        series=() if serial else _series(manifestation),
        report=report,
        beyond_heading=names_whole and _goes_beyond(proper, heading),
        serial=serial,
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
    return tuple((name, number) for name, number in numbered if number)


def _goes_beyond(proper: Title | None, heading: Parts) -> bool:
    parts = fold(" ".join((*proper.part_numbers, *proper.part_names))) if proper else ""
    return bool(parts) and not set(significant(parts)) <= set(work_key(heading).split())
