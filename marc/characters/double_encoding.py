"""Mends UTF-8 that was read as Latin-1 or Mac Roman and converted again: Ã© or √© for é."""

import re

_BYTE_OF = {ord(bytes([b]).decode("cp1252", "ignore") or chr(b)): b for b in range(0x80, 0xA0)}
_TRAIL = "[\x80-\xbf" + "".join(map(chr, _BYTE_OF)) + "]"
_MAC_TRAIL = "[" + bytes(range(0x80, 0xC0)).decode("mac_roman") + "]"
_MAC_SEQUENCE = re.compile(f"[¬√ƒ≈]{_MAC_TRAIL}|‚[ÄÇÑô]{_MAC_TRAIL}")
MAYBE_ENCODED_TWICE = re.compile(f"[Â-ô¬√ƒ≈‚](?:{_TRAIL}|{_MAC_TRAIL})")
_SEQUENCE = re.compile(f"[Â-ß]{_TRAIL}|[à-ï]{_TRAIL}{{2}}|[ð-ô]{_TRAIL}{{3}}")
# No language has these sequences, so they are mended even when the rest of the text is correct.
_UNMISTAKABLE = re.compile(f"Ã[\x80-\xaa\xac-\xba\xbc-\xbf]|â[€\x80]{_TRAIL}|[ÄÅ][\x80-\x87]")
# If nothing else looks wrong, a letter before a closing quote or a no-break space is probably
# meant, as in «ÉTÉ», „Fuß“ and « café ». So is a Czech capital before š or ž.
_LIKELY_MEANT = re.compile("[Ä-ô][»«”“’‘…–—\xa0®™°]+|[Æ-ß][šžŠŽ]")
_MATHEMATICS = re.compile("(?<![A-Za-z])[√≈][πµΩ∞∑∫±](?![A-Za-z])")


def undo_double_encoding(text: str) -> str:
    for _ in range(3):
        mended = _undo_once(text)
        if mended == text:
            break
        text = mended
    return text


def _undo_once(text: str) -> str:
    if _is_mac_roman(text):
        return _MAC_SEQUENCE.sub(lambda found: found[0].encode("mac_roman").decode(), text)
    sequences = _SEQUENCE.findall(text)
    if not sequences:
        return text
    if _SEQUENCE.sub("", text).isascii() and not all(map(_LIKELY_MEANT.fullmatch, sequences)):
        return _SEQUENCE.sub(_meant, text)
    return _UNMISTAKABLE.sub(_meant, text)


def _is_mac_roman(text: str) -> bool:
    rest, count = _MAC_SEQUENCE.subn("", text)
    return count > 0 and rest.isascii() and not _MATHEMATICS.search(text)


def _meant(sequence: re.Match[str]) -> str:
    try:
        return sequence[0].translate(_BYTE_OF).encode("latin-1").decode()
    except UnicodeDecodeError:
        return sequence[0]
