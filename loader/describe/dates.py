"""Turns dates, as records write them, into valid EDTF and XSD values."""

import re
from datetime import date, datetime
from functools import lru_cache

from operum.headings.numerals import roman_value
from operum.loader.describe.values import Dates

_CODED_YEAR = re.compile(r"(?:[01][0-9]{0,3}|2(?:0[0-9]{0,2})?)[uUxX.? -]*")
_YEAR = r"(?:1[0-9]|20)(?:[0-9]{2}|[0-9][-.u?_]|[-.u?_]{2})"
_WRITTEN_YEAR = re.compile(rf"(?<![0-9])({_YEAR})(?![0-9])")
# This finds a cataloguer's correction, or the Gregorian year after that of another calendar.
_CORRECTED_YEAR = re.compile(rf"(?:\bi\. ?e\.,? ?|[0-9][.-]? ?\[)({_YEAR})(?![0-9]| print)")
_SPAN = re.compile(r"[\]?]* ?(?:[-–]|and|or) ?\[?c?((?:1[0-9]|20)[0-9]{2})(?![0-9])")
_ROMAN_YEAR = re.compile(r"M(CM|CD|D?C{0,4})(XC|XL|L?X{0,4})(IX|IV|V?I{0,4})")
# RISM writes c, a or p after a year, for circa, ante and post.
_ABOUT = re.compile(
    r"\b(?:ca|circa|approximately|approx|um|vers|env)(?![^\W\d])|[0-9]{4}[cap]\b", re.IGNORECASE
)
_NOT_A_LIFE = re.compile(
    r"\b(?:fl|active|flourished|attiv[oa]|cent|century|sec|sc|Jh)\b"
    r"|\b(?:B\.? ?C|a\. ?C|av|v\. ?Chr|A\.?H)\b|\bv[0-9]",
    re.IGNORECASE,
)
_BORN = re.compile(r"\b(?:b|n|born|geb|née?)\b|\*", re.IGNORECASE)
_DIED = re.compile(r"\b(?:d|m|died|gest)\b|[†+]", re.IGNORECASE)
# `185.` and `185?` are decades, not years of the second century.
_LIFE_YEAR = re.compile(r"(?<![0-9])(?:[012][0-9]{3}|[2-9][0-9]{2}|1[0-9]{2}(?![.?uX]))(?![0-9])")
_DASH = re.compile("[-–—‐־]")
_ISO_SIGNS = re.compile("[-:TZ]")
_DETAILED_DATE = re.compile(r"([0-9]{4})-?([0-9]{2})(?:-?([0-9]{2}))?")


def coded_year(text: str) -> str:
    """Returns four characters of a fixed field as an EDTF year, so that `19uu` gives `19XX`."""
    if len(text) != 4 or not _CODED_YEAR.fullmatch(text) or not text.strip("0uUxX.? -"):
        return ""
    return re.sub(r"\D", "X", text)


def coded_date(text: str) -> str:
    """Returns as much of a date as is valid EDTF.

    The date is `yyyy`, `yyyymm` or `yyyymmdd`, with or without hyphens.
    """
    year = coded_year(text[:4])
    found = _DETAILED_DATE.match(text)
    if not (year and found and "01" <= found[2] <= "12"):
        return year + _doubt(text) if year.isdigit() else year
    return day(f"{year}{found[2]}{found[3]}") or f"{year}-{found[2]}"


def interval(start: str, end: str, *, still_open: bool = False) -> str:
    """Joins two EDTF years into one date or an interval.

    An end that comes before the start is a mistake, and is left out.
    """
    if start and still_open:
        return f"{start}/.."
    if start and end and end != start and end.replace("X", "9") >= start.replace("X", "0"):
        return f"{start}/{end}"
    return start or (f"/{end}" if end else "")


@lru_cache(maxsize=10_000)
def written_date(text: str) -> str:
    """Returns the year or years of a transcribed date as EDTF: `[ca. 1850?]` gives `1850%`."""
    found = _CORRECTED_YEAR.search(text) or _WRITTEN_YEAR.search(text)
    if not found:
        return _roman_year(text)
    year = coded_year(found[1].replace("_", "u"))
    if not year.isdigit():
        return year
    span = _SPAN.match(text, found.end())
    return interval(year, span[1]) if span else year + _doubt(text)


def _roman_year(text: str) -> str:
    found = _ROMAN_YEAR.fullmatch(re.sub(r"^(?:ANNO)?|[\W_]", "", text.upper()))
    if not found or not found[1]:
        return ""
    return str(roman_value(found[0]))


def _doubt(text: str) -> str:
    """Returns EDTF's mark for a date that is approximate (~), uncertain (?), or both (%)."""
    about = "~" in text or bool(_ABOUT.search(text))
    unsure = "?" in text or " or " in text
    if about and unsure:
        return "%"
    if about:
        return "~"
    return "?" if unsure else ""


@lru_cache(maxsize=50_000)
def life(text: str) -> Dates | None:
    """Reads a person's dates. Years of activity, centuries and dates of other eras are kept only as
    text.
    """
    if not text:
        return None
    if _NOT_A_LIFE.search(text):
        return Dates(text)
    before, *after = _DASH.split(text, maxsplit=1)
    if after:
        return Dates(text, _life_year(before), _life_year(after[0]))
    if _DIED.search(text):
        return Dates(text, end=_life_year(text))
    # A year on its own may be that of birth, of death or of a book.
    return Dates(text, _life_year(text) if _BORN.search(text) else "")


def lifespan(start: str, end: str, known: Dates | None = None) -> Dates | None:
    """Makes a person's dates from two EDTF dates. `known` supplies one that is missing."""
    if known:
        start, end = start or known.start, end or known.end
    if not (start or end):
        return known
    return Dates(f"{_worded_year(start)}-{_worded_year(end)}", start, end)


def _worded_year(edtf: str) -> str:
    year = edtf[:4].lstrip("0").replace("X", ".")
    if edtf.endswith(("~", "%")):
        year = f"ca. {year}"
    if edtf.endswith(("?", "%")):
        year += "?"
    return year


def _life_year(text: str) -> str:
    found = _LIFE_YEAR.search(text)
    return found[0].zfill(4) + _doubt(text) if found and int(found[0]) else ""


def day(digits: str) -> str:
    """Returns `yyyymmdd`, or MARC 21's `yymmdd`, as an xsd:date."""
    if not (digits.isascii() and digits.isdigit()) or len(digits) not in (6, 8):
        return ""
    if len(digits) == 6:
        # No MARC record is older than 1966, but converted ones have fillers such as 500101.
        digits = ("19" if digits >= "50" else "20") + digits
    try:
        return date(int(digits[:4]), int(digits[4:6]), int(digits[6:])).isoformat()
    except ValueError:
        return ""


def moment(text: str) -> str:
    """Returns field 005 as an xsd:dateTime."""
    digits = _ISO_SIGNS.sub("", text.strip().partition(".")[0]).ljust(14, "0")
    if not (digits.isascii() and digits.isdigit()):
        return ""
    try:
        return datetime.fromisoformat(f"{digits[:8]}T{digits[8:14]}").isoformat()
    except ValueError:
        return ""
