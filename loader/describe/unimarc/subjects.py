"""Maps the subjects, genres, places and classes in UNIMARC's 6XX block."""

import re

from operum.loader.describe.description import Agent, Subject, SubjectKind, Work
from operum.loader.describe.mapping import Row
from operum.loader.describe.punctuation import label, phrase
from operum.loader.describe.recorded import HeadingUse
from operum.loader.describe.unimarc.access_points import named_work
from operum.loader.describe.unimarc.agents import agent_of
from operum.loader.describe.unimarc.draft import UnimarcBibliographicDraft, UnimarcDraft
from operum.loader.describe.unimarc.origin import Agency, authority_ids
from operum.loader.describe.values import Classification
from operum.marc import Field
from operum.ontology.terms import Level

SUBDIVISIONS = "jxyz"
# The BnF gives a period twice, first in a form for sorting: `+* 2000......- 9900......+:2000-....:`
_SORT_FORM = re.compile(r"\+\*.*?\+:(.*?):")
_ANGLES = re.compile(r" ?<([^<>]*)>")


def term_label(text: str, origin: Agency) -> str:
    if "+*" in text:
        text = _SORT_FORM.sub(r"\1", text)
    if origin is Agency.SBN:
        text = _ANGLES.sub(lambda found: f" ({found[1].strip()})", text)
        # Older exports have the whole string in $a.
        text = text.replace(" - ", "--")
    return "--".join(filter(None, map(phrase, text.split("--"))))


def subdivided(head: str, field: Field, origin: Agency) -> str:
    terms = (term_label(value, origin) for value in field.all(SUBDIVISIONS))
    return "--".join(filter(None, (head, *terms)))


def _numbers(field: Field, origin: Agency) -> tuple[str, str]:
    """Returns the $3 of the heading's first element, and the $3 of the whole string.

    RAMEAU puts a number before each element that has one. Other files give one to the string.
    """
    codes = [code for code, _ in field.subfields if code in "3ajxyz"]
    number = field.get("3")
    if not any(code in SUBDIVISIONS for code in codes):
        return number, number
    by_element = origin in (Agency.BNF, Agency.ABES) or "rameau" in field.get("2").lower()
    if by_element or codes.count("3") > 1:
        return number if codes[0] == "3" else "", ""
    return ("", number) if origin is Agency.SBN or codes[-1] == "3" else ("", "")


def subject_of(kind: SubjectKind, text: str, field: Field, number: str, origin: Agency) -> Subject:
    thesaurus = label(field.get("2")).lower()
    identifiers = authority_ids(number, origin)
    return Subject(kind=kind, label=text, thesaurus=thesaurus, identifiers=identifiers)


def _add(subject: Agent | Subject | Work, draft: UnimarcDraft) -> None:
    work = draft.at(Level.WORK)
    if isinstance(work, Work) and subject not in work.subjects:
        work.subjects.append(subject)


def _add_with_string(
    head: Agent | Subject | Work, text: str, field: Field, number: str, draft: UnimarcDraft
) -> None:
    _add(head, draft)
    if (whole := subdivided(text, field, draft.origin)) != text:
        _add(subject_of(SubjectKind.TOPIC, whole, field, number, draft.origin), draft)


def _name(field: Field, draft: UnimarcDraft) -> None:
    if field.get("t"):
        _title(Field("604", field.indicators, field.subfields), draft)
        return
    first, whole = _numbers(field, draft.origin)
    agent = agent_of(field, draft.origin, first)
    if agent is None:
        draft.pass_over(field)
        return
    repeats = (agent_of(repeat, draft.origin) for repeat in draft.repeats_of(field))
    agent.variants += [repeat.label for repeat in repeats if repeat]
    _add_with_string(agent, agent.label, field, whole, draft)


def _title(field: Field, draft: UnimarcDraft) -> None:
    first, whole = _numbers(field, draft.origin)
    work = named_work(field, HeadingUse.SUBJECT, draft.origin, None if field.get("1") else first)
    if work is None:
        draft.pass_over(field)
        return
    names = [contribution.agent.label.removesuffix(".") for contribution in work.contributions[:1]]
    text = ". ".join((*names, work.titles[0].label))
    _add_with_string(work, text, field, "" if field.get("1") else whole, draft)


def _place(field: Field, draft: UnimarcDraft) -> None:
    first, whole = _numbers(field, draft.origin)
    text, _, rest = term_label(field.get("a"), draft.origin).partition("--")
    if not text:
        draft.pass_over(field)
        return
    if rest:
        _add(subject_of(SubjectKind.PLACE, text, field, "", draft.origin), draft)
        _term(field, draft, SubjectKind.TOPIC)
        return
    place = subject_of(SubjectKind.PLACE, text, field, first, draft.origin)
    _add_with_string(place, text, field, whole, draft)


def _term(field: Field, draft: UnimarcDraft, kind: SubjectKind = SubjectKind.TOPIC) -> None:
    origin = draft.origin
    head = "--".join(filter(None, (term_label(value, origin) for value in field.all("a"))))
    if text := subdivided(head, field, origin):
        _add(subject_of(kind, text, field, _numbers(field, origin)[1], origin), draft)
    else:
        draft.pass_over(field)


def _genre(field: Field, draft: UnimarcDraft) -> None:
    _term(field, draft, SubjectKind.GENRE)


def _keywords(field: Field, draft: UnimarcDraft) -> None:
    for value in field.all("a"):
        if text := term_label(value, draft.origin):
            _add(Subject(kind=SubjectKind.TOPIC, label=text), draft)


def place_name(field: Field, origin: Agency) -> str:
    """Returns the town in a hierarchy of places, or else the smallest unit that it names."""
    return next(filter(None, (term_label(field.get(code), origin) for code in "dkcbmnaoe")), "")


def _hierarchical_place(field: Field, draft: UnimarcDraft) -> None:
    if text := place_name(field, draft.origin):
        _add(subject_of(SubjectKind.PLACE, text, field, field.get("3"), draft.origin), draft)


def _place_of_publication(field: Field, draft: UnimarcBibliographicDraft) -> None:
    if text := place_name(field, draft.origin):
        place = subject_of(SubjectKind.PLACE, text, field, field.get("3"), draft.origin)
        if place not in draft.manifestation.places:
            draft.manifestation.places.append(place)


def Class(tag: str, meaning: str, scheme: str = "") -> Row[UnimarcDraft]:
    def apply(field: Field, draft: UnimarcDraft) -> None:
        work, number = draft.at(Level.WORK), label(field.get("a"))
        if not (number and isinstance(work, Work)):
            draft.pass_over(field)
            return
        if scheme == "ddc":
            number = number.replace(" ", "").replace("/", "")
        # SBN has had the words for a Dewey number in three subfields over the years.
        caption = label(next(iter(field.all("c91")), "")) if draft.sbn and scheme == "ddc" else ""
        name = scheme or label(field.get("2")).lower() or "local"
        edition = label(field.get("v"))
        work.classifications.append(
            Classification(name, number, label(field.get("b")), edition, caption)
        )

    subfields = "a b v" if scheme else "a b v 2"
    return Row(tag, subfields, meaning, "work: `bf:classification`", apply)


_BOTH = "work: `bf:subject`, to the {} and, if it is subdivided, to a topic for the whole string"
_SUBJECT = "work: `bf:subject`"
WORK_ROWS: list[Row[UnimarcDraft]] = [
    Row("600 601 602", "a-h j x y z 2 3", "Name as subject", _BOTH.format("agent"), _name),
    Row("604 605", "a-z 2 3", "Work as subject", _BOTH.format("work"), _title),
    Row("606 615 616", "a j x y z 2 3", "Topic, category or trademark", _SUBJECT, _term),
    Row("607", "a j x y z 2 3", "Place as subject", _BOTH.format("place"), _place),
    Row("608", "a j x y z 2 3", "Form or genre", "work: `bf:genreForm`", _genre),
    Row("610", "a", "Uncontrolled terms", _SUBJECT, _keywords),
    Row("617", "a-e k m n o 3", "Hierarchical place as subject", _SUBJECT, _hierarchical_place),
    Class("675", "Universal Decimal Classification", "udc"),
    Class("676", "Dewey Decimal Classification", "ddc"),
    Class("680", "Library of Congress Classification", "lcc"),
    Class("686", "Other classification"),
]
AUTHORITY_ROWS: list[Row[UnimarcDraft]] = [
    Row("631 632 641 642", "a-w 3", "Work or expression as subject", _SUBJECT, _title),
]
ROWS: list[Row[UnimarcBibliographicDraft]] = [
    *WORK_ROWS,
    Row(
        "620",
        "a-e k m n o 3",
        "Place of publication or performance",
        "manifestation: `bf:place`, `lrmer:R33`",
        _place_of_publication,
    ),
]
