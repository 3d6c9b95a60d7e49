"""Reduces text to the letters and figures that count when titles are compared or filed."""

import re
import unicodedata

# Unicode does not decompose these letters, and the two signs tell musical keys apart.
_SPELT_OUT = {
    "æ": "ae", "œ": "oe", "ø": "o", "ł": "l", "đ": "d", "ð": "d", "þ": "th", "ħ": "h",
    "ı": "i", "ŧ": "t", "ŋ": "n", "♭": " flat ", "♯": " sharp ",
}  # fmt: skip
# Romanisation writes the soft and hard signs, alif and ayn inside a word; readers leave them out.
_SILENT = frozenset("ʹʺʻʼʾʿ\x98\x9c\u0640")
# These are accents, Hebrew points and Arabic vowels. In other scripts a mark is part of the
# spelling.
_DIACRITIC = re.compile(
    "[\u0300-\u036f\u0483-\u0489\u0591-\u05c7\u064b-\u065f\u0670"
    "\u1ab0-\u1aff\u1dc0-\u1dff\u20d0-\u20ff\ufe00-\ufe2f]"
)
# This table for `bytes.translate` lowers ASCII letters, keeps figures, and makes the rest blanks.
_ASCII = bytes(ord(c.lower() if c.isascii() and c.isalnum() else " ") for c in map(chr, range(256)))
# After a letter these signs are part of a name: C# minor, C++.
_SIGN = re.compile(r"(?<=[A-Za-z+])[#+](?!\w)")
_NUMBER = re.compile(r"[0-9]+")


class _FoldingTable(dict[int, str]):
    """This table for `str.translate` folds each character when it is first met."""

    def __missing__(self, point: int) -> str:
        letters = unicodedata.normalize(
            "NFKD", unicodedata.normalize("NFKD", chr(point)).casefold()
        )
        self[point] = "".join(map(_fold_character, letters))
        return self[point]


def _fold_character(character: str) -> str:
    category = unicodedata.category(character)
    if character in _SILENT or category == "Cf":
        return ""
    if category[0] == "M":
        return "" if _DIACRITIC.match(character) else character
    return _SPELT_OUT.get(character, character if category[0] in "LN" else " ")


_FOLDING_TABLE = _FoldingTable()


def fold(text: str) -> str:
    """Returns the text in lower case, without diacritics, and with blanks for punctuation."""
    if "#" in text or "+" in text:
        text = _SIGN.sub(lambda sign: " sharp " if sign[0] == "#" else " plus ", text)
    if text.isascii():
        return " ".join(text.encode().translate(_ASCII).decode().split())
    return unicodedata.normalize("NFC", " ".join(text.translate(_FOLDING_TABLE).split()))


def filing_key(text: str, nonfiling: int = 0) -> str:
    """Sorts by the filing word, and puts no. 2 before no. 10. Non-sort marks override the count."""
    if text.startswith("\x98"):
        nonfiling = text.find("\x9c") + 1
    return _NUMBER.sub(_by_magnitude, fold(text[nonfiling:]) or fold(text))


def _by_magnitude(number: re.Match[str]) -> str:
    """Puts the length of a number before it, so that a longer number sorts later."""
    digits = number[0].lstrip("0")
    return f"{min(len(digits), 99):02}{digits}"
