"""Tells a record's dialect and kind from its fields, because the leader cannot be trusted."""

import re

from operum.marc.record import Dialect, Kind, Record
from operum.marc.sbnmarc.facts import is_sbnmarc

_RISM_AGENCIES = ("DE-633", "RISM")
# Each number says how strongly a tag suggests the dialect.
_FOR_UNIMARC = {"200": 4, "801": 2, "101": 2, "152": 2, "231": 2, "232": 2, "252": 2}
_FOR_UNIMARC |= dict.fromkeys(["102", "105", "106", "170", "171", "215", "241"], 1)
_FOR_UNIMARC |= dict.fromkeys(["606", "676", "701", "702", "712"], 1)
_FOR_MARC21 = {"245": 4, "040": 2, "260": 1, "264": 1, "336": 1, "650": 1, "670": 1}
_SIGLUM = re.compile(r"[A-Z]{1,3}-[A-Z]\w*")
_RISM_LIBRARY = re.compile(r"300\d{5}")
_CODED_DATA = re.compile(r"\d{8}[a-zA-Z |#\\]|[\d |#\\-]{8}[a-z][\d |#\\-]{4}")


def recognise(record: Record) -> tuple[Dialect, Kind]:
    dialect = dialect_by(unimarc_score(record), record)
    return dialect, kind_of(record, dialect)


def unimarc_score(record: Record) -> int:
    """Returns a positive score for UNIMARC, a negative one for MARC 21, and 0 if nothing tells."""
    tags = {field.tag for field in record.fields}
    if "SBN" in tags and is_sbnmarc(record):
        return 8
    if "245" in tags and "008" in tags and "200" not in tags:
        return -8
    score = sum(_FOR_UNIMARC.get(tag, 0) - _FOR_MARC21.get(tag, 0) for tag in tags)
    if general := record.value("100", "a"):
        score += 5 if _CODED_DATA.match(general) else -3
    if len(record.control("008")) >= 20:
        score -= 3
    if any(field.get("a") for field in record.all("110", "111", "130", "150", "151", "852")):
        score -= 1
    if score:
        return score
    if record.leader[6] == "z":
        return -1
    return {"450 ": 1, "45  ": 1, "4500": -1}.get(record.leader[20:], 0)


def dialect_by(score: int, record: Record) -> Dialect:
    if score > 0:
        return Dialect.UNIMARC
    for field in record.fields:
        if field.tag == "003" and field.data.strip() in _RISM_AGENCIES:
            return Dialect.RISM
        if field.tag == "040" and field.get("a").strip() == "DE-633":
            return Dialect.RISM
    if record.leader[6] in "cd" and not record.all("003", "040") and _held_as_in_rism(record):
        return Dialect.RISM
    return Dialect.MARC21


def _held_as_in_rism(record: Record) -> bool:
    """RISM's migration files name no agency, but give each library by siglum and RISM number."""
    return any(
        _SIGLUM.fullmatch(field.get("a")) and _RISM_LIBRARY.fullmatch(field.get("x"))
        for field in record.all("852")
    )


def kind_of(record: Record, dialect: Dialect) -> Kind:
    code = record.leader[6]
    if dialect is Dialect.UNIMARC:
        if code in "xyz":
            return Kind.AUTHORITY
        # A holdings record has the types of a bibliographic one, but a link in place of a title.
        if not record.get("200") and record.all("004", "170", "171", "252"):
            return Kind.HOLDINGS
        return Kind.BIBLIOGRAPHIC
    if code == "z":
        return Kind.AUTHORITY
    if code in "uvxy" and (record.get("004") or not record.get("245")):
        return Kind.HOLDINGS
    return Kind.BIBLIOGRAPHIC
