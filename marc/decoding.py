"""Decodes one record's bytes into a record. Each is decoded alone, so any process can do it."""

from collections.abc import Iterator, Sequence

from msgspec import Struct

from operum.marc import notices as rules
from operum.marc.characters.encodings import ENCODINGS
from operum.marc.containers import aleph, iso2709, marcjson, marcxml, mnemonic
from operum.marc.dialects import dialect_by, kind_of, unimarc_score
from operum.marc.errors import MarcError, UnreadableError
from operum.marc.fields import valid_fields
from operum.marc.fixed_width import (
    mend_control_fields,
    mend_unimarc_blanks,
    normal_leader,
    take_leader_from_fields,
    whole_leader,
)
from operum.marc.limits import RECORD_BYTES
from operum.marc.non_sort import mark_non_sort
from operum.marc.notices import Notice, Notices
from operum.marc.raw import Container, Piece, RawFields, RawRecord
from operum.marc.record import Dialect, Kind, Record
from operum.marc.sbnmarc import records as sbnmarc
from operum.marc.sbnmarc import splitting
from operum.marc.scanning import scan


class DecodeResult(Struct, frozen=True, gc=False):
    """Holds the result of decoding. If there is no record, the last notice says why."""

    record: Record | None
    dialect: Dialect
    kind: Kind
    notices: tuple[Notice, ...]


def decode(
    raw: RawRecord, encoding: str | None = None, dialect: Dialect | None = None
) -> DecodeResult:
    """Decodes a record, and never raises an error.

    `encoding` is one of ENCODINGS. The encoding and the dialect are detected if they are not given.
    """
    notices = Notices()
    if raw.container is Container.SBNMARC:
        dialect = Dialect.UNIMARC
    if len(raw.data) > RECORD_BYTES:
        notices.add(rules.TOO_LARGE, f"The record is over {RECORD_BYTES:,} bytes long.")
    elif raw.cut_off:
        notices.add(rules.CUT_OFF, "The file breaks off here. Export or copy it again.")
    elif encoding and encoding not in ENCODINGS:
        notices.add(rules.UNREADABLE, f"The encoding must be one of {', '.join(ENCODINGS)}.")
    else:
        try:
            raw_fields = _parse(raw, encoding, notices)
            return _finish(raw_fields, Dialect(dialect) if dialect else None, raw.deleted, notices)
        except UnreadableError as error:
            notices = Notices()
            notices.add(rules.UNREADABLE, f"The record cannot be read. {error}")
        except Exception as error:
            # One record that finds a fault in the reader must not stop a load of millions.
            notices = Notices()
            notices.add(rules.UNREADABLE, f"The reader failed on it: {type(error).__name__}.")
    return DecodeResult(None, dialect or Dialect.MARC21, Kind.BIBLIOGRAPHIC, notices.all())


def _parse(raw: RawRecord, encoding: str | None, notices: Notices) -> RawFields:
    match raw.container:
        case Container.ISO2709:
            return iso2709.parse(raw.data, encoding, notices)
        case Container.XML:
            return marcxml.parse(raw.data, raw.declared_encoding, encoding, notices)
        case Container.JSON:
            return marcjson.parse(raw.data, encoding, notices)
        case Container.MNEMONIC:
            return mnemonic.parse(raw.data, encoding, notices)
        case Container.ALEPH:
            return aleph.parse(raw.data, encoding, notices)
        case Container.SBNMARC:
            return sbnmarc.parse(raw.data, raw.declared_encoding, encoding, notices)


def _finish(
    raw_fields: RawFields, dialect: Dialect | None, deleted: bool, notices: Notices
) -> DecodeResult:
    if "LDR" in raw_fields.tags or "000" in raw_fields.tags:
        take_leader_from_fields(raw_fields)
    leader = whole_leader(raw_fields.leader, notices)
    if deleted:
        leader = f"{leader[:5]}d{leader[6:]}"
    fields = valid_fields(raw_fields, notices)
    if not fields:
        raise UnreadableError("It has no fields.")
    record = Record(leader, tuple(fields))
    if dialect is None:
        score = unimarc_score(record)
        dialect = dialect_by(score, record)
        if score == 0:
            notices.add(rules.DIALECT, "Taken for MARC 21. If it is not, say so with --dialect.")
    kind = kind_of(record, dialect)
    mend_control_fields(fields, dialect, kind, notices)
    if dialect is Dialect.UNIMARC:
        mend_unimarc_blanks(fields)
    mark_non_sort(fields, dialect, "".join(raw_fields.texts))
    record = Record(normal_leader(record, dialect, kind), tuple(fields))
    return DecodeResult(record, dialect, kind, notices.all())


def read(paths: Sequence[str]) -> Iterator[DecodeResult]:
    """Scans and decodes files in one step, for scripts. Remarks on stray files are dropped."""
    return (decode(raw) for raw in scan(paths) if isinstance(raw, RawRecord))


def parse_mnemonic(text: str) -> list[Record]:
    """Reads records from MarcEdit lines, as from a file. Raises MarcError on a broken record."""
    return _records(mnemonic.split([text.encode("utf-8", "replace")]), Container.MNEMONIC)


def parse_sbnmarc(text: str) -> list[Record]:
    """Reads an SBNMARC message, or bare `Documento` and `ElementoAut` elements."""
    try:
        return _records(splitting.split([text.encode("utf-8", "replace")], b""), Container.SBNMARC)
    except UnreadableError as error:
        raise MarcError(f"The text cannot be read: {error}.") from None


def _records(pieces: Iterator[Piece | str], container: Container) -> list[Record]:
    records: list[Record] = []
    for piece in pieces:
        where = f"Record {len(records) + 1}"
        if not isinstance(piece, Piece):
            raise MarcError(f"{where} has no line that begins with = and a tag.")
        reading = decode(RawRecord("", len(records) + 1, container, piece.data, piece.cut_off))
        if reading.record is None:
            raise MarcError(f"{where}: {reading.notices[-1].message}")
        records.append(reading.record)
    return records
