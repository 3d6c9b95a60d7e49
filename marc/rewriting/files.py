"""Unpacks the MARC files among some paths, and writes each again with its changed records."""

import bz2
import codecs
import gzip
import lzma
import mmap
import shutil
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import partial
from pathlib import Path
from typing import IO, Any

from msgspec import Struct
from msgspec.structs import replace

from operum.marc.containers.xml_splitting import PACKED, unescaped
from operum.marc.errors import InputError
from operum.marc.raw import Container, RawRecord, Remark
from operum.marc.rewriting.layouts import xml_text
from operum.marc.sbnmarc.splitting import is_nested, without_envelope
from operum.marc.scanning import scan, shown, streams, wide_encoding

_COMPRESSORS: dict[str, Callable[[Any], Any]] = {
    ".gz": lambda file: gzip.GzipFile("", "wb", fileobj=file, mtime=0),
    ".bz2": partial(bz2.BZ2File, mode="wb"),
    ".xz": partial(lzma.LZMAFile, mode="wb"),
}
_CHUNK = 2**20
_NEAR = 4096


class _RecordSpan(Struct, frozen=True):
    start: int
    end: int
    as_in_file: Callable[[bytes], bytes] = bytes
    """This turns a record's bytes into the bytes that the file should have in this span."""


class PlainFile(Struct, frozen=True):
    """Stands for one unpacked file, which is kept in a scratch folder with UTF-16 made UTF-8."""

    name: str
    """The file's name as findings give it."""
    path: str
    """The given path that the file came from."""
    copy: Path
    wide: str
    """The file's codec if that was UTF-16 or UTF-32, and otherwise an empty string."""
    unchangeable: frozenset[int] = frozenset()
    """The positions of the records that have no bytes of their own, and cannot be changed."""

    def records(self) -> Iterator[RawRecord | Remark]:
        for found in scan([str(self.copy)]):
            if isinstance(found, RawRecord) and self.wide:
                found = replace(found, declared_encoding="utf-8")
            yield replace(found, file=self.name)

    def write(self, out: IO[bytes], suffix: str, changed: Mapping[int, bytes]) -> None:
        """`changed` has new bytes by the record's position. `suffix` may ask for compression."""
        sink = _COMPRESSORS[suffix](out) if suffix in _COMPRESSORS else out
        text = codecs.getincrementaldecoder("utf-8")()
        for data in self._spliced(changed):
            sink.write(text.decode(data).encode(self.wide) if self.wide else data)
        if sink is not out:
            sink.close()

    def holds(self, raw: RawRecord) -> bool:
        return raw.position not in self.unchangeable

    def with_unchangeable_found(self) -> "PlainFile":
        if not self.copy.stat().st_size:
            raise InputError(f"{self.copy}: it is empty")
        with self.copy.open("rb") as file, _mapped(file) as data:
            unchangeable = (raw.position for raw, span in self._spans(data) if span is None)
            return replace(self, unchangeable=frozenset(unchangeable))

    def _spans(self, data: mmap.mmap) -> Iterator[tuple[RawRecord, _RecordSpan | None]]:
        passed = 0
        for raw in self.records():
            if isinstance(raw, RawRecord):
                span = _span_of(raw, data, passed)
                passed = span.end if span else passed
                yield raw, span

    def _spliced(self, changed: Mapping[int, bytes]) -> Iterator[bytes]:
        with self.copy.open("rb") as file, _mapped(file) as data:
            written = 0
            for raw, span in self._spans(data) if changed else ():
                if span and raw.position in changed:
                    yield from _chunks(data, written, span.start)
                    yield span.as_in_file(changed[raw.position])
                    written = span.end
            yield from _chunks(data, written, len(data))


def _span_of(raw: RawRecord, data: mmap.mmap, after: int) -> _RecordSpan | None:
    as_in_file: Callable[[bytes], bytes] = bytes
    if raw.container is Container.SBNMARC:
        if is_nested(raw.data):
            return None
        as_in_file = without_envelope
    own = as_in_file(raw.data)
    # A search close by comes first. Otherwise, in a file of records that are packed as strings, the
    # whole file would be searched for each record.
    start = data.find(own, after, after + len(own) + _NEAR)
    if start < 0 and raw.container is Container.XML:
        packed = PACKED.search(data, after)
        if packed and packed[1] and (string := unescaped(packed[1])).endswith(own):
            return _RecordSpan(*packed.span(1), partial(_as_string, string.removesuffix(own)))
    start = data.find(own, after) if start < 0 else start
    return _RecordSpan(start, start + len(own), as_in_file) if start >= 0 else None


def _as_string(declaration: bytes, record: bytes) -> bytes:
    return xml_text((declaration + record).decode("latin-1")).encode("latin-1")


def _codec(head: bytes) -> str:
    """Returns the codec with its byte order, so that a byte-order mark passes through as text."""
    wide = wide_encoding(head)
    if wide in ("utf-16", "utf-32"):
        return f"{wide}-le" if head.startswith(codecs.BOM_LE) else f"{wide}-be"
    return wide


def _mapped(file: IO[bytes]) -> mmap.mmap:
    return mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ)


def _chunks(data: mmap.mmap, start: int, end: int) -> Iterator[bytes]:
    return (data[at : min(at + _CHUNK, end)] for at in range(start, end, _CHUNK))


def unpacked(
    paths: Sequence[str], scratch: Path, avoid: Sequence[Path] = ()
) -> Iterator[PlainFile | Remark]:
    """Raises InputError for a path with no MARC in it, or with damaged packing."""
    count = 0
    for path, members in streams(paths, avoid=avoid):
        found, why = False, "there is no file in it"
        for stream in members:
            if isinstance(stream, Remark):
                yield stream
                continue
            count += 1
            wide = _codec(stream.head())
            member = PlainFile(shown(stream.name), path, scratch / str(count), wide)
            with member.copy.open("wb") as copy:
                if member.wide:
                    text = codecs.iterdecode(stream.chunks(), member.wide, "replace")
                    copy.writelines(map(str.encode, text))
                else:
                    shutil.copyfileobj(stream, copy)
            if stream.fault:
                raise InputError(f"{stream.name}: {stream.fault}, so it cannot be written again")
            try:
                member = member.with_unchangeable_found()
            except InputError as error:
                why = str(error).removeprefix(f"{member.copy}: ")
                yield Remark(stream.name, f"passed over: {why}")
            else:
                found = True
                if member.unchangeable:
                    yield Remark(
                        member.name,
                        "records that are nested in others, or too large, get no corrections "
                        f"of their own: {len(member.unchangeable):,}",
                    )
                yield member
        if not found:
            raise InputError(f"{path}: {why}")
