"""Decodes MARC-8 in all its scripts, using pymarc's code tables.

pymarc's own decoder is several times slower, and turns what it cannot read into blanks.
"""

import re
from codecs import charmap_decode
from functools import cache

from operum.marc.record import NON_SORT_BEGIN, NON_SORT_END

_ASCII, _ANSEL, _EAST_ASIAN = 0x42, 0x45, 0x31
# MARC-8 has two sets in use at a time. G0 is for bytes without the high bit, and G1 for those with.
_HIGH_BIT, _LOW_BITS, _LOW_BITS_OF_THREE, _BLANK = 0x80, 0x7F, 0x7F7F7F, 0x20
_LOST = "\ufffd"
_IN_EVERY_SET = {0x88: NON_SORT_BEGIN, 0x89: NON_SORT_END, 0x8D: "\u200d", 0x8E: "\u200c"}
_IN_EVERY_SET |= {0x98: NON_SORT_BEGIN, 0x9C: NON_SORT_END}

ESCAPE = re.compile(rb"\x1b(?:(\$[,)\-]?|[(,)\-])!?([1234BENQS])|([gbps]))")
_TOKEN = re.compile(ESCAPE.pattern + rb"|([\x1f\n])")
_REFERENCE = r"&#[xX][0-9A-Fa-f]{2,6};"


def decode(data: bytes) -> str:
    """A byte that cannot be read becomes U+FFFD."""
    if b"\x1b" in data:
        text = "\x1e".join(map(_decode_field, data.split(b"\x1e")))
    else:
        text = _decode_run(data, _ASCII, _ANSEL)
    return _marks_before_letter().sub(r"\2\1", text)


def _decode_field(data: bytes) -> str:
    g0, g1 = _ASCII, _ANSEL
    if b"\x1b" not in data:
        return _decode_run(data, g0, g1)
    parts = []
    start = 0
    for token in _TOKEN.finditer(data):
        parts.append(_decode_run(data[start : token.start()], g0, g1))
        start = token.end()
        designator, final, shift, delimiter = token.groups()
        if delimiter:
            # Each subfield begins in ASCII, though writers forget to say so.
            g0 = _ASCII
            parts.append(delimiter.decode("latin-1"))
        elif shift:
            g0 = _ASCII if shift == b"s" else shift[0]
        elif designator[-1:] in b")-":
            g1 = final[0]
        else:
            g0 = final[0]
    parts.append(_decode_run(data[start:], g0, g1))
    return "".join(parts)


def _decode_run(data: bytes, g0: int, g1: int) -> str:
    if _EAST_ASIAN in (g0, g1):
        return _decode_east_asian(data, g0, g1)
    return charmap_decode(data, "replace", _table(g0, g1))[0]


def _decode_east_asian(data: bytes, g0: int, g1: int) -> str:
    """Three bytes make a character. After a lost byte, decoding goes on at the next valid three."""
    ideographs, single = _ideographs(), _table(g0, g1)
    characters: list[str] = []
    at = 0
    while at < len(data):
        byte = data[at]
        code_set = g1 if byte & _HIGH_BIT else g0
        found = None
        if code_set == _EAST_ASIAN and byte & _LOW_BITS > _BLANK:
            found = ideographs.get(int.from_bytes(data[at : at + 3]) & _LOW_BITS_OF_THREE)
        character = found or single[byte]
        if character != _LOST or characters[-1:] != [_LOST]:
            characters.append(character)
        at += 3 if found else 1
    return "".join(characters)


@cache
def _code_sets() -> dict[int, dict[int, tuple[int, int]]]:
    from pymarc.marc8_mapping import CODESETS

    return CODESETS


@cache
def _ideographs() -> dict[int, str]:
    from pymarc.marc8_mapping import ODD_MAP

    table = {code: chr(point) for code, (point, _) in _code_sets()[_EAST_ASIAN].items()}
    return table | {code: chr(point) for code, point in ODD_MAP.items()}


@cache
def _table(g0: int, g1: int) -> str:
    """Returns the character of each byte. Any set may be put in either half of the table."""
    table = [chr(byte) if byte <= _BLANK else _LOST for byte in range(256)]
    for half, final in ((0, g0), (_HIGH_BIT, g1)):
        for code, (point, _) in _code_sets()[final].items():
            if code < 256 and code & _LOW_BITS > _BLANK:
                table[half + (code & _LOW_BITS)] = chr(point)
    for byte, character in _IN_EVERY_SET.items():
        table[byte] = character
    return "".join(table)


@cache
def _marks_before_letter() -> re.Pattern[str]:
    marks = "".join(
        chr(point)
        for final, codes in _code_sets().items()
        if final != _EAST_ASIAN
        for point, combining in codes.values()
        if combining
    )
    return re.compile(f"([{marks}]++)({_REFERENCE}|[^\x1e\x1f]?)")
