"""Describes records a chunk at a time. The descriptions wait on disk while they are collocated."""

import os
import traceback
from collections import Counter
from collections.abc import Sequence
from pathlib import Path

import msgspec
from msgspec import Struct

from operum.loader.collocate.matching import evidence_of
from operum.loader.collocate.storage.evidence_rows import EvidenceRows, evidence_rows_of
from operum.loader.describe.books import dialect_under
from operum.loader.describe.description import Description
from operum.loader.describe.dialects import describe
from operum.loader.read.notices import NOT_DESCRIBED, finding
from operum.loader.tasks.spool import save
from operum.marc import Dialect, Notice, Privacy, Record
from operum.shapes import ShapesError
from operum.store.index.rows import Finding
from operum.store.records.record_store import Origin, SourceRecord

WITHHELD = "withheld"

_RECORD = msgspec.json.Decoder(Record)
_NOTICES = msgspec.json.Decoder(list[Notice])


class DescribedRecord(Struct, array_like=True):
    origin: Origin
    dialect: Dialect
    description: Description
    public: bytes
    """The record as JSON, without its private fields."""


class ChunkResult(Struct):
    """What a task reports to the build about a chunk of records."""

    evidence: list[EvidenceRows] = []
    findings: list[Finding] = []
    tally: Counter[str] = msgspec.field(default_factory=Counter)
    """How many records were withheld, and how many of each `DIALECT KIND TAG` were not mapped."""


class Describer(Struct, frozen=True):
    privacy: Privacy
    books: str
    base_url: str

    def __call__(self, task: tuple[Path | None, list[SourceRecord]]) -> ChunkResult:
        """Describes a chunk, and saves the descriptions if the task names a file."""
        file, records = task
        described, chunk = self.describe_all(records)
        chunk.evidence = [
            evidence_rows_of(evidence_of(one.origin, one.description, self.base_url))
            for one in described
        ]
        if file:
            save(file, msgspec.msgpack.encode(described))
        return chunk

    def describe_all(
        self, records: Sequence[SourceRecord]
    ) -> tuple[list[DescribedRecord], ChunkResult]:
        chunk = ChunkResult()
        described = [found for stored in records if (found := self._describe(stored, chunk))]
        chunk.tally.update(
            f"{one.dialect} {one.origin.kind} {tag}"
            for one in described
            for tag in one.description.unmapped
        )
        return described, chunk

    def _describe(self, stored: SourceRecord, chunk: ChunkResult) -> DescribedRecord | None:
        origin, books = stored.origin, stored.rules or self.books
        dialect = dialect_under(stored.dialect, books)
        whole = _RECORD.decode(stored.record)
        record = self.privacy.public(whole, dialect, origin.kind)
        if record is None:
            chunk.tally[WITHHELD] += 1
            return None
        for notice in _NOTICES.decode(stored.notices):
            if self.privacy.hides(notice.field, dialect, origin.kind):
                notice = msgspec.structs.replace(notice, value="")
            chunk.findings.append(finding(origin, notice))
        try:
            description = describe(record, dialect, origin.kind, books)
        except ShapesError:
            # A book whose code cannot be imported would fail on every record.
            raise
        except Exception as error:
            # A fault in a mapping that one record meets must not stop a load of millions.
            cause = f"its mapping failed ({type(error).__name__}); please report this"
            if os.environ.get("OPERUM_DEBUG"):
                traceback.print_exc()
        else:
            _forget_own_addresses(description, self.base_url)
            if description.manifestation or description.established or description.items:
                public = stored.record if record is whole else msgspec.json.encode(record)
                return DescribedRecord(origin, dialect, description, public)
            cause = "it has no heading or copy that Operum maps"
        message = f"The record is kept, but not published: {cause}."
        chunk.findings.append(finding(origin, Notice(NOT_DESCRIBED.id, "", "", message)))
        return None


def _forget_own_addresses(description: Description, base_url: str) -> None:
    """Removes this catalogue's own addresses from a record that came back from its dump.

    They say nothing new, and they may be out of date.
    """
    for work in list(description.works):
        foreign = [one for one in work.identifiers if not one.iri.startswith(base_url)]
        only_own_addresses = work.identifiers and not (
            foreign or work.heading or work.contributions
        )
        work.identifiers = foreign
        if only_own_addresses and work is not description.works[0]:
            description.works = [one for one in description.works if one is not work]
