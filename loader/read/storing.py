"""Reads the files of a load, and adds, updates and deletes records in the record store."""

import re
from collections.abc import Iterable, Iterator, Sequence
from contextlib import closing
from functools import partial
from pathlib import Path

from msgspec import Struct

from operum.loader.errors import LoadError
from operum.loader.read.decoding import Flags, IncomingRecord, PendingRecords, Rejection, decode_all
from operum.loader.read.notices import finding
from operum.loader.read.precedence import is_brief, numbered, outdated, winners
from operum.loader.tasks.progress import ProgressWatcher
from operum.loader.tasks.workers import Workers
from operum.marc import Container, Kind, RawRecord, Remark, scan
from operum.shapes import chosen_books
from operum.store.index.rows import Finding
from operum.store.records.record_store import Origin, RecordStore

REJECTS = "rejects"
_RECORDS_PER_TASK = 500
_BYTES_PER_TASK = 4_000_000
_SOURCE = re.compile(r"[A-Za-z0-9][A-Za-z0-9._-]{0,63}")


class ReadResult(Struct):
    """Says what became of the records of a load."""

    read: int = 0
    stored: int = 0
    deleted: int = 0
    rejected: int = 0
    removed: int = 0
    """How many stored records `--replace` removed because the files lack them."""
    removed_from: set[str] = set()
    """The files from which the removed records had come."""
    before: int = 0
    """How many records the replaced source had."""
    passed_over: set[str] = set()
    """The files that were skipped, in whole or in part."""
    findings: list[Finding] = []

    @property
    def superseded(self) -> int:
        """How many records lost to another record with the same number."""
        return self.read - self.stored - self.deleted - self.rejected


Incoming = Iterable[IncomingRecord | Rejection | Remark]


def read_files(
    files: Sequence[str],
    flags: Flags,
    workers: Workers,
    watcher: ProgressWatcher,
    avoid: Sequence[Path] = (),
) -> Incoming:
    found = scan(files, partial(watcher.progress, "Reading"), avoid)
    return decoded(found, flags, workers)


def decoded(found: Iterable[RawRecord | Remark], flags: Flags, workers: Workers) -> Incoming:
    check_flags(flags)
    for batch in workers.map(partial(decode_all, flags), _tasks(found)):
        yield from batch


def check_flags(flags: Flags) -> None:
    """Raises an error if the name of the source or of a rule book is wrong."""
    if not _SOURCE.fullmatch(flags.source):
        raise LoadError(
            f"{flags.source!r} cannot name a source, which is part of addresses: "
            "use letters, digits, '.', '-' and '_'"
        )
    chosen_books(flags.rules or "auto")


def _tasks(found: Iterable[RawRecord | Remark]) -> Iterator[list[RawRecord | Remark]]:
    """Divides records into tasks by count and by size, so that large ones do not fill memory."""
    task: list[RawRecord | Remark] = []
    size = 0
    for raw in found:
        task.append(raw)
        size += len(raw.data) if isinstance(raw, RawRecord) else 0
        if len(task) == _RECORDS_PER_TASK or size > _BYTES_PER_TASK:
            yield task
            task, size = [], 0
    if task:
        yield task


def store_records(
    incoming: Incoming,
    record_store: RecordStore,
    work_folder: Path,
    watcher: ProgressWatcher,
    replacing: str = "",
) -> ReadResult:
    """Adds, updates and deletes records.

    If `replacing` names a source, its stored records that are not among these are deleted.
    """
    missing = record_store.files(replacing)
    result = ReadResult(before=len(missing))
    with closing(PendingRecords(work_folder / "pending.sqlite")) as pending:
        for record in incoming:
            if isinstance(record, Remark):
                result.passed_over.add(record.file)
                watcher.warn(f"{record.file}: {record.message}")
                continue
            result.read += 1
            if isinstance(record, IncomingRecord):
                pending.add(record)
            else:
                reject(record, result, work_folder / REJECTS, watcher)
        if result.read and result.rejected == result.read:
            first = result.findings[0]
            raise LoadError(f"{first.file}: not one record could be read. {first.message}")
        for rivals in pending.by_number():
            origin = rivals[0].stored.origin
            same_number = record_store.namesakes(origin)
            for winner, replaced in numbered(winners(rivals), same_number):
                if replacing or not outdated(winner, same_number):
                    _apply(winner, replaced, record_store, result)
                elif is_brief(winner):
                    watcher.warn(_not_applied(winner.stored.origin))
                for number in (winner.stored.origin.number, *replaced):
                    missing.pop((origin.kind, number), None)
    for kind, number in missing:
        record_store.delete(replacing, kind, number)
    result.removed, result.removed_from = len(missing), set(missing.values())
    return result


def _not_applied(origin: Origin) -> str:
    return (
        f"{origin.file}, record {origin.position:,} ({origin.number}): it is only part of a "
        "record, so the catalogue's fuller one stays; load the whole record to change it"
    )


def _apply(
    record: IncomingRecord, replaced: list[str], record_store: RecordStore, result: ReadResult
) -> None:
    stored, origin = record.stored, record.stored.origin
    for number in (origin.number, *replaced):
        record_store.delete(origin.source, origin.kind, number)
    if record.deleted:
        result.deleted += 1
    else:
        record_store.put(stored)
        result.stored += 1


def reject(
    rejection: Rejection, result: ReadResult, folder: Path, watcher: ProgressWatcher
) -> None:
    raw, notice = rejection.raw, rejection.notice
    result.rejected += 1
    result.findings.append(
        finding(Origin("", Kind.BIBLIOGRAPHIC, "", raw.file, raw.position), notice)
    )
    watcher.warn(f"{raw.file}, record {raw.position:,}: {notice.message}")
    folder.mkdir(exist_ok=True)
    binary = raw.container is Container.ISO2709
    with (folder / f"rejects.{'mrc' if binary else raw.container}").open("ab") as rejects:
        rejects.write(raw.data if binary else raw.data + b"\n\n")
