"""Names and describes the dump files of a snapshot."""

from msgspec import Struct

from operum.store.export.marcxml import family

TRIPLES = "catalogue.nt.gz"
JSON_LINES = "catalogue.jsonl.gz"
CHECKSUMS = "SHA256SUMS"

_COLLECTIONS = {
    ".marc21.xml.gz": "http://www.loc.gov/MARC21/slim",
    ".unimarc.xml.gz": "info:lc/xmlns/marcxchange-v2",
}


class Dump(Struct, frozen=True):
    size: int
    sha256: str
    count: int
    """The number of its triples, lines or records."""


def records_dump(source: str, dialect: str) -> str:
    """Returns a dump's name. Each source has its own, as control numbers are unique only there."""
    return f"{source}.{family(dialect)}.xml.gz"


def frame(name: str) -> tuple[bytes, bytes]:
    """Returns the bytes that a dump begins with, and those that it ends with."""
    for suffix, namespace in _COLLECTIONS.items():
        if name.endswith(suffix):
            opening = f'<?xml version="1.0" encoding="UTF-8"?>\n<collection xmlns="{namespace}">\n'
            return opening.encode(), b"</collection>\n"
    return b"", b""
