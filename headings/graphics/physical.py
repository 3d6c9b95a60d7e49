"""Reads area 5, which gives the extent, the techniques, the colour and the dimensions."""

import re
from decimal import Decimal
from functools import cache

from msgspec import Struct

from operum.ontology.codelists import code_list

NOT_APPLICABLE = "xx"
OTHER = "zz"

_COUNTED = re.compile(r"(?:([0-9]+) +)?(.*)", re.DOTALL)
_NUMBER = r"[0-9]{1,6}(?:[.,][0-9]{1,3})?"
_MEASURES = rf"({_NUMBER})(?: ?(?:[cm]m ?)?[x×*] ?({_NUMBER}))?(?: ?[x×] ?{_NUMBER})?"
_SIZE = re.compile(rf"(?<![0-9])(?:{_MEASURES} ?([cm]m)\b|\b([cm]m)\.? ?{_MEASURES})", re.I)
_SHAPES = {"round": re.compile(r"diam|[ø⌀]", re.I), "oval": re.compile("oval", re.I)}
_ORIGINALS = re.compile(r"(?:disegn|dipint)[oi]\b", re.IGNORECASE)
_COLOUR_WORDS = {
    "d": re.compile(r"\b(?:color(?:\.|at[aeio])|acqu[ae]rellat[aeio]) a mano"),
    "b": re.compile(r"\bb ?[/&] ?[nw]\b|\bb\. ?n\b|\bbn\b|\bbianco e nero\b"),
    "a": re.compile(r"\bmonocrom"),
    "c": re.compile(r"\bcol\b|\bcolor|\bpolicrom|\bmulticolor"),
}
# The book names oleography but has no code for it.
_OLEOGRAPH = re.compile(r"\boleografi[ae]\b")
_CHROMOLITHOGRAPH = "bf"


class Unit(Struct, frozen=True):
    count: int | None
    term: str


class GraphicExtent(Struct, frozen=True, omit_defaults=True):
    units: tuple[Unit, ...]
    contains: tuple[Unit, ...] = ()
    """These units stand in round brackets. They are an item's sheets, or a container's items."""

    @property
    def is_original(self) -> bool:
        """Says whether all the items are drawings or paintings."""
        named = [unit for unit in self.units if _ORIGINALS.match(unit.term)]
        counted = self.units if named else self.contains
        return bool(counted) and all(_ORIGINALS.match(unit.term) for unit in counted)


class Dimensions(Struct, frozen=True, omit_defaults=True):
    unit: str
    height: int | float | None = None
    width: int | float | None = None
    diameter: int | float | None = None
    shape: str = ""

    @property
    def millimetres(self) -> list[int]:
        """Returns the height and the width. A diameter counts as both."""
        sides = (self.height or self.diameter, self.width or self.diameter)
        return [round(side * (10 if self.unit == "cm" else 1)) for side in sides if side]


class Details(Struct, frozen=True, omit_defaults=True):
    """Holds the codes of UNIMARC 116 for the techniques and the colour."""

    drawing_technique: tuple[str, ...] = ()
    print_technique: tuple[str, ...] = ()
    colour: str = ""


def parse_extent(text: str) -> GraphicExtent:
    outer, _, inner = text.partition("(")
    return GraphicExtent(_units(outer), _units(inner.partition(")")[0]))


def parse_dimensions(text: str) -> Dimensions | None:
    """Returns None if the text has no measure with its unit."""
    found = _SIZE.search(text)
    if not found:
        return None
    first, second = (found[1], found[2]) if found[3] else (found[5], found[6])
    unit = (found[3] or found[4]).lower()
    shape = next((name for name, word in _SHAPES.items() if word.search(text)), "")
    if shape == "round":
        return Dimensions(unit, diameter=_number(first), shape=shape)
    return Dimensions(unit, _number(first), _number(second) if second else None, shape=shape)


def parse_details(text: str, *, original: bool = False) -> Details:
    """`original` is true of a drawing or painting, which has no print technique."""
    printed, rest = _techniques("print-technique", text.lower())
    if _OLEOGRAPH.search(rest):
        printed += (OTHER,)
    # On a print, seppia is the colour of the ink.
    drawn, rest = _techniques("drawing-technique", rest) if not printed else ((), rest)
    implied = "c" if {_CHROMOLITHOGRAPH, OTHER} & set(printed) else ""
    if original and printed == ("vv",):
        drawn, printed = printed, ()
    if not printed and (original or drawn):
        printed = (NOT_APPLICABLE,)
    return Details(drawn, printed, _colour(rest) or implied)


def _units(text: str) -> tuple[Unit, ...]:
    counted = (_COUNTED.fullmatch(one.strip()) for one in re.split(r",| e (?=[0-9])", text))
    return tuple(Unit(int(one[1]) if one[1] else None, one[2]) for one in counted if one and one[2])


def _number(text: str) -> int | float:
    number = Decimal(text.replace(",", "."))
    return int(number) if number == int(number) else float(number)


def _techniques(scheme: str, text: str) -> tuple[tuple[str, ...], str]:
    """Returns the codes of the techniques that the text names, and the rest of the text."""
    codes, pattern = _terms(scheme)
    found = dict.fromkeys(codes[term] for term in pattern.findall(text))
    return tuple(found), pattern.sub("", text)


@cache
def _terms(scheme: str) -> tuple[dict[str, str], re.Pattern[str]]:
    codes = {
        term.lower(): concept.columns["unimarc"]
        for concept in code_list(scheme)
        for term in (concept.columns["it"], *concept.values("terms"))
    }
    # The longest terms come first, so that “matita colorata” is not read as a pencil and a colour.
    choices = "|".join(map(re.escape, sorted(codes, key=len, reverse=True)))
    return codes, re.compile(rf"\b(?:{choices})\b")


def _colour(text: str) -> str:
    worded = next((code for code, words in _COLOUR_WORDS.items() if words.search(text)), "")
    codes = _colour_names()
    colours = [codes[word] for word in re.findall(r"\w+", text) if word in codes]
    if worded or not colours:
        return worded
    if set(colours) <= {"black", "white"}:
        return "b"
    return "a" if len(colours) == 1 else "c"


@cache
def _colour_names() -> dict[str, str]:
    return {
        name: colour.code
        for colour in code_list("colour-name")
        for name in (colour.columns["it"], *colour.values("terms"))
    }
