"""Writes the files through which one step passes its work to the next, and packs gzip members.

A spool is a file with a part for each partition, and each part can be read alone. A file appears
whole or not at all, so a task that is run again after its worker died does no harm.
"""

import os
import struct
from collections.abc import Sequence
from itertools import accumulate
from pathlib import Path

import msgspec
from isal import igzip

_OFFSET = struct.Struct("<Q")
# ISA-L at this level is several times quicker than zlib, and sorted triples pack as well.
_COMPRESSION = 2


def packed(data: bytes, *, always: bool = False) -> bytes:
    """Returns a gzip member. Empty data gives no member, unless `always` is set."""
    return igzip.compress(data, _COMPRESSION, mtime=0) if data or always else b""


def unpacked(members: bytes) -> bytes:
    return igzip.decompress(members)  # type: ignore[no-any-return, no-untyped-call]


def save(file: Path, *parts: bytes) -> None:
    draft = file.with_name(f"{file.name}.{os.urandom(4).hex()}")
    with draft.open("wb") as out:
        out.writelines(parts)
    draft.replace(file)


def write_spool(file: Path, parts: Sequence[object]) -> None:
    encoded = [msgspec.msgpack.encode(part) for part in parts]
    offsets = accumulate(map(len, encoded), initial=_OFFSET.size * (len(parts) + 1))
    save(file, *map(_OFFSET.pack, offsets), *encoded)


def read_partition(file: Path, partition: int) -> bytes:
    descriptor = os.open(file, os.O_RDONLY)
    try:
        span = os.pread(descriptor, 2 * _OFFSET.size, partition * _OFFSET.size)
        (start,), (end,) = _OFFSET.iter_unpack(span)
        return os.pread(descriptor, end - start, start)
    finally:
        os.close(descriptor)
