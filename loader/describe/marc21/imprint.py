"""Maps the edition, the imprint, the dates of publication and the run of a serial."""

import re
from functools import lru_cache

from msgspec.structs import replace

from operum.loader.describe import values
from operum.loader.describe.codes import term_for
from operum.loader.describe.dates import coded_date, coded_year, interval, written_date
from operum.loader.describe.mapping import Row
from operum.loader.describe.marc21.draft import BibliographicDraft
from operum.loader.describe.marc21.notes import Note
from operum.loader.describe.punctuation import label, plain, sentence, unbracketed
from operum.loader.describe.rows import Coded, Text
from operum.loader.describe.values import Provision, Term
from operum.marc import Field
from operum.ontology.codelists import code_list

_FUNCTIONS = {"0": "Production", "2": "Distribution", "3": "Manufacture"}
# These are the subfields of place, name and date in 261 (older films) and 262 (older recordings).
_ELEMENTS = {"261": ("f", "abe", "d"), "262": ("a", "b", "d")}
_ISO_COUNTRY = re.compile(r"(?:X[A-M]-)?([A-Z]{2})\b")
_BEGAN = re.compile(r"\bbegan(?: and ceased)? (?:with|in):? ([^;]+)", re.IGNORECASE)
_CEASED = re.compile(r"\bceased (?:with|in):? ([^;]+)", re.IGNORECASE)
# A hyphen within brackets belongs to one issue's date, as in `no. 1 (Jan.-Feb. 1990)-`.
_RUN = re.compile(r"((?:[^-()]|\([^()]*\))*)-((?:[^-()]|\([^()]*\))*)")


def _imprint(field: Field, draft: BibliographicDraft) -> None:
    manifestation = draft.manifestation
    function = field.indicators[1:2] if field.tag == "264" else ""
    if function == "4":
        dates = filter(None, map(label, field.all("c")))
        manifestation.texts += [values.Text("copyright date", date) for date in dates]
        return
    usual = "Production" if manifestation.manuscript and function != "1" else "Publication"
    found = [_provision(field, _FUNCTIONS.get(function, usual), *_ELEMENTS.get(field.tag, "abc"))]
    if field.tag == "260":
        found.append(_provision(field, "Manufacture", "e", "f", "g"))
    if not any(found):
        draft.pass_over(field)
    for provision in filter(None, found):
        # An 880 may use another calendar, and the field that it repeats has the date already.
        manifestation.provisions.append(
            replace(provision, edtf="") if draft.in_other_script else provision
        )


@lru_cache(maxsize=5_000)
def _provision(field: Field, kind: str, place: str, name: str, date: str) -> Provision | None:
    statement = ""
    pieces: dict[str, list[str]] = {place: [], name: [], date: []}
    for code, raw in field.subfields:
        element = name if code in name else code
        if element not in pieces or not (text := _element(raw, element == date)):
            continue
        pieces[element].append(text)
        if statement and statement[-1].isalnum():
            statement += {place: " ;", name: " :", date: ","}[element]
        statement = f"{statement} {plain(raw)}" if statement else plain(raw)
    if not statement:
        return None
    if kind == "Manufacture" and statement[0] == "(":
        statement = unbracketed(label(statement))
    written = ", ".join(pieces[date])
    places, agents = (tuple(dict.fromkeys(pieces[element])) for element in (place, name))
    return Provision(kind, label(statement), places, agents, written, written_date(written))


def _element(text: str, is_date: bool) -> str:
    """A date keeps the square brackets that show it to be supplied."""
    text = label(text)
    if text[:1] in "([" or text[-1:] in ")]":
        supplied = is_date and text[:1] == "[" and text[-1:] == "]"
        return text if supplied else label(unbracketed(text))
    return text


def coded_imprint(draft: BibliographicDraft) -> None:
    """Puts the dates and the country of the 008 on the main provision, which comes first."""
    manifestation, fixed = draft.manifestation, draft.fixed
    provisions = manifestation.provisions
    provisions.sort(key=lambda provision: provision.kind not in ("Publication", "Production"))
    edtf = _coded_dates(fixed[6], fixed[7:11], fixed[11:15])
    code = fixed[15:18].strip(" #")
    countries = _countries(code, draft)
    country = next(iter(countries), None)
    if not provisions and (edtf or country):
        provisions.append(Provision("Production" if manifestation.manuscript else "Publication"))
    if provisions:
        written = provisions[0].edtf
        # The 008 has no way to say `about` or `probably`.
        doubted = written[:-1] == edtf and written[-1:] in "?~%"
        provisions[0] = replace(
            provisions[0],
            edtf=written if doubted or not edtf else edtf,
            country=country,
            other_countries=tuple(countries[1:]),
        )
    stated = any(text.aspect == "copyright date" for text in manifestation.texts)
    if fixed[6] == "t" and not stated and coded_year(fixed[11:15]).isdigit():
        manifestation.texts.append(values.Text("copyright date", fixed[11:15]))


def _countries(first: str, draft: BibliographicDraft) -> list[Term]:
    fields = draft.record.all("044")
    codes = [first, *(code.strip() for field in fields for code in field.all("a"))]
    found = [term_for("country", code, "code") for code in codes if code not in ("xx", "vp")]
    known = list(filter(None, found))
    # The 008 may name a state or province of a country that $c names.
    wholes = {
        one.columns["within"] for term in known if (one := code_list("country").get(term.code))
    }
    for code in (code for field in fields for code in field.all("c")):
        # German libraries put the continent before the ISO code: `XA-DE`, `XA-DE-BY`.
        iso = _ISO_COUNTRY.match(code.upper())
        if iso and (term := term_for("country", iso[1], "iso")) and term.code not in wholes:
            known.append(term)
    return list(dict.fromkeys(known))


def _coded_dates(kind: str, first: str, second: str) -> str:
    start, end = coded_year(first), coded_year(second)
    if kind == "b":
        return ""
    if kind == "e":
        return coded_date(first + second) if start.isdigit() else start
    if kind == "u":
        return f"{start}/" if start else ""
    if kind in "cdikmq":
        return interval(start, end, still_open=kind != "q" and (kind == "c" or second == "9999"))
    return start


def _numbering(field: Field, draft: BibliographicDraft) -> None:
    text = sentence(" ".join(field.all("az")))
    if not text:
        draft.pass_over(field)
        return
    draft.manifestation.notes.append(values.Note(text, "numbering"))
    if field.indicators[:1] == "1":
        ends = [found[1] if found else "" for found in (_BEGAN.search(text), _CEASED.search(text))]
    else:
        run = _RUN.fullmatch(label(field.get("a")))
        ends = list(run.groups()) if run else []
    for aspect, issue in zip(("first issue", "last issue"), map(label, ends), strict=False):
        if any(map(str.isalnum, issue)):
            draft.manifestation.texts.append(values.Text(aspect, issue))


def _coded_numbering(field: Field, draft: BibliographicDraft) -> None:
    aspect = {"0": "first issue", "1": "last issue"}.get(field.indicators[:1])
    number, date = (":".join(filter(None, map(label, field.all(c)))) for c in ("abcdef", "ijkl"))
    issue = f"{number} ({date})" if number and date else number or date
    texts = draft.manifestation.texts
    if not (aspect and issue):
        draft.pass_over(field)
    elif not draft.record.get("362"):
        # A run with gaps has several starts and ends: the first start counts, and the last end.
        if aspect == "last issue" or any(text.aspect == aspect for text in texts):
            texts[:] = [text for text in texts if text.aspect != "last issue"]
        if all(text.aspect != aspect for text in texts):
            texts.append(values.Text(aspect, issue))


def _frequency_since(field: Field, draft: BibliographicDraft) -> None:
    if label(field.get("b")):
        text = ", ".join(filter(None, map(label, field.all("ab"))))
        draft.manifestation.notes.append(values.Note(text, "current frequency"))


ROWS: list[Row[BibliographicDraft]] = [
    Row(
        "044",
        "ac",
        "Countries of publication",
        "manifestation: `bf:place` of the publication",
        None,
    ),
    Text("250", "ab", "edition"),
    Text("254", "a", "music presentation"),
    Coded("257", "a", "country of origin"),
    Row(
        "260 261 262 264",
        "abcdefg",
        "Publication, production, distribution and manufacture; copyright date",
        "manifestation: `bf:provisionActivity`, `bf:copyrightDate`",
        _imprint,
    ),
    Coded("310", "a", "frequency"),
    Row(
        "310",
        "b",
        "Since when it has had that frequency",
        "manifestation: `bf:note`",
        _frequency_since,
    ),
    Note("321", "ab", "former frequency"),
    Row(
        "362",
        "az",
        "First and last issue",
        "manifestation: `bf:firstIssue`, `bf:lastIssue`, `bf:note`",
        _numbering,
    ),
    Row(
        "363",
        "a-f i-l",
        "First and last issue, if there is no 362",
        "manifestation: `bf:firstIssue`, `bf:lastIssue`",
        _coded_numbering,
    ),
]
