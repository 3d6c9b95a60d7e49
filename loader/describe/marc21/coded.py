"""Maps the leader and the fixed fields, which also stand in for a missing 041, 310, 33X or 348."""

import re

from operum.loader.describe.codes import term_for
from operum.loader.describe.mapping import Row
from operum.loader.describe.marc21.draft import BibliographicDraft
from operum.loader.describe.marc21.languages import languages_in
from operum.loader.describe.values import Term
from operum.marc import Field
from operum.ontology.aspects import TERMS
from operum.ontology.codelists import code_list
from operum.ontology.terms import Level

MANUSCRIPTS = "dft"

# The keys are the codes of leader/06.
_CONTENT = {
    **dict.fromkeys("at", "txt"),
    **dict.fromkeys("cd", "ntm"),
    **dict.fromkeys("ef", "cri"),
    **dict.fromkeys("op", "xxx"),
    "g": "tdi",
    "i": "spw",
    "j": "prm",
    "k": "sti",
    "m": "cop",
    "r": "tdf",
}
_MEDIA = {"i": "s", "j": "s", "m": "c", "k": "n", "r": "n"}
_CONTENT_OF_FILE = {"a": "cod", "c": "sti", "d": "txt", "e": "txt", "h": "snd"}
_ISSUANCE = {"b": "serl", "c": "mulm", "i": "intg", "s": "serl"}
# Each form of item has a usual carrier. A 007 with the same first letter may give a closer one.
_FORMS = {"a": "hd", "b": "he", "c": "hg", "o": "cr", "q": "cd", "s": "cz"}
_EXTENTS = [
    (re.compile(words, re.IGNORECASE), carrier)
    for words, carrier in (
        (r"online|en ligne|electronic (?:text|resource)", "cr"),
        (r"microfiche", "he"),
        (r"microfilm", "hd"),
        (r"videodisc|\bDVD\b(?!-ROM)|blu-ray", "vd"),
        (r"videocassette", "vf"),
        (r"film reel", "mr"),
        (r"computer (?:\w+ )?dis[ck]|(?:CD|DVD)-ROM", "cd"),
        (r"(?:sound|audio|compact) dis[ck]|phonodisc", "sd"),
        (r"(?:sound |audio)cassette", "ss"),
        (r"\bslides?\b", "gs"),
        (r"^\d* ?(?:folded )?(?:sheet|broadside|poster)", "nb"),
        (r"atlas", "nc"),
    )
]
_SOUND_CARRIER = re.compile(r"(cassette)|dis[ck]|\bCDs?\b")
_SEVERAL_VOLUMES = re.compile(r"(?:[2-9]|[1-9][0-9]+) ?(?:v\b|vol)")
# In 008/24-27 these codes mean that the book contains such a list, and not that it is one.
_LISTS_INSIDE = "bkq"

_BOOKS, _SERIALS, _MUSIC = "at", "s", "cdij"


def _add(draft: BibliographicDraft, aspect: str, value: str, column: str = "marc21") -> None:
    if term := term_for(aspect, value, column):
        draft.at(TERMS[aspect].level).terms.append(term)


def _material_details(draft: BibliographicDraft, material: str, fixed: str) -> None:
    """Reads positions 18-34 of an 008, which mean something different for each kind of material."""
    if material in "atcdijgkorm":
        _add(draft, "audience", fixed[22])
    if material not in _MUSIC and fixed[28] in "acfilmosz":
        _add(draft, "genre", "government-publication", "code")
    if material in _BOOKS + _SERIALS:
        for code in fixed[24:28].strip():
            if code not in _LISTS_INSIDE:
                _add(draft, "genre", code, "marc21_contents")
        if fixed[29] == "1":
            _add(draft, "genre", "conference-publication", "code")
    if material in _BOOKS:
        if fixed[30] == "1":
            _add(draft, "genre", "festschrift", "code")
        _add(draft, "genre", fixed[33], "marc21_form")
        _add(draft, "genre", fixed[34], "marc21_biography")
    elif material in _SERIALS and not draft.record.get("310"):
        _frequency(draft, fixed)
    elif material in _MUSIC:
        _add(draft, "musical form", fixed[18:20])
        if not draft.has(Level.EXPRESSION, "music format"):
            _add(draft, "music format", fixed[20])


def _frequency(draft: BibliographicDraft, fixed: str) -> None:
    if fixed[18:20] == " x":
        _add(draft, "frequency", "irr", "code")
    else:
        _add(draft, "frequency", fixed[18])


def _graphic(field: Field, draft: BibliographicDraft) -> None:
    coded = field.data.ljust(6)
    if coded[0] == "k":
        for aspect, at in (("graphic type", 1), ("function", 1), ("colour", 3), ("support", 4)):
            _add(draft, aspect, coded[at])


def read_fixed_fields(draft: BibliographicDraft) -> None:
    leader, fixed = draft.record.leader, draft.fixed
    material = "s" if leader[6] == "a" and leader[7] in "bis" else leader[6]
    _material_details(draft, material, fixed)
    for field in draft.record.all("006"):
        # Positions 01-17 of a 006 mean the same as positions 18-34 of an 008.
        _material_details(draft, field.data[:1] or " ", (" " * 17 + field.data).ljust(40))
    if not draft.has(Level.EXPRESSION, "language"):
        draft.expression.terms += languages_in(fixed[35:38], "language")
    if not draft.has(Level.EXPRESSION, "content"):
        _add(draft, "content", _content(leader[6], fixed), "code")
    if not draft.has(Level.MANIFESTATION, "carrier"):
        _add(draft, "carrier", _carrier(draft), "code")
    if not draft.has(Level.MANIFESTATION, "media"):
        _add(draft, "media", _media(draft), "code")
    draft.manifestation.terms.append(Term("issuance", _issuance(draft)))


def _content(material: str, fixed: str) -> str:
    if material == "m":
        return _CONTENT_OF_FILE.get(fixed[26], "cop")
    if material == "g" and fixed[33] in "fst":
        return "sti"
    return _CONTENT.get(material, "txt")


def _carrier(draft: BibliographicDraft) -> str:
    record, material = draft.record, draft.record.leader[6]
    form = _FORMS.get(draft.fixed[29 if material in "efgkor" else 23], "")
    medium = record.value("245", "h").lower()
    if not form and ("electronic" in medium or "computer" in medium or material == "m"):
        form = "cz"
    coded = [
        term.code
        for field in record.all("007")
        if (term := term_for("carrier", field.data[:2], "f007"))
    ]
    extent = record.value("300", "a") or record.value("305", "a")
    worded = [carrier for words, carrier in _EXTENTS if words.search(extent)]
    if form:
        same_kind = [carrier for carrier in coded + worded if carrier[0] == form[0]]
        if form == "cz" and not same_kind and record.get("856"):
            return "cr"
        return same_kind[0] if same_kind and form != "cr" else form
    if material not in "gijop":
        # The 007 of a printed book may be that of its online copy, or of a disc in its pocket.
        coded = [carrier for carrier in coded if carrier[0] in "nh"]
    if material in "ij" and (loose := _SOUND_CARRIER.search(extent)):
        worded.append("ss" if loose[1] else "sd")
    return next(iter(coded + worded), _usual_carrier(material))


def _usual_carrier(material: str) -> str:
    """A map or picture is usually a sheet, and a text or score a volume. Recordings vary."""
    if material in "gijop":
        return ""
    if material == "r":
        return "nr"
    return "nb" if material in "efk" else "nc"


def _media(draft: BibliographicDraft) -> str:
    for term in draft.manifestation.terms:
        if term.aspect == "carrier" and (carrier := code_list("carrier").get(term.code)):
            return carrier.columns["media"]
    material = draft.record.leader[6]
    if material == "g":
        if draft.fixed[33] == "v":
            return "v"
        return "g" if draft.fixed[33] in "fmst" else ""
    return "n" if material in "atcdef" else _MEDIA.get(material, "")


def _issuance(draft: BibliographicDraft) -> str:
    leader = draft.record.leader
    in_parts = leader[19] == "a" or _SEVERAL_VOLUMES.match(draft.record.value("300", "a"))
    return _ISSUANCE.get(leader[7], "mulm" if in_parts else "mono")


ROWS: list[Row[BibliographicDraft]] = [
    Row(
        "LDR",
        "06",
        "Type of record: content type, if there is no 336; whether it is a manuscript",
        "expression: `bf:content`; manifestation",
        None,
    ),
    Row("LDR", "07, 19", "Mode of issuance", "manifestation: `bf:issuance`", None),
    Row("006", "01-17", "Further material, read like 008/18-34", "as 008", None),
    Row(
        "007",
        "00-01",
        "Carrier and media, if there is no 338 or 337. 008 and 300 are read with it",
        "manifestation: `bf:carrier`, `bf:media`",
        None,
    ),
    Row(
        "007",
        "01, 03-04",
        "Kind, function, colour and support of a graphic",
        "manifestation: `bf:genreForm`, `bf:colorContent`, `bf:baseMaterial`; work: `bf:genreForm`",
        _graphic,
    ),
    Row(
        "008",
        "06-17",
        "Dates as EDTF, and country of publication",
        "manifestation: `bf:provisionActivity`",
        None,
    ),
    Row(
        "008",
        "18-34",
        "Genre, literary or musical form, audience, format of music, frequency",
        "work: `bf:genreForm`; expression: `bf:intendedAudience`, `bf:musicFormat`; "
        "manifestation: `bf:frequency`",
        None,
    ),
    Row("008", "35-37", "Language, if 041 gives none", "expression: `bf:language`", None),
]
