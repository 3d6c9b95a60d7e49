"""Maps the subjects, genres and places of a MARC 21 record."""

from functools import lru_cache

from operum.loader.describe.codes import term_for
from operum.loader.describe.description import Subject, SubjectKind, Work
from operum.loader.describe.mapping import Row
from operum.loader.describe.marc21.draft import BibliographicDraft, Named
from operum.loader.describe.marc21.headings import names_a_work, work_in
from operum.loader.describe.marc21.names import (
    SUBDIVISIONS,
    agent_in,
    identifiers_of,
    is_name,
    name_in,
)
from operum.loader.describe.marc21.notes import Note
from operum.loader.describe.punctuation import label, phrase
from operum.loader.describe.recorded import HeadingUse
from operum.loader.describe.rows import Coded
from operum.loader.describe.values import Identifier, Term
from operum.marc import Field
from operum.ontology.terms import Level

# The keys are the second indicator. With a 7, the field names its source in $2.
_THESAURI = {"0": "lcsh", "1": "cyac", "2": "mesh", "3": "nal", "5": "cash", "6": "rvm"}
# The keys are the last two digits of the tag, in bibliographic and authority records alike.
_KINDS = {
    "48": SubjectKind.PERIOD,
    "51": SubjectKind.PLACE,
    "55": SubjectKind.GENRE,
    "91": SubjectKind.PLACE,
}
_KINDS_OF_653 = {"4": SubjectKind.PERIOD, "5": SubjectKind.PLACE, "6": SubjectKind.GENRE}
# The keys are the code in $D for a heading of the GND, or in $A for a free heading.
_TAGS_OF_689 = {"p": "600", "b": "610", "f": "611", "u": "630", "s": "650", "g": "651", "z": "648"}
_HEAD = "abcdg"
_TITLE = "adfgklmnoprst"

_phrase = lru_cache(maxsize=50_000)(phrase)


def _thesaurus(field: Field) -> str:
    # A source may carry its language, as `rameau/fre` does.
    return _THESAURI.get(field.indicators[1:2]) or _phrase(field.get("2")).partition("/")[0].lower()


def named_in(field: Field, use: HeadingUse, thesaurus: str = "") -> list[Named]:
    """Returns what the main heading names, and then the whole string if it has subdivisions."""
    subdivisions = [text for raw in field.all(SUBDIVISIONS) if (text := _phrase(raw))]
    head: Named | None
    if names_a_work(field):
        head, words = work_in(field, use), _name_and_title(field)
    elif is_name(field):
        head = agent_in(field)
        words = head.label if head else ""
    else:
        words = _term(field)
        kind = _KINDS.get(field.tag[1:], SubjectKind.TOPIC)
        if subdivisions and kind is not SubjectKind.PLACE:
            return [_whole(field, kind, [words, *subdivisions], thesaurus)]
        numbers = identifiers_of(field, _HEAD, SUBDIVISIONS)
        head = Subject(kind=kind, label=words, thesaurus=thesaurus, identifiers=numbers)
    found: list[Named] = [head] if head and words else []
    if subdivisions:
        found.append(_whole(field, SubjectKind.TOPIC, [words, *subdivisions], thesaurus))
    return found


def _whole(field: Field, kind: SubjectKind, steps: list[str], thesaurus: str) -> Subject:
    text = "--".join(filter(None, steps))
    numbers = identifiers_of(field, _HEAD + _TITLE + SUBDIVISIONS)
    # A number at the end may be that of the main heading or of the last subdivision, and would then
    # join different strings. It is trusted only if it is the only number, and comes from an
    # authority file that has whole strings.
    if len(field.all("0")) > 1 or not all(map(_may_be_subdivided, numbers)):
        numbers = []
    return Subject(kind=kind, label=text, thesaurus=thesaurus, identifiers=numbers)


def _may_be_subdivided(number: Identifier) -> bool:
    if number.scheme == "lc":
        return number.value.startswith("s")
    return number.scheme in ("fast", "uri")


def _term(field: Field) -> str:
    # In a faceted heading $c names the facet, and each $a or $b is a term.
    if field.tag in ("654", "655"):
        return "--".join(filter(None, map(_phrase, field.all("ab"))))
    words = _phrase(" ".join(field.all("abcd")))
    qualifier = _phrase(field.get("g"))
    return f"{words} ({qualifier})" if words and qualifier else words


def _name_and_title(field: Field) -> str:
    name = name_in(field)
    codes = [code for code, _ in field.subfields]
    own = field.subfields[codes.index("t") :] if is_name(field) else field.subfields
    title = phrase(" ".join(text for code, text in own if code in _TITLE))
    return f"{name.label.removesuffix('.')}. {title}" if name and title else title


def _subject(field: Field, draft: BibliographicDraft) -> None:
    found = named_in(field, HeadingUse.SUBJECT, _thesaurus(field))
    if not found:
        draft.pass_over(field)
    draft.remember(field, *found)
    # Several strings often share a main heading, which is kept once unless an 880 will add to it.
    subjects = draft.work.subjects
    subjects += found if field.get("6") else [one for one in found if one not in subjects]


def _index_terms(field: Field, draft: BibliographicDraft) -> None:
    kind = _KINDS_OF_653.get(field.indicators[1:2], SubjectKind.TOPIC)
    terms = filter(None, map(phrase, field.all("a")))
    draft.work.subjects += [Subject(kind=kind, label=term) for term in terms]


def _area(field: Field, draft: BibliographicDraft) -> None:
    """If the list lacks an area, the wider area that its code shows is used instead."""
    areas = []
    for value in field.all("a"):
        steps = value.strip(" -.").lower().split("-")
        codes = (
            "-".join(steps[:length]) for length in range(len(steps), min(len(steps), 2) - 1, -1)
        )
        areas += [term for code in codes if (term := term_for("area", code, "code"))][:1]
    if not areas:
        draft.pass_over(field)
    draft.expression.terms += areas


def _heading_in_chain(field: Field, draft: BibliographicDraft) -> None:
    """German libraries give each heading of a chain in 689, and often once more in 6XX."""
    tag = "655" if field.get("A") == "f" else _TAGS_OF_689.get(field.get("D") or field.get("A"))
    if not tag:
        # A field with $5 alone closes a chain.
        if field.get("a"):
            draft.pass_over(field)
        return
    numbers = set(field.all("0"))
    for other in draft.record.fields:
        if other.tag[0] == "6" and other.tag != "689" and numbers.intersection(other.all("0")):
            return
    form = "1" if tag == "600" else "2"
    as_6xx = Field(tag, f"{form}7", field.subfields)
    known = {one.label for one in draft.work.subjects if not isinstance(one, Work)}
    found = named_in(as_6xx, HeadingUse.SUBJECT, "gnd")
    draft.work.subjects += [one for one in found if isinstance(one, Work) or one.label not in known]


def place_in(field: Field) -> Subject | None:
    """Returns a place by its name, or by the hierarchy that leads down to it."""
    text = "--".join(filter(None, map(label, field.all("abcdfgh"))))
    numbers = identifiers_of(field, "abcdfgh")
    return Subject(kind=SubjectKind.PLACE, label=text, identifiers=numbers) if text else None


def Place(tags: str, meaning: str, level: Level | None) -> Row[BibliographicDraft]:
    """Makes a row for a place. If there is no level, the place is a subject of the work."""

    def apply(field: Field, draft: BibliographicDraft) -> None:
        place = place_in(field)
        if place is None:
            draft.pass_over(field)
            return
        draft.remember(field, place)
        if level:
            draft.at(level).places.append(place)
        else:
            draft.work.subjects.append(place)

    where = f"{level}: `bf:place`, `lrmer:R33`" if level else _SUBJECT
    return Row(tags, "abcdfgh 01", meaning, where, apply)


def _place_of_origin(field: Field, draft: BibliographicDraft) -> None:
    names = filter(None, map(label, field.all("cfg")))
    draft.work.places += [Subject(kind=SubjectKind.PLACE, label=name) for name in names]


def forms_in(field: Field) -> list[Term]:
    """Returns each form as a genre, unless only the list of musical forms has it."""
    forms = []
    for word in field.all("a"):
        genre, musical = term_for("genre", word), term_for("musical form", word)
        if genre and musical:
            forms.append(musical if musical.code and not genre.code else genre)
    return forms


def _form_of_work(field: Field, draft: BibliographicDraft) -> None:
    draft.work.terms += forms_in(field)


_SUBJECT = "work: `bf:subject`, `lrmer:R12`"

ROWS: list[Row[BibliographicDraft]] = [
    Row("043", "a", "Area that it is about", "expression: `bf:geographicCoverage`", _area),
    Row(
        "370",
        "cfg",
        "Place that the work comes from",
        "work: `bf:originPlace`, `lrmer:R33`",
        _place_of_origin,
    ),
    Row("380", "a", "Form of the work", "work: `bf:genreForm`", _form_of_work),
    Coded("385", "a", "audience"),
    Row(
        "600 610 611 630",
        "abcdnq t… vxyz 012",
        "Name or work as subject. With subdivisions, the whole string is a further topic",
        _SUBJECT,
        _subject,
    ),
    Row("647 650 654 656 657 690", "abcdg vxyz 012", "Topic or event", _SUBJECT, _subject),
    Row("648", "a vxyz 012", "Period", _SUBJECT, _subject),
    Row(
        "651 691",
        "ag vxyz 012",
        "Place. With subdivisions, the whole string is a further topic",
        _SUBJECT,
        _subject,
    ),
    Row("653", "a", "Uncontrolled terms", _SUBJECT, _index_terms),
    Row("655", "ab vxyz 012", "Genre or form", "work: `bf:genreForm`", _subject),
    Note("658", "ab", "curriculum objective"),
    Row(
        "689",
        "abcdg t… 0 AD",
        "Heading in a German subject chain, unless 6XX has it",
        _SUBJECT,
        _heading_in_chain,
    ),
    Place("662", "Place, by its hierarchy", None),
    Place("751 752", "Place of publication, printing or an event", Level.MANIFESTATION),
]
