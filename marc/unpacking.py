"""Opens compressed files and archives as streams, without extracting them to disk.

The kind of packing is recognised by a file's content, and not by its name.
"""

import bz2
import gzip
import io
import lzma
import re
import shutil
import tarfile
import tempfile
import zipfile
import zlib
from collections.abc import Callable, Iterator
from typing import IO, Any, Self, cast

from operum.marc import broken_zip
from operum.marc.errors import InputError
from operum.marc.limits import PACKING_DEPTH, UNPACKED_FLOOR, UNPACKED_RATIO

_CHUNK = 2**16
# The standard library raises these on damaged, encrypted or unknown packing.
_DAMAGE = (
    OSError,
    EOFError,
    ValueError,
    RuntimeError,
    zlib.error,
    lzma.LZMAError,
    tarfile.TarError,
    zipfile.BadZipFile,
)
_COMPRESSIONS: list[tuple[str, re.Pattern[bytes], Callable[[Any], io.BufferedIOBase]]] = [
    ("gzip", re.compile(rb"\x1f\x8b"), gzip.open),
    ("bzip2", re.compile(rb"BZh[1-9]"), bz2.open),
    ("xz", re.compile(rb"\xfd7zXZ\x00"), lzma.open),
]
# A download script may add a line end after the last member. Nothing is missing then.
_LINE_END_AFTER_GZIP = {f"Not a gzipped file ({end!r})" for end in (b"\n", b"\r\n")}
# The standard library cannot open these. They are named to the user, as they may hold records.
OTHER_PACKINGS = {
    b"\x28\xb5\x2f\xfd": "Zstandard",
    b"7z\xbc\xaf\x27\x1c": "7-Zip",
    b"Rar!\x1a\x07": "RAR",
    b"\x1f\x9d": "Unix compress",
    b"\x5d\x00\x00": "LZMA",
    b"\x04\x22\x4d\x18": "LZ4",
}


class Stream(io.RawIOBase):
    """Reads bytes. Where packed data is damaged, the stream ends and sets `fault`."""

    def __init__(
        self, name: str, read: Callable[[int], bytes], packing: str = "", step: int = _CHUNK
    ) -> None:
        self.name = name
        self.fault = ""
        self._read = read
        self._packing = packing
        self._step = step
        self._ahead = b""

    def head(self) -> bytes:
        """Returns the first bytes without using them up."""
        while len(self._ahead) < _CHUNK and (more := self._more()):
            self._ahead += more
        return self._ahead

    def chunks(self) -> Iterator[bytes]:
        while chunk := self._ahead or self._more():
            self._ahead = b""
            yield chunk

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        data = self._ahead or self._more()
        count = min(len(buffer), len(data))
        buffer[:count], self._ahead = data[:count], data[count:]
        return count

    def _more(self) -> bytes:
        try:
            return b"" if self.fault else self._read(self._step)
        except _DAMAGE as error:
            if not self._packing:
                raise InputError(f"{self.name}: cannot be read: {cause(error)}") from None
            if str(error) in _LINE_END_AFTER_GZIP:
                return b""
            self.fault = f"its {self._packing} data is damaged or cut off"
            return b""


def cause(error: Exception) -> str:
    return (getattr(error, "strerror", None) or str(error)).lower()


def _is_tar(head: bytes) -> bool:
    """The oldest kind of tar has no magic number, but its header has a checksum."""
    if head[257:262] == b"ustar":
        return True
    try:
        tarfile.TarInfo.frombuf(head[: tarfile.BLOCKSIZE], "utf-8", "replace")
    except (tarfile.HeaderError, ValueError):
        return False
    return True


def _damaged(name: str, fault: str) -> Stream:
    stream = Stream(name, bytes)
    stream.fault = fault
    return stream


class _Tar(tarfile.TarFile):
    """Notes a damaged or missing header, which tarfile silently takes for the archive's end."""

    ended = False
    skipped = False


class _TarHeader(tarfile.TarInfo):
    @classmethod
    def fromtarfile(cls, archive: Any) -> Self:
        try:
            header = super().fromtarfile(archive)
        except tarfile.HeaderError as error:
            kind = type(error).__name__
            archive.ended |= kind == "EOFHeaderError"
            archive.skipped |= kind == "InvalidHeaderError"
            raise
        archive.ended = False
        return header


class Unpacker:
    """Gives the unpacked files within one file on disk, and enforces the limits on unpacking."""

    def __init__(self, name: str, file: io.BufferedIOBase, on_read: Callable[[int], None]) -> None:
        self._name = name
        self._file = file
        self._on_read = on_read
        self._packed = 0
        self._unpacked = 0

    def members(self) -> Iterator[Stream]:
        return self._open(Stream(self._name, self._read_packed), 0)

    def _read_packed(self, size: int) -> bytes:
        data = self._file.read(size)
        self._packed += len(data)
        self._on_read(len(data))
        return data

    def _counted(
        self, file: io.BufferedIOBase | IO[bytes] | broken_zip.ZipMemberReader
    ) -> Callable[[int], bytes]:
        def read(size: int) -> bytes:
            # read1 hands over what came before a fault; read would drop it.
            data = cast(io.BufferedIOBase, file).read1(size)
            self._unpacked += len(data)
            if self._unpacked > max(UNPACKED_FLOOR, UNPACKED_RATIO * self._packed):
                raise InputError(
                    f"{self._name}: unpacks to more than {UNPACKED_RATIO} times its size; "
                    "if it is a real export, unpack it first"
                )
            return data

        return read

    def _open(self, stream: Stream, depth: int) -> Iterator[Stream]:
        if depth > PACKING_DEPTH:
            raise InputError(f"{stream.name}: packed more than {PACKING_DEPTH} deep; unpack it")
        head = stream.head()
        for packing, magic, opener in _COMPRESSIONS:
            if magic.match(head):
                inner = Stream(stream.name, self._counted(opener(stream)), packing)
                yield from self._open(inner, depth + 1)
                return
        if head.startswith((b"PK\x03\x04", b"PK\x05\x06")):
            yield from self._zip(stream, depth)
        elif _is_tar(head):
            yield from self._tar(stream, depth)
        else:
            yield stream

    def _zip(self, stream: Stream, depth: int) -> Iterator[Stream]:
        if depth == 0 and self._file.seekable():
            yield from self._zip_members(stream.name, cast(IO[bytes], self._file), depth)
            return
        # A zip's list of members is at its end, so a stream must be kept whole, in a file
        # that has no name and vanishes with the process.
        try:
            with tempfile.TemporaryFile() as copy:
                shutil.copyfileobj(stream, copy)
                yield from self._zip_members(stream.name, copy, depth)
        except OSError as error:
            raise InputError(f"{stream.name}: cannot be unpacked: {cause(error)}") from None

    def _zip_members(self, name: str, file: IO[bytes], depth: int) -> Iterator[Stream]:
        size = file.seek(0, io.SEEK_END)
        try:
            archive = zipfile.ZipFile(file)
        except _DAMAGE:
            archive = None
        if depth == 0:
            self._packed = size
        if archive is None:
            yield from self._broken_zip(name, file, depth)
            return
        for member in sorted(archive.infolist(), key=lambda member: member.filename):
            if member.filename.endswith("/"):
                continue
            path = f"{name}/{member.filename}"
            try:
                content = archive.open(member)
            except _DAMAGE:
                locked = member.flag_bits & broken_zip.ENCRYPTED
                yield _damaged(path, "it needs a password" if locked else "it cannot be unzipped")
                continue
            yield from self._open(Stream(path, self._counted(content), "zip"), depth + 1)
            if depth == 0:
                self._on_read(member.compress_size)

    def _broken_zip(self, name: str, file: IO[bytes], depth: int) -> Iterator[Stream]:
        for member in broken_zip.members(file):
            inner = Stream(f"{name}/{member.name}", self._counted(member), "zip")
            if not member.name.endswith("/"):
                yield from self._open(inner, depth + 1)
                if inner.fault:
                    return
            # A file that is not MARC was left unread, and must be read through to reach the next.
            for _ in inner.chunks():
                pass
        yield _damaged(name, "its zip data is damaged or cut off")

    def _tar(self, stream: Stream, depth: int) -> Iterator[Stream]:
        inner = None
        try:
            # Archives that were joined end to end have blocks of zeros between them.
            with _Tar.open(
                fileobj=stream, mode="r|", tarinfo=_TarHeader, ignore_zeros=True
            ) as archive:
                while member := archive.next():
                    # The list would grow with an archive that has a file to each record.
                    archive.members.clear()  # type: ignore[attr-defined]
                    if member.isfile() and (content := archive.extractfile(member)):
                        path = f"{stream.name}/{member.name.removeprefix('./')}"
                        # tarfile drops the whole of a read that comes short, so ask for little.
                        inner = Stream(path, self._counted(content), "tar", step=4096)
                        yield from self._open(inner, depth + 1)
            if archive.skipped or not archive.ended:
                raise tarfile.ReadError
        except _DAMAGE:
            stream.fault = stream.fault or "its tar data is damaged or cut off"
        if stream.fault and not (inner and inner.fault):
            yield _damaged(stream.name, stream.fault)
