"""Maps the edition, imprint, extent and series of a UNIMARC record."""

import re
from functools import lru_cache

from msgspec.structs import replace

from operum.loader.describe import rows
from operum.loader.describe.codes import term_for
from operum.loader.describe.dates import coded_year, interval, written_date
from operum.loader.describe.mapping import Row
from operum.loader.describe.punctuation import label, sentence, unbracketed
from operum.loader.describe.unimarc.draft import UnimarcBibliographicDraft
from operum.loader.describe.values import Note, Provision, Text
from operum.marc import Field
from operum.ontology.aspects import TEXTS
from operum.ontology.terms import Level

# ISBD puts this punctuation before each subfield. UNIMARC leaves it out of the record.
_EDITION = {"a": ". ", "b": ", ", "d": " = ", "f": " / ", "g": " ; "}
_SERIES = {
    "a": ". ",
    "d": " = ",
    "e": " : ",
    "f": " / ",
    "h": ". ",
    "i": ". ",
    "x": ", ",
    "v": " ; ",
}
_PUBLISHED = {"a": " ; ", "b": ", ", "c": " : ", "d": ", ", "r": ". "}
_PRINTED = {"e": " ; ", "f": ", ", "g": " : ", "h": ", ", "s": ". "}
_KINDS = {"1": "Production", "2": "Distribution", "3": "Manufacture"}
_NOT_KNOWN = re.compile(
    r"(?:s\. ?[lnd]\.?[ :]*)+|s\.l\.n\.d\.?|.*\bnon identifi.*|.* not identified", re.IGNORECASE
)
_RUN_ON = re.compile(r" : |, .*(?:[0-9]{4}|chez )|.{50}")
_CLOSING_DATE = re.compile(r"(.+), ([^,]{0,12}[12][0-9]{2}[0-9.][^,]{0,12}|\[?s\. ?d\.\]?)")
_SPANS = frozenset("bfgl")
_ISSUES = re.compile(r"(?<=[0-9)\]]) ?- ?(?![0-9]{1,2}\b|[^(]*\))")


def isbd(field: Field, punctuation: dict[str, str]) -> str:
    """Joins the subfields into one statement, with ISBD's punctuation."""
    text = ""
    for code, value in field.subfields:
        if code in punctuation and (part := sentence(value).lstrip(" .,:;=/-")):
            stop = punctuation[code] if text else ""
            text += (" " if stop == ". " and text[-1] == "." else stop) + part
    return label(text)


def Statement(tag: str, punctuation: dict[str, str], aspect: str) -> Row[UnimarcBibliographicDraft]:
    def apply(field: Field, draft: UnimarcBibliographicDraft) -> None:
        if text := isbd(field, punctuation):
            draft.manifestation.texts.append(Text(aspect, text))

    found = TEXTS[aspect]
    return Row(tag, " ".join(punctuation), found.caption, rows.goes_to(found), apply)


@lru_cache(maxsize=20_000)
def _element(text: str, code: str) -> str:
    """A date keeps the square brackets that show it to be supplied."""
    text = label(text)
    return text if code in "dh" or not text else label(unbracketed(text))


def _elements(field: Field, code: str) -> tuple[str, ...]:
    texts = (_element(value, code) for value in field.all(code))
    return tuple(text for text in texts if text and not _NOT_KNOWN.fullmatch(text.strip("[]")))


def _provision(field: Field, kind: str, punctuation: dict[str, str]) -> Provision | None:
    statement = isbd(field, punctuation)
    if not statement:
        return None
    place, _, agent, date, _ = punctuation
    dates = ", ".join(_elements(field, date))
    places, agents = _elements(field, place), _elements(field, agent)
    return Provision(kind, statement, places, agents, dates, written_date(dates))


def _imprint(field: Field, draft: UnimarcBibliographicDraft) -> None:
    manifestation = draft.manifestation
    function = field.indicators[1]
    if field.tag == "214" and function == "4":
        manifestation.texts += [Text("copyright date", date) for date in _elements(field, "d")]
        return
    if field.tag == "214":
        kind = _KINDS.get(function, "Publication")
    else:
        kind = "Production" if function == "1" else _usual_kind(draft)
    field = _in_elements(field)
    published = _provision(field, kind, _PUBLISHED)
    printed = _provision(field, "Manufacture", _PRINTED) if field.all("efghs") else None
    if published and printed and kind == "Manufacture":
        whole = isbd(field, _PUBLISHED | _PRINTED)
        places, agents = published.places + printed.places, published.agents + printed.agents
        dated = published if published.date else printed
        published, printed = replace(dated, statement=whole, places=places, agents=agents), None
    manifestation.provisions += [one for one in (published, printed) if one]


def _in_elements(field: Field) -> Field:
    """Records converted from cards have the whole imprint in $a, with its punctuation."""
    whole = field.get("a")
    if field.all("cdr") or len(field.all("a")) != 1 or not _RUN_ON.search(whole):
        return field
    dated = _CLOSING_DATE.fullmatch(whole)
    rest, date = dated.groups() if dated else (whole, "")
    place, colon, name = rest.partition(" : ")
    # With no colon, nothing says where the place ends, and the words stay a statement.
    pieces = [("a", place), ("c", name)] if colon else [("r", rest)]
    others = (one for one in field.subfields if one[0] != "a")
    return Field(field.tag, field.indicators, (*pieces, ("d", date), *others))


def _usual_kind(draft: UnimarcBibliographicDraft) -> str:
    return "Production" if draft.record.leader[6] in "bdf" else "Publication"


def _coded_date(data: str) -> str:
    kind, first, second = data[8:9].lower(), coded_year(data[9:13]), data[13:17]
    if kind == "a" or (kind in _SPANS and second == "9999"):
        return interval(first, "", still_open=True)
    return interval(first, coded_year(second)) if kind in _SPANS else first


def settle_imprint(draft: UnimarcBibliographicDraft) -> None:
    """Puts the coded date and country on the first provision, and adds one if there is none."""
    provisions = draft.manifestation.provisions
    edtf = _coded_date(draft.record.value("100", "a"))
    codes = (code.upper() for field in draft.record.all("102") for code in field.all("a"))
    country = next(filter(None, (term_for("country", code, "iso") for code in codes)), None)
    provisions.sort(key=lambda one: one.kind not in ("Publication", "Production"))
    if not (edtf or country):
        return
    if not provisions or provisions[0].kind not in ("Publication", "Production"):
        provisions.insert(0, Provision(_usual_kind(draft)))
    first = provisions[0]
    # The transcribed date may add a doubt that the coded one has no room for.
    agreed = first.edtf.rstrip("?~%") == edtf
    provisions[0] = replace(
        first, edtf=first.edtf if agreed else edtf or first.edtf, country=country
    )


def _numbering(field: Field, draft: UnimarcBibliographicDraft) -> None:
    manifestation = draft.manifestation
    runs = [text for text in map(label, field.all("a")) if text]
    ends = [_ISSUES.split(run) for run in runs]
    if len(runs) == 1 and len(ends[0]) == 2:
        issues = zip(("first issue", "last issue"), map(label, ends[0]), strict=True)
        manifestation.texts += [Text(aspect, issue) for aspect, issue in issues if issue]
    elif runs:
        manifestation.texts.append(Text("first issue", label(ends[0][0]) or runs[0]))
        manifestation.notes.append(Note(" ; ".join(runs), "numbering"))


def _physical(field: Field, draft: UnimarcBibliographicDraft) -> None:
    manifestation = draft.manifestation
    for code, value in field.subfields:
        if code == "a" and (text := sentence(value)):
            manifestation.texts.append(Text("extent", _with_abbreviation(text)))
        elif code == "d" and (text := label(value)):
            manifestation.texts.append(Text("dimensions", text))
        elif code in "bce" and (text := sentence(value)):
            kind = "accompanying material" if code == "e" else "physical details"
            manifestation.notes.append(Note(text, kind))


def _with_abbreviation(extent: str) -> str:
    """A full stop here ends `p.` or `vol.`, unless it follows a bracket."""
    return extent[:-1] if extent.endswith((").", "].")) else extent


ROWS: list[Row[UnimarcBibliographicDraft]] = [
    Row("100", "a/8-16", "Coded dates", "manifestation: `bf:date` of the publication", None),
    Row("102", "a", "Country", "manifestation: `bf:place` of the publication", None),
    Statement("205", _EDITION, "edition"),
    Row(
        "207",
        "a",
        "Numbering of a serial",
        "manifestation: `bf:firstIssue`, `bf:lastIssue`",
        _numbering,
    ),
    Row(
        "210 214",
        "a-h r s",
        "Publication, production, distribution, manufacture and copyright",
        "manifestation: `bf:provisionActivity`, `bf:copyrightDate`",
        _imprint,
    ),
    rows.Note("211", "a", "projected date", Level.MANIFESTATION),
    Row(
        "215",
        "a-e",
        "Extent, dimensions, other details and accompanying material",
        "manifestation: `bf:extent`, `bf:dimensions`, `bf:note`",
        _physical,
    ),
    Statement("225", _SERIES, "series"),
    rows.Text("230 336", "a", "file type"),
    rows.Text("231", "b", "encoding format", each=True),
]
