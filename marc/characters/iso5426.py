"""Decodes ISO 5426, the extended Latin set of older UNIMARC, where accents precede letters."""

import re
from codecs import charmap_decode

# Each row has eight bytes. U+FFFD stands where the standard has no character.
_UPPER_HALF = {
    0x88: "\x98\x9c������",
    0x98: "\x98���\x9c���",
    0xA0: "\xa0¡„£$¥†§",
    0xA8: "′‘“«♭©℗®",
    0xB0: "ʻʼ‚���‡·",
    0xB8: "″’”»♯ʹʺ¿",
    0xC0: "\u0309\u0300\u0301\u0302\u0303\u0304\u0306\u0307",
    0xC8: "\u0308\u0308\u030a\u0315\u0312\u030b\u031b\u030c",
    0xD0: "\u0327\u031c\u0326\u0328\u0325\u032e\u0323\u0324",
    0xD8: "\u0332\u0333\u0329\u032d�\ufe20\ufe21\ufe23",
    0xE0: "�ÆĐ���Ĳ�",
    0xE8: "ŁØŒ�Þ���",
    0xF0: "�æđð�ıĳ�",
    0xF8: "łøœßþ���",
}
_TABLE = "".join(map(chr, range(0x80))) + "".join(
    _UPPER_HALF.get(row, "�" * 8) for row in range(0x80, 0x100, 8)
)
_MARKS_BEFORE_LETTER = re.compile("([\u0300-\u036f\ufe20-\ufe23]++)([^\x1e\x1f]?)")


def decode(data: bytes) -> str:
    """A byte that cannot be read becomes U+FFFD."""
    text = charmap_decode(data, "replace", _TABLE)[0]
    return _MARKS_BEFORE_LETTER.sub(r"\2\1", text)
