"""Turns the text of each element of a description into plain values, ready for JSON."""

import re
from collections.abc import Callable

from msgspec import Struct, json

from operum.headings.graphics.dates import parse_date
from operum.headings.graphics.physical import parse_details, parse_dimensions, parse_extent
from operum.headings.graphics.publication import is_undated, parse_publication
from operum.headings.graphics.titles import parse_title, split_sequence
from operum.headings.parts import PartsError

Coded = dict[str, object]

_BETWEEN_AREAS = re.compile(r"\. [-–—] ")
_OWN_STOP = re.compile(r"(?:\b[^\W\d]|\.\.|\b(?:color|inc|dis|inv|del|dip|sc|lit|etc))$")
_AREA_5 = re.compile(
    r"(?:[0-9]+ [^\W\d]|(?:manifesti|stampe|fogli|disegni|dipinti|cartelle)\b(?!.*, \[?[0-9]{4}))",
    re.IGNORECASE,
)


def coded_values(element: str, text: str) -> Coded:
    """Returns the coded values of an element. A key is left out where the text does not tell.

    >>> coded_values("date", "[182.]")
    {'date_type': 'F', 'date1': '1820', 'date2': '1829'}
    """
    if element == "link":
        raise PartsError(element, "its codes are in its record, and cannot be read from its text.")
    if element not in ELEMENTS:
        raise PartsError(
            "element", f"there is no element “{element}”. Give one of {', '.join(ELEMENTS)}."
        )
    if not text.strip():
        raise PartsError(element, "it has no text.")
    return ELEMENTS[element](" ".join(text.split()))


def _plain(value: Struct) -> Coded:
    return json.decode(json.encode(value), type=Coded)


def _title(text: str) -> Coded:
    return _plain(parse_title(text))


def _date(text: str) -> Coded:
    if is_undated(text):
        return {"date_type": "F", "date1": None, "date2": None}
    dates = parse_date(text)
    if not dates:
        raise PartsError("date", f"“{text}” has no Gregorian year. Add it in square brackets.")
    first, second = (f"{year:04}" if year else None for year in (dates.first, dates.second))
    return {"date_type": dates.date_type, "date1": first, "date2": second}


def _publication(text: str) -> Coded:
    publication = parse_publication(text)
    coded = {key: value for key, value in _plain(publication).items() if value}
    # If there is no date of publication, the date of printing is coded.
    date = publication.date or (publication.printing.date if publication.printing else "")
    return coded | (_date(date) if date else {})


def _extent(text: str) -> Coded:
    return _plain(parse_extent(text))


def _dimensions(text: str) -> Coded:
    dimensions = parse_dimensions(text)
    if not dimensions:
        raise PartsError("dimensions", f"“{text}” has no measure. Write it as “100x70 cm”.")
    return _plain(dimensions)


def _physical(text: str) -> Coded:
    described, _, size = text.partition(" + ")[0].partition(" ; ")
    counted, _, details = described.partition(" : ")
    extent = parse_extent(counted)
    coded = _plain(extent) | _plain(parse_details(details, original=extent.is_original))
    return coded | ({"dimensions": _dimensions(size)} if size else {})


def _description(text: str) -> Coded:
    sequence, text = split_sequence(text)
    first, *areas = _areas(text)
    coded: Coded = {"sequence": sequence} if sequence else {}
    coded["area1"] = _title(first)
    for area in areas:
        if _AREA_5.match(area):
            # Only notes follow area 5.
            return coded | {"area5": _physical(area)}
        if "area4" not in coded:
            coded["area4"] = _publication(area)
    return coded


def _areas(text: str) -> list[str]:
    """An area that ends in an abbreviation or an ellipsis keeps the full stop that follows it."""
    *areas, last = _BETWEEN_AREAS.split(text)
    return [*(f"{area}." if _OWN_STOP.search(area) else area for area in areas), last]


def _sequence(text: str) -> Coded:
    found = re.fullmatch(r"([0-9]{1,9})\.([0-9]{1,9})", text)
    return {"volume": int(found[1]), "number": int(found[2])} if found else {}


def _note(text: str) -> Coded:
    """A note may give the size of the whole sheet."""
    dimensions = parse_dimensions(text)
    return {"dimensions": _plain(dimensions)} if dimensions else {}


def _nothing(text: str) -> Coded:
    return {}


ELEMENTS: dict[str, Callable[[str], Coded]] = {
    "title": _title,
    "date": _date,
    "publication": _publication,
    "extent": _extent,
    "dimensions": _dimensions,
    "physical": _physical,
    "description": _description,
    "sequence": _sequence,
    "note": _note,
    # These elements are only transcribed, and have no coded values.
    "place": _nothing,
    "contents": _nothing,
    "copy_note": _nothing,
}
