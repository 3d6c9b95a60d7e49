"""Reads and writes ISO 2709, the exchange format. Terminators are trusted more than lengths."""

import re
from collections.abc import Iterable, Iterator
from itertools import accumulate, pairwise

from operum.marc import notices as rules
from operum.marc.characters.encodings import to_text
from operum.marc.errors import UnreadableError
from operum.marc.limits import RECORD_BYTES
from operum.marc.notices import Notices
from operum.marc.raw import FIELD_END, SUBFIELD, Piece, RawFields
from operum.marc.record import Field, Record

_END = b"\x1d"
_PADDING = b"\x00\x1a\r\n\t \xef\xbb\xbf"
_LEADER_AND_ENTRY = re.compile(rb"\d{5}[A-Za-z #]{2}[ -~]{3}22\d{5}[ -~]{3}45[ -~]{2}\w{3}\d{9}")
_DIRECTORY_END = re.compile(rb"[0-9A-Za-z]{3}\d{9}[0-9A-Za-z]{3}\d{9}\x1e|^[ -~]{27}\d{9}\x1e")
_ENTRY = re.compile(r"(...)(....)(.....)", re.DOTALL)
_FIRST_ENTRIES = re.compile(r"\w{3}(\d{4})00000(?:$|\w{3}\d{4}0\1)")
# This matches what is no record and no start of one: a heading, a count, or a tape's filler.
_NO_RECORD = re.compile(rb"(?!\d{5}|\d+\s*\Z|     [a-z]{2})[^\x1e\x1f]*+")
_MAX_RECORD, _MAX_FIELD = 99_999, 9_999
_LENGTHS = [f"{length + 1:04}" for length in range(_MAX_FIELD)]


def recognises(head: bytes) -> bool:
    head = head.lstrip(_PADDING)
    return bool(_LEADER_AND_ENTRY.match(head) or _DIRECTORY_END.search(head))


def split(chunks: Iterable[bytes]) -> Iterator[Piece | str]:
    stray = 0
    for piece in _pieces(chunks):
        if len(piece.data) <= RECORD_BYTES and _NO_RECORD.fullmatch(piece.data):
            stray += len(piece.data)
        else:
            yield piece
    if stray:
        yield f"{stray:,} bytes of text or filler that are part of no record were passed over"


def _pieces(chunks: Iterable[bytes]) -> Iterator[Piece]:
    held = b""
    for data in _terminated(chunks):
        # If two pieces together have the stated length, the terminator between them is a stray one.
        if held and _stated_length(held) == len(held) + len(data):
            held, data = b"", held + data
        if held:
            yield from _split_at_leaders(held)
            held = b""
        data = _unpadded(data)
        if _stated_length(data) == len(data) and data.endswith(_END):
            yield Piece(data)
        elif data.strip(_END):
            held = data
    if held:
        yield from _split_at_leaders(held)


def _terminated(chunks: Iterable[bytes]) -> Iterator[bytes]:
    pending = bytearray()
    for chunk in chunks:
        *whole, rest = chunk.split(_END)
        for data in whole:
            yield bytes(pending) + data + _END if pending else data + _END
            pending.clear()
        if len(pending) <= RECORD_BYTES:
            pending += rest if pending else _unpadded(rest)
    yield bytes(pending)


def _unpadded(data: bytes) -> bytes:
    bare = data.lstrip(_PADDING)
    # Some systems leave the leader's length blank.
    if data[: len(data) - len(bare)].endswith(b"     ") and not bare[:1].isdigit():
        return b"     " + bare if bare.strip(_END) else bare
    return bare


def _stated_length(data: bytes) -> int:
    return int(data[:5]) if data[:5].isdigit() else -1


def _split_at_leaders(data: bytes) -> Iterator[Piece]:
    """Where a terminator is lost, the next leader shows where a record begins."""
    starts = [0, *(found.start() for found in _LEADER_AND_ENTRY.finditer(data, 1))]
    for start, end in pairwise(starts):
        yield Piece(data[start:end])
    last = data[starts[-1] :]
    yield Piece(last, cut_off=not (last.endswith(_END) or _lacks_only_terminator(last)))


def _lacks_only_terminator(data: bytes) -> bool:
    data = data.rstrip(_PADDING)
    return data.endswith(b"\x1e") and 0 < _stated_length(data) <= len(data) + 1


def parse(data: bytes, encoding: str | None, notices: Notices) -> RawFields:
    if _stated_length(data) != len(data):
        data = _unwrapped(data, notices)
    head, found, body = data.partition(b"\x1e")
    if not found or len(head) < 24:
        raise UnreadableError("It has no leader and directory.")
    if not data.endswith(_END):
        if not _lacks_only_terminator(data):
            raise UnreadableError("It breaks off, and the next record follows at once.")
        notices.add(rules.LENGTHS, "The record terminator is missing.")
    elif _stated_length(data) != len(data):
        notices.add(
            rules.LENGTHS, f"The leader gives a wrong length for these {len(data):,} bytes."
        )
    body = body.removesuffix(_END).rstrip(b"\x00\x1a\r\n").removesuffix(b"\x1e")
    leader, directory = _leader_and_directory(head.decode("latin-1"))
    tags = [directory[at : at + 3] for at in range(0, len(directory), 12)]
    fields = body.split(b"\x1e")
    if not _directory_agrees(directory, fields):
        tags, fields = _realign(directory, body, notices)
        body = b"\x1e".join(fields)
    declared = "utf-8" if leader[9:10] == "a" else "marc-8"
    if "245" not in tags and ("200" in tags or "801" in tags or "152" in tags):
        declared = _declared_in_unimarc(leader, tags, fields)
    texts = to_text(body, declared, encoding, notices).split(FIELD_END)
    return RawFields(leader, tags, texts)


def _unwrapped(data: bytes, notices: Notices) -> bytes:
    """Removes line ends, if the stated length shows that they were put in afterwards."""
    joined = data.translate(None, b"\r\n")
    if _stated_length(joined) != len(joined):
        return data
    notices.add(rules.LENGTHS, "The record is broken into lines; they were joined.")
    return joined


def _leader_and_directory(head: str) -> tuple[str, str]:
    """Splits the two. If the directory is no multiple of twelve, the leader has a wrong length."""
    if spare := len(head) % 12:
        for length in (12 + spare, 24 + spare):
            if _FIRST_ENTRIES.match(head, length):
                return head[:length], head[length:]
    return head[:24], head[24:]


def _directory_agrees(directory: str, fields: list[bytes]) -> bool:
    """Says whether the directory lists the fields with their real lengths and in their order."""
    if len(directory) != 12 * len(fields):
        return False
    try:
        lengths = "".join([_LENGTHS[len(field)] for field in fields])
    except IndexError:
        return False
    # The lengths are compared column by column, which is quicker than entry by entry.
    if any(directory[3 + column :: 12] != lengths[column::4] for column in range(4)):
        return False
    starts = [directory[at : at + 5] for at in range(7, len(directory), 12)]
    return starts == sorted(starts)


def _realign(directory: str, body: bytes, notices: Notices) -> tuple[list[str], list[bytes]]:
    """Pairs tags with fields. A doubtful pairing is refused, as it could publish a private note."""
    fields = body.split(b"\x1e")
    body += b"\x1e"
    entries = _ENTRY.findall(directory)
    if not entries:
        raise UnreadableError("Its directory is empty.")
    tags = [tag for tag, _, _ in entries]
    numbers = "".join(length + start for _, length, start in entries)
    if len(directory) % 12:
        tags = _tags_of_wide_entries(directory, fields)
    elif numbers.isascii() and numbers.isdigit():
        spans = [(int(start), int(start) + int(length)) for _, length, start in entries]
        listed = [body[start:end] for start, end in spans]
        ended = all(field.endswith(b"\x1e") for field in listed)
        covered = _end_of_fields(spans)
        if ended and covered == len(body):
            return tags, [field.replace(b"\x1e", b"") for field in listed]
        if len(tags) == len(fields):
            if covered:
                # Lengths counted in characters are wrong, but still show the fields' order.
                places = sorted(range(len(spans)), key=spans.__getitem__)
                fields = [field for _, field in sorted(zip(places, fields, strict=True))]
        elif ended and all(start == 0 or body[start - 1] == 0x1E for start, _ in spans):
            notices.add(rules.LENGTHS, "Data that the directory does not list was left out.")
            return tags, [field.replace(b"\x1e", b"") for field in listed]
        elif covered == len(body):
            notices.add(rules.LENGTHS, "A field terminator is missing.")
            return tags, [field.replace(b"\x1e", b"") for field in listed]
    if len(tags) != len(fields):
        raise UnreadableError(f"Its directory lists {len(tags)} fields, but it has {len(fields)}.")
    notices.add(rules.LENGTHS, "The directory is wrong; fields were told by their terminators.")
    return tags, fields


def _end_of_fields(spans: list[tuple[int, int]]) -> int:
    """Returns where the fields end, if each begins where another ends. Otherwise returns 0."""
    covered = 0
    for start, end in sorted(spans):
        if start != covered:
            return 0
        covered = end
    return covered


def _tags_of_wide_entries(directory: str, fields: list[bytes]) -> list[str]:
    """Some writers give a length or a start all the digits that it needs."""
    tags = []
    at = 0
    starts = accumulate((len(field) + 1 for field in fields), initial=0)
    for field, start in zip(fields, starts, strict=False):
        tags.append(directory[at : at + 3])
        wide = f"{len(field) + 1:04}{start:05}"
        at += 3 + (len(wide) if directory.startswith(wide, at + 3) else 9)
    if at != len(directory):
        raise UnreadableError("Its directory is garbled.")
    return tags


def _declared_in_unimarc(leader: str, tags: list[str], fields: list[bytes]) -> str:
    """Returns the encoding that 100 $a declares, or an empty string."""
    # Four bytes come before the value: the indicators, the delimiter and the code.
    coded = fields[tags.index("100")][4:] if "100" in tags else b""
    sets = coded[13:17] if leader[6:7] in ("x", "y", "z") else coded[26:30]
    if sets.startswith(b"50"):
        return "utf-8"
    return "iso-5426" if b"03" in (sets[:2], sets[2:]) else ""


def to_iso2709(record: Record) -> bytes:
    """Writes a record in UTF-8. A length that does not fit is all nines, as in library systems."""
    fields = [(_text(field) + FIELD_END).encode() for field in record.fields]
    starts = accumulate(map(len, fields), initial=0)
    directory = "".join(
        f"{field.tag}{min(len(data), _MAX_FIELD):04}{min(start, _MAX_RECORD):05}"
        for field, data, start in zip(record.fields, fields, starts, strict=False)
    )
    base = 24 + len(directory) + 1
    length = min(base + sum(map(len, fields)) + 1, _MAX_RECORD)
    leader = f"{length:05}{record.leader[5:12]}{min(base, _MAX_RECORD):05}{record.leader[17:]}"
    return (leader + directory + FIELD_END).encode("ascii", "replace") + b"".join(fields) + _END


def _text(field: Field) -> str:
    if not field.subfields:
        return field.data
    return field.indicators + "".join(SUBFIELD + code + value for code, value in field.subfields)
