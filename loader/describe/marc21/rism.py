"""Maps RISM's records of musical sources, where they differ from other MARC 21 records."""

import re
from dataclasses import replace

from operum.headings import Style, fold
from operum.headings.articles import certain_article_length
from operum.loader.describe import values
from operum.loader.describe.codes import term_for
from operum.loader.describe.description import (
    Agent,
    AgentKind,
    Citation,
    Description,
    Relation,
    Subject,
    SubjectKind,
)
from operum.loader.describe.mapping import Mapping, Row
from operum.loader.describe.marc21 import bibliographic, coded, rism_names, scoring
from operum.loader.describe.marc21.draft import BibliographicDraft
from operum.loader.describe.marc21.entries import uniform_title
from operum.loader.describe.marc21.headings import heading_in
from operum.loader.describe.marc21.notes import Note
from operum.loader.describe.marc21.rism_names import rism_identifier
from operum.loader.describe.punctuation import label, plain, sentence
from operum.loader.describe.recorded import HeadingUse
from operum.loader.describe.titles import cited_work, heading_title, title
from operum.loader.describe.values import Identifier, Term
from operum.marc import Field, Record, normal_number

_PLACE_OF_TITLE = re.compile(r"\[([^\]]*):\] ?")
_UNTITLED = re.compile(r"\[?(?:without|no) title\]?|\[ohne Titel\]", re.IGNORECASE)
_COMPOSED = re.compile(r"Date of composition: ?(.+)")


def _standardised_title(field: Field, draft: BibliographicDraft) -> None:
    uniform_title(field, draft, Style.RISM)


def _title_on_source(field: Field, draft: BibliographicDraft) -> None:
    """In RISM, a bar between blanks ends a line, and a bar within a word marks a raised letter."""
    transcribed, manifestation = plain(field.get("a")), draft.manifestation
    where = _PLACE_OF_TITLE.match(transcribed)
    words = transcribed[where.end() :] if where else transcribed
    if _UNTITLED.fullmatch(words):
        return
    kind = "" if field.tag == "245" and not manifestation.titles else "variant"
    text = re.sub(r"[-=] ?\| ?(?=[a-z])|\|", "", words)
    if found := title(text, kind=kind, nonfiling=certain_article_length(text)):
        manifestation.titles.append(found)
    if text != transcribed:
        manifestation.notes.append(values.Note(transcribed, "title on source"))


def _additional_title(field: Field, draft: BibliographicDraft) -> None:
    additions = fold(" ".join(field.all("ko")))
    relationship = ""
    if "var" in additions:  # The piece is a set of variations on this work.
        relationship = "based-on"
    elif "ins" in additions:  # The piece is an insertion in this work.
        relationship = "part-of"
    heading = heading_in(
        field, HeadingUse.RELATED if relationship else HeadingUse.VARIANT, Style.RISM
    )
    if relationship:
        draft.work.relations.append(Relation(relationship, cited_work(heading, None)))
        return
    draft.work.variant_headings.append(heading)
    if heading.parts.title:
        draft.work.titles.append(heading_title(heading, "variant"))


def _series_number(field: Field, draft: BibliographicDraft) -> None:
    series = f"RISM {plain(draft.record.value('490', 'a'))}".strip()
    numbers = filter(None, map(label, field.get("a").split(";")))
    draft.manifestation.identifiers += [Identifier("other", n, source=series) for n in numbers]


def _performance(field: Field, draft: BibliographicDraft) -> None:
    if text := sentence(field.get("a")):
        if composed := _COMPOSED.fullmatch(text):
            draft.work.texts.append(values.Text("date of work", composed[1]))
        else:
            draft.manifestation.notes.append(values.Note(text, "performance"))


def _form(field: Field, draft: BibliographicDraft) -> None:
    if term := term_for("musical form", field.get("a")):
        draft.work.terms.append(term)


def _feast(field: Field, draft: BibliographicDraft) -> None:
    if name := label(field.get("a")):
        draft.work.subjects.append(Subject(kind=SubjectKind.TOPIC, label=name, thesaurus="rism"))


def _thematic_number(field: Field, draft: BibliographicDraft) -> None:
    if number := label(field.get("n")):
        draft.work.identifiers.append(Identifier("thematic", plain(f"{field.get('a')} {number}")))
    else:
        draft.pass_over(field)


def Link(tags: str, relationship: str, meaning: str) -> Row[BibliographicDraft]:
    def apply(field: Field, draft: BibliographicDraft) -> None:
        text, number = label(field.get("a")).removeprefix("- "), normal_number(field.get("w"))
        if not number and text.isdecimal():
            text, number = "", text
        if text or number:
            citation = Citation(
                text, [number] if number else [], rism_identifier("sources", number)
            )
            relation = Relation(relationship, None, citation, wording=label(field.get("n")))
            draft.manifestation.relations.append(relation)

    return Row(tags, "anw", meaning, "manifestation: `bf:relation`", apply)


_CONTRIBUTION = "`bf:contribution`"
_IDENTIFIED = "`bf:identifiedBy`"

DIFFERENCES: Mapping[BibliographicDraft] = Mapping(
    "RISM, where it differs from MARC 21 bibliographic",
    [
        Row("001 003", "", "RISM number of the source", f"manifestation: {_IDENTIFIED}", None),
        Row("035", "a", "Number in a RISM series", f"manifestation: {_IDENTIFIED}", _series_number),
        Row(
            "100",
            "adj0",
            "Composer. Anonymus is no agent",
            f"work: {_CONTRIBUTION}",
            rism_names.composer,
        ),
        Row(
            "130 240",
            "akmnopr",
            "Standardised title. Its $0 stands for the words, and identifies no work",
            "work: `bf:title`",
            _standardised_title,
        ),
        Row(
            "245 246",
            "a",
            "Title on the source. The transcription with its line ends is kept as a note",
            "manifestation: `bf:title`, `bf:note`",
            _title_on_source,
        ),
        Note("490", "a", "RISM series"),
        Row(
            "518",
            "a",
            "Date of composition, or a performance",
            "work: `dcterms:created`; manifestation: `bf:note`",
            _performance,
        ),
        Note("590", "ab", "parts held", between=": "),
        Note("591", "a", "former shelfmark"),
        Note("592", "a", "watermark"),
        Note("593", "a", "source type"),
        Row("594", "abc", "Full scoring", scoring.SCORED, scoring.rism_scoring),
        Note("595", "a", "dramatic role"),
        Note("596", "a", "RISM series"),
        Note("597", "a", "imprint or colophon"),
        Row("650", "a", "Musical form", "work: `bf:genreForm`", _form),
        Row("657", "a", "Liturgical feast", "work: `bf:subject`", _feast),
        Row("690", "an", "Thematic catalogue and number", f"work: {_IDENTIFIED}", _thematic_number),
        Note("691", "acn", "references"),
        Row(
            "700 710",
            "abd gj4 0",
            "Further name. A misattributed composer is named by the source, not by the work",
            f"the level of each role, else manifestation: {_CONTRIBUTION}",
            rism_names.further_name,
        ),
        Row(
            "730",
            "akmnopr",
            "Additional title; or the theme of variations, or the host of an insertion",
            "work: `bf:title`, or `bf:relation`",
            _additional_title,
        ),
        Link("762 772 774", "has-part", "Member of a collection"),
        Link("773", "part-of", "Collection"),
        Link("775", "other-edition", "Other edition"),
        Link("787", "related", "Related source, such as a concordance"),
        Row(
            "852",
            "abcdepquxz",
            "Holding library, shelfmark and the parts held",
            "item: `bf:heldBy`, `bf:shelfMark`, `bf:enumerationAndChronology`, `bf:note`",
            rism_names.holding,
        ),
    ],
)


def _whole_mapping() -> Mapping[BibliographicDraft]:
    own = {tag for row in DIFFERENCES.rows for tag in row.tags.split()}
    usual = [
        replace(row, tags=" ".join(tag for tag in row.tags.split() if tag not in own))
        for row in bibliographic.MAPPING.rows
    ]
    return Mapping("RISM", usual + DIFFERENCES.rows)


_MAPPING = _whole_mapping()


def describe_source(draft: BibliographicDraft) -> Description:
    record, manifestation = draft.record, draft.manifestation
    # Older exports code every source as a manuscript, so the source type decides.
    types = [fold(field.get("a")) for field in record.all("593")]
    manifestation.manuscript = (
        not all(name.startswith("print") for name in types)
        if types
        else record.leader[6] in coded.MANUSCRIPTS
    )
    bibliographic.read_fields(draft, _MAPPING)
    manifestation.identifiers += rism_identifier("sources", record.control("001"))
    return bibliographic.finish(draft)


def complete(record: Record, description: Description) -> None:
    """Adds what is true of every record from RISM, though the record does not say it."""
    provenance = description.provenance
    provenance.conventions = provenance.conventions or [Term("convention", "rism")]
    provenance.agency = provenance.agency or "DE-633"
    if isinstance(agent := description.established, Agent):
        folder = "people" if agent.kind is AgentKind.PERSON else "institutions"
        agent.identifiers += rism_identifier(folder, record.control("001"))
