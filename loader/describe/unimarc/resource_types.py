"""Maps content, media, carrier and issuance, from UNIMARC 181-183 or else from other codes."""

import re

from operum.loader.describe.codes import term_for
from operum.loader.describe.mapping import Row
from operum.loader.describe.unimarc.coded import add_term
from operum.loader.describe.unimarc.draft import UnimarcBibliographicDraft
from operum.loader.describe.values import Term
from operum.marc import Field, Record
from operum.ontology.codelists import code_list

_CONTENT_OF_TYPE = {
    **dict.fromkeys("abu", "txt"),
    **dict.fromkeys("cd", "ntm"),
    **dict.fromkeys("ef", "cri"),
    "g": "tdi",
    "i": "spw",
    "j": "prm",
    "k": "sti",
    "l": "cod",
    "m": "xxx",
    "r": "tdf",
}
_CONTENT_OF_FORM = {
    "a": "cod",
    "b": "sti",
    "c": "ntv",
    "d": "ntm",
    "e": "tdf",
    "f": "cop",
    "g": "snd",
    "h": "spw",
    "i": "txt",
}
_CARTOGRAPHIC = {"cod": "crd", "sti": "cri", "tdi": "crm", "tdf": "crf"}
_TACTILE = {"txt": "tct", "ntm": "tcm", "sti": "tci", "cri": "crt", "ntv": "tcn", "tdf": "tcf"}
_MEDIA_OF_TYPE = {"g": "v", "i": "s", "j": "s", "l": "c"}
# Each media type has a coded field, a position in its $a, and a carrier for each code there.
_CODED_CARRIERS = {
    "s": ("126", 0, {"a": "sd", "b": "st", "c": "ss", "d": "sg", "e": "sw", "f": "se", "g": "sq"}),
    "v": ("115", 15, {"a": "vc", "b": "vd", "c": "vf", "d": "vr"}),
    "g": ("115", 0, {"a": "mr"}),
    "h": ("130", 0, {"a": "ha", "b": "hb", "c": "hc", "d": "hd", "e": "he", "f": "hf", "g": "hg"}),
    "c": ("135", 1, {"r": "cr", "j": "cd", "m": "cd", "o": "cd"}),
}
# For each media type, these words of the extent name a carrier.
_WORDED_CARRIERS = {
    "s": {"cassett|caset": "ss", r"dis[ckq]|\bCD": "sd"},
    "v": {"cassett|caset|VHS": "vf", "dis[ckq]|DVD|Blu-ray": "vd"},
    "h": {"microfich|microfi[sș]": "he", "microfilm|bobin": "hd"},
    "c": {"online|on line|en ligne": "cr", r"dis[ckq]|\bCD|DVD": "cd"},
    "n": {r"^1 (?:fogli|feuille|foaie|sheet|manifest|affiche)": "nb", r"\b(?:v|vol|p)\b": "nc"},
}
_SEVERAL_VOLUMES = re.compile(r"\s*(?:[2-9]|[1-9][0-9]+)? ?(?:v|vol|volumi|volumes)\b")
_ISSUANCE = {"s": "serl", "i": "intg"}
_NATURES = {"a": "N", "c": "R", "m": "M", "s": "S", "w": "W"}


def _content(field: Field, draft: UnimarcBibliographicDraft) -> None:
    """Uses RDA's code if the record has one, and otherwise ISBD's content form."""
    for code in field.all("c"):
        _add_known(draft, "content", code)
    if not any(one.get("c") for one in draft.record.all("181")):
        qualifications = iter(field.all("b"))
        for form in field.all("a"):
            content = isbd_content(form, next(qualifications, ""), draft.record.leader[6] in "gij")
            _add_known(draft, "content", content)


def isbd_content(form: str, qualification: str, recording: bool = False) -> str:
    """Returns the RDA content type for an ISBD content form."""
    form = form[:1]
    content = _CONTENT_OF_FORM.get(form, "")
    kind, motion, senses = qualification[:1], qualification[1:2], qualification[3:]
    if form == "d" and kind != "a" and (kind == "b" or recording or senses[:1] == "a"):
        return "prm"
    if form == "b" and motion == "a":
        content = "tdi"
    if kind == "c":
        content = _CARTOGRAPHIC.get(content, content)
    return _TACTILE.get(content, content) if senses[:1] == "d" else content


def _add_known(draft: UnimarcBibliographicDraft, aspect: str, value: str) -> None:
    term = term_for(aspect, value)
    if term and term.code:
        add_term(draft, aspect, term.code)


def _media(field: Field, draft: UnimarcBibliographicDraft) -> None:
    for code in field.all("a"):
        add_term(draft, "media", code[:1], "unimarc")
    for code in field.all("c"):
        _add_known(draft, "media", code)


def _carrier(field: Field, draft: UnimarcBibliographicDraft) -> None:
    for value in field.all("ac"):
        # RDA-FR has three-letter codes of its own.
        _add_known(draft, "carrier", "nc" if value == "nga" else value)


def _in_words(field: Field, draft: UnimarcBibliographicDraft) -> None:
    for value in field.all("a"):
        _add_known(draft, "content", value)
    for value in field.all("c"):
        _add_known(draft, "media", value)


def settle_types(draft: UnimarcBibliographicDraft) -> None:
    record, terms = draft.record, draft.manifestation.terms
    kind, level = record.leader[6].lower(), record.leader[7].lower()
    draft.manifestation.manuscript = kind in "bdf"
    if not any(term.aspect == "content" for term in draft.expression.terms):
        add_term(draft, "content", _implied_content(record, kind))
    carried = [_media_of(term) for term in terms if term.aspect == "carrier"]
    stated = [term.code for term in terms if term.aspect == "media"]
    for media in stated or carried or [_implied_media(record, kind)]:
        add_term(draft, "media", media)
        if not carried:
            add_term(draft, "carrier", _implied_carrier(record, kind, media))
    add_term(draft, "issuance", _ISSUANCE.get(level) or ("mulm" if _is_set(record) else "mono"))
    if draft.sbn:
        nature = draft.stated.nature if draft.stated else ""
        add_term(draft, "nature", nature or _nature(record, level), "sbn")


def _media_of(carrier: Term) -> str:
    concept = code_list("carrier").get(carrier.code)
    return concept.columns.get("media", "") if concept else ""


def _implied_content(record: Record, kind: str) -> str:
    if kind == "l":
        return {"b": "cop", "d": "txt", "g": "cop"}.get(record.value("135", "a")[:1], "cod")
    if kind == "g" and record.value("115", "a")[:1] == "b":
        return "sti"
    return _CONTENT_OF_TYPE.get(kind, "")


def _implied_media(record: Record, kind: str) -> str:
    if record.get("135"):
        return "c"
    if record.get("130") or record.value("106", "a")[:1] in ("g", "t"):
        return "h"
    if kind == "g" and record.value("115", "a")[:1] in ("a", "b"):
        return "g"
    return _MEDIA_OF_TYPE.get(kind, "n")


def _implied_carrier(record: Record, kind: str, media: str) -> str:
    if media in _CODED_CARRIERS:
        tag, position, carriers = _CODED_CARRIERS[media]
        if carrier := carriers.get(record.value(tag, "a")[position : position + 1]):
            return carrier
    extent = record.value("215", "a")
    for words, carrier in _WORDED_CARRIERS.get(media, {}).items():
        if re.search(words, extent):
            return carrier
    if media == "n":
        if kind == "r":
            return "nr"
        return "nb" if kind in "efk" else "nc"
    if media == "c" and record.get("856"):
        return "cr"
    return {"s": "sz", "v": "vz", "h": "hz", "c": "cz", "g": "mz"}.get(media, "")


def _is_set(record: Record) -> bool:
    """Leader/08 says only that there are parts, and these may be the articles of one volume."""
    extent = record.value("215", "a")
    if extent:
        return bool(_SEVERAL_VOLUMES.match(extent))
    return record.leader[8] == "1" and bool(record.all("462", "463"))


def _nature(record: Record, level: str) -> str:
    title = record.get("200")
    if level == "m" and title and title.indicators[0] == "0" and record.all("461", "462"):
        return "W"
    if level == "s" and (record.leader[6] == "u" or record.value("110", "a")[:1] == "b"):
        return "C"
    return _NATURES.get(level, "")


_MEDIA_AND_CARRIER = "manifestation: `bf:media`, `bf:carrier`"
ROWS = [
    Row(
        "LDR",
        "06",
        "Type of record, where 181-183 are missing; whether it is a manuscript",
        "expression: `bf:content`; " + _MEDIA_AND_CARRIER,
        None,
    ),
    Row(
        "LDR",
        "07 08",
        "Bibliographic and hierarchical level",
        "manifestation: `bf:issuance`; in SBN, `op:nature`",
        None,
    ),
    Row(
        "106 115 126 130 135",
        "a",
        "Form of item, and kind of film, recording, microform or file, where 182 or 183 is missing",
        _MEDIA_AND_CARRIER,
        None,
    ),
    Row("181", "a b c", "Content form", "expression: `bf:content`", _content),
    Row("182", "a c", "Media type", "manifestation: `bf:media`", _media),
    Row("183 283", "a c", "Carrier type", "manifestation: `bf:carrier`", _carrier),
    Row(
        "203",
        "a c",
        "Content form and media type in words",
        "expression: `bf:content`; manifestation: `bf:media`",
        _in_words,
    ),
]
