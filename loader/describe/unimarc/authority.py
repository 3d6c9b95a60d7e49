"""Maps a UNIMARC authority record of a name, a work, an expression, a place or a term."""

import re

from operum.loader.describe.codes import term_for
from operum.loader.describe.dates import coded_date, lifespan
from operum.loader.describe.description import Agent, Description, Subject, SubjectKind, Work
from operum.loader.describe.identifiers import cited_identifier, identifier
from operum.loader.describe.mapping import Mapping, Row
from operum.loader.describe.punctuation import label, sentence
from operum.loader.describe.recorded import HeadingUse
from operum.loader.describe.unimarc import provenance, references, sbn_files, subjects
from operum.loader.describe.unimarc.coded import add_term, languages
from operum.loader.describe.unimarc.compositions import (
    add_composition_data,
    data_in_heading,
    is_music_data,
)
from operum.loader.describe.unimarc.draft import UnimarcAuthorityDraft
from operum.loader.describe.unimarc.established import entity_of, tags
from operum.loader.describe.unimarc.fields import is_original_script
from operum.loader.describe.unimarc.numbers import add_identifier, locators
from operum.loader.describe.unimarc.origin import Agency, authority_ids, own_authority_ids
from operum.loader.describe.unimarc.resource_types import isbd_content
from operum.loader.describe.unimarc.scorings import coded_scoring
from operum.loader.describe.values import Dates, Note, Term, Text
from operum.marc import Field, Kind, Record, sbn_facts

_HEADINGS = tags("2").split()
_SOURCES = {
    "sudoc": "idref",
    "idref": "idref",
    "viaf": "viaf",
    "wikidata": "wikidata",
    "orcid": "orcid",
}
_WITH_SOURCE = re.compile(r"\((\w+)\) *(.+)")
_DAY = re.compile(r"[ #]?([0-9]{4})([0-9]{2})?([0-9]{2})?")
_YEAR = re.compile(r"[ #]?([0-9]{4})")
# The keys are the first indicator of 640.
_IN_A_LIFE = {"1": "born in", "2": "died in"}


def Number(tags: str, scheme: str, meaning: str) -> Row[UnimarcAuthorityDraft]:
    def apply(field: Field, draft: UnimarcAuthorityDraft) -> None:
        add_identifier(draft, identifier(scheme, field.get("a")))

    return Row(tags, "a", meaning, "`bf:identifiedBy`", apply)


def _isni_or_isadn(field: Field, draft: UnimarcAuthorityDraft) -> None:
    """015 is the ISADN's field, but SBN has exported the ISNI in it."""
    isni = identifier("isni", field.get("a"))
    known = isni and not isni.invalid
    add_identifier(draft, isni if known else identifier("other", field.get("a"), source="ISADN"))


def _composition(field: Field, draft: UnimarcAuthorityDraft) -> None:
    if draft.work and draft.sbn:
        add_composition_data(draft.work, field)
    else:
        draft.pass_over(field)


def _notes_on_a_device(field: Field, draft: UnimarcAuthorityDraft) -> None:
    if getattr(draft.entity, "kind", None) is not SubjectKind.DEVICE:
        return
    for code, kind in (("d", ""), ("e", "motto")):
        draft.entity.notes += [Note(text, kind) for text in map(sentence, field.all(code)) if text]


def _own_number(field: Field, draft: UnimarcAuthorityDraft) -> None:
    for number in own_authority_ids(field.data, draft.origin):
        add_identifier(draft, number)


def _outside_number(field: Field, draft: UnimarcAuthorityDraft) -> None:
    text, source = field.data or field.get("a"), label(field.get("2") or field.get("9"))
    if (found := _WITH_SOURCE.fullmatch(text)) and found[1].lower() in _SOURCES:
        source, text = found.groups()
    number = cited_identifier(text)
    if number and number.scheme == "local":
        # It is another system's number, and must not be taken for one of ours.
        scheme = _SOURCES.get(source.lower(), "other")
        number = identifier(scheme, text, source=source if scheme == "other" else "")
        if not source:
            draft.pass_over(field)
            return
    add_identifier(draft, number)


def _language(field: Field, draft: UnimarcAuthorityDraft) -> None:
    if draft.work and draft.work.expression:
        aspect = "language"
        draft.work.terms += dict.fromkeys(languages("original language", field.all("c")))
    elif draft.work or draft.agent:
        aspect = "original language" if draft.work else "language of agent"
    else:
        draft.pass_over(field)
        return
    terms = draft.entity.terms
    found = list(languages(aspect, field.all("a")))
    # SBN asks for a work's language, so this code says that it was sought in vain.
    if draft.sbn and draft.work and "und" in field.all("a"):
        found.append(Term(aspect, "und"))
    terms += [term for term in dict.fromkeys(found) if term not in terms]


def _country(field: Field, draft: UnimarcAuthorityDraft) -> None:
    if draft.work and draft.work.expression:
        draft.pass_over(field)
        return
    for code in field.all("a"):
        add_term(draft, "country of origin" if draft.work else "country", code.upper(), "iso")


def _life(field: Field, draft: UnimarcAuthorityDraft) -> None:
    if draft.agent is None:
        draft.pass_over(field)
        return
    # The BnF has both dates in $a, ten characters each; IdRef has the second in $b.
    first = field.get("a")
    start, end = (_year(text) for text in (first[:10], field.get("b") or first[10:]))
    if (start or end) and draft.agent.dates is None:
        draft.agent.dates = Dates(f"{start}-{end}", start, end)
    days = map(_day, (first[:10], field.get("b") or first[10:]))
    draft.agent.lifespan = lifespan(next(days), next(days), draft.agent.lifespan)


def _day(text: str) -> str:
    """Returns as much of a date of the common era as is given and certain."""
    year = _year(text)
    return coded_date(_partial_day(text)) if year.isdigit() else year


def _year(text: str) -> str:
    found = _YEAR.match(text)
    if not found or found[1] == "0000":
        return ""
    return f"{found[1]}?" if "?" in text else found[1]


def _date_of_work(field: Field, draft: UnimarcAuthorityDraft) -> None:
    years = list(filter(None, (_year(text[1:]) for text in field.all("ab"))))
    if years and draft.work and not draft.work.expression:
        draft.work.texts.append(Text("date of work", "-".join(years)))
    else:
        draft.pass_over(field)


def _coordinates(field: Field, draft: UnimarcAuthorityDraft) -> None:
    if text := " ".join(label(" ".join(field.all("qrst") or field.all("defg"))).split()):
        draft.entity.texts.append(Text("coordinates", text))


def _music(field: Field, draft: UnimarcAuthorityDraft) -> None:
    if draft.work is None:
        draft.pass_over(field)
        return
    if field.tag == "128":
        for code in field.all("a"):
            add_term(draft, "musical form", code, "unimarc")
        add_term(draft, "key of work", field.get("d"), "unimarc")
    if scoring := coded_scoring(field):
        (draft.work.expression or draft.work).scorings.append(scoring)


def _content(field: Field, draft: UnimarcAuthorityDraft) -> None:
    term = term_for("content", field.get("c") or isbd_content(field.get("a"), field.get("b")))
    if term and term.code and draft.work and draft.work.expression:
        add_term(draft, "content", term.code)
    else:
        draft.pass_over(field)


def Notes(tags: str, subfields: str, kind: str = "") -> Row[UnimarcAuthorityDraft]:
    def apply(field: Field, draft: UnimarcAuthorityDraft) -> None:
        # SBN puts a few words on a person in angle brackets, as it would in the heading.
        texts = (
            sentence(value).removeprefix("<").removesuffix(">") for value in field.all(subfields)
        )
        if text := sentence(" ; ".join(filter(None, texts))):
            draft.entity.notes.append(Note(text, kind))

    return Row(tags, " ".join(subfields), f"Note: {kind}" if kind else "Note", "`bf:note`", apply)


def _event(field: Field, draft: UnimarcAuthorityDraft) -> None:
    """Reads a place and date in a life or a work's history. $0 or the first indicator says what
    happened.
    """
    dates = "/".join(filter(None, map(_partial_day, field.all("fi"))))
    places = list(filter(None, (label(field.get(code)) for code in "edcb")))
    kind = _IN_A_LIFE.get(field.indicators[0])
    if kind and draft.agent and ((day := _day(field.get("f"))) or not dates):
        ends = (day, "") if field.indicators[0] == "1" else ("", day)
        draft.agent.lifespan = lifespan(*ends, draft.agent.lifespan)
        if places:
            draft.agent.notes.append(Note(", ".join(places), kind))
    elif details := ", ".join(filter(None, (*places, dates))):
        text = ": ".join(filter(None, (label(field.get("0")), details)))
        draft.entity.notes.append(Note(text, "place and date"))


def _partial_day(text: str) -> str:
    found = _DAY.match(text)
    return "-".join(filter(None, found.groups())) if found else ""


def _source(field: Field, draft: UnimarcAuthorityDraft) -> None:
    if text := ": ".join(filter(None, map(sentence, field.all("ab")))):
        draft.entity.texts.append(Text("source consulted", text))


def _address(field: Field, draft: UnimarcAuthorityDraft) -> None:
    draft.entity.locators += locators(field, related=True)


_ROWS: list[Row[UnimarcAuthorityDraft]] = [
    Row("001", "", "Control number, by which $3 cites it", "`bf:identifiedBy`", _own_number),
    Row(
        "003 033 035", "a 2 9", "Address or number elsewhere", "`bf:identifiedBy`", _outside_number
    ),
    Number("010", "isni", "ISNI"),
    Row("015", "a", "ISADN, or an ISNI", "`bf:identifiedBy`", _isni_or_isadn),
    Number("051", "iswc", "ISWC"),
    Number("052", "isan", "ISAN"),
    Row("101", "a c", "Language", "`lrmer:E6A3`, `op:originalLanguage`, `bf:language`", _language),
    Row("102", "a", "Country", "`op:country`; of a work, `bf:originPlace`", _country),
    Row("103", "a b", "Dates of a life", "agent: `lrmer:R35`", _life),
    Row("104", "a b", "Date of a work", "work: `dcterms:created`", _date_of_work),
    Row("123", "d-g q-t", "Coordinates", "`op:coordinates`", _coordinates),
    Row(
        "128 146",
        "a-f",
        "Form, key and medium of a musical work",
        "`bf:genreForm`, `op:key`, `op:scoring`",
        _music,
    ),
    Row("145", "a b c", "Content type of an expression", "expression: `bf:content`", _content),
    Row(
        "152", "a b", "Rules, and subject system", "`bf:descriptionConventions`, `bf:source`", None
    ),
    Row("200 210 216 220", "a-h", "Person, body, trademark or family", "agent: `rdfs:label`", None),
    Row("215 260", "a-d", "Place", "place: `rdfs:label`", None),
    Row(
        "230 231 235 240 241 245", "a-w", "Work", "work: `bf:title`, `bf:PrimaryContribution`", None
    ),
    Row("232 242", "a-w 3", "Expression of the work in $3", "expression: `bf:expressionOf`", None),
    Row(
        "250 280",
        "a j x y z",
        "Topic or genre; also any heading with subdivisions",
        "subject: `rdfs:label`",
        None,
    ),
    Notes("300 301 303 307 320 370 371", "abcf"),
    Notes("305 310", "ab", "see also"),
    Notes("330", "a", "scope"),
    Notes("333", "a", "audience"),
    Notes("334", "abc", "awards"),
    Notes("340", "abcdf", "biography"),
    Notes("356", "a", "geography"),
    Notes("378", "a", "summary"),
    Row(
        "640",
        "b-f i 0",
        "Place and date associated with it",
        "`bf:note`; a date of birth or death, `lrmer:R35`",
        _event,
    ),
    *references.ROWS,
    *subjects.WORK_ROWS,
    *subjects.AUTHORITY_ROWS,
    *provenance.ROWS,
    Row("810", "a b", "Source consulted", "`op:sourceConsulted`", _source),
    Notes("830", "a", "cataloguer's note"),
    Row("239", "a", "In SBN, the whole title as one string", "as 231", None),
    Row(
        "921 930",
        "a b d e",
        "From SBNMARC: a printer's device or a reference source. A class is in 676 or 686",
        "subject: `rdfs:label`, `bf:note`",
        _notes_on_a_device,
    ),
    Row(
        "928 929",
        "a-i",
        "From SBNMARC: a music title's data",
        "as in a bibliographic record",
        _composition,
    ),
    *provenance.SBNMARC_ROWS,
    Notes("815", "a", "not found in"),
    Row("856", "u z 2", "Related address", "`bf:supplementaryContent`", _address),
]
AUTHORITY = Mapping("UNIMARC authority", sorted(_ROWS, key=lambda row: row.tags))


def describe_authority(record: Record, origin: Agency) -> Description:
    facts = sbn_facts(record)
    if facts:
        record = sbn_files.under_accepted_name(record, facts)
    headings = sorted(record.all(*_HEADINGS), key=is_original_script)
    established: Agent | Subject | Work | None = None
    if headings and not (facts and sbn_files.is_variant_title(facts)):
        established = _established(headings[0], record, origin)
    elif facts and not headings and (entries := record.all(*sbn_files.TAGS)):
        established = sbn_files.entry_in(entries[0])
    if established is None:
        nothing = UnimarcAuthorityDraft(record, origin, Work())
        provenance.settle_provenance(nothing, Kind.AUTHORITY)
        nothing.description.unmapped += [field.tag for field in record.fields]
        return nothing.description
    draft = UnimarcAuthorityDraft(record, origin, established)
    draft.description.established = established
    for repeat in headings[1:]:
        references.add_variant(repeat, draft)
    classed = isinstance(established, Subject) and established.kind is SubjectKind.CLASS
    AUTHORITY.apply((one for one in record.fields if not (classed and one.tag[0] == "6")), draft)
    if draft.sbn and draft.work and draft.work.heading:
        add_term(draft, "nature", draft.stated.nature if draft.stated else "A", "sbn")
        for field in data_in_heading(draft.work.heading):
            add_composition_data(draft.work, field)
    provenance.settle_provenance(draft, Kind.AUTHORITY)
    return draft.description


def _established(heading: Field, record: Record, origin: Agency) -> Agent | Subject | Work | None:
    music = any(map(is_music_data, record.all("928", "929")))
    entity = entity_of(heading, HeadingUse.ESTABLISHED, origin, "", music=music)
    if isinstance(entity, Subject):
        entity.thesaurus = label(record.value("152", "b")).lower()
    elif isinstance(entity, Work) and entity.expression:
        entity.identifiers += authority_ids(heading.get("3"), origin)
    return entity
