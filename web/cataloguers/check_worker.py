"""Checks and corrects one upload. It runs as a separate process, in a temporary folder."""

import io
import os
import resource
import sys
import zipfile
from collections import defaultdict
from contextlib import suppress
from enum import StrEnum
from pathlib import Path

import msgspec
from msgspec import Struct
from msgspec.structs import replace

from operum.marc import MarcError, RawRecord, Remark, decode, scan
from operum.marc.scanning import streams
from operum.store.catalogue import Catalogue
from operum.store.index.rows import Finding
from operum.web.cataloguers.marked_record import MarkedRecord, mark_record

# Whatever a visitor calls the file, it has this name on the server.
UPLOAD = "upload"
_COMPRESSED = (".gz", ".bz2", ".xz")
_TITLE_TAGS = ("245", "200", "240", "130", "230")
_MEMORY_BYTES = 2 * 2**30
_FINDINGS_SHOWN, _REMARKS_SHOWN = 500, 20
# Beyond these numbers, only the faulty fields of a record are shown.
_RECORDS_IN_FULL, _FIELDS_IN_FULL = 3, 300


class CheckTask(Struct, frozen=True):
    name: str
    catalogue: str
    books: str
    most_bytes: int
    most_records: int
    seconds: float


class RefusalReason(StrEnum):
    TOO_LARGE = "too large"
    TOO_MANY = "too many"
    UNREADABLE = "unreadable"
    TOO_SLOW = "too slow"
    BUSY = "busy"
    FAILED = "failed"


class Refusal(Struct, frozen=True, tag=True):
    why: RefusalReason
    detail: str = ""


class RecordWithFindings(Struct, frozen=True):
    first: Finding
    title: str
    record: MarkedRecord


class CheckResult(Struct, frozen=True, tag=True):
    read: int
    findings: list[Finding]
    shown: list[RecordWithFindings]
    is_all_shown: bool
    remarks: list[str]
    corrections: int
    corrected: bytes
    is_archive: bool


def _check(task: CheckTask) -> CheckResult | Refusal:
    if _unpacks_too_far(task):
        return Refusal(RefusalReason.TOO_LARGE)
    raw_records = {}
    remarks: dict[str, None] = {}
    for raw in scan([UPLOAD]):
        if isinstance(raw, RawRecord):
            raw_records[_with_visitors_name(raw.file, task), raw.position] = raw
        elif len(remarks) < _REMARKS_SHOWN:
            remarks[f"{_with_visitors_name(raw.file, task)}: {raw.message}"] = None
        if len(raw_records) > task.most_records:
            return Refusal(RefusalReason.TOO_MANY)
    from operum.loader.check import Flags, LoadError, fix

    suffix = Path(task.name).suffix
    out = Path(f"corrected{suffix}" if suffix in _COMPRESSED else "corrected")
    catalogue, flags = Catalogue(task.catalogue), Flags(rules=task.books)
    try:
        report = fix([UPLOAD], out, catalogue, flags, workers=1)
    except LoadError as error:
        return _unreadable(error, task)
    findings = [replace(one, file=_with_visitors_name(one.file, task)) for one in report.findings]
    return CheckResult(
        report.read,
        findings,
        _records_with_findings(findings[:_FINDINGS_SHOWN], raw_records),
        len(findings) <= _FINDINGS_SHOWN,
        list(remarks),
        report.corrected,
        _zipped(out) if out.is_dir() else out.read_bytes(),
        out.is_dir(),
    )


def _unreadable(error: Exception, task: CheckTask) -> Refusal:
    # An error that is not about the upload is about the catalogue. It may name the server's files,
    # so the visitor must not see it.
    if not str(error).startswith(UPLOAD):
        raise error
    return Refusal(RefusalReason.UNREADABLE, _with_visitors_name(str(error), task))


def _with_visitors_name(text: str, task: CheckTask) -> str:
    """Puts the name that the visitor gave the file in place of its name on the server."""
    return task.name + text.removeprefix(UPLOAD) if text.startswith(UPLOAD) else text


def _unpacks_too_far(task: CheckTask) -> bool:
    size = 0
    for _, members in streams([UPLOAD]):
        for count, member in enumerate(members):
            chunks = () if isinstance(member, Remark) else member.chunks()
            for chunk in chunks:
                size += len(chunk)
                if size > task.most_bytes:
                    return True
            if count > task.most_records:
                return True
    return False


def _records_with_findings(
    findings: list[Finding], raw_records: dict[tuple[str, int], RawRecord]
) -> list[RecordWithFindings]:
    by_record = defaultdict(list)
    for one in findings:
        by_record[one.file, one.position].append(one)
    shown = []
    for position, found in by_record.items():
        record = decode(raw_records[position]).record if position in raw_records else None
        whole = mark_record(record, found)
        if len(by_record) > _RECORDS_IN_FULL or len(whole.lines) > _FIELDS_IN_FULL:
            whole = replace(whole, lines=[line for line in whole.lines if line.findings])
        titles = (record.value(tag, "a") for tag in _TITLE_TAGS if record)
        shown.append(
            RecordWithFindings(found[0], next(filter(None, titles), "").rstrip(" /:;=,."), whole)
        )
    return shown


def _zipped(folder: Path) -> bytes:
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as archive:
        for file in sorted(filter(Path.is_file, folder.rglob("*"))):
            archive.write(file, file.relative_to(folder))
    return packed.getvalue()


def _run_worker() -> None:
    task = msgspec.msgpack.decode(sys.stdin.buffer.read(), type=CheckTask)
    # The low priority keeps the pages quick for readers. The limit on processor time ends this
    # process even if the server has stopped.
    os.nice(5)
    limits = {
        resource.RLIMIT_CORE: 0,
        resource.RLIMIT_CPU: int(task.seconds) + 1,
        resource.RLIMIT_DATA: _MEMORY_BYTES,
    }
    for kind, most in limits.items():
        with suppress(ValueError, OSError):
            resource.setrlimit(kind, (most, most))
    try:
        outcome = _check(task)
    except MarcError as error:
        outcome = _unreadable(error, task)
    sys.stdout.buffer.write(msgspec.msgpack.encode(outcome))


if __name__ == "__main__":
    _run_worker()
