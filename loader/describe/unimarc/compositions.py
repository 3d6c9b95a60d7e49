"""Maps what SBN says of a musical work in fields 928 and 929."""

import re

from operum.loader.describe.codes import term_for
from operum.loader.describe.description import Work
from operum.loader.describe.mapping import Row
from operum.loader.describe.punctuation import label
from operum.loader.describe.recorded import Heading
from operum.loader.describe.titles import title
from operum.loader.describe.unimarc.access_points import bare_opus, work_number
from operum.loader.describe.unimarc.draft import UnimarcBibliographicDraft
from operum.loader.describe.unimarc.marks import with_marks
from operum.loader.describe.unimarc.scorings import scoring_in
from operum.loader.describe.values import Identifier, Note, Text
from operum.marc import Field, normal_number

_NUMBERS = {"a": "serial-number", "b": "opus", "c": "thematic"}
_TITLES = {"h": "excerpt", "i": "nickname"}
_FIRST_OF_JANUARY = re.compile(r"(?<=^[0-9]{4})0101$")


def _data_of(number: str, draft: UnimarcBibliographicDraft) -> list[Field]:
    """Returns the fields whose $z names this work.

    A field with no $z counts only if the record has a single work.
    """
    own = {normal_number(number)} if number.strip() else set()
    if len(draft.uniform_titles) < 2:
        own.add("")
    return [one for one in draft.record.all("928", "929") if normal_number(one.get("z")) in own]


def is_composition(number: str, draft: UnimarcBibliographicDraft) -> bool:
    return draft.record.leader[6] in "cdj" or any(map(is_music_data, _data_of(number, draft)))


def is_music_data(field: Field) -> bool:
    """A printed play may have these fields too, but then with no scoring, number or key."""
    return bool(field.all("bc" if field.tag == "928" else "abce"))


def add_composition(work: Work, number: str, draft: UnimarcBibliographicDraft) -> None:
    for field in _data_of(number, draft):
        add_composition_data(work, field)


def add_composition_data(work: Work, field: Field) -> None:
    if field.tag == "928":
        _add_form_and_scoring(work, field)
    else:
        _add_numbers(work, field)


def data_in_heading(heading: Heading) -> list[Field]:
    """The Indice's 231 has the data of 928 and 929 by position, with a hyphen for each gap."""
    field = Field(heading.field, subfields=heading.subfields)
    if not field.all("rsu"):
        return []
    forms = [("a", form) for codes in field.all("c") for form in codes.split(";")]
    scorings = zip("bc", (text.strip("- ") for text in field.all("r")), strict=False)
    others = zip("dfh", map(field.get, "dki"), strict=True)
    return [Field("928", "  ", (*forms, *scorings)), Field("929", "  ", tuple(others))]


def _add_form_and_scoring(work: Work, field: Field) -> None:
    for code in field.all("a"):
        form = term_for("musical form", code.strip("# "), "sbn")
        if form and form not in work.terms:
            work.terms.append(form)
    if scoring := scoring_in(field):
        work.scorings.append(scoring)


def _add_numbers(work: Work, field: Field) -> None:
    known = {number.scheme for number in work.identifiers}
    for code, scheme in _NUMBERS.items():
        value = bare_opus(field.get(code)) if scheme == "opus" else label(field.get(code))
        if value and scheme not in known:
            work.identifiers.append(Identifier(scheme, value))
    if date := _FIRST_OF_JANUARY.sub("", label(field.get("d"))):
        work.texts.append(Text("date of work", date))
    key = term_for("key of work", field.get("e"), "sbn")
    if key and not any(term.aspect == key.aspect for term in work.terms):
        work.terms.append(key)
    if sections := label(field.get("f")):
        work.notes.append(Note(sections, "sections"))
    for code, kind in _TITLES.items():
        found = title(with_marks(field.get(code)), kind=kind)
        if found and all(found.label != one.label for one in work.titles):
            work.titles.append(found)


def settle_compositions(draft: UnimarcBibliographicDraft) -> None:
    """Handles composition data whose work the record does not name.

    If the data can only be of one work, the main work gets it. Otherwise it counts as unmapped.
    """
    fields = draft.record.all("928", "929")
    if fields and not draft.uniform_titles and len({one.get("z") for one in fields}) == 1:
        add_composition(draft.work, fields[0].get("z"), draft)
        return
    used = [one for title in draft.uniform_titles for one in _data_of(work_number(title), draft)]
    for field in fields:
        if field not in used:
            draft.pass_over(field)


SBN_ROWS: list[Row[UnimarcBibliographicDraft]] = [
    Row(
        "928",
        "a b c z",
        "Form and scoring of the work whose number is in $z",
        "work: `bf:genreForm`, `op:scoring`, `op:medium`",
        None,
    ),
    Row(
        "929",
        "a-f h i z",
        "Its serial, opus and thematic numbers, date, key, sections, excerpt and nickname",
        "work: `bf:identifiedBy`, `dcterms:created`, `op:key`, `bf:note`, `bf:VariantTitle`",
        None,
    ),
]
