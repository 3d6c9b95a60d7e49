"""Turns a record's raw fields into valid fields, with a notice for each thing that is mended."""

import re
from string import ascii_lowercase, digits

from operum.marc import notices as rules
from operum.marc.characters.cleaning import clean_field, is_clean
from operum.marc.notices import Notices
from operum.marc.raw import FIELD_END, SUBFIELD, RawFields
from operum.marc.record import Field

_INDICATORS = digits + ascii_lowercase + " |"
_VALID_BEGINNINGS = {a + b + SUBFIELD: a + b for a in _INDICATORS for b in _INDICATORS}
_DATA_TAGS = frozenset(f"{number:03}" for number in range(10, 1000))
_CONTROL_TAGS = frozenset(f"{number:03}" for number in range(1, 10))
_SUBFIELDS = re.compile("\x1f([^\x1f])([^\x1f]*)").findall
_ODD_SUBFIELD = re.compile("\x1f(?![0-9a-zA-Z][^\x1e\x1f])").search
_TAG = re.compile("[0-9A-Za-z]{3}")
_WRITTEN_BLANKS = str.maketrans("#\\^_-\xa0", "      ")


def valid_fields(raw_fields: RawFields, notices: Notices) -> list[Field]:
    whole = FIELD_END.join(raw_fields.texts)
    texts = raw_fields.texts
    if not is_clean(whole):
        texts = [
            text if is_clean(text) else clean_field(_tag(tag), text, notices)
            for tag, text in zip(raw_fields.tags, texts, strict=True)
        ]
        whole = FIELD_END.join(texts)
    odd = _ODD_SUBFIELD(whole)
    fields = []
    for tag, text in zip(raw_fields.tags, texts, strict=True):
        indicators = _VALID_BEGINNINGS.get(text[:3])
        if indicators and tag in _DATA_TAGS and not (odd and _ODD_SUBFIELD(text)):
            fields.append(Field(tag, indicators, tuple(_SUBFIELDS(text))))
        elif tag in _CONTROL_TAGS and text and SUBFIELD not in text:
            fields.append(Field(tag, data=text))
        elif field := _mended(tag, text, notices):
            fields.append(field)
    return fields


def _tag(given: str) -> str:
    if _TAG.fullmatch(given):
        return given
    bare = given.strip()
    if bare.isascii() and bare.isdigit() and len(bare) <= 3:
        return bare.zfill(3)
    return bare if _TAG.fullmatch(bare) else ""


def _mended(given_tag: str, text: str, notices: Notices) -> Field | None:
    tag = _tag(given_tag)
    if not tag:
        # Its text is not quoted: with no tag, nobody can tell whether it is private.
        notices.add(rules.TAG, "A field with no sound tag was left out.", value=given_tag[:3])
        return None
    if tag != given_tag:
        notices.add(rules.TAG, "The tag is not three characters; mended.", tag, given_tag)
    head, *parts = text.split(SUBFIELD)
    if not parts and tag not in _DATA_TAGS and text:
        return Field(tag, data=text)
    subfields = _subfields(tag, parts, notices)
    if tag in _CONTROL_TAGS and tag != "009" and parts:
        notices.add(rules.CONTROL_FIELD, "Its subfields were read as one value.", tag, text)
        # Up to two characters before the first subfield are indicators, and no part of the value.
        before = head if len(head) > 2 else ""
        data = before + "".join(value for _, value in subfields)
        return Field(tag, data=data) if data else None
    indicators, loose = _indicators(tag, head, notices)
    if loose:
        notices.add(rules.SUBFIELD_CODE, "Text before any subfield was read as $a.", tag, loose)
        subfields.insert(0, ("a", loose))
    if not subfields:
        notices.add(rules.EMPTY, "An empty field was left out.", tag)
        return None
    return Field(tag, indicators, tuple(subfields))


def _subfields(tag: str, parts: list[str], notices: Notices) -> list[tuple[str, str]]:
    subfields = []
    for part in parts:
        code, value = part[:1], part[1:]
        valid = code.isascii() and code.isalnum()
        if not value:
            where = f"{tag} ${code}" if valid else tag
            notices.add(rules.EMPTY, "An empty subfield was left out.", where)
            continue
        if not valid:
            notices.add(rules.SUBFIELD_CODE, "A subfield code is no letter or digit.", tag, part)
        subfields.append((code.strip() or "?", value))
    return subfields


def _indicators(tag: str, head: str, notices: Notices) -> tuple[str, str]:
    """Returns the indicators, and any text between them and the first subfield."""
    given, loose = head[:2], head[2:]
    if loose and any(character.isalpha() for character in given):
        given, loose = "", head
    indicators = given.translate(_WRITTEN_BLANKS)
    if indicators != given:
        notices.add(rules.BLANKS, "Indicators have a sign for a blank.")
    valid = "".join(c if c in _INDICATORS else " " for c in indicators.lower())
    stray = bool(loose) and not any(map(str.isalnum, loose))
    if len(valid) != 2 or valid != indicators or stray:
        notices.add(rules.INDICATORS, "The indicators are missing or unsound; mended.", tag, given)
    return valid.ljust(2)[:2], "" if stray else loose
