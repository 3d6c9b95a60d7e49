"""Turns text into search tokens. Indexed text and typed text go through the same functions."""

import re

from stdnum import isbn

from operum.headings import fold

# These scripts leave no space between words, or join particles to them: each character is a
# token, and a word is looked for as a phrase.
_UNSPACED = re.compile(
    "([\u0e00-\u0eff\u1000-\u109f\u1780-\u17ff\u3005\u3040-\u30ff\u3400-\u9fff\uac00-\ud7a3"
    "\uf900-\ufaff\U00020000-\U0003ffff])"
)
# Besides apostrophes, this matches the soft sign, alif and ayn of romanisation, and the geresh and
# gershayim of Hebrew.
_APOSTROPHE = re.compile("['`´‘’‛′＇ʹʺʻʼʾʿ׳״]|(?<=[א-ת])\"(?=[א-ת])")
# These letters are made equal, because keyboards and cataloguers differ in which they use.
_ALIKE: dict[int, int | str | None] = {
    **str.maketrans("ךםןףץ", "כמנפצ"),
    **str.maketrans("ىیةکٱ", "ييهكا"),
    **str.maketrans({"װ": "וו", "ױ": "וי", "ײ": "יי"}),
    **{zero + digit: str(digit) for zero in (0x660, 0x6F0, 0x966) for digit in range(10)},
    **{katakana: katakana - 0x60 for katakana in range(0x30A1, 0x30F7)},
}
_AFTER_LETTER = re.compile(r"[0-9](?<=[a-z][0-9])")
_NUMBER_PREFIX = re.compile(r" (kv|opus|nr|n|num)(?= [0-9])")
_USUAL_PREFIXES = {"kv": " k", "opus": " op"}
# Hebrew and Arabic write the article and some particles as part of the next word.
_ARABIC_ARTICLE = re.compile(r"\b(?:[وبفك]?ال|لل)(\w{2,})")
_HEBREW_PARTICLE = re.compile(r"\b[הובלמכש](?=([א-ת]{3,}))(?:[הבל](?=([א-ת]{3,})))?")
# RISM writes a number within an opus as `op. 10/2`, and a reader types a flat as `Bb`.
_WITHIN_OPUS = re.compile(r"(?i)\bop(?:us|\.)? ?([0-9]+)/([0-9]+)")
_FLAT = re.compile(r"([A-G])b[,.]?")
_AFTER_NAME = re.compile(r"[(<]|\b(?:[bd]|fl|ca|active|approximately)\.? [0-9]|[0-9]{3}")


def tokens(text: str) -> str:
    """Returns folded words separated by blanks. K387, K. 387 and KV 387 all give `k 387`."""
    return _tokenised(text if text.isascii() else _APOSTROPHE.sub(" ", text))


def form(text: str) -> str:
    """Returns the form in which whole titles and names are compared. It ignores apostrophes."""
    return _tokenised(_APOSTROPHE.sub("", text))


def _tokenised(text: str) -> str:
    folded = fold(text)
    if not folded.isascii():
        folded = " ".join(_UNSPACED.sub(r" \1 ", folded.translate(_ALIKE)).split())
    spaced = " " + _AFTER_LETTER.sub(r" \g<0>", folded)
    return _NUMBER_PREFIX.sub(lambda prefix: _USUAL_PREFIXES.get(prefix[1], " no"), spaced)[1:]


def searchable(texts: list[str], *, apart: bool = False) -> str:
    """Returns the tokens of the texts, and then the other ways in which a reader may type them.

    With `apart`, a bar follows each text. The full-text index reads the bar as a blank.
    """
    text = " ".join(texts)
    plain = " ".join(f"{tokens(one)} |" for one in texts) if apart else tokens(text)
    others = set()
    if "'" in text or not text.isascii():
        others = {form(word) for word in set(text.split()) if _APOSTROPHE.search(word)}
    if "/" in text:
        others.update(_spelt_out_opus(text))
    if not plain.isascii():
        others.update(_ARABIC_ARTICLE.findall(plain))
        others.update(stem for stems in _HEBREW_PARTICLE.findall(plain) for stem in stems)
    return " ".join([plain, *sorted(others)])


def spellings(word: str) -> set[str]:
    """Returns the spellings that a typed word may have in the index."""
    plain = tokens(word)
    found = {plain, form(word), _ARABIC_ARTICLE.sub(r"\1", plain), *_spelt_out_opus(word)}
    if flat := _FLAT.fullmatch(word):
        found.add(tokens(f"{flat[1]} flat"))
    return found - {""}


def _spelt_out_opus(text: str) -> list[str]:
    return [f"op {opus} no {number}" for opus, number in _WITHIN_OPUS.findall(text)]


def number_form(text: str) -> str:
    """Returns a number without its punctuation. An ISBN gets thirteen digits."""
    compact = form(text).replace(" ", "")
    return isbn.to_isbn13(compact) if len(compact) == 10 and isbn.is_valid(compact) else compact


def name_forms(heading: str) -> list[str]:
    """Returns a name without dates and additions: as given, inverted, and in direct order."""
    name = _AFTER_NAME.split(heading)[0]
    surname, forenames = f"{name},".split(",")[:2]
    return [name, f"{surname} {forenames}", f"{forenames} {surname}"]
