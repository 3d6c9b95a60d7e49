"""Reads what is left of a zip file that was cut off before its list of members."""

import io
import struct
import zipfile
import zlib
from collections.abc import Iterator
from typing import IO

_HEADER = struct.Struct("<4s2xHH8xI4xHH")
_MAGIC = b"PK\x03\x04"
ENCRYPTED, _SIZES_FOLLOW = 1, 8
_LONGEST_DESCRIPTOR = 24
_STEP = 2**16


class ZipMemberReader:
    """Reads a member's bytes as far as they go. Raises EOFError where they break off."""

    def __init__(self, name: str, file: IO[bytes], stored_size: int | None) -> None:
        self.name = name
        self._file, self._bytes_left = file, stored_size
        self._inflater = zlib.decompressobj(-zlib.MAX_WBITS)

    @property
    def ended(self) -> bool:
        return self._bytes_left == 0 or self._inflater.eof

    def read1(self, size: int) -> bytes:
        while not self.ended:
            if self._bytes_left is not None:
                data = packed = self._file.read(min(size, self._bytes_left))
                self._bytes_left -= len(data)
            else:
                packed = self._inflater.unconsumed_tail or self._file.read(_STEP)
                data = self._inflater.decompress(packed, size)
                self._file.seek(-len(self._inflater.unused_data), io.SEEK_CUR)
            if data:
                return data
            if not packed:
                raise EOFError
        return b""


def members(file: IO[bytes]) -> Iterator[ZipMemberReader]:
    """Finds each member by the header before it. Stops after one that is not read to its end."""
    file.seek(0)
    while True:
        start = file.tell()
        ahead = file.read(_LONGEST_DESCRIPTOR + _HEADER.size)
        at = ahead.find(_MAGIC)
        if at < 0 or at + _HEADER.size > len(ahead):
            return
        _, flags, method, size, name_length, extra_length = _HEADER.unpack_from(ahead, at)
        stored = method == zipfile.ZIP_STORED and not flags & _SIZES_FOLLOW
        if flags & ENCRYPTED or not (stored or method == zipfile.ZIP_DEFLATED):
            return
        file.seek(start + at + _HEADER.size)
        name = file.read(name_length).decode("utf-8", "replace")
        file.seek(extra_length, io.SEEK_CUR)
        member = ZipMemberReader(name, file, size if stored else None)
        yield member
        if not member.ended:
            return
