"""Reads who made a UNIMARC record, when, and under which rules."""

import re

from operum.loader.describe.codes import term_for
from operum.loader.describe.dates import day, moment
from operum.loader.describe.mapping import Row
from operum.loader.describe.punctuation import label
from operum.loader.describe.unimarc.draft import UnimarcDraft
from operum.marc import Kind

_LANGUAGE_AT = {Kind.BIBLIOGRAPHIC: 22, Kind.AUTHORITY: 9, Kind.HOLDINGS: 8}
# The second indicator of 801 ranks the agencies: original, transcribing, issuing, unstated, and
# last modifying.
_RANKS = {"0": 0, "1": 1, "3": 2, "2": 4}
_DIGITS = re.compile(r"[0-9]*")


def settle_provenance(draft: UnimarcDraft, kind: Kind) -> None:
    record, provenance = draft.record, draft.description.provenance
    sources = sorted(record.all("801"), key=lambda field: _RANKS.get(field.indicators[1], 3))
    agencies = [(field, name) for field in sources if (name := label(field.get("b")))]
    if agencies:
        provenance.agency = agencies[0][1]
    elif "ICCU" in record.control("001"):
        provenance.agency = "ICCU"
    modifying = (name for field, name in agencies if field.indicators[1] == "2")
    provenance.modifying_agencies += dict.fromkeys(modifying)
    rules = [value for field in sources for value in field.all("g")] + [record.value("152", "a")]
    conventions = (term_for("convention", value) for value in rules if value)
    provenance.conventions += dict.fromkeys(filter(None, conventions))
    general = record.value("100", "a")
    language = term_for("language", general[_LANGUAGE_AT[kind] :][:3])
    provenance.language = language if language and language.code not in ("", "und") else None
    days = (day(field.get("c").strip()) for field in sources)
    provenance.created = day(general[:8]) or next(filter(None, days), "")
    if digits := _DIGITS.match(record.control("005").strip()):
        provenance.changed = moment(digits[0])
    if stated := draft.stated:
        provenance.authority_level = term_for("authority-level", stated.level, "sbn")
        provenance.special_level = term_for("authority-level", stated.special_level, "sbn")
        provenance.material_type = term_for("material-type", stated.material, "sbn")
        provenance.local_only = stated.shared == "n"
    elif draft.sbn and (level := _authority_level(record.leader[17], general, kind)):
        provenance.authority_level = term_for("authority-level", level, "sbn")


def _authority_level(completeness: str, general: str, kind: Kind) -> str:
    """An export shows only the lowest and the highest of SBN's levels beyond doubt."""
    if kind is Kind.AUTHORITY:
        return "97" if general[8:9] == "a" else ""
    return "05" if completeness == "1" else ""


_ADMIN = "`bf:adminMetadata`: "
ROWS: list[Row[UnimarcDraft]] = [
    Row("005", "", "Last change", _ADMIN + "`bf:changeDate`", None),
    Row(
        "100",
        "a",
        "Date entered, and language of cataloguing",
        _ADMIN + "`bf:creationDate`, `bf:descriptionLanguage`",
        None,
    ),
    Row(
        "801",
        "b c g",
        "Cataloguing agencies and their rules",
        _ADMIN + "`bf:assigner`, `bf:descriptionModifier`, `bf:descriptionConventions`",
        None,
    ),
]
SBNMARC_ROWS: list[Row[UnimarcDraft]] = [
    Row(
        "SBN",
        "k l m n s",
        "From SBNMARC: nature, levels, material type, and whether the record is shared",
        "`op:nature`; "
        + _ADMIN
        + "`op:authorityLevel`, `op:specialDataLevel`, `op:materialType`, `op:localOnly`",
        None,
    ),
    Row(
        "LNK",
        "b c n r u z",
        "From SBNMARC: a link's code, subtype and note; a name's responsibility and certainty",
        "`op:linkCode`, `op:nature`, `bf:note`, `op:responsibility`, `op:uncertain`",
        None,
    ),
    Row("COD", "a v", "From SBNMARC: coded values as written", "only to the rules", None),
]
