"""The first step: the records of the files go into the truth."""

import re
from collections.abc import Iterable, Iterator, Sequence
from contextlib import closing
from functools import partial
from pathlib import Path

from msgspec import Struct

from operum.loader.errors import LoadError
from operum.loader.read.arrivals import Arrival, Arrivals, Flags, Rejection, decode_all
from operum.loader.read.notices import finding
from operum.loader.read.precedence import is_brief, numbered, outdated, winners
from operum.loader.tasks.watcher import Watcher
from operum.loader.tasks.workers import Workers
from operum.marc import Container, Kind, RawRecord, Remark, scan
from operum.shapes import chosen_books
from operum.store.index.rows import Finding
from operum.store.records.record_store import Origin, RecordStore

REJECTS = "rejects"
_RECORDS_PER_TASK = 500
_BYTES_PER_TASK = 4_000_000
_SOURCE = re.compile(r"[A-Za-z0-9][A-Za-z0-9._-]{0,63}")


class Intake(Struct):
    """`read` is the sum of the next four."""

    read: int = 0
    stored: int = 0
    superseded: int = 0
    deleted: int = 0
    rejected: int = 0
    removed: int = 0
    """Stored records that `--replace` took out because the files lack them."""
    removed_from: set[str] = set()
    """The files that those had come from."""
    before: int = 0
    """How many records the replaced source had."""
    passed_over: set[str] = set()
    findings: list[Finding] = []


Incoming = Iterable[Arrival | Rejection | Remark]


def read_files(
    files: Sequence[str],
    flags: Flags,
    workers: Workers,
    watcher: Watcher,
    avoid: Sequence[Path] = (),
) -> Incoming:
    found = scan(files, partial(watcher.progress, "Reading"), avoid)
    return decoded(found, flags, workers)


def decoded(found: Iterable[RawRecord | Remark], flags: Flags, workers: Workers) -> Incoming:
    if not _SOURCE.fullmatch(flags.source):
        raise LoadError(
            f"{flags.source!r} cannot name a source, which is part of addresses: "
            "use letters, digits, '.', '-' and '_'"
        )
    chosen_books(flags.rules or "auto")
    for batch in workers.map(partial(decode_all, flags), _tasks(found)):
        yield from batch


def _tasks(found: Iterable[RawRecord | Remark]) -> Iterator[list[RawRecord | Remark]]:
    """Bounded in bytes too, or a run of very large records would all be in memory at once."""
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


def take_in(
    incoming: Incoming,
    record_store: RecordStore,
    workshop: Path,
    watcher: Watcher,
    replacing: str = "",
) -> Intake:
    """Add, update and delete. `replacing` names a source of which these records are all."""
    missing = record_store.files(replacing)
    intake = Intake(before=len(missing))
    with closing(Arrivals(workshop / "arrivals.sqlite")) as arrivals:
        for arrived in incoming:
            if isinstance(arrived, Remark):
                intake.passed_over.add(arrived.file)
                watcher.warn(f"{arrived.file}: {arrived.message}")
                continue
            intake.read += 1
            if isinstance(arrived, Arrival):
                arrivals.add(arrived)
            else:
                reject(arrived, intake, workshop / REJECTS, watcher)
        if intake.read and intake.rejected == intake.read:
            first = intake.findings[0]
            raise LoadError(f"{first.file}: not one record could be read. {first.message}")
        for rivals in arrivals.by_number():
            origin = rivals[0].stored.origin
            namesakes = record_store.namesakes(origin)
            for winner, replaced in numbered(winners(rivals), namesakes):
                if replacing or not outdated(winner, namesakes):
                    _apply(winner, replaced, record_store, intake)
                elif is_brief(winner):
                    watcher.warn(_not_applied(winner.stored.origin))
                for number in (winner.stored.origin.number, *replaced):
                    missing.pop((origin.kind, number), None)
    for kind, number in missing:
        record_store.delete(replacing, kind, number)
    intake.removed, intake.removed_from = len(missing), set(missing.values())
    intake.superseded = intake.read - intake.stored - intake.deleted - intake.rejected
    return intake


def _not_applied(origin: Origin) -> str:
    return (
        f"{origin.file}, record {origin.position:,} ({origin.number}): it is only part of a "
        "record, so the catalogue's fuller one stays; load the whole record to change it"
    )


def _apply(
    arrived: Arrival, replaced: list[str], record_store: RecordStore, intake: Intake
) -> None:
    stored, origin = arrived.stored, arrived.stored.origin
    for number in (origin.number, *replaced):
        record_store.delete(origin.source, origin.kind, number)
    if arrived.deleted:
        intake.deleted += 1
    else:
        record_store.put(stored)
        intake.stored += 1


def reject(rejection: Rejection, intake: Intake, folder: Path, watcher: Watcher) -> None:
    raw, notice = rejection.raw, rejection.notice
    intake.rejected += 1
    intake.findings.append(
        finding(Origin("", Kind.BIBLIOGRAPHIC, "", raw.file, raw.position), notice)
    )
    watcher.warn(f"{raw.file}, record {raw.position:,}: {notice.message}")
    folder.mkdir(exist_ok=True)
    binary = raw.container is Container.ISO2709
    with (folder / f"rejects.{'mrc' if binary else raw.container}").open("ab") as rejects:
        rejects.write(raw.data if binary else raw.data + b"\n\n")
