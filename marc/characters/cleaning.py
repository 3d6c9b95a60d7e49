"""Makes decoded text safe to keep: it is put into NFC, and control characters are removed."""

import re
import unicodedata

from operum.marc import notices as rules
from operum.marc.characters import marc8
from operum.marc.characters.double_encoding import MAYBE_ENCODED_TWICE, undo_double_encoding
from operum.marc.notices import Notices
from operum.marc.raw import SUBFIELD
from operum.marc.record import NON_SORT_BEGIN, NON_SORT_END

# A short reference to an ASCII character is left alone: the text is probably about markup.
_REFERENCE = re.compile(r"&#[xX]([0-9A-Fa-f]{4,6}|[1-9A-Fa-f][0-9A-Fa-f]{2}|[A-Fa-f][0-9A-Fa-f]);")
# Conversions to UTF-8 often leave MARC-8's subscripts and Greek letters as they were.
_LEFT_IN_MARC8 = re.compile(r"\x1b(?:[bgp]|\([23NS])[ -~]*+\x1b(?:s|\(B)")
_LINE_BREAK = re.compile(r"[\t\n\v\f\r\x85\u2028\u2029][\t\n\v\f\r ]*")
_INDENT = re.compile(r"\A *+[\r\n][\t\r\n ]*+")
_CONTROL = re.compile("[\x00-\x1f\x7f-\x97\x99-\x9b\x9d-\x9f\ufeff\ufffe\uffff]")
_SURROGATE = re.compile("[\ud800-\udfff]")
_SUSPECT = re.compile(
    "[\x00-\x1d\x7f-\x9f\u0361\u0360\u2028\u2029\ud800-\udfff\ufeff\ufffd-\uffff]"
)
_PLAIN_BYTES = bytes(range(0x1E, 0x7F))
_MARKS = re.compile(f"{NON_SORT_BEGIN}[^{NON_SORT_BEGIN}{NON_SORT_END}]*{NON_SORT_END}|[\x98\x9c]")
# Unicode has one mark that spans two letters, and two halves; MARC-8 has only the halves.
_SPANNING = re.compile("([\u0360\u0361])([\u0300-\u035f]*[^\u0300-\u036f])")
_HALVES = {"\u0361": "\ufe20\ufe21", "\u0360": "\ufe22\ufe23"}
# NFC sorts a run of marks in quadratic time, and no writing system stacks so many.
_HEAP_OF_MARKS = re.compile(r"([^\w\x00-\u02ff]{30})(?=[^\w\x00-\u02ff])")
_LONG = 2000


def is_clean(text: str) -> bool:
    """Says quickly whether a field or a whole record needs no cleaning. Most need none."""
    if "&#" in text:
        return False
    if text.isascii():
        return not text.encode().translate(None, _PLAIN_BYTES)
    if _SUSPECT.search(text) or MAYBE_ENCODED_TWICE.search(text):
        return False
    return unicodedata.is_normalized("NFC", text)


def clean_field(tag: str, text: str, notices: Notices) -> str:
    """Cleans each subfield on its own, so that no accent can join a subfield code."""
    head, *subfields = text.split(SUBFIELD)
    parts = [_clean(head if subfields else _unindented(head), tag, notices)]
    for subfield in subfields:
        code = subfield[:1]
        if not code.isprintable():
            code = "?"
        where = f"{tag} ${code}" if code.isalnum() else tag
        parts.append(code + _clean(_unindented(subfield[1:]), where, notices))
    return SUBFIELD.join(parts)


def _unindented(value: str) -> str:
    """Removes the indentation that an XML editor adds when it puts a value on its own line."""
    value = _INDENT.sub("", value)
    kept, line_end, last = value.rpartition("\n")
    return kept.rstrip("\r\n") if line_end and not last.strip(" \t") else value


def _clean(given: str, where: str, notices: Notices) -> str:
    if is_clean(given):
        return given
    text = undo_double_encoding(given)
    if text != given:
        notices.add(rules.ENCODED_TWICE, "Converted to UTF-8 twice; read as meant.", where, given)
    text = _LEFT_IN_MARC8.sub(lambda found: marc8.decode(found[0].encode()), text)
    text = _SURROGATE.sub("\ufffd", _REFERENCE.sub(_referred_to, text))
    if "\ufffd" in text:
        notices.add(rules.BAD_BYTES, "A character is lost, and shows as U+FFFD.", where, text)
    text = _pair_marks(text, where, notices)
    plain = _CONTROL.sub("", _LINE_BREAK.sub(" ", text))
    if plain != text:
        notices.add(rules.CONTROL_CHARACTER, "Control characters were taken out.", where, given)
    plain = _SPANNING.sub(lambda found: found[2].join(_HALVES[found[1]]), plain)
    if len(plain) > _LONG:
        plain = _HEAP_OF_MARKS.sub("\\1\u034f", plain)
    return unicodedata.normalize("NFC", plain)


def _referred_to(reference: re.Match[str]) -> str:
    """Returns the character that a reference such as `&#x0416;` stands for.

    MARC-8 writes the characters that it lacks in this way, and conversions to UTF-8 often keep it.
    """
    point = int(reference[1], 16)
    return chr(point) if point <= 0x10FFFF else reference[0]


def _pair_marks(given: str, where: str, notices: Notices) -> str:
    text = given.replace("\x88", NON_SORT_BEGIN).replace("\x89", NON_SORT_END)
    text = text.replace("\x1bH", NON_SORT_BEGIN).replace("\x1bI", NON_SORT_END)
    paired = _MARKS.sub(lambda found: found[0] if len(found[0]) > 1 else "", text)
    if paired != text:
        notices.add(rules.NON_SORT, "A non-sort mark with no partner was taken out.", where, given)
    return paired
