"""Maps the notes in UNIMARC's 3XX block."""

from operum.loader.describe import rows
from operum.loader.describe.mapping import Row
from operum.loader.describe.original_titles import original_title_in
from operum.loader.describe.punctuation import label, plain, sentence
from operum.loader.describe.unimarc.coded import add_term
from operum.loader.describe.unimarc.draft import UnimarcBibliographicDraft
from operum.loader.describe.unimarc.linked import linked
from operum.loader.describe.unimarc.marks import with_marks
from operum.loader.describe.unimarc.titles import title_of
from operum.loader.describe.values import Locator, Note, Text
from operum.marc import Field
from operum.ontology.terms import Level


def _original_title(field: Field, draft: UnimarcBibliographicDraft) -> None:
    if found := original_title_in(field.get("a")):
        language = draft.record.value("101", "c")
        if title := title_of([("a", found.strip('". '))], language, "original"):
            draft.work.titles.append(title)


def CopyNote(tag: str, subfields: str, kind: str, meaning: str) -> Row[UnimarcBibliographicDraft]:
    def apply(field: Field, draft: UnimarcBibliographicDraft) -> None:
        copy = field.get("5")
        if text := sentence(" ".join(field.all(subfields))):
            draft.copy_details.append((copy, Note(text, kind)))
        addresses = filter(None, map(plain, field.all("u")))
        draft.copy_details += [(copy, Locator(address, related=True)) for address in addresses]

    return Row(tag, " ".join(subfields + "u5"), meaning, "item: `bf:note`", apply)


def Notes(
    tags: str, kind: str = "", level: Level = Level.MANIFESTATION
) -> Row[UnimarcBibliographicDraft]:
    """Makes a row in which each $a is a note of its own."""

    def apply(field: Field, draft: UnimarcBibliographicDraft) -> None:
        notes = draft.at(level).notes
        for text in map(sentence, field.all("a")):
            if text and (note := Note(text, kind)) not in notes:
                notes.append(note)

    return Row(tags, "a", f"Note: {kind}" if kind else "Note", f"{level}: `bf:note`", apply)


def _link_note(field: Field, draft: UnimarcBibliographicDraft) -> None:
    """SBN's note may be bare page numbers, of the title whose number is in $9."""
    if text := sentence(field.get("a")):
        title = _linked_title(field.get("9"), draft) if draft.sbn and field.get("9") else ""
        note = Note(f"{title}: {text}" if title else text, "related publication")
        draft.manifestation.notes.append(note)


def _linked_title(number: str, draft: UnimarcBibliographicDraft) -> str:
    for field in draft.record.fields:
        if field.tag == "500" and field.get("3") == number:
            return label(with_marks(field.get("a")))
        if field.tag[0] == "4" and (link := linked(field)).number == number and link.title:
            return label(link.title[0][1])
    return ""


def _frequency(field: Field, draft: UnimarcBibliographicDraft) -> None:
    if dates := label(field.get("b")):
        text = ", ".join(filter(None, (label(field.get("a")), dates)))
        draft.manifestation.notes.append(Note(text, "frequency"))
    else:
        add_term(draft, "frequency", field.get("a"))


def _contents(field: Field, draft: UnimarcBibliographicDraft) -> None:
    if text := " -- ".join(filter(None, map(label, field.all("abcdefghi")))):
        draft.manifestation.texts.append(Text("contents", text))


ROWS: list[Row[UnimarcBibliographicDraft]] = [
    Notes("300 302 303 315"),
    Row(
        "300 304 312",
        "a",
        "A note that gives the original title, as in “Tit. orig.: …”",
        "work: `bf:VariantTitle`",
        _original_title,
    ),
    Notes("301", "identifier"),
    Notes("304 312", "title"),
    Notes("305", "edition"),
    Notes("306", "publication"),
    Notes("307", "physical details"),
    Notes("308", "series"),
    Notes("310", "binding"),
    Row("311", "a 9", "Note on a link", "manifestation: `bf:note`", _link_note),
    Notes("313", "subject"),
    Notes("314", "responsibility"),
    CopyNote("316", "a", "copy", "Note on the copy"),
    CopyNote("317", "a", "provenance", "Provenance of the copy"),
    CopyNote("318", "abcdefhijklnor", "action", "Action taken on the copy"),
    Notes("320", "bibliography"),
    rows.Note("321", "abc", "references"),
    rows.Text("322", "a", "credits", each=True, prose=True),
    Notes("323", "cast", Level.EXPRESSION),
    Notes("324", "original version"),
    rows.Note("325", "abcdefghin", "reproduction"),
    Row("326", "a b", "Frequency", "manifestation: `bf:frequency`, `bf:note`", _frequency),
    Row("327", "a-i", "Contents", "manifestation: `bf:tableOfContents`", _contents),
    rows.Text("328", "zabcedt", "dissertation", prose=True),
    rows.Text("330 378", "a", "summary", prose=True),
    rows.Text("332", "a", "cite as", prose=True),
    Notes("333", "audience", Level.EXPRESSION),
    rows.Text("334", "abc", "awards"),
    rows.Text("337", "a", "system requirements", prose=True),
    rows.Note("338", "abcdefg", "funding"),
    rows.Text("345", "a", "availability"),
    rows.Text("371", "abcd", "rights", prose=True),
]

SBN_ROWS = [rows.Note("921", "bd", "printer's device")]
