"""Proposes corrected fields for the findings of SBN's rules for prints, posters and drawings."""

import math
import re
from collections.abc import Callable

from msgspec.structs import replace

from operum.headings.graphics.dates import MONTHS, ROMAN_YEAR, parse_date
from operum.headings.graphics.physical import parse_dimensions
from operum.headings.numerals import roman_value
from operum.loader.corrections.correction import Correction
from operum.loader.corrections.sbn_titles import Mend
from operum.loader.describe.books.graphics.areas import opening_article
from operum.marc import NON_SORT_BEGIN, NON_SORT_END, Field, Record, is_sbnmarc
from operum.ontology.codelists import code_list
from operum.shapes.books import parts_of

_PARTS = parts_of("sbn-graphics")
_NO_PLACE = "|".join(_PARTS["no-place"].patterns)
_NO_NAME = "|".join(_PARTS["no-publisher"].patterns)
_ORDINAL = re.compile(r"\b(?:(?=[IVXL]{2})(XL|L?X{0,3})(IX|IV|V?I{0,3})\b|(\d+)(?=[°ºª]))[°ºª]?\.?")
_FASCIST_YEAR = re.compile(r"(?:a\. ?|anno )?([IVX]+)(?: ?(?:dell')?E\. ?F\.)?")
# The Fascist year I began in late October 1922, so most of it fell in 1923.
_FASCIST_EPOCH = 1922
_COLOURED = r"(?:a |in )?color[ei]|col\.|color|policrom[aeio]|multicolore"
_BLACK_AND_WHITE = r"(?:in )?bianco e nero|b\.? ?n\.?|b ?& ?[nw]|b/w"
_POSITION_WORD = re.compile(
    r"\b(?:(?:volume|numero|serie|tavola|parte)\b|(?:vol|num|fasc|tav|pt|n[or]?|v)[.°])",
    re.IGNORECASE,
)
_COUNTS = {"un": 1, "una": 1, "due": 2, "tre": 3, "quattro": 4, "cinque": 5, "sei": 6}
_TERMS = {
    "manif.": ("manifesto", "manifesti"),
    "st.": ("stampa", "stampe"),
    "f.": ("foglio", "fogli"),
    "dis.": ("disegno", "disegni"),
    "dip.": ("dipinto", "dipinti"),
    "cart.": ("cartella", "cartelle"),
}


def _each(codes: str, reword: Callable[[str], str]) -> Mend:
    """Makes a correction that rewords these subfields, and keeps the punctuation around them."""

    def mend(field: Field, record: Record) -> Field:
        subfields = (
            (code, text if code not in codes else _within(text, reword))
            for code, text in field.subfields
        )
        return replace(field, subfields=tuple(subfields))

    return mend


def _within(text: str, reword: Callable[[str], str]) -> str:
    core = text.lstrip(" ,:;").rstrip(" ,:;+")
    return text.replace(core, reword(core), 1) if core else text


def _country(text: str) -> str:
    country = code_list("country").find(text)
    return (country.columns["iso"] if country else "") or text


def _language(text: str) -> str:
    languages = code_list("language")
    if text.lower() == "abs" or languages.get(text.lower()):
        return text
    language = languages.by("tag", text.lower()) or languages.find(text)
    return language.code if language else text


def _multilingual(field: Field, record: Record) -> Field:
    others = (one for one in field.subfields if one[0] != "a")
    return replace(field, subfields=(("a", "mul"), *others))


def _with_codes(field: Field, start: int, codes: str) -> Field:
    """Writes the codes into a coded $a, beginning at the position `start`."""

    def place(text: str) -> str:
        return text.ljust(start)[:start] + codes + text[start + len(codes) :]

    subfields = ((code, place(text) if code == "a" else text) for code, text in field.subfields)
    return replace(field, subfields=tuple(subfields))


def _dates_of_area_4(field: Field, record: Record) -> Field | None:
    dates = parse_date(record.value("210", "d"))
    if not dates or not dates.first:
        return None
    kind = dates.date_type.lower()
    if record.leader[7] == "s" and kind != "f":
        kind = "a" if dates.open_ended else "b"
    return _with_codes(field, 8, f"{kind}{dates.first:04}{dates.second or '':4}")


def _filing_mark(field: Field, record: Record) -> Field:
    def mark(title: str) -> str:
        if title.lstrip("[").startswith("*"):
            title = title.replace("*", "", 1)
        length = opening_article(title, record)
        if is_sbnmarc(record):
            length = length or len(title) - len(title.lstrip("[. "))
            return f"{title[:length]}*{title[length:]}"
        return (
            f"{NON_SORT_BEGIN}{title[:length]}{NON_SORT_END}{title[length:]}" if length else title
        )

    first = Field(field.tag, subfields=field.subfields[:1])
    marked = _each("a", mark)(first, record) or first
    return replace(field, subfields=(*marked.subfields, *field.subfields[1:]))


def _one_title(field: Field, record: Record) -> Field | None:
    """Removes the parallel titles, and the other title information that follows each of them."""
    kept, parallel = [], False
    for code, text in field.subfields:
        parallel = code == "d" or (parallel and code == "e")
        if not parallel and code != "z":
            kept.append(
                (code, text.partition(" = ")[0].removesuffix(" =") if code == "a" else text)
            )
    return replace(field, subfields=tuple(kept))


def _ordinal(text: str) -> str:
    return _ORDINAL.sub(lambda found: f"{found[3] or roman_value(found[1] + found[2])}.", text)


def _unknown(wordings: str, abbreviation: str) -> Callable[[str], str]:
    """A bracket that the element shares with its neighbour stays shared."""
    pattern = re.compile(rf"(?P<opening>\[?)(?:{wordings})(?P<closing>\]?)", re.IGNORECASE)

    def reword(text: str) -> str:
        found = pattern.fullmatch(text)
        if not found:
            return text
        if found["opening"] or found["closing"]:
            return found["opening"] + abbreviation + found["closing"]
        return f"[{abbreviation}]"

    return reword


def _arabic_year(text: str) -> str:
    return ROMAN_YEAR.sub(lambda found: str(roman_value(found[0])), text)


def _gregorian_year(text: str) -> str:
    if found := _FASCIST_YEAR.fullmatch(text):
        return f"{text} [{_FASCIST_EPOCH + roman_value(found[1])}]"
    years = re.findall(r"\b[12][0-9]{3}\b", text)
    return years[0] if len(years) == 1 else text


def _bare_year(text: str) -> str:
    """Removes the word or sign before a single year. Of two years, the cataloguer must choose."""
    label = r"(?:©|\(c\)|c|cop(?:yr)?\.?|copyright|stampa|stampat[oa] nel|impr\.) ?"
    return re.sub(rf"^(\[?){label}([0-9]{{4}}\]?\.?)$", r"\1\2", text, flags=re.IGNORECASE)


def _run_of_years(text: str) -> str:
    found = re.fullmatch(r"(?:dal )?([0-9]{4})(?: ?[-/–—] ?| al )([0-9]{4}|[0-9]{2})?(\.?)", text)
    if not found:
        return text
    first, last, stop = found.groups("")
    last = first[: 4 - len(last)] + last if last else ""
    if last and last < first:
        return text
    return (first if last == first else f"{first}-{last}") + stop


def _month_in_words(text: str) -> str:
    found = re.fullmatch(r"(\[?)(?:(\d\d?)[./ -]+)?(\d\d?|[IVX]+)[./ -]+(\d{4}\]?)", text)
    if not found:
        return text
    month = int(found[3]) if found[3].isdigit() else roman_value(found[3])
    day = f"{int(found[2])} " if found[2] else ""
    return f"{found[1]}{day}{MONTHS[month - 1]} {found[4]}" if 1 <= month <= len(MONTHS) else text


def _unpublished(field: Field, record: Record) -> Field | None:
    nowhere = re.compile(rf"\[?(?:{_NO_PLACE})\]?[ :]*", re.IGNORECASE)
    kept = tuple(
        (code, text.rstrip(" :"))
        for code, text in field.subfields
        if code != "c" and not (code == "a" and nowhere.fullmatch(text))
    )
    return replace(field, subfields=kept) if kept else None


def _extent(text: str) -> str:
    count, _, term = text.partition(" ")
    if text.lower() in (singular for singular, _ in _TERMS.values()):
        count, term = "1", text.lower()
    count = str(_COUNTS.get(count.lower(), count.strip("[]")))
    word, blank, rest = term.partition(" ")
    if word in _TERMS:
        singular, plural = _TERMS[word]
        word = singular if count == "1" else plural
    return f"{count} {word}{blank}{rest}" if count.isdigit() and word else text


def _colour(text: str) -> str:
    for wordings, word in ((_COLOURED, "color."), (_BLACK_AND_WHITE, "b/n")):
        text = re.sub(rf"(^|, )(?:{wordings})(?=,|$)", rf"\g<1>{word}", text)
    return text


def _no_colour(text: str) -> str:
    return re.sub(rf"(?<=grafi[ae]),? (?:color\.|{_COLOURED})$", "", text)


def _whole_numbers(text: str) -> str:
    """Rounds up a plain height and width. Other text stays as it is, so that nothing is lost."""
    size = parse_dimensions(text)
    if not (size and size.height and size.width) or not re.fullmatch(
        r"(?:[cm]m\.? ?)?[0-9.,]+ ?(?:[cm]m ?)?[x×*] ?[0-9.,]+ ?(?:[cm]m\.?)?(?: \(ovale\))?",
        text,
        re.IGNORECASE,
    ):
        return text
    # 1.200 may be twelve hundred, and two units may differ.
    if re.search(r"[.,][0-9]{3}", text) or len(set(re.findall("[cm]m", text.lower()))) > 1:
        return text
    oval = " (ovale)" if size.shape == "oval" else ""
    return f"{math.ceil(size.height)}x{math.ceil(size.width)} {size.unit}{oval}"


def _round_or_oval(text: str) -> str:
    size = parse_dimensions(text)
    if size and size.diameter:
        return f"{math.ceil(size.diameter)} {size.unit} (diam.)"
    if size and size.height and size.width and size.shape:
        return f"{math.ceil(size.height)}x{math.ceil(size.width)} {size.unit} (ovale)"
    return text


def _position(text: str) -> str:
    """Turns `vol. 4, n. [20]` into `4.20`, and `XII` into `12`."""
    words = _POSITION_WORD.sub(" ", re.sub(r"[\[\],]", " ", text)).split()
    steps = [str(roman_value(one)) if re.fullmatch("[IVXL]{2,}", one) else one for one in words]
    position = ".".join(steps)
    return position if re.fullmatch(r"(?:\d+|[A-Z])(?:[./](?:\d+|[A-Z]))*", position) else text


CORRECTIONS = {
    "SBNG-05": Correction(_each("a", _country)),
    "SBNG-08": Correction(_each("a", _language), safe=True),
    "SBNG-09": Correction(_multilingual),
    **{f"SBNG-{rule}": Correction(_dates_of_area_4) for rule in (12, 13, 15, 16, 17, 18, 19)},
    "SBNG-32": Correction(_filing_mark),
    "SBNG-42": Correction(_one_title),
    "SBNG-69": Correction(_each("a", _unknown(_NO_PLACE, "S.l.")), safe=True),
    "SBNG-73": Correction(_each("c", _unknown(_NO_NAME, "s.n.")), safe=True),
    "SBNG-75": Correction(_each("dh", _arabic_year), safe=True),
    "SBNG-76": Correction(_each("dh", _gregorian_year)),
    "SBNG-79": Correction(_each("dh", _bare_year), safe=True),
    "SBNG-82": Correction(_each("d", _run_of_years), safe=True),
    "SBNG-84": Correction(_unpublished),
    "SBNG-86": Correction(_each("dh", _month_in_words)),
    "SBNG-89": Correction(_each("a", _extent)),
    "SBNG-96": Correction(_each("c", _colour), safe=True),
    "SBNG-97": Correction(_each("c", _no_colour), safe=True),
    "SBNG-98": Correction(_each("d", _whole_numbers), safe=True),
    "SBNG-100": Correction(_each("d", _round_or_oval)),
    **dict.fromkeys(("SBNG-127", "SBNG-128"), Correction(_each("v", _position))),
    "SBNG-132": Correction(_each("ae", _ordinal)),
    "SBNG-158": Correction(lambda field, _: _with_codes(field, 10, "xx    ")),
}
