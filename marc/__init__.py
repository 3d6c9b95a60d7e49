"""Reads and writes MARC records in their file formats and character sets, and withholds private
fields.
"""

from operum.marc.characters.encodings import ENCODINGS
from operum.marc.containers.iso2709 import to_iso2709
from operum.marc.containers.marcxml import to_marcxml
from operum.marc.containers.mnemonic import field_line, to_mnemonic
from operum.marc.decoding import DecodeResult, decode, parse_mnemonic, parse_sbnmarc, read
from operum.marc.dialects import recognise
from operum.marc.errors import InputError, MarcError
from operum.marc.identity import (
    control_number,
    is_deleted,
    is_sbn_id,
    last_changed,
    normal_number,
    plainly_different,
)
from operum.marc.notices import READ_RULES, Notice, ReadRule
from operum.marc.privacy import DEFAULT_PRIVATE_FIELDS, Privacy
from operum.marc.raw import Container, RawRecord, Remark
from operum.marc.record import NON_SORT_BEGIN, NON_SORT_END, Dialect, Field, Kind, Record
from operum.marc.sbnmarc.facts import SbnEntry, SbnFacts, SbnLink, is_sbnmarc, sbn_facts
from operum.marc.scanning import scan

__all__ = [
    "DEFAULT_PRIVATE_FIELDS",
    "ENCODINGS",
    "NON_SORT_BEGIN",
    "NON_SORT_END",
    "READ_RULES",
    "Container",
    "DecodeResult",
    "Dialect",
    "Field",
    "InputError",
    "Kind",
    "MarcError",
    "Notice",
    "Privacy",
    "RawRecord",
    "ReadRule",
    "Record",
    "Remark",
    "SbnEntry",
    "SbnFacts",
    "SbnLink",
    "control_number",
    "decode",
    "field_line",
    "is_deleted",
    "is_sbn_id",
    "is_sbnmarc",
    "last_changed",
    "normal_number",
    "parse_mnemonic",
    "parse_sbnmarc",
    "plainly_different",
    "read",
    "recognise",
    "sbn_facts",
    "scan",
    "to_iso2709",
    "to_marcxml",
    "to_mnemonic",
]
