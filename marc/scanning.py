"""Finds the bytes of each record in files and folders.

It only splits and does not decode, so one process can feed many workers.
"""

import codecs
import io
import os
import sys
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import AbstractContextManager, nullcontext
from itertools import chain
from pathlib import Path
from typing import cast

from msgspec.structs import replace

from operum.marc.containers import aleph, iso2709, marcjson, mnemonic, xml_splitting
from operum.marc.errors import InputError, UnreadableError
from operum.marc.raw import Container, Piece, RawRecord, Remark
from operum.marc.sbnmarc import splitting as sbnmarc
from operum.marc.unpacking import OTHER_PACKINGS, Stream, Unpacker, cause

_NOT_MARC = "it is not MARC (ISO 2709, MARCXML, SBNMARC, MARC-in-JSON, .mrk or Aleph sequential)"
_BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}


def scan(
    paths: Sequence[str],
    progress: Callable[[int, int], None] | None = None,
    avoid: Sequence[Path] = (),
) -> Iterator[RawRecord | Remark]:
    """Yields every record of these files, folders or `-`, and a remark on each thing skipped.

    Raises InputError for a path with no MARC in it. A missing path is reported before any record.
    `progress` is told how many bytes on disk have been read, and how many there are in all.
    The folders in `avoid` are not entered, unless they are among the paths.
    """
    for path, members in streams(paths, progress, avoid):
        yield from _scan_path(path, members)


def streams(
    paths: Sequence[str],
    progress: Callable[[int, int], None] | None = None,
    avoid: Sequence[Path] = (),
) -> Iterator[tuple[str, Iterator[Stream | Remark]]]:
    """Yields each path with the unpacked files in it."""
    if isinstance(paths, str):
        raise TypeError("paths must be a list of paths, not one string")
    listed = [(os.fspath(path), _files(os.fspath(path), avoid)) for path in paths]
    total = sum(size or 0 for _, files in listed for _, size in files)
    done = ceiling = 0

    def on_read(count: int) -> None:
        nonlocal done
        done = min(done + count, ceiling)
        if progress:
            progress(done, total)

    def members(files: list[tuple[str, int | None]]) -> Iterator[Stream | Remark]:
        nonlocal ceiling
        for name, size in files:
            if size is None:
                yield Remark(shown(name), "passed over: it is a broken link, or no ordinary file")
                continue
            ceiling += size
            with _opened(name) as file:
                yield from Unpacker(shown(name), file, on_read).members()
            on_read(size)

    for path, files in listed:
        yield shown(path), members(files)


def shown(name: str) -> str:
    """Returns a name that can be stored and printed on one line, whatever bytes it had."""
    return "".join(c if c.isprintable() or c == "\xa0" else "\ufffd" for c in name)


def _files(path: str, avoid: Sequence[Path]) -> list[tuple[str, int | None]]:
    if path == "-":
        return [(path, 0)]
    try:
        status = os.stat(path)  # noqa: PTH116 - Path("") would be the working folder
        if not Path(path).is_dir():
            return [(path, status.st_size)]
        return list(_walk(path, {one.resolve() for one in avoid} - {Path(path).resolve()}))
    except (OSError, ValueError) as error:
        name = getattr(error, "filename", None) or path
        raise InputError(f"{shown(name)}: {cause(error)}") from None


def _walk(folder: str, seen: set[Path]) -> Iterator[tuple[str, int | None]]:
    real = Path(folder).resolve()
    if real in seen:
        return
    seen.add(real)
    with os.scandir(folder) as listing:
        entries = sorted(listing, key=lambda entry: entry.name)
    for entry in entries:
        if entry.is_dir():
            yield from _walk(entry.path, seen)
        elif entry.is_file():
            yield entry.path, entry.stat().st_size
        else:
            yield entry.path, None


def _opened(name: str) -> AbstractContextManager[io.BufferedIOBase]:
    if name == "-":
        return nullcontext(cast(io.BufferedIOBase, sys.stdin.buffer))
    try:
        return Path(name).open("rb")
    except OSError as error:
        raise InputError(f"{shown(name)}: cannot be read: {cause(error)}") from None


def _scan_path(path: str, members: Iterable[Stream | Remark]) -> Iterator[RawRecord | Remark]:
    found = False
    why = "there is no file in it"
    for member in members:
        if isinstance(member, Remark):
            yield member
            continue
        name = shown(member.name)
        try:
            for entry in _scan_member(name, member):
                found = True
                yield entry
        except UnreadableError as error:
            reason = member.fault or str(error)
            if name == path and not found:
                raise InputError(f"{path}: {reason}") from None
            why = f"there is no MARC file in it ({name}: {reason})"
            yield Remark(name, f"passed over: {reason}")
            if member.fault:
                # It may have held records, so the load must not count as complete.
                yield RawRecord(name, 1, Container.ISO2709, b"", cut_off=True)
    if not found:
        raise InputError(f"{path}: {why}")


def _scan_member(name: str, stream: Stream) -> Iterator[RawRecord | Remark]:
    head, chunks, transcoded = _without_byte_order_mark(stream)
    container, pieces = _split(head, chunks)
    last: RawRecord | None = None
    remarked = False
    for piece in pieces:
        if isinstance(piece, str):
            remarked = True
            yield Remark(name, piece)
            continue
        if last:
            yield last
        position = last.position + 1 if last else 1
        declared = "utf-8" if transcoded else piece.declared_encoding
        last = RawRecord(
            name, position, container, piece.data, piece.cut_off, declared, piece.deleted
        )
    if not last:
        # A page of an OAI-PMH list may hold nothing but deletions, and must not stop the rest.
        if remarked and container is Container.XML and not stream.fault:
            return
        raise UnreadableError(_NOT_MARC)
    if stream.fault and container in (Container.MNEMONIC, Container.ALEPH):
        # These have no terminator to show that the last record before the fault is whole.
        last = replace(last, cut_off=True)
    yield last
    if stream.fault and not last.cut_off:
        yield RawRecord(name, last.position + 1, container, b"", cut_off=True)


def _split(head: bytes, chunks: Iterator[bytes]) -> tuple[Container, Iterator[Piece | str]]:
    if not head.strip():
        raise UnreadableError("it is empty")
    for magic, packing in OTHER_PACKINGS.items():
        if head.startswith(magic):
            raise UnreadableError(
                f"it is packed with {packing}, which Operum does not open; unpack it"
            )
    if iso2709.recognises(head):
        return Container.ISO2709, iso2709.split(chunks)
    if mnemonic.recognises(head):
        return Container.MNEMONIC, mnemonic.split(chunks)
    if aleph.recognises(head):
        return Container.ALEPH, aleph.split(chunks)
    if marcjson.recognises(head):
        return Container.JSON, marcjson.split(chunks, head)
    if sbnmarc.recognises(head):
        return Container.SBNMARC, sbnmarc.split(chunks, head)
    if xml_splitting.recognises(head):
        return Container.XML, xml_splitting.split(chunks, head)
    raise UnreadableError(_NOT_MARC)


def _without_byte_order_mark(stream: Stream) -> tuple[bytes, Iterator[bytes], bool]:
    """Removes any byte-order mark, and turns UTF-16 and UTF-32 into UTF-8.

    Returns the first bytes, all the bytes, and whether they were converted.
    """
    chunks = stream.chunks()
    head = stream.head()
    next(chunks, None)
    wide = wide_encoding(head)
    if wide:
        decoder = codecs.getincrementaldecoder(wide)("replace")
        head = decoder.decode(head).encode()
        chunks = (decoder.decode(chunk).encode() for chunk in chunks)
    while head.startswith(codecs.BOM_UTF8):
        head = head.removeprefix(codecs.BOM_UTF8)
    return head, chain([head], chunks), bool(wide)


def wide_encoding(head: bytes) -> str:
    for mark, encoding in _BYTE_ORDER_MARKS.items():
        if head.startswith(mark):
            return encoding
    even, odd = head[0:16:2], head[1:16:2]
    if len(odd) == 8 and all(even) and not any(odd):
        return "utf-16-le"
    if len(odd) == 8 and all(odd) and not any(even):
        return "utf-16-be"
    return ""
