"""Reads what a linking field says of another publication, in plain subfields or embedded fields."""

import re

from msgspec import Struct

from operum.loader.describe.identifiers import identifier
from operum.loader.describe.unimarc.fields import embedded
from operum.loader.describe.values import Identifier
from operum.marc import Field

_TITLE_TAGS = ("200", "225", "500", "530")
_NUMBER_TAGS = {"010": "isbn", "011": "issn", "013": "ismn"}
_NUMBER_CODES = {"x": "issn", "y": "isbn", "m": "ismn"}
_TITLE_CODES = {"t": "a", "o": "e", "h": "h", "i": "i"}
_QUALIFIER = re.compile(r"<|[(\[](?=[0-9])")
_INVERTED = re.compile(r"(?:[^\s,:*]+ ){0,2}[^\s,:*]+, [^,:*()0-9]+")


class LinkedPublication(Struct):
    number: str
    title: list[tuple[str, str]]
    """The subfields have the codes of field 200."""
    responsibility: str
    volume: str
    identifiers: list[Identifier]
    significant: bool = True
    author: Field | None = None


def linked(field: Field) -> LinkedPublication:
    own, *inner = embedded(field)
    volume = field.get("v")
    if not inner:
        return _plain(own, volume)
    described = next((one for tag in _TITLE_TAGS for one in inner if one.tag == tag), own)
    numbers = (
        identifier(_NUMBER_TAGS[one.tag], one.get("a")) for one in inner if one.tag in _NUMBER_TAGS
    )
    author = next((one for one in inner if one.tag in ("700", "710")), None)
    return LinkedPublication(
        next((one.data for one in inner if one.tag == "001"), ""),
        _cut([(code, value) for code, value in described.subfields if code in "aehi"]),
        described.get("f") or (_name(author) if author else ""),
        volume,
        [number for number in numbers if number],
        described.tag != "200" or described.indicators[0] != "0",
        author,
    )


def _plain(field: Field, volume: str) -> LinkedPublication:
    title = [(_TITLE_CODES[code], text) for code, text in field.subfields if code in _TITLE_CODES]
    name = field.get("a")
    if not title and name:
        title, name = [("a", name)], ""
    numbers = (
        identifier(_NUMBER_CODES[code], value)
        for code, value in field.subfields
        if code in _NUMBER_CODES
    )
    # Some systems put a bare record number in $1.
    number = field.get("0") or field.get("1")
    found = [one for one in numbers if one]
    author = _person(field) if name else None
    responsibility = field.get("f") or _undated(name)
    return LinkedPublication(number, _cut(title), responsibility, volume, found, author=author)


def _person(field: Field) -> Field | None:
    """Plain subfields do not say what kind of name $a is. One that is inverted is a person's."""
    if not _INVERTED.fullmatch(_undated(field.get("a"))):
        return None
    # A $3 before the name is the number of the linked record, and one after it is the name's.
    codes = [code for code, _ in field.subfields]
    own = (one for one in field.subfields[codes.index("a") :] if one[0] in "34")
    return Field("700", " 1", (("a", field.get("a")), *own))


def _undated(name: str) -> str:
    return _QUALIFIER.split(name, maxsplit=1)[0].strip(" ,")


def _name(field: Field) -> str:
    return ", ".join(map(_undated, field.all("ab")))


def _cut(title: list[tuple[str, str]]) -> list[tuple[str, str]]:
    """Cuts off the rest of the ISBD area, where an export has left it in the title's subfield."""
    if not title:
        return title
    main, _, subtitle = title[0][1].partition(" / ")[0].partition(" : ")
    return [("a", main), ("e", subtitle), *title[1:]] if subtitle else [("a", main), *title[1:]]
