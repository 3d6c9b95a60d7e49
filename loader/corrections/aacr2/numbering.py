"""Corrects the numbers of parts, the years and the dates of signing in a heading."""

import re
from collections.abc import Callable

from operum.headings import fold
from operum.headings.punctuation import bare
from operum.loader.corrections.aacr2.editing import in_romanian, reworded, with_addition
from operum.loader.describe.books.aacr2.context import Context
from operum.loader.describe.books.aacr2.elements import Subfields

_SINGULARS = {
    "books": "book", "parts": "part", "volumes": "volume", "chapters": "chapter",
    "cantos": "canto", "acts": "act", "libros": "libro", "livres": "livre", "tomes": "tome",
    "parties": "partie", "bucher": "buch", "bande": "band", "teile": "teil", "cartile": "cartea",
    "partile": "partea", "volumele": "volumul", "capitolele": "capitolul", "canturile": "cântul",
}  # fmt: skip
_SPELT_OUT = {
    "v": "Volume", "vol": "Volume", "vols": "Volume", "bk": "Book", "bks": "Book", "pt": "Part",
    "pts": "Part", "ch": "Chapter", "chap": "Chapter", "bd": "Band",
}  # fmt: skip
_SPELT_OUT_IN_ROMANIAN = {"vol": "Volumul", "t": "Tomul", "cap": "Capitolul"}
_TERMS = {*_SINGULARS, *_SINGULARS.values(), *_SPELT_OUT, "cantul", "liber", "libri", "tomo"}
_TERMS |= {"tomul", "pars", "parte"}
_DESIGNATION = re.compile(
    r"(?P<term>[^\W\d_]+)(?P<gap>\. ?| )"
    r"(?P<numbers>(?:\d+|[IVXLC]+|[ivxlc]+)"
    r"(?:(?: ?[-–] ?|, | & | and | și )(?:\d+|[IVXLC]+|[ivx]+)\b)*)\b"
)
_NUMERALS = (
    (100, "C"), (90, "XC"), (50, "L"), (40, "XL"), (10, "X"),
    (9, "IX"), (5, "V"), (4, "IV"), (1, "I"),
)  # fmt: skip
_MONTHS = "January February March April May June July August September October November December"
_SHORT_MONTHS = "Jan. Feb. Mar. Apr. May June July Aug. Sept. Oct. Nov. Dec."
_ROMANIAN_MONTHS = "ian. febr. mart. apr. mai iun. iul. aug. sept. oct. nov. dec."
_ISO_DATE = re.compile(r"(\d{4})[-/.]?(\d\d)[-/.]?(\d\d)")


def roman(number: int) -> str:
    letters = ""
    for value, sign in _NUMERALS:
        times, number = divmod(number, value)
        letters += sign * times
    return letters


ARABIC = {roman(number): str(number) for number in range(1, 400)}


def arabic_figures(title: Subfields, _context: Context) -> Subfields | None:
    def mend(found: re.Match[str]) -> str:
        if fold(found["term"]) not in _TERMS or found["numbers"] in ("C", "L"):
            return found[0]
        figures = re.sub(r"\w+", lambda one: ARABIC.get(one[0].upper(), one[0]), found["numbers"])
        return found["term"] + found["gap"] + figures

    return _in_designations(title, mend)


def spell_out(title: Subfields, context: Context) -> Subfields | None:
    words = _SPELT_OUT_IN_ROMANIAN if in_romanian(title, context) else _SPELT_OUT

    def mend(found: re.Match[str]) -> str:
        word = words.get(found["term"].lower())
        return f"{word} {found['numbers']}" if word else found[0]

    return _in_designations(title, mend)


def singular(title: Subfields, _context: Context) -> Subfields | None:
    def mend(found: re.Match[str]) -> str:
        word, numbers = _SINGULARS.get(fold(found["term"])), found["numbers"]
        ends = re.split(" (?:&|and|și) ", numbers)
        # “Books 1 and 4” is not a range of parts, and needs two headings.
        if len(ends) == 2 and all(map(str.isdecimal, ends)) and int(ends[1]) - int(ends[0]) == 1:
            numbers = "-".join(ends)
        if not word or not re.fullmatch(r"\w+ ?[-–] ?\w+", numbers):
            return found[0]
        return f"{word.capitalize()} {re.sub(' ?[-–] ?', '-', numbers)}"

    return _in_designations(title, mend)


def _in_designations(title: Subfields, mend: Callable[[re.Match[str]], str]) -> Subfields:
    """A designation opens a subfield or follows a stop or comma: the title's own words stay."""

    def mended(text: str, opens_title: bool) -> str:
        def one(found: re.Match[str]) -> str:
            before = text[: found.start()]
            designates = before.endswith((". ", ", ")) if before else not opens_title
            return mend(found) if designates else found[0]

        return _DESIGNATION.sub(one, text)

    return tuple((code, mended(text, at == 0)) for at, (code, text) in enumerate(title))


def year_of_publication(title: Subfields, context: Context) -> Subfields | None:
    years = context.publication_years
    return with_addition(title, ("f", years[0]), "h") if years else None


def signing_date(title: Subfields, context: Context) -> Subfields | None:
    if in_romanian(title, context):
        months = _ROMANIAN_MONTHS.split()
    else:
        months = (_MONTHS if context.follows_rda else _SHORT_MONTHS).split()
    for at, (code, text) in enumerate(title):
        words = bare(text)
        if code in "df" and (date := _date(words.strip("()"))):
            year, month, day = date
            written = f"{year} {months[month - 1]} {day or ''}".strip()
            opening = "(" if words.startswith("(") else ""
            closing = ")" if words.endswith(")") else ""
            title = reworded(title, at, opening + written + closing)
    return title


def _date(text: str) -> tuple[str, int, int] | None:
    """Figures alone are read only with the year first: 7/11/1659 may be July or November."""
    if found := _ISO_DATE.fullmatch(text):
        year, month, day = found[1], int(found[2]), int(found[3])
        return (year, month, day) if 1 <= month <= 12 and 1 <= day <= 31 else None
    words = re.sub(r"(?<=\d)(?:st|nd|rd|th)\b", "", fold(text)).split()
    years = [word for word in words if word.isdecimal() and len(word) in (3, 4)]
    days = [int(word) for word in words if word.isdecimal() and len(word) < 3]
    months = [_month(word) for word in words if not word.isdecimal()]
    day = days[0] if days else 0
    if len(years) == len(months) == 1 and months[0] and len(days) < 2 and day <= 31:
        return years[0], months[0], day
    return None


def _month(word: str) -> int:
    for names in (_MONTHS, _ROMANIAN_MONTHS.replace("nov", "noi")):
        for number, name in enumerate(names.lower().split(), 1):
            if word[:3] == name[:3]:
                return number
    return 0
