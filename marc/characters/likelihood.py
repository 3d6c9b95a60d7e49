"""Scores how unlike real writing a text is. The right decoding of some bytes is the least odd."""

import re
import unicodedata
from itertools import islice
from math import sqrt

_LATIN = "A-Za-zÀ-ÖØ-öø-ɏḀ-ỿ"
_CYRILLIC = "\u0400-\u04ff"
_MARK = "\u0300-\u036f\ufe20-\ufe23"
_SMALL = "a-zß-öø-ÿа-џ"
_CAPITAL = "À-ÖØ-ÞĐĲŁŒƠƯЀ-Я"
_CONSONANT = "b-df-hj-np-tv-xzB-DF-HJ-NP-TV-XZ"
# A character costs more the more seldom catalogues have it. Capitals cost a little more.
_TIERS = {
    0.0: "\x98\x9c\ufe20\ufe21абвгдежзиклмнопрстуфхцчшыья",
    0.3: "éèàüöäóáíñç©°£’«»\xa0āīūйщъэюёіїє",
    0.6: "âãåêëìîïòôùúøßœčšžćłśżńăşţșțēōėĭḥṣṭʻʼʹ“”–—…€§º№ơư",
    1.0: "æõûýąęěřźğıőűůŏŭđḍṃṅṇṛẓǎǐǒǔʺ¿¡„‘·®℗♭♯ª†" + "".join(map(chr, range(0x1EA1, 0x1EFA, 2))),
    1.6: "þðÿňďťľǧ",
}
_COSTS = {c.upper(): cost + 0.4 for cost, tier in _TIERS.items() for c in tier}
_COSTS |= {c: cost for cost, tier in _TIERS.items() for c in tier}
# These stand for no character at all.
_COSTS |= dict.fromkeys({"\ufffd", *map(chr, range(0x80, 0xA0))} - {"\x98", "\x9c"}, 5.0)
_UNLISTED = 2.2

# Each pattern suggests that the text was decoded wrongly, and adds its weight to the score.
_PENALTIES = [
    # An accent with no letter, and half a ligature
    (3.0, f"[^{_LATIN}{_MARK}][{_MARK}]"),
    (3.0, "\ufe20(?![^\ufe20]{1,2}\ufe21)|(?<!\ufe20.)(?<!\ufe20..)\ufe21"),
    # A Latin-1 vowel taken for an accent leaves consonants in a heap: Kṉig for König
    (2.0, f"[{_CONSONANT}](?:[ďľňťǧǩȟǰḇḏḵḻṉṟṯẕẖḅḷṃṇṿḑģķļņŗḃḋḟḣṁṗṙṡṫ]|[a-z][\u0300-\u036f])"),
    (2.0, "[aeou][ąęįǫų]"),
    # The same for é and ä, which leave clusters that even Czech and Spanish lack: Jšus, Gesñge
    (2.0, f"ñ[{_CONSONANT}]|ř[rlsz]|[{_CONSONANT}][šřžč](?![{_LATIN}])|[lmnrsjLMNRSJH]ř|[jhJ]š"),
    (2.0, f"[cghjlrsCGHJLRS]ě|[bcdfgjklpqstvz]ñ|ŕ[aeiou]|[aeiou]ŕ|řa(?![{_LATIN}])"),
    # A raised figure or a pound sign of Latin-1, taken for a letter beside a number
    (3.0, "[0-9][£øđ]|[ĐŁØÞ][0-9]"),
    # Two scripts in one word
    (3.0, f"[{_LATIN}][{_CYRILLIC}]|[{_CYRILLIC}][{_LATIN}]"),
    (1.0, f"(?<![{_CYRILLIC}])[{_CYRILLIC}](?![{_CYRILLIC}])"),
    # A capital or a symbol inside a word
    (3.0, f"[{_SMALL}][{_CAPITAL}]|[{_LATIN}][{_CAPITAL}][a-z]|[ß-öø-ÿ][A-Z]"),
    (2.0, f"[{_LATIN}][¡-©¬-³µ¶¸-º¼-¿×÷℗ℓ€†‡][{_LATIN}]|[℗ℓ][a-zA-Z]|[A-Za-z][§©]"),
    # A flat or a sharp follows the name of a note
    (2.0, "(?<![A-H])[♭♯][a-zA-Z]"),
    (1.0, "[♭’‘][0-9]|(?<![A-H])♭[a-z]"),
    # A letter that ends no word, and a non-sort mark alone
    (2.0, "[đðþœ](?![a-zÀ-ỿ])|^[^\x98]*\x9c"),
    # A word of nothing but accented letters
    (2.0, "[À-ÿ](?=[À-ÿ]{2})"),
    # The accents of MARC-8 and ISO 5426 before their letters, taken for Latin-1
    (
        1.5,
        "[áâåÁÂÃ][aeiouy]|ã[aiuâáäò]|è[aiou]|ðc|ë.ì|a[áâãä]|æ[aiou]|ò[dhtz]|éz|ç[ez]|ä[aãoâ]|ão[a-rt-z]",
    ),
]
_COMPILED_PENALTIES = [(weight, re.compile(pattern)) for weight, pattern in _PENALTIES]
_SUBFIELD_CODE = re.compile(rb"\x1f[a-z0-9]")
_BEYOND_ASCII = re.compile(rb"[\x80-\xff](?:[\x00-\x7f]{0,5}[\x80-\xff]){0,60}")
_ENOUGH_PLACES = 60


def sample_of(data: bytes) -> bytes:
    """Returns the bytes on which encodings differ, with the letters around them."""
    data = b"   " + _SUBFIELD_CODE.sub(b" ", data)
    places = islice(_BEYOND_ASCII.finditer(data), _ENOUGH_PLACES)
    return b" ".join(data[max(place.start() - 3, 0) : place.end() + 3] for place in places)


def oddness(text: str, enough: float) -> float:
    """Returns the text's score. Counting stops once the score passes `enough`."""
    text = unicodedata.normalize("NFC", text)
    # A character that comes again, often in the same word, says less than it did at first.
    score = sum(_COSTS.get(c, _UNLISTED) * sqrt(text.count(c)) for c in set(text) if c > "\x7f")
    for weight, pattern in _COMPILED_PENALTIES:
        if score > enough:
            break
        score += weight * len(pattern.findall(text))
    return score
