"""Maps the format, scoring, arrangement, incipits and performances of music in UNIMARC."""

from operum.loader.describe import rows
from operum.loader.describe.codes import term_for
from operum.loader.describe.mapping import Row
from operum.loader.describe.punctuation import label, plain
from operum.loader.describe.unimarc.coded import add_term
from operum.loader.describe.unimarc.draft import UnimarcBibliographicDraft
from operum.loader.describe.unimarc.scorings import coded_scoring, scoring_in
from operum.loader.describe.values import Incipit, Note, Term, Text
from operum.marc import Field

_MANUSCRIPT = {
    "e": "date",
    "h": "illustrations",
    "i": "notation",
    "l": "binding",
    "m": "condition",
}


def _format(field: Field, draft: UnimarcBibliographicDraft) -> None:
    code = field.get("a")
    if code.isupper():
        add_term(draft, "music format", code, "sbn")
        return
    add_term(draft, "music format", code[:1], "unimarc")
    if code[1:2] in ("a", "b", "c"):
        add_term(draft, "music format", "parts")


def _form_and_scoring(field: Field, draft: UnimarcBibliographicDraft) -> None:
    if draft.sbn:
        scoring = scoring_in(field)
        draft.expression.arranged |= bool(field.get("9").strip())
    else:
        scoring = None if draft.record.all("145", "146") else coded_scoring(field)
    if scoring:
        draft.expression.scorings.append(scoring)
    for code in field.all("a"):
        add_term(draft, "musical form", code, "unimarc")
    add_term(draft, "key", field.get("d"), "unimarc")


def _medium(field: Field, draft: UnimarcBibliographicDraft) -> None:
    draft.expression.arranged |= field.indicators[0] == "1"
    if scoring := coded_scoring(field):
        draft.expression.scorings.append(scoring)


def _duration(field: Field, draft: UnimarcBibliographicDraft) -> None:
    for value in field.all("a"):
        digits = value.replace(" ", "0")
        if len(digits) == 6 and digits.isdigit():
            text = f"{digits[:2]}:{digits[2:4]}:{digits[4:]}"
            draft.expression.texts.append(Text("duration", text))


def Incipits(tag: str, numbers: str, codes: str, key_column: str) -> Row[UnimarcBibliographicDraft]:
    """Makes a row for an incipit.

    `codes` has the subfield codes of the caption, voice, words, clef, key signature, time
    signature, notes and key, in that order.
    """

    def apply(field: Field, draft: UnimarcBibliographicDraft) -> None:
        *texts, key = (plain(field.get(code)) for code in codes)
        caption, voice, words, clef, key_signature, time_signature, notes = texts
        if not (caption or words or notes):
            draft.pass_over(field)
            return
        number = ".".join(filter(None, (plain(field.get(code)).lstrip("0") for code in numbers)))
        draft.expression.incipits.append(
            Incipit(
                number,
                label(caption),
                voice,
                label(words),
                clef,
                key_signature.replace("X", "x"),
                time_signature,
                notes,
                _key(key, key_column),
            )
        )

    subfields = " ".join(sorted(numbers + codes))
    return Row(tag, subfields, "Incipit", "expression: `op:incipit`", apply)


def _key(text: str, column: str) -> Term | None:
    return term_for("key", text, column) or term_for("key", text)


def _performance(field: Field, draft: UnimarcBibliographicDraft) -> None:
    parts = (label(field.get(code)) for code in "srqput")
    if text := ", ".join(filter(None, parts)):
        draft.expression.notes.append(Note(text, "performance"))


def _cast(field: Field, draft: UnimarcBibliographicDraft) -> None:
    character, voice, performer = (label(field.get(code)) for code in "abc")
    role = f"{character} ({voice})" if character and voice else character or voice
    if text := ": ".join(filter(None, (role, performer))):
        draft.expression.notes.append(Note(text, "cast"))


def _manuscript(field: Field, draft: UnimarcBibliographicDraft) -> None:
    for code, kind in _MANUSCRIPT.items():
        # A single letter is a flag, which would tell a reader nothing.
        if len(text := label(field.get(code))) > 1:
            draft.manifestation.notes.append(Note(text, kind))


ROWS: list[Row[UnimarcBibliographicDraft]] = [
    Incipits("036", "abc", "fdtmnopg", "rism"),
    Row("125", "a", "Type of score, and parts", "expression: `bf:musicFormat`", _format),
    Row("127", "a", "Duration", "expression: `bf:duration`", _duration),
    Row(
        "128",
        "a b c d",
        "Form, scoring and key; in SBN, $9 marks an arrangement",
        "work: `bf:genreForm`; expression: `bf:ensemble`, `bf:keyMode`",
        _form_and_scoring,
    ),
    Row("145 146", "b-f", "Medium of performance", "expression: `bf:ensemble`", _medium),
    rows.Text("208", "ad", "music presentation", each=True),
]

SBN_ROWS = [
    Row("922", "p-u", "Performance", "expression: `bf:note`", _performance),
    Row("923", " ".join(_MANUSCRIPT), "Music manuscript", "manifestation: `bf:note`", _manuscript),
    Incipits("926", "bfg", "phsmnocl", "sbn"),
    Row("927", "a b c", "Character, voice and performer", "expression: `bf:note`", _cast),
]
