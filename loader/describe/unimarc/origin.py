"""Finds which agency made a UNIMARC record, and so what its numbers and local fields mean."""

import re
from enum import Enum
from functools import lru_cache

from operum.loader.describe.identifiers import cited_identifier, identifier
from operum.loader.describe.punctuation import plain
from operum.loader.describe.values import Identifier
from operum.marc import Record, is_sbn_id, is_sbnmarc, normal_number

_BNF_NUMBER = re.compile(r"[0-9]{8}")
_PPN = re.compile(r"(?:PPN)?([0-9]{8}[0-9X])")
_ABES_HOSTS = ("sudoc.fr/", "idref.fr/")


class Agency(Enum):
    SBN = "SBN"
    BNF = "BnF"
    ABES = "Sudoc and IdRef"
    OTHER = "other"


def is_sbn(record: Record) -> bool:
    """Decides by the record's number, and by its country if the number has SBN's short form."""
    number = record.control("001").strip()
    if not is_sbn_id(number):
        return is_sbnmarc(record)
    countries = {field.get("a").strip().upper() for field in record.all("801")} - {""}
    return len(number) > 10 or not countries or "IT" in countries or _cites_sbn(record)


def _cites_sbn(record: Record) -> bool:
    return any(is_sbn_id(number) for field in record.fields for number in field.all("3"))


def origin_of(record: Record) -> Agency:
    if record.control("001").lstrip().startswith("FRBNF"):
        return Agency.BNF
    if is_sbn(record):
        return Agency.SBN
    address = record.control("003")
    return Agency.ABES if any(host in address for host in _ABES_HOSTS) else Agency.OTHER


@lru_cache(maxsize=50_000)
def authority_id(text: str, origin: Agency) -> Identifier | None:
    """Reads a $3. A bare number belongs to the authority file of whoever made the record."""
    text = text.strip()
    if origin is Agency.BNF and _BNF_NUMBER.fullmatch(text):
        return identifier("bnf", text)
    if origin is Agency.ABES and (found := _PPN.fullmatch(text)):
        return identifier("idref", found[1])
    return cited_identifier(text)


def authority_ids(text: str, origin: Agency) -> list[Identifier]:
    found = authority_id(text, origin) if text else None
    return [found] if found else []


def own_authority_ids(number: str, origin: Agency) -> list[Identifier]:
    """Returns an authority record's number, in each spelling that a $3 may give it."""
    found = authority_ids(number, origin)
    if found and found[0].scheme in ("bnf", "idref"):
        # A library that copies these records cites them by the bare number in its own.
        found.append(Identifier("local", found[0].value))
    return found


def record_id(number: str, origin: Agency) -> Identifier | None:
    """Returns a bibliographic record's number, marked so that no authority record's equals it."""
    found = authority_id(number, Agency.OTHER if origin is Agency.ABES else origin)
    if found and found.scheme == "local":
        return Identifier("local", f"record {found.value}")
    return found


def control_numbers(text: str, origin: Agency) -> list[str]:
    """Returns each 001 that a linked record may have.

    The BnF links by eight digits of a longer number.
    """
    number = normal_number(plain(text))
    if number.startswith("001") and is_sbn_id(number[3:]):
        # The tag of the embedded field was written twice.
        number = normal_number(number[3:])
    if origin is Agency.BNF and _BNF_NUMBER.fullmatch(number):
        check = sum(place * int(digit) for place, digit in enumerate(number, 1)) % 11
        return [f"FRBNF{number}000000{'0123456789X'[check]}", number]
    return [number] if number else []
