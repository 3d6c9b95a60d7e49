"""A file that is a series of gzip members, one for each bucket, and the offsets of its members.

An update replaces the members of the buckets that changed, and copies the rest as they are.
"""

import hashlib
from array import array
from pathlib import Path

from msgspec import Struct

from operum.loader.tasks.spool import packed
from operum.store.snapshots.dumps import frame

_CHUNK = 1 << 22


class Series(Struct, frozen=True):
    file: Path
    offsets: Path

    def member(self, bucket: int) -> bytes:
        span = array("Q")
        with self.offsets.open("rb") as offsets, self.file.open("rb") as file:
            offsets.seek(bucket * span.itemsize)
            span.fromfile(offsets, 2)
            file.seek(span[0])
            return file.read(span[1] - span[0])


class SeriesWriter:
    """Takes members in the order of their buckets."""

    def __init__(self, series: Series, earlier: Series | None) -> None:
        self._series, self._earlier = series, earlier
        self._earlier_offsets = array("Q", earlier.offsets.read_bytes() if earlier else b"")
        self._checksum, self.size = hashlib.sha256(), 0
        opening, self._closing = frame(series.file.name)
        series.file.touch()
        self._write(packed(opening))
        self._offsets = array("Q", [self.size])

    def add(self, members: dict[int, bytes]) -> None:
        for bucket, member in sorted(members.items()):
            self._copy_until(bucket)
            self._write(member)
            self._offsets.append(self.size)

    def finish(self, buckets: int) -> str:
        """The file's SHA-256."""
        self._copy_until(buckets)
        self._write(packed(self._closing, always=not self.size))
        self._series.offsets.write_bytes(self._offsets.tobytes())
        return self._checksum.hexdigest()

    def _copy_until(self, bucket: int) -> None:
        first = len(self._offsets) - 1
        if not self._earlier:
            self._offsets.extend([self.size] * (bucket - first))
            return
        start, end = self._earlier_offsets[first], self._earlier_offsets[bucket]
        shift = self.size - start
        self._offsets.extend(at + shift for at in self._earlier_offsets[first + 1 : bucket + 1])
        with self._earlier.file.open("rb") as earlier:
            earlier.seek(start)
            for at in range(start, end, _CHUNK):
                self._write(earlier.read(min(_CHUNK, end - at)))

    def _write(self, data: bytes) -> None:
        # A catalogue may have more sources, and so dumps, than a process may have open files.
        with self._series.file.open("ab") as file:
            file.write(data)
        self._checksum.update(data)
        self.size += len(data)
