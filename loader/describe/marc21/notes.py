"""Maps the notes of a MARC 21 record.

To map another note field, add a `Note` to `ROWS`, or a `Passage` if it has a property of its own.
"""

from operum.loader.describe import values
from operum.loader.describe.mapping import Row
from operum.loader.describe.marc21.draft import BibliographicDraft, Marc21Draft
from operum.loader.describe.marc21.titles import original_title
from operum.loader.describe.original_titles import original_title_in
from operum.loader.describe.punctuation import label, plain, sentence
from operum.loader.describe.rows import goes_to, text_aspect
from operum.marc import Field
from operum.ontology.aspects import TEXTS
from operum.ontology.terms import Level

# Without this punctuation, a list of contents would run its titles together.
_BEFORE_IN_CONTENTS = {"a": " --", "t": " --", "r": " /"}


def prose(field: Field, subfields: str, between: str = " ") -> str:
    """Joins the subfields into one passage. The part that $3 names, if any, comes first."""
    text = sentence(between.join(field.all(subfields)))
    part = label(field.get("3"))
    return f"{part}: {text}" if part and text else text


def Note(
    tags: str,
    subfields: str,
    kind: str = "",
    level: Level = Level.MANIFESTATION,
    *,
    between: str = " ",
) -> Row[Marc21Draft]:
    """Makes a row for a note. A note with a $5 is true of one library's copy only.

    Pages show `kind` as the caption of the note. `between` joins the subfields.
    """

    def apply(field: Field, draft: Marc21Draft) -> None:
        if text := prose(field, subfields, between):
            institution = label(field.get("5"))
            about = draft.copy_at(institution) if institution else draft.at(level)
            about.notes.append(values.Note(text, kind))
        else:
            draft.pass_over(field)

    meaning = f"Note: {kind}" if kind else "General note"
    where = level if level is Level.ITEM else f"{level}, or with $5 item"
    return Row(tags, subfields, meaning, f"{where}: `bf:note`", apply)


def Passage(tags: str, subfields: str, aspect: str, *, of_copy: bool = False) -> Row[Marc21Draft]:
    """Makes a row for a note that has a property of its own.

    `aspect` is a key of `ontology.aspects.TEXTS`. With `of_copy`, a field with a $5 gives the
    property to that library's copy.
    """
    found = text_aspect(aspect)

    def apply(field: Field, draft: Marc21Draft) -> None:
        if text := prose(field, subfields):
            institution = label(field.get("5")) if of_copy else ""
            about = draft.copy_at(institution) if institution else draft.at(found.level)
            about.texts.append(values.Text(aspect, text))
        else:
            draft.pass_over(field)

    where = f"{goes_to(found)}; with $5, item" if of_copy else goes_to(found)
    return Row(tags, subfields, found.caption, where, apply)


def _original_title(field: Field, draft: BibliographicDraft) -> None:
    if text := original_title_in(field.get("a")):
        original_title(text, draft)


def _contents(field: Field, draft: BibliographicDraft) -> None:
    text = previous = ""
    for code, raw in field.subfields:
        if code in "agrtu" and (words := plain(raw)):
            unpunctuated = text and (text[-1].isalnum() or text[-1] in ")]") and previous != "g"
            text += f"{_BEFORE_IN_CONTENTS.get(code, '') if unpunctuated else ''} {words}"
            previous = code
    if text := sentence(text):
        draft.manifestation.texts.append(values.Text("contents", text))
    else:
        draft.pass_over(field)


ROWS: list[Row[BibliographicDraft]] = [
    Note("500", "a"),
    Row(
        "500",
        "a",
        "The title after “Translation of:”, “Original title:” and the like",
        "work: `bf:title`",
        _original_title,
    ),
    Note("501", "a", "with"),
    Passage("502", "abcdgo", "dissertation"),
    Note("504", "ab", "bibliography"),
    Row("505", "agrtu", "Contents", goes_to(TEXTS["contents"]), _contents),
    Passage("506", "abcdefgu", "access", of_copy=True),
    Passage("507", "ab", "scale"),
    Passage("508 511", "a", "credits"),
    Note("510", "abcu", "references"),
    Note("513", "ab", "type of report"),
    Note("514", "abcdefghijkmz", "data quality"),
    Note("515", "a", "numbering"),
    Note("516", "a", "type of file"),
    Passage("518", "adop", "capture"),
    Passage("520", "abcu", "summary"),
    Note("521", "ab", "audience", Level.EXPRESSION),
    Note("522", "a", "geographic coverage", Level.EXPRESSION),
    Passage("524", "a", "cite as"),
    Note("525", "a", "supplement"),
    Note("526", "abcdiz", "study programme"),
    Note("530", "abcdu", "other format"),
    Note("532", "a", "accessibility"),
    Note("533", "abcdefmn", "reproduction"),
    Note("534", "abcefklmnoptxz", "original version"),
    Note("535", "abc", "location of originals"),
    Note("536", "abcdefgh", "funding"),
    Passage("538", "aiu", "system requirements"),
    Passage("540", "abcdfgu", "rights", of_copy=True),
    Note("541", "acdef", "acquisition", Level.ITEM),
    Passage("542", "adfgln", "rights"),
    Note("544", "adn", "related materials"),
    Note("545", "abu", "biography or history"),
    Note("546", "ab", "language", Level.EXPRESSION),
    Note("547", "a", "former title"),
    Note("550", "a", "issuing body"),
    Note("555", "abcdu", "index"),
    Note("556", "az", "documentation"),
    Passage("561", "au", "custodial history", of_copy=True),
    Note("562", "abcde", "copy or version"),
    Note("563", "au", "binding"),
    Note("567", "ab", "methodology"),
    Note("580", "a", "related publication"),
    Note("581", "az", "publications about it"),
    Note("583", "abcfhijklz", "action"),
    Note("585", "a", "exhibitions"),
    Passage("586", "a", "awards"),
    Note("588", "a", "source of description"),
    Note("590", "ab", "local"),
]
