"""Finds a record's number and date of change, and says whether two records plainly differ."""

import re
import unicodedata
from datetime import date

from operum.marc.record import Dialect, Kind, Record

# An SBN id has the code of a polo (a node of the network), and then either seven digits, or a
# letter for the kind of entity and six digits.
_SBN_ID = re.compile(
    r"(?:IT[\\/:_ -]*ICCU[\\/:_ -]*|https?://id\.sbn\.it/bid/|\((?:IT-)?(?:ICCU|SBN)\) ?)?"
    r"([A-Z][A-Z0-9]{2})(?:[\\/]*(\d{7})|([A-Z])[\\/]*(\d{6}))",
    re.ASCII | re.IGNORECASE,
)
_TIMESTAMP = re.compile(
    r"(\d{4})-?(\d\d)-?(\d\d)(?:[T ]?(\d\d):?(\d\d)(?::?(\d\d)(?:[.,]?(\d)\d*)?)?)?\.?Z?", re.ASCII
)
_WORD = re.compile(r"\w+")
_NON_SORT = re.compile("\x98[^\x9c]*\x9c")
# Unrelated titles share these words. Words of one or two letters are left out by their length.
_STOP_WORDS = frozenset(
    _WORD.findall(
        "the and for from with der die das und von des les une pour sur del della delle dei degli "
        "gli per con una los las din"
    )
)
_MARC21_FEATURES = {
    "word": dict.fromkeys(["130", "240", "245", "246"], "abnp"),
    "name": dict.fromkeys(["100", "110", "111", "150", "151", "700", "710", "711"], "a"),
    "number": dict.fromkeys(["010", "020", "022", "024", "028"], "a"),
}
_UNIMARC_FEATURES = {
    "word": dict.fromkeys(["200", "230", "231", "500", "510", "517"], "aei"),
    "name": dict.fromkeys(["700", "701", "702", "710", "711", "712"], "a"),
    "number": dict.fromkeys(["010", "011", "013", "071", "073"], "a"),
}


def control_number(record: Record, dialect: Dialect) -> str:
    """Returns the 001, else the first 035, else MARC 21's 010. It is empty if there is none."""
    candidates = [field.data for field in record.all("001")]
    if not any(map(str.strip, candidates)):
        for tag in ("035",) if dialect == Dialect.UNIMARC else ("035", "010"):
            candidates += [field.get("a") for field in record.all(tag)]
    return next(filter(None, map(normal_number, candidates)), "")


def normal_number(text: str) -> str:
    """Trims a number. Every spelling of an SBN id becomes the id's ten characters."""
    text = text.strip()
    return _sbn_id(text) or text


def is_sbn_id(text: str) -> bool:
    """Judges by the form alone, so another system's number may be taken for a short SBN id."""
    return bool(_sbn_id(text.strip()))


def _sbn_id(text: str) -> str:
    found = _SBN_ID.fullmatch(text)
    # A number with small letters and no prefix belongs to another system, as ocm1234567 does.
    if not found or (found.start(1) == 0 and not text.isupper()):
        return ""
    return "".join(filter(None, found.groups())).upper()


def last_changed(record: Record) -> str:
    """Returns the 005 as fifteen digits, down to tenths of a second, or "" if it has no date."""
    found = _TIMESTAMP.fullmatch(record.control("005").strip())
    if not found:
        return ""
    try:
        day = date(*map(int, found.groups()[:3]))
    except ValueError:
        return ""
    # A year such as 9999 would win over every later export.
    if not 1900 <= day.year <= 2199:
        return ""
    return "".join(filter(None, found.groups())).ljust(15, "0")


def is_deleted(record: Record, dialect: Dialect, kind: Kind) -> bool:
    """A MARC 21 heading that was split (s) or replaced (x) is deleted too. Aleph adds a DEL."""
    replaced = "sx" if kind == Kind.AUTHORITY and dialect != Dialect.UNIMARC else ""
    return record.leader[5] in "dD" + replaced or record.value("DEL", "a").strip() == "Y"


def plainly_different(a: Record, b: Record, dialect: Dialect) -> bool:
    """Says whether two records have no title word, name or standard number in common.

    A record that has none of these is not different from any other.
    """
    first, second = _features(a, dialect), _features(b, dialect)
    return bool(first and second) and first.isdisjoint(second)


def _features(record: Record, dialect: Dialect) -> set[tuple[str, str]]:
    table = _UNIMARC_FEATURES if dialect == Dialect.UNIMARC else _MARC21_FEATURES
    features = set()
    for sort, codes in table.items():
        words = [
            _words(value) for field in record.all(*codes) for value in field.all(codes[field.tag])
        ]
        if sort == "word":
            every = {word for title in words for word in title}
            significant = {word for word in every if len(word) > 2} - _STOP_WORDS
            keys = significant or every
        elif sort == "name":
            keys = {" ".join(name) for name in words if name}
        else:
            keys = {re.sub(r"\D", "", "".join(number)) for number in words} - {""}
        features |= {(sort, key) for key in keys}
    return features


def _words(text: str) -> list[str]:
    letters = unicodedata.normalize("NFKD", _NON_SORT.sub("", text).casefold())
    return _WORD.findall("".join(c for c in letters if not unicodedata.combining(c)))
