"""Brings the leader and the coded fields to one form, however they were saved."""

import re

from msgspec.structs import replace

from operum.marc import notices as rules
from operum.marc.notices import Notices
from operum.marc.raw import SUBFIELD, RawFields
from operum.marc.record import Dialect, Field, Kind, Record

_USUAL_LEADER = "00000nam  2200000       "
_LEADER_BLANKS = re.compile(r"[#^\\_*.-]")
_NOT_PRINTABLE = re.compile("[^ -~]")
_BLANKS = re.compile(r"[#^\\\xa0]")
_COLLAPSED = re.compile(r"(.{5}[a-z]{2}.{0,3}?)(22\d{5})(.{0,3}?)(45.{0,2})")
_UNIMARC_CODED = frozenset(
    ["100", "105", "106", "110", "115", "116", "117", "120", "121", "135", "140", "181", "182"]
)
_ENTITIES = {"200": "a", "210": "b", "215": "c", "216": "d", "220": "e", "230": "f", "231": "f"}
_ENTITIES |= {"232": "f", "235": "g", "240": "h", "241": "h", "242": "h", "245": "i", "250": "j"}
_EMBEDDED_DATA_FIELD = re.compile(r"(?!00)\d{3}[\d |#^\\_]{0,2}")


def take_leader_from_fields(raw_fields: RawFields) -> None:
    """Aleph and Koha may write the leader as a control field, alone or beside the real one."""
    for at in reversed(range(len(raw_fields.tags))):
        if raw_fields.tags[at] in ("LDR", "000") and SUBFIELD not in raw_fields.texts[at]:
            del raw_fields.tags[at]
            text = raw_fields.texts.pop(at)
            # Aleph's own copy writes blanks as ^, so it stays whole when runs of blanks are
            # collapsed.
            if len(raw_fields.leader) != 24:
                raw_fields.leader = text


def whole_leader(given: str, notices: Notices) -> str:
    """Returns a leader of exactly 24 printable characters."""
    if not given.strip():
        notices.add(rules.LEADER, "There is no leader; the record was taken for a book's.")
        return _USUAL_LEADER
    leader = _LEADER_BLANKS.sub(" ", given)
    if leader != given:
        notices.add(rules.BLANKS, "The leader has a sign for a blank.", "LDR", given[:24])
    if len(leader) > 24 and len(leader.strip()) <= 24 and leader.strip()[:5].isdigit():
        leader = leader.strip()
    if len(leader) != 24:
        # An editor that trims lines takes the last blank of a UNIMARC leader.
        if not leader.rstrip().endswith(("450", "45", "4500"), 20):
            notices.add(
                rules.LEADER, f"The leader has {len(leader)} characters.", "LDR", given[:24]
            )
        if parts := _COLLAPSED.fullmatch(leader):
            leader = f"{parts[1]:10}{parts[2]}{parts[3]:3}{parts[4]}"
    return _NOT_PRINTABLE.sub(" ", leader).ljust(24)[:24]


def normal_leader(record: Record, dialect: Dialect, kind: Kind) -> str:
    """Returns the leader without the values that only tell how the record was saved."""
    leader = record.leader
    if dialect is not Dialect.UNIMARC:
        return f"00000{leader[5:9]}a2200000{leader[17:20]}4500"
    entity = leader[9] if kind is Kind.AUTHORITY else " "
    if kind is Kind.AUTHORITY and entity in " a":
        # Converters write MARC 21's "a" for Unicode over the type of entity. The heading has it.
        headings = (_ENTITIES[field.tag] for field in record.all(*_ENTITIES))
        entity = next(headings, entity)
    return f"00000{leader[5:9]}{entity}2200000{leader[17:20]}450 "


def mend_control_fields(
    fields: list[Field], dialect: Dialect, kind: Kind, notices: Notices
) -> None:
    numbers = 0
    for index, field in enumerate(fields):
        if not field.data:
            continue
        if field.tag == "001" and (numbers := numbers + 1) > 1:
            notices.add(rules.REPEATED_NUMBER, "Only the first 001 counts.", "001", field.data)
        if field.tag in ("006", "007", "008") and dialect is not Dialect.UNIMARC:
            data = _BLANKS.sub(" ", field.data)
            if data != field.data:
                notices.add(rules.BLANKS, "It has a sign for a blank.", field.tag, field.data)
            if field.tag == "008":
                data = _full_008(data, 32 if kind is Kind.HOLDINGS else 40, notices)
            if data != field.data:
                fields[index] = replace(field, data=data)


def _full_008(data: str, length: int, notices: Notices) -> str:
    if len(data) < length:
        message = f"It has {len(data)} characters of {length}; filled with blanks."
        notices.add(rules.CONTROL_FIELD, message, "008", data)
    return data[:length].ljust(length) + data[length:].rstrip()


def mend_unimarc_blanks(fields: list[Field]) -> None:
    """Turns stand-ins for a blank, such as #, into blanks in coded data and embedded indicators."""
    for index, field in enumerate(fields):
        if field.tag in _UNIMARC_CODED:
            subfields = tuple((code, _BLANKS.sub(" ", value)) for code, value in field.subfields)
        elif field.tag < "800" and field.get("1"):
            subfields = tuple(map(_with_indicators, field.subfields))
        else:
            continue
        fields[index] = replace(field, subfields=subfields)


def _with_indicators(subfield: tuple[str, str]) -> tuple[str, str]:
    code, value = subfield
    if code == "1" and _EMBEDDED_DATA_FIELD.fullmatch(value):
        return code, _BLANKS.sub(" ", value).replace("_", " ").ljust(5)
    return subfield
