"""Maps the physical description, and the content, media and carrier types that a record states."""

import re
from functools import lru_cache

from operum.loader.describe import values
from operum.loader.describe.codes import term_for
from operum.loader.describe.dates import coded_date
from operum.loader.describe.mapping import Row
from operum.loader.describe.marc21.draft import BibliographicDraft, Marc21Draft
from operum.loader.describe.marc21.notes import Note, prose
from operum.loader.describe.punctuation import label, unbracketed
from operum.loader.describe.rows import Coded, Text, goes_to
from operum.marc import Field
from operum.ontology.aspects import TERMS, TEXTS

_PLAYING_TIME = re.compile(r"([0-9]{2})([0-5][0-9])([0-5][0-9])")
_EVENTS = {"1": "broadcast", "2": "found"}
_POINT = re.compile(r"[NSEW+-]?[0-9.,]+")


def Type(tags: str, aspect: str) -> Row[Marc21Draft]:
    """Makes a row for a 33X. A code in $b says the same as a word in $a, in whatever language."""
    found = TERMS[aspect]

    def apply(field: Field, draft: Marc21Draft) -> None:
        terms = _types(field, aspect)
        if not terms:
            draft.pass_over(field)
        draft.at(found.level).terms += terms

    return Row(tags, "ab", found.caption, goes_to(found), apply)


@lru_cache(maxsize=1_000)
def _types(field: Field, aspect: str) -> tuple[values.Term, ...]:
    terms = [term for value in field.all("ab") if (term := term_for(aspect, value))]
    return tuple(dict.fromkeys([term for term in terms if term.code] or terms[:1]))


def _physical_description(field: Field, draft: BibliographicDraft) -> None:
    manifestation = draft.manifestation
    # What follows $e describes the accompanying material, whatever its codes.
    codes = [code for code, _ in field.subfields]
    end = codes.index("e") if "e" in codes else len(codes)
    main = Field(field.tag, subfields=field.subfields[:end])
    for aspect, text in (("extent", prose(main, "afg")), ("dimensions", " ".join(main.all("c")))):
        if text := label(text):
            whole = text.count("(") == text.count(")")
            manifestation.texts.append(values.Text(aspect, text if whole else _closed(text)))
    details = (
        ("physical details", main.all("b")),
        ("accompanying material", [text for code, text in field.subfields[end:] if code.isalpha()]),
    )
    for kind, pieces in details:
        if pieces and (text := label(" ".join(pieces))):
            whole = text.count("(") == text.count(")")
            manifestation.notes.append(values.Note(text if whole else _closed(text), kind))


def _closed(text: str) -> str:
    """One pair of round brackets may span subfields: `1 online resource (12 p. : $b ill.)`."""
    return f"{text})" if text.count("(") > text.count(")") else unbracketed(text) or text


def _playing_time(field: Field, draft: BibliographicDraft) -> None:
    for text in filter(None, map(label, field.all("a"))):
        if found := _PLAYING_TIME.fullmatch(text):
            text = f"{int(found[1])}:{found[2]}:{found[3]}"
        draft.expression.texts.append(values.Text("duration", text))


def _technique(field: Field, draft: BibliographicDraft) -> None:
    for word in field.all("cd"):
        drawn = term_for("drawing technique", word)
        if term := drawn if drawn and drawn.code else term_for("print technique", word):
            draft.manifestation.terms.append(term)


def coordinates(field: Field) -> str:
    """Returns the limits in a 034 as `west--east/north--south`, or as a point."""
    west, east, north, south = limits = [label(field.get(code)) for code in "defg"]
    if not all(map(_POINT.fullmatch, limits)):
        return ""
    return f"{west}/{north}" if (west, north) == (east, south) else "{}--{}/{}--{}".format(*limits)


def _coded_coordinates(field: Field, draft: BibliographicDraft) -> None:
    record, texts = draft.record, draft.expression.texts
    ratios = [int(ratio) for ratio in field.all("b") if ratio.isdecimal() and len(ratio) < 13]
    if not (record.value("255", "a") or record.get("507")):
        texts += [values.Text("scale", f"1:{ratio:,}") for ratio in ratios if ratio]
    limits = coordinates(field)
    if limits and not record.value("255", "c"):
        texts.append(values.Text("cartographic data", limits))
    if not (limits or ratios or record.get("255")):
        draft.pass_over(field)


def _coded_capture(field: Field, draft: BibliographicDraft) -> None:
    """A second indicator of 1 or 2 dates a broadcast or a find, which is no recording."""
    dates = list(
        filter(None, (coded_date(value[:8].rstrip("-").ljust(4, "u")) for value in field.all("a")))
    )
    when = ("/" if field.indicators[:1] == "2" else ", ").join(dates)
    text = ", ".join(filter(None, (*map(label, field.all("p")), when)))
    if not text:
        draft.pass_over(field)
    elif kind := _EVENTS.get(field.indicators[1:2]):
        draft.expression.notes.append(values.Note(text, kind))
    elif not draft.record.get("518"):
        draft.expression.texts.append(values.Text("capture", text))


ROWS: list[Row[BibliographicDraft]] = [
    Row(
        "033",
        "ap",
        "Date and place of a recording, if there is no 518; or of a broadcast or find",
        "expression: `bf:capture`, `bf:note`",
        _coded_capture,
    ),
    Row(
        "034",
        "bdefg",
        "Scale and coordinates, where 255 has none",
        "expression: `bf:scale`, `bf:cartographicAttributes`",
        _coded_coordinates,
    ),
    Text("255", "a", "scale"),
    Text("255", "bcdefg", "cartographic data"),
    Note("256", "a", "type of file"),
    Row(
        "300 305",
        "abcefg3",
        "Extent, other physical details, dimensions and accompanying material",
        "manifestation: `bf:extent`, `bf:dimensions`, `bf:note`",
        _physical_description,
    ),
    Row("306", "a", "Playing time", goes_to(TEXTS["duration"]), _playing_time),
    Type("336", "content"),
    Type("337", "media"),
    Type("338", "carrier"),
    Coded("340", "ae", "support"),
    Text("340", "b", "dimensions", each=True),
    Row("340", "cd", "Technique", goes_to(TERMS["print technique"]), _technique),
    Coded("340", "g", "colour"),
    Text("344", "abcdefghij", "sound", each=True),
    Text("346", "ab", "video", each=True),
    Text("347", "a", "file type", each=True),
    Text("347", "b", "encoding format", each=True),
    Text("350", "a", "terms of availability"),
    Note("351", "abc", "arrangement"),
]
