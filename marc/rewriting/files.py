"""The MARC files among some paths, each unpacked so that it can be written again."""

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
_CHUNK = 1 << 20
_NEAR = 4096


class _RecordSpan(Struct, frozen=True):
    start: int
    end: int
    spelt: Callable[[bytes], bytes] = bytes
    """From a record's bytes to those that the file is to have here."""


class PlainFile(Struct, frozen=True):
    """One plain file, kept in a scratch folder with UTF-16 turned into UTF-8."""

    name: str
    """As findings name it."""
    path: str
    """The one among the given paths that it came from."""
    copy: Path
    wide: str
    """The codec that it came in, if that was UTF-16 or UTF-32."""
    stranded: frozenset[int] = frozenset()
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
        return raw.position not in self.stranded

    def surveyed(self) -> "PlainFile":
        if not self.copy.stat().st_size:
            raise InputError(f"{self.copy}: it is empty")
        with self.copy.open("rb") as file, _mapped(file) as data:
            stranded = (raw.position for raw, place in self._places(data) if place is None)
            return replace(self, stranded=frozenset(stranded))

    def _places(self, data: mmap.mmap) -> Iterator[tuple[RawRecord, _RecordSpan | None]]:
        passed = 0
        for raw in self.records():
            if isinstance(raw, RawRecord):
                place = _place(raw, data, passed)
                passed = place.end if place else passed
                yield raw, place

    def _spliced(self, changed: Mapping[int, bytes]) -> Iterator[bytes]:
        with self.copy.open("rb") as file, _mapped(file) as data:
            written = 0
            for raw, place in self._places(data) if changed else ():
                if place and raw.position in changed:
                    yield from _chunks(data, written, place.start)
                    yield place.spelt(changed[raw.position])
                    written = place.end
            yield from _chunks(data, written, len(data))


def _place(raw: RawRecord, data: mmap.mmap, after: int) -> _RecordSpan | None:
    spelt: Callable[[bytes], bytes] = bytes
    if raw.container is Container.SBNMARC:
        if is_nested(raw.data):
            return None
        spelt = without_envelope
    own = spelt(raw.data)
    # Looking near at hand first keeps a file of packed records from being searched for each.
    start = data.find(own, after, after + len(own) + _NEAR)
    if start < 0 and raw.container is Container.XML:
        packed = PACKED.search(data, after)
        if packed and packed[1] and (string := unescaped(packed[1])).endswith(own):
            return _RecordSpan(*packed.span(1), partial(_as_string, string.removesuffix(own)))
    start = data.find(own, after) if start < 0 else start
    return _RecordSpan(start, start + len(own), spelt) if start >= 0 else None


def _as_string(declaration: bytes, record: bytes) -> bytes:
    return xml_text((declaration + record).decode("latin-1")).encode("latin-1")


def _codec(head: bytes) -> str:
    """With its byte order named, so that a byte-order mark passes through as a character."""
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
                member = member.surveyed()
            except InputError as error:
                why = str(error).removeprefix(f"{member.copy}: ")
                yield Remark(stream.name, f"passed over: {why}")
            else:
                found = True
                if member.stranded:
                    yield Remark(
                        member.name,
                        "records that are nested in others, or too large, get no corrections "
                        f"of their own: {len(member.stranded):,}",
                    )
                yield member
        if not found:
            raise InputError(f"{path}: {why}")
