"""Decodes the records of a load, and keeps them on disk until all the files have been read."""

from collections.abc import Iterator
from contextlib import closing
from hashlib import blake2b
from itertools import groupby
from pathlib import Path

import msgspec
from msgspec import Struct

from operum.loader.read.notices import NO_NUMBER
from operum.marc import (
    DecodeResult,
    Dialect,
    Notice,
    RawRecord,
    Remark,
    control_number,
    decode,
    is_deleted,
    last_changed,
)
from operum.store.databases import open_scratch
from operum.store.records.record_store import Origin, SourceRecord


class Flags(Struct, frozen=True):
    """How the files of one load are read."""

    source: str = "local"
    rules: str = ""
    """The rule books. If this is empty, the settings decide."""
    encoding: str | None = None
    dialect: Dialect | None = None


class IncomingRecord(Struct, frozen=True, array_like=True, gc=False):
    stored: SourceRecord
    deleted: bool
    digest: str


class Rejection(Struct, frozen=True):
    raw: RawRecord
    notice: Notice


def decode_all(
    flags: Flags, found: list[RawRecord | Remark]
) -> list[IncomingRecord | Rejection | Remark]:
    return [
        raw
        if isinstance(raw, Remark)
        else incoming_record(flags, decode(raw, flags.encoding, flags.dialect), raw)
        for raw in found
    ]


def incoming_record(
    flags: Flags, reading: DecodeResult, raw: RawRecord
) -> IncomingRecord | Rejection:
    record, notices = reading.record, reading.notices
    if record is None:
        return Rejection(raw, notices[-1])
    content = msgspec.json.encode(record)
    digest = blake2b(content, digest_size=6).hexdigest()
    number = control_number(record, reading.dialect)
    if not number:
        number = f"~{digest}"
        advice = "Give the record a control number: without one, only --replace can update it."
        notices += (Notice(NO_NUMBER.id, "001", "", advice),)
    stored = SourceRecord(
        Origin(flags.source, reading.kind, number, raw.file, raw.position),
        reading.dialect,
        flags.rules,
        last_changed(record),
        msgspec.json.encode(notices),
        content,
    )
    return IncomingRecord(stored, is_deleted(record, reading.dialect, reading.kind), digest)


class PendingRecords:
    """Groups the records of a load by number. It uses a file, as a load may not fit in memory."""

    def __init__(self, file: Path) -> None:
        self._file = file
        self._database = open_scratch(file)
        self._database.execute("CREATE TABLE pending (key TEXT, record BLOB)")

    def add(self, record: IncomingRecord) -> None:
        row = (record.stored.origin.key, msgspec.msgpack.encode(record))
        self._database.execute("INSERT INTO pending VALUES (?, ?)", row)

    def by_number(self) -> Iterator[list[IncomingRecord]]:
        self._database.execute("CREATE INDEX by_key ON pending (key)")
        decoder = msgspec.msgpack.Decoder(IncomingRecord)
        with closing(self._database.execute("SELECT * FROM pending ORDER BY key")) as rows:
            for _, rivals in groupby(rows, lambda row: row[0]):
                yield [decoder.decode(encoded) for _, encoded in rivals]

    def close(self) -> None:
        self._database.close()
        self._file.unlink()
