"""Reads and rewrites the serial, opus and thematic numbers and the keys of musical works."""

import re
from functools import cache

from operum.headings.numerals import roman_value
from operum.headings.punctuation import split_outside_brackets
from operum.ontology.codelists import code_list

_OPUS = re.compile(r"(?:opp?\b\.?|opus\b|op(?=\d)) *(\S.*)", re.IGNORECASE)
_SERIAL = re.compile(r"(?:n[or]?s?\.|n[°º]|n[or]\b) *(\d.*)", re.IGNORECASE)
# A siglum has two capitals (BWV, WoO, HobS), or is an initial or a well-known short name.
_SIGLUM = r"[A-Z][^\W\d_]*[A-Z][^\W\d_]*|(?:[A-Z]\.)*[A-Z]|Hob|Wq|Sz|Kk"
_FIGURES = r"\.? ?(?:Anh\.? ?)?\d|(?<=[IVX])[/:]\d"
_SECTION = r"(?:\. ?| )(?:Anh\b|App\b|deest\b|[IVXL]+[a-z]?\b|[A-Za-z]{1,2}[.: ]?\d)"
_THEMATIC = re.compile(rf"(?:{_SIGLUM})(?:{_FIGURES}|{_SECTION})")
_ROMAN = re.compile(r"(?<![\w.])[IVX]+(?=[a-z]?(?:[:/,]| \d|$))")
_SUBORDINATE = re.compile(r"(?<=\w)[:/] ?(?=\w)")
_KOECHEL_NAME = r"(?i:K\. ?V|K(?:ö|oe?)chel(?:[- ]?Verz(?:eichnis)?)?)\b"
_BEFORE_NUMBER = r"\.?,? *(?i:n[or]?\.? *)?"
# Köchel's catalogue is cited by its siglum, or by a longer name that `_THEMATIC` may not know.
_KOECHEL = re.compile(
    rf"\b(?:(?P<siglum>KV)\.? ?|(?P<name>{_KOECHEL_NAME}){_BEFORE_NUMBER})(?=\d|(?i:Anh))"
)
# Two editions of that catalogue may be cited together, as in “KV 317d (378)”. A single figure in
# brackets counts within a set, and four figures are a year.
_KOECHEL_PAIR = re.compile(r"KV?\.? ?(\d+[a-z]?) ?(?:\(|= ?)(?:KV?\.? ?)?(\d{2,3}[a-z]?)\)?")
_HOBOKEN = re.compile(r"^(?:Hob\.? ?([IVX]+[a-z]?)[:/] ?|H\. ([IVX]+[a-z]?), )(?=\w)")
_INITIAL = re.compile(r"^([A-Z]) ?(?=\d)")


def number_kind(text: str) -> tuple[str, str]:
    """Returns the field of `Parts` that a number belongs to, and its value.

    Both are empty if the text is not a number.
    """
    if found := _OPUS.fullmatch(text):
        return "opus", found[1]
    if found := _SERIAL.fullmatch(text):
        return "number", found[1]
    return ("catalogue", text) if _THEMATIC.match(text) else ("", "")


def add_numbers(numbers: dict[str, str], text: str) -> bool:
    """Adds the numbers in a text such as `no. 14, op. 27, no. 2`.

    It adds nothing and returns False if the text does not open with a number.
    """
    pieces = split_outside_brackets(text, ", ")
    if not pieces or not number_kind(pieces[0])[0]:
        return False
    for piece in pieces:
        kind, value = number_kind(piece)
        last = next(reversed(numbers), "")
        if not kind or (kind == "number" and last):
            # A number that follows an opus or thematic number counts within it.
            numbers[last] += f", {piece}"
        elif kind in numbers:
            numbers[kind] += f", {piece}"
        else:
            numbers[kind] = value
    return True


def koechel_in_aacr2(catalogue: str) -> str:
    """Writes `K. 387` for `KV 387`.

    The reverse is not possible, because the catalogues of Scarlatti and Fux are `K.` too.
    """
    found = _KOECHEL.match(catalogue)
    return f"K. {catalogue[found.end() :]}" if found and found["siglum"] else catalogue


def opens_with_koechel_name(text: str) -> bool:
    """Tells whether the text is a number such as `Köchel-Verzeichnis 387`, which has no siglum."""
    found = _KOECHEL.match(text)
    return bool(found and found["name"])


def with_koechel_siglum(text: str) -> str:
    """Writes `K. 387` wherever the text has a number such as `Köchel Nr. 387` or `K.V. 387`."""
    return _KOECHEL.sub(lambda found: "K. " if found["name"] else found[0], text)


def koechel_pair(text: str) -> tuple[str, str] | None:
    """Returns both numbers of a text such as `KV 317d (378)`."""
    found = _KOECHEL_PAIR.fullmatch(text)
    return (found[1], found[2]) if found else None


def cited_in(catalogue: str, vocabulary: str) -> str:
    """Cites a thematic number in another book's way.

    AACR2 writes `H. XVI, 52` for `Hob. XVI:52`, and `D. 550` for `D 550`.
    """
    aacr2 = vocabulary in ("en", "ro")
    hoboken = r"H. \1\2, " if aacr2 else r"Hob. \1\2:"
    catalogue = _HOBOKEN.sub(hoboken, catalogue)
    return _INITIAL.sub(r"\1. ", catalogue) if aacr2 else catalogue


def in_figures(catalogue: str) -> str:
    """SBN writes `Hob. XVI:52` as `Hob. 16, 52`."""
    siglum, blank, number = catalogue.partition(" ")
    number = _ROMAN.sub(lambda roman: str(roman_value(roman[0])), number)
    return siglum + blank + _SUBORDINATE.sub(", ", number)


def rism_key(codes: str) -> str:
    """`B|b` is B♭ major, `f|x` F♯ minor, `8t` mode 8. Anything else stays as it is."""
    return "; ".join(_rism_keys().get(code, code) for code in map(str.strip, codes.split(";")))


@cache
def _rism_keys() -> dict[str, str]:
    return {key.columns["rism"]: key.label for key in code_list("key") if key.columns.get("rism")}
