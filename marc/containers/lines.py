"""Splits a text file into lines, whichever line ends it has."""

import re
from collections.abc import Iterable, Iterator

from operum.marc.limits import RECORD_BYTES

# CR CR LF is what a second conversion for Windows leaves.
_LINE = re.compile(rb"[^\r\n]*+(?:\r?\r?\n|\r)|[^\r\n]++")
LINE_END = re.compile(r"\r?\r?\n|\r")


def lines(chunks: Iterable[bytes]) -> Iterator[bytes]:
    """Yields each line with its line end. A line that is longer than any record is shortened."""
    pending = bytearray()
    for chunk in chunks:
        if b"\n" in chunk or b"\r" in chunk:
            found = _LINE.findall(bytes(pending) + chunk)
            # The last line may go on, and so may a line end that began with CR.
            keep = 2 if found[-1] == b"\r" and len(found) > 1 else 1
            yield from found[:-keep]
            pending = bytearray().join(found[-keep:])
        elif len(pending) <= RECORD_BYTES:
            pending += chunk
    yield from _LINE.findall(bytes(pending))
