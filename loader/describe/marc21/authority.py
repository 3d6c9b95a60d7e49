"""Maps a MARC 21 authority record: its heading, the other forms, and what is known of it."""

from operum.loader.describe import values
from operum.loader.describe.codes import term_for
from operum.loader.describe.dates import coded_date, lifespan
from operum.loader.describe.description import (
    Agent,
    Description,
    Provenance,
    Subject,
    SubjectKind,
    Work,
)
from operum.loader.describe.identifiers import identifier
from operum.loader.describe.mapping import Mapping, Row
from operum.loader.describe.marc21 import music, numbers, provenance, references, scoring
from operum.loader.describe.marc21.bibliographic import date_of_work
from operum.loader.describe.marc21.draft import AuthorityDraft, Named
from operum.loader.describe.marc21.headings import (
    names_an_expression,
    work_in,
)
from operum.loader.describe.marc21.languages import languages_in
from operum.loader.describe.marc21.links import electronic_location
from operum.loader.describe.marc21.physical import coordinates
from operum.loader.describe.marc21.repeats import drop_repeats
from operum.loader.describe.marc21.subjects import forms_in
from operum.loader.describe.punctuation import label
from operum.loader.describe.recorded import HeadingUse
from operum.loader.describe.rows import Note, Text
from operum.marc import Field, Record

_ENDINGS = ["00", "10", "11", "30", "47", "48", "50", "51", "55", "62", "80", "81", "82", "85"]
_DATES = {"f": "born", "g": "died", "q": "founded", "r": "dissolved", "s": "from", "t": "until"}
_PLACES = {"a": "born in", "b": "died in"}


def _tags(hundred: str) -> str:
    return " ".join(hundred + ending for ending in _ENDINGS)


def _established(record: Record) -> Named | None:
    for field in record.all(*_tags("1").split()):
        named = references.whole_heading(field, HeadingUse.ESTABLISHED, record)
        if isinstance(named, Work) and named.heading and names_an_expression(named.heading.parts):
            return work_in(field, HeadingUse.ESTABLISHED, embodied=True)
        if named:
            return named
    return None


def _dates(field: Field, draft: AuthorityDraft) -> None:
    established = draft.established
    if isinstance(established, Work) and (date := date_of_work(field)):
        draft.at(None).texts.append(values.Text("date of work", date))
    for code, value in field.subfields:
        date = coded_date(value.strip())
        if date and code in "fgqr" and isinstance(established, Agent):
            ends = (date, "") if code in "fq" else ("", date)
            established.lifespan = lifespan(*ends, established.lifespan)
        elif code in _DATES and (date := date or label(value)):
            established.notes.append(values.Note(date, _DATES[code]))


def _places(field: Field, draft: AuthorityDraft) -> None:
    for code, value in field.subfields:
        if code in "abcefg" and (name := label(value)):
            draft.established.places.append(Subject(kind=SubjectKind.PLACE, label=name))
            if code in _PLACES:
                draft.established.notes.append(values.Note(name, _PLACES[code]))


def _coordinates(field: Field, draft: AuthorityDraft) -> None:
    if text := coordinates(field):
        draft.established.texts.append(values.Text("coordinates", text))
    else:
        draft.pass_over(field)


def _languages(field: Field, draft: AuthorityDraft) -> None:
    established = draft.established
    if isinstance(established, Subject):
        draft.pass_over(field)
        return
    if isinstance(established, Agent):
        aspect = "language of agent"
    else:
        aspect = "language" if established.expression else "original language"
    for value in field.all("a") or field.all("l"):
        draft.at(None).terms += languages_in(value, aspect)


def _of_work(field: Field, draft: AuthorityDraft) -> None:
    work = draft.established
    if not isinstance(work, Work):
        draft.pass_over(field)
    elif field.tag == "382":
        scoring.scored(work).scorings += filter(None, [scoring.medium_in(field)])
    elif field.tag == "383":
        work.identifiers += music.music_numbers(field)
    elif field.tag == "380":
        work.terms += forms_in(field)
    else:
        work.terms += filter(None, [term_for("key of work", field.get("a"))])


def _system_number(field: Field, draft: AuthorityDraft) -> None:
    numbers.system_number(field, draft, authority=True)


def _issn(field: Field, draft: AuthorityDraft) -> None:
    draft.at(None).identifiers += filter(None, (identifier("issn", n) for n in field.all("a")))


def _lc_number(field: Field, draft: AuthorityDraft) -> None:
    found = (
        identifier("lc", n, invalid=code == "z") for code, n in field.subfields if code in "az"
    )
    draft.at(None).identifiers += filter(None, found)


def Each(tags: str, subfields: str, kind: str) -> Row[AuthorityDraft]:
    def apply(field: Field, draft: AuthorityDraft) -> None:
        texts = filter(None, map(label, field.all(subfields)))
        draft.at(None).notes += [values.Note(text, kind) for text in texts]

    return Row(tags, subfields, f"Note: {kind}", "`bf:note`", apply)


def OfAgent(tags: str, aspect: str) -> Row[AuthorityDraft]:
    """Makes a row for a property that only an agent can have. Anything else gets a note instead."""
    as_text, as_note = Text(tags, "a", aspect, each=True), Each(tags, "a", aspect)

    def apply(field: Field, draft: AuthorityDraft) -> None:
        row = as_text if isinstance(draft.established, Agent) else as_note
        assert row.apply
        row.apply(field, draft)

    return Row(tags, "a", as_text.meaning, f"agent: {as_text.goes_to}; else `bf:note`", apply)


_IDENTIFIED = "`bf:identifiedBy`"

MAPPING: Mapping[AuthorityDraft] = Mapping(
    "MARC 21 authority",
    [
        Row("001 003", "", "Control number, by which a $0 cites it", _IDENTIFIED, None),
        *provenance.ROWS,
        provenance.RULES_IN_008,
        Row("008", "11", "Thesaurus of a subject", "`bf:source`", None),
        Row("010", "az", "LC control number", _IDENTIFIED, _lc_number),
        Row("022", "a", "ISSN of a series", _IDENTIFIED, _issn),
        Row(
            "024",
            "az012",
            "ISNI, ORCID, VIAF, Wikidata and other identifiers",
            _IDENTIFIED,
            numbers.other_standard_number,
        ),
        Row("034", "defg", "Coordinates", "`op:coordinates`", _coordinates),
        Row("035", "az", "Number in another system", _IDENTIFIED, _system_number),
        Row(
            "046",
            "fgklqrst",
            "Dates",
            "agent: `lrmer:R35`; work: `dcterms:created`; of activity, `bf:note`",
            _dates,
        ),
        Row(
            _tags("1"),
            "all",
            "Preferred form of a name, work, expression, subject, genre or place",
            "the entity, with its `rdfs:label`",
            None,
        ),
        Each("368", "abcd", "designation"),
        Row(
            "370", "abcefg", "Places of birth, death, residence and origin", "`lrmer:R33`", _places
        ),
        OfAgent("372", "field of activity"),
        Each("373", "a", "affiliation"),
        OfAgent("374", "occupation"),
        Each("376", "abc", "family"),
        Row("377", "al", "Language", "the language of an agent, work or expression", _languages),
        Each("378", "q", "fuller form of name"),
        Row("380", "a", "Form of a work", "work: `bf:genreForm`", _of_work),
        Each("381", "a", "distinguishing characteristic"),
        Row("382", "abdenpv", "Medium of performance", scoring.SCORED, _of_work),
        Row("383", "abc", "Serial, opus and thematic number", f"work: {_IDENTIFIED}", _of_work),
        Row("384", "a", "Key", "work: `op:key`", _of_work),
        Row(
            _tags("4"), "all", "Variant form", "a variant name, or `bf:title`", references.see_from
        ),
        Row(
            _tags("5"),
            "all, iw4",
            "See also, related as $w or $i says. A name with a role is a maker of the work",
            "`bf:relation`, or `bf:contribution`",
            references.see_also,
        ),
        Note("260 360 663 664 665 666", "abit", "reference", None),
        Note("640 641", "a", "numbering", None),
        Note("643", "abd", "publisher", None),
        Text("670", "abu", "source consulted", prose=True),
        Note("672", "abf", "related title", None),
        Note("675", "a", "not found in", None),
        Note("678", "abu", "biography or history", None),
        Note("680", "ai", "scope", None),
        Row(
            _tags("7"),
            "all",
            "Form in another file or language",
            "a variant form",
            references.equivalent,
        ),
        Row("856", "u 3yz", "Web page", "`bf:electronicLocator`", electronic_location),
        Row("880", "6", "Original script of the heading or a variant", "a variant form", None),
    ],
)


def describe_authority(record: Record) -> Description:
    established = _established(record)
    if established is None:
        return Description(Provenance(), unmapped=[field.tag for field in record.fields])
    draft = AuthorityDraft(record, established)
    MAPPING.apply(record.fields, draft)
    draft.in_other_script = True
    for field in record.all("880"):
        tag = field.get("6")[:3]
        if tag[:1] in ("1", "4") and tag[1:] in _ENDINGS:
            references.see_from(Field(f"4{tag[1:]}", field.indicators, field.subfields), draft)
        else:
            draft.pass_over(field)
    entity = draft.at(None)
    numbers.add_control_number(record, entity, authority=True)
    entity.identifiers += filter(None, [identifier("local", record.control("001"))])
    if isinstance(established, Work):
        scoring.score_from_heading(established)
    drop_repeats(established)
    drop_repeats(entity)
    return draft.description
