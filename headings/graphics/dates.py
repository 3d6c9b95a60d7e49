"""Reads the date of area 4, and finds the date type and the years that code it."""

import re

from msgspec import Struct

from operum.headings.numerals import roman_value

MONTHS = (
    "gennaio", "febbraio", "marzo", "aprile", "maggio", "giugno",
    "luglio", "agosto", "settembre", "ottobre", "novembre", "dicembre",
)  # fmt: skip

# Early printers part the letters with stops and blanks: M.DC.XIII.
ROMAN_YEAR = re.compile(r"\bM[. ]*[MDC](?:[. ]*[MDCLXVI])*\b")
# A stop or a hyphen stands for each figure that is not known: [182.], [18..], [197-].
_YEAR = re.compile(r"(?<!\d)(?:1\d|20)(?:\d\d|\d[.?-]|\.\.|--|\?\?)(?!\d)")
_CENTURY = re.compile(r"\bsec(?:olo|\.) ?([XVI]+|\d\d)\b|\b([XVI]+|\d\d)[.°]? sec", re.IGNORECASE)
_CORRECTION = re.compile(r"(?:\d+|[MDCLXVI]+)\]? ?\[?i\. ?e\.,? ?([^\]]+)\]?")
_EQUIVALENT = re.compile(r"(?:^|(?<=-))[^\[\]-]*[\w.] ?(?=\[\d{4})")
# One year of another calendar may fall in two Gregorian years: an VII [1798-1799].
_STRADDLING = re.compile(r"[^\[\]-]*[\w.] ?\[(\d{4})[-/](\d{4})\]")
_SHORT_END = re.compile(r"(?<!\d)(\d\d)(\d\d) ?[-/] ?(\d\d)(?![\d./-])")
_DOUBT = re.compile(r"\?|\b(?:circa|ca?\. |ca\b|verso|intorno|tra|fra|o|oppure)\b", re.IGNORECASE)
_AFTER = re.compile(r"\b(?:dopo|post|non prima)\b", re.IGNORECASE)
_BEFORE = re.compile(r"\b(?:non dopo|(?<!non )prima d\w+|ante|entro)\b", re.IGNORECASE)


class CodedDates(Struct, frozen=True):
    """Holds the coded date of a monograph. A series has A or B in place of G."""

    date_type: str
    """D means one certain year, F an uncertain year, and G an issue over several years."""
    first: int | None
    second: int | None = None
    open_ended: bool = False
    """This is true if any year after the first may be meant."""


def parse_date(text: str) -> CodedDates | None:
    """Returns None if the text gives no Gregorian year."""
    text = _gregorian(text)
    found = list(_YEAR.finditer(text))
    if not found:
        return _century(text)
    first, last = _span(found[0][0]), _span(found[-1][0])
    before, between = text[: found[0].start()], text[found[0].end() : found[-1].start()]
    if len(found) == 1:
        return _single(first, before, text[found[0].end() :])
    if first[0] != first[1] or _DOUBT.search(before + between) or _AFTER.search(before):
        return CodedDates("F", first[0], last[1])
    if first == last or not re.search(r"[-/]|\bal?\b", between):
        # A second year after a comma is that of printing or copyright, which is not coded.
        return CodedDates("D", first[0])
    known = last[0] == last[1]
    return CodedDates("G", first[0], last[0] if known else None, open_ended=not known)


def _gregorian(text: str) -> str:
    """Returns the text with a corrected or equivalent year in place of the one on the item."""
    text = _CORRECTION.sub(r"\1", text.replace("–", "-"))
    if straddling := _STRADDLING.fullmatch(text):
        return straddling.expand(r"\1 o \2")
    text = _EQUIVALENT.sub("", text)
    text = ROMAN_YEAR.sub(lambda found: str(roman_value(found[0])), text)
    return _SHORT_END.sub(_with_century, text)


def _with_century(found: re.Match[str]) -> str:
    century, start, end = found.groups()
    return f"{century}{start}-{century}{end}" if end > start else found[0]


def _span(year: str) -> tuple[int, int]:
    """Returns the earliest and the latest year that a year such as “182.” can stand for."""
    figures = year.rstrip(".?-")
    return int(figures.ljust(4, "0")), int(figures.ljust(4, "9"))


def _single(span: tuple[int, int], before: str, after: str) -> CodedDates:
    earliest, latest = span
    if _BEFORE.search(before):
        return CodedDates("F", None, latest)
    running = after.rstrip(" .]").endswith("-")
    if _AFTER.search(before):
        return CodedDates("F", earliest, open_ended=True)
    if earliest != latest:
        return CodedDates("F", earliest, latest)
    if _DOUBT.search(before + after):
        return CodedDates("F", earliest, open_ended=running)
    return CodedDates("G" if running else "D", earliest, open_ended=running)


def _century(text: str) -> CodedDates | None:
    found = _CENTURY.search(text)
    if not found:
        return None
    numeral = found[1] or found[2]
    start = ((int(numeral) if numeral.isdigit() else roman_value(numeral.upper())) - 1) * 100
    return CodedDates("F", start, start + 99)
