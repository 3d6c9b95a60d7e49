"""Writes public records as valid MARCXML or MarcXchange, with the addresses of their works."""

import re
from string import ascii_letters, ascii_lowercase, digits, punctuation

import msgspec

from operum.marc import Dialect, Field, Kind, Record, to_marcxml
from operum.ontology.terms import expand
from operum.store.index.rows import PublicRecord

WORK_ADDRESS = re.compile(r"(https?://.+/)work/[0-9a-f]{16}")
"""This matches the address of a work on any Operum site."""
# UNIMARC's fields for a work all need a title. A tag with a 9 is free for local use, and 579 is
# the Sudoc's. An authority record's 033 has other systems' addresses, such as Wikidata's.
UNIMARC_WORK, UNIMARC_AUTHORITY = ("597", "R"), ("033", "a")

_RECORD = msgspec.json.Decoder(Record)
_CONTROL_TAG = re.compile("00[1-9A-Za-z]")
_NO_LEADER_CODE = re.compile("[^0-9A-Za-z ]")
_DATA_TAGS = frozenset(f"{number:03}" for number in range(10, 1000))
_INDICATORS = frozenset(digits + ascii_lowercase + " ")
_CODES = frozenset(digits + ascii_letters + punctuation) - set("@|")


def family(dialect: str) -> str:
    return "unimarc" if dialect == Dialect.UNIMARC else "marc21"


def record_xml(public: PublicRecord, base_url: str) -> bytes:
    dialect = Dialect(public.dialect)
    return to_marcxml(_valid(with_addresses(public, base_url), dialect), dialect)


def with_addresses(public: PublicRecord, base_url: str) -> Record:
    """Returns the record with the addresses of its works added.

    Work addresses that the record already had, from this site or another, are removed, so that it
    shows only one grouping.
    """
    record = _RECORD.decode(public.record)
    added = [_address(public, base_url + work) for work in public.works.split()]
    if not added:
        return record
    tag = added[0].tag
    kept = [field for field in record.fields if field.tag != tag or not _is_address(field)]
    later = (at for at, field in enumerate(kept) if field.tag.isdigit() and field.tag > tag)
    at = next(later, len(kept))
    return Record(record.leader, (*kept[:at], *added, *kept[at:]))


def _is_address(field: Field) -> bool:
    return any(WORK_ADDRESS.fullmatch(text) for _, text in field.subfields)


def _address(public: PublicRecord, iri: str) -> Field:
    authority = public.kind == Kind.AUTHORITY
    if public.dialect == Dialect.UNIMARC:
        tag, code = UNIMARC_AUTHORITY if authority else UNIMARC_WORK
        return Field(tag, "  ", ((code, iri),))
    if authority:
        return Field("024", "7 ", (("a", iri), ("2", "uri")))
    return Field("758", "  ", (("4", expand("bf:expressionOf")), ("1", iri)))


def _valid(record: Record, dialect: Dialect) -> Record:
    """Adjusts a record to the XML schemas, which allow less than real records have.

    No text is lost.
    """
    control, data = [], []
    strict = dialect is not Dialect.UNIMARC
    for field in record.fields:
        if field.tag in _DATA_TAGS or not _CONTROL_TAG.fullmatch(field.tag):
            data.append(_data_field(field, strict))
        elif not field.subfields:
            control.append(field)
        elif strict:
            text = "".join(f"${code}{value}" for code, value in field.subfields)
            control.append(Field(field.tag, data=text))
        else:
            data.append(field)
    leader = record.leader
    if strict:
        leader = _NO_LEADER_CODE.sub(" ", leader)
        # A record with no type is read as text.
        leader = leader[:6] + leader[6].replace(" ", "a") + leader[7:]
    return Record(leader, (*control, *data))


def _data_field(field: Field, strict: bool) -> Field:
    tag, indicators, subfields = field.tag, field.indicators, field.subfields
    if tag in _DATA_TAGS and subfields and _INDICATORS.issuperset(indicators):
        for code, _ in subfields:
            if code not in _CODES:
                break
        else:
            return field
    if strict:
        indicators = "".join(
            indicator if indicator in _INDICATORS else " " for indicator in indicators
        )
    coded = tuple((code if code in _CODES else "?", value) for code, value in subfields)
    if tag == "000":
        tag = "999"
    elif not tag.islower():
        tag = tag.upper()
    return Field(tag, indicators, coded or (("a", field.data),))
