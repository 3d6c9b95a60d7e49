"""Reads and writes a file that has one gzip member for each bucket.

A second file has the offsets of the members. An update replaces the members of the buckets that
changed, and copies the rest as they are.
"""

import hashlib
from array import array
from pathlib import Path

from msgspec import Struct

from operum.loader.tasks.spool import packed
from operum.store.snapshots.dumps import frame

_CHUNK = 4 * 1024 * 1024


class BucketFile(Struct, frozen=True):
    file: Path
    offsets: Path

    def member(self, bucket: int) -> bytes:
        span = array("Q")
        with self.offsets.open("rb") as offsets, self.file.open("rb") as file:
            offsets.seek(bucket * span.itemsize)
            span.fromfile(offsets, 2)
            start, end = span
            file.seek(start)
            return file.read(end - start)


class BucketFileWriter:
    """Members must be added in the order of their buckets. The others come from `earlier`."""

    def __init__(self, bucket_file: BucketFile, earlier: BucketFile | None) -> None:
        self._bucket_file, self._earlier = bucket_file, earlier
        self._earlier_offsets = array("Q", earlier.offsets.read_bytes() if earlier else b"")
        self._checksum, self.size = hashlib.sha256(), 0
        opening, self._closing = frame(bucket_file.file.name)
        bucket_file.file.touch()
        self._write(packed(opening))
        self._offsets = array("Q", [self.size])

    def add(self, members: dict[int, bytes]) -> None:
        for bucket, member in sorted(members.items()):
            self._copy_until(bucket)
            self._write(member)
            self._offsets.append(self.size)

    def finish(self, buckets: int) -> str:
        """Ends the file, and returns its SHA-256."""
        self._copy_until(buckets)
        self._write(packed(self._closing, always=not self.size))
        self._bucket_file.offsets.write_bytes(self._offsets.tobytes())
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
        with self._bucket_file.file.open("ab") as file:
            file.write(data)
        self._checksum.update(data)
        self.size += len(data)
