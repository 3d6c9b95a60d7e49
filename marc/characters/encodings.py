"""Chooses a record's encoding, first by its bytes and then by what it declares."""

import codecs
import re
from collections.abc import Callable
from functools import partial
from math import inf

from operum.marc import notices as rules
from operum.marc.characters import iso5426, marc8
from operum.marc.characters.likelihood import oddness, sample_of
from operum.marc.notices import Notices

# Text that is declared as Latin-1 is read as Windows-1252, as on the web. The two differ only where
# Latin-1 has control characters.
_WESTERN = "".join(bytes([byte]).decode("cp1252", "ignore") or chr(byte) for byte in range(256))
_WESTERN_NON_SORT = re.compile("ˆ([^‰\x1e\x1f\n]{0,80})‰|˜([^œ\x1e\x1f\n]{0,80})œ")
_UTF8_SEQUENCE = re.compile(
    rb"[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}"
)
_ESCAPED_BYTES = re.compile("[\udc80-\udcff]+")


def _western(data: bytes) -> str:
    text = codecs.charmap_decode(data, "replace", _WESTERN)[0]
    return _WESTERN_NON_SORT.sub("\x98\\1\\2\x9c", text)


def _by_codec(name: str, data: bytes) -> str:
    return data.decode(name, "replace")


_DECODERS: dict[str, Callable[[bytes], str]] = {
    "utf-8": partial(_by_codec, "utf-8"),
    "marc-8": marc8.decode,
    "iso-5426": iso5426.decode,
    "latin-1": _western,
    "windows-1252": _western,
    "windows-1251": partial(_by_codec, "cp1251"),
    "windows-1250": partial(_by_codec, "cp1250"),
    "iso-8859-2": partial(_by_codec, "iso8859-2"),
}
ENCODINGS: tuple[str, ...] = tuple(_DECODERS)
# These encodings may be guessed. The rarer ones start with a small penalty.
_GUESSES = {"windows-1252": 0.0, "marc-8": 0.0, "iso-5426": 0.5, "windows-1251": 0.5}
_BY_CODEC_NAME = {"iso8859-1": "latin-1", "cp1252": "windows-1252", "ascii": "utf-8"}
# Another reading must be this much less odd before the declared one is given up.
_DOUBT_SHARE, _DOUBT_MARGIN = 0.5, 0.4


def known_encoding(label: str) -> str:
    """Returns our name for an encoding that a file declares. It is empty for an unusable one."""
    if label.lower().replace("-", "") in ("marc8", "ansel"):
        return "marc-8"
    try:
        name = codecs.lookup(label).name
        if b"<a b='1'>\xe9".decode(name, "replace")[:9] != "<a b='1'>":
            return ""
    except (LookupError, ValueError):
        return ""
    return _BY_CODEC_NAME.get(name, name)


def to_text(data: bytes, declared: str, chosen: str | None, notices: Notices) -> str:
    """Decodes one record. `chosen` is the user's choice, which only valid UTF-8 overrules."""
    if data.isascii():
        if b"\x1b" in data and marc8.ESCAPE.search(data):
            return marc8.decode(data)
        return data.decode("ascii")
    try:
        text = data.decode()
    except UnicodeDecodeError:
        return _decode(data, chosen) if chosen else _not_utf8(data, declared, notices)
    if declared not in ("", "utf-8") and chosen != "utf-8":
        notices.add(rules.MISDECLARED, f"Declared as {declared.upper()}, but is UTF-8; read so.")
    return text


def _decode(data: bytes, name: str) -> str:
    return _DECODERS[name](data) if name in _DECODERS else _by_codec(name, data)


def _not_utf8(data: bytes, declared: str, notices: Notices) -> str:
    if declared not in ("", "utf-8", "marc-8", "iso-5426"):
        return _decode(data, declared)
    strays = len(_ESCAPED_BYTES.findall(data.decode("utf-8", "surrogateescape")))
    if len(_UTF8_SEQUENCE.findall(data)) >= strays:
        notices.add(rules.GUESSED, "Only part of the record is UTF-8. Check its accents.")
        return _partly_utf8(data)
    name, text, rival = _likeliest(data, declared)
    advice = "If accents look wrong, name the encoding with --encoding."
    if name != declared:
        claim = f"Not {declared.upper()}, though declared so" if declared else "Not UTF-8"
        notices.add(rules.GUESSED, f"{claim}; read as {name.upper()}. {advice}")
    elif rival:
        doubt = f"Read as {name.upper()}, as declared, but it may be {rival.upper()}."
        notices.add(rules.GUESSED, f"{doubt} {advice}")
    return text


def _partly_utf8(data: bytes) -> str:
    """Decodes each subfield on its own, because one may have been pasted in from elsewhere.

    A character that was cut in half is lost.
    """
    parts = []
    for run in re.split(rb"([\x1e\x1f\n])", data):
        if run.isascii() or _UTF8_SEQUENCE.search(run):
            parts.append(run.decode("utf-8", "replace"))
        else:
            _, text, _ = _likeliest(run, "utf-8")
            parts.append(text)
    return "".join(parts)


def _likeliest(data: bytes, declared: str) -> tuple[str, str, str]:
    """Returns the encoding, the text, and any rival that lost only because it was not declared."""
    if marc8.ESCAPE.search(data) or (declared == "marc-8" and b"&#x" in data):
        return "marc-8", marc8.decode(data), ""
    sample = sample_of(data)
    scores: dict[str, float] = {}
    for name in sorted(_GUESSES, key=lambda name: name != declared):
        scores[name] = oddness(_decode(sample, name), min(scores.values(), default=inf))
        if name != declared:
            scores[name] += _GUESSES[name]
    best = min(scores, key=scores.__getitem__)
    if declared in scores and scores[declared] * _DOUBT_SHARE - _DOUBT_MARGIN <= scores[best]:
        doubtful = scores[declared] > 2 * scores[best]
        return declared, _decode(data, declared), best if doubtful else ""
    return best, _decode(data, best), ""
