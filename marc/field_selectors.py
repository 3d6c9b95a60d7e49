"""Parses the notation in which a library names its private fields and withheld records."""

import re
import unicodedata
from itertools import product
from string import ascii_uppercase, digits

from msgspec import Struct

from operum.marc.errors import MarcError
from operum.marc.record import Dialect, Field, Kind, Record

_SELECTOR = re.compile(
    r"(?P<scopes>(?:\w+ *: *)*)(?P<tag>[0-9A-Za-z]{3}) *"
    r"(?:\[(?P<indicators>[0-9a-z#*\\ ]{2})\])? *"
    r"(?:(?P<codes>(?:\$[0-9A-Za-z]+ *)+)|/(?P<first>\d{1,3})(?:-(?P<last>\d{1,3}))?)? *",
    re.ASCII,
)
_SELECTOR_HELP = (
    'Write a tag ("583"), a range ("9XX"), subfields ("852$x"), indicators ("541[0*]") '
    'or a kind of record ("authority:667").'
)
_CONDITION_HELP = (
    'Write a value ("999$a=staff only"), a part of one ("590$a~embargo"), a position '
    '("LDR/17=5", "008/35-37=ita") or a field that is present ("STA"), perhaps after a '
    'dialect or kind of record ("unimarc:999$a=x").'
)
_KINDS = {kind.value: kind for kind in Kind}
_DIALECTS = {dialect.value: dialect for dialect in Dialect}


class Selector(Struct, frozen=True):
    """Selects some fields, or parts of them. An empty or None value does not narrow the choice."""

    tags: frozenset[str]
    indicators: str
    codes: str
    span: tuple[int, int] | None
    kind: Kind | None
    dialect: Dialect | None

    def holds_for(self, dialect: Dialect, kind: Kind) -> bool:
        # A RISM record is a MARC 21 record too.
        family = Dialect.MARC21 if dialect == Dialect.RISM else dialect
        return self.kind in (None, kind) and self.dialect in (None, dialect, family)

    def fits(self, indicators: str) -> bool:
        return all(
            wanted in ("*", found)
            for wanted, found in zip(self.indicators, indicators.ljust(2), strict=False)
        )


class Condition(Struct, frozen=True):
    selector: Selector
    operator: str
    value: str

    def met_by(self, record: Record) -> bool:
        selector = self.selector
        fields = [field for field in record.fields if field.tag in selector.tags]
        if "LDR" in selector.tags:
            fields = [Field("LDR", data=record.leader)]
        return any(
            self._met_by(value)
            for field in fields
            if selector.fits(field.indicators)
            for value in self._values(field)
        )

    def _values(self, field: Field) -> list[str]:
        if self.selector.codes:
            return field.all(self.selector.codes)
        if self.selector.span:
            return [field.data[slice(*self.selector.span)]]
        return [value for _, value in field.subfields] or [field.data]

    def _met_by(self, value: str) -> bool:
        if self.operator == "=":
            return _folded(value) == self.value
        return self.value in _folded(value)


def _folded(value: str) -> str:
    """Ignores case, spacing and final punctuation, so that typing habits cannot cause a leak."""
    words = unicodedata.normalize("NFC", value).replace("\x98", "").replace("\x9c", "").split()
    return " ".join(words).casefold().rstrip(" .,;:/")


def parse_selector(text: str) -> Selector:
    try:
        selector = _selector(text)
        if selector.dialect:
            raise ValueError("the list that it is in gives the dialect")
        if selector.span or "LDR" in selector.tags:
            raise ValueError("the leader, or a position in a field, cannot be left out")
    except ValueError as error:
        raise MarcError(f"Private field {text!r}: {error}. {_SELECTOR_HELP}") from None
    return selector


def parse_condition(text: str) -> Condition:
    try:
        if not isinstance(text, str):
            raise ValueError("it is not in quotes")
        name, *comparison = re.split("([=~])", text, maxsplit=1)
        operator, value = comparison or ("", "")
        selector = _selector(name)
        if operator and not _folded(value):
            raise ValueError(f"no value follows {operator}")
        if not operator and (selector.span or "LDR" in selector.tags):
            raise ValueError("every record would meet it")
    except ValueError as error:
        raise MarcError(f"Withholding condition {text!r}: {error}. {_CONDITION_HELP}") from None
    blank = selector.span and not value.strip("#\\")
    return Condition(selector, operator, "" if blank else _folded(value))


def _selector(text: str) -> Selector:
    if not isinstance(text, str):
        raise ValueError("it is not in quotes")
    found = _SELECTOR.fullmatch(text.strip())
    if not found:
        raise ValueError("it names no field")
    scopes = re.findall(r"\w+", found["scopes"].lower())
    if unknown := [scope for scope in scopes if scope not in _KINDS | _DIALECTS]:
        raise ValueError(f"{unknown[0]} is none of {', '.join(_KINDS | _DIALECTS)}")
    kinds = [_KINDS[scope] for scope in scopes if scope in _KINDS]
    dialects = [_DIALECTS[scope] for scope in scopes if scope in _DIALECTS]
    if len(kinds) > 1 or len(dialects) > 1:
        raise ValueError("it may have one kind of record and one dialect")
    tag = found["tag"]
    control = tag.startswith("00") or tag.upper() == "LDR"
    if control and (found["codes"] or found["indicators"]):
        raise ValueError(f"{tag} has no indicators or subfields")
    span = None
    if found["first"]:
        span = int(found["first"]), int(found["last"] or found["first"]) + 1
        if span[0] >= span[1] or (tag.isdigit() and not control):
            raise ValueError("positions run upwards, and only in the leader or a control field")
    return Selector(
        _tags(tag),
        re.sub(r"[#\\]", " ", found["indicators"] or ""),
        "".join(dict.fromkeys(re.sub("[$ ]", "", found["codes"] or ""))),
        span,
        next(iter(kinds), None),
        next(iter(dialects), None),
    )


def _tags(tag: str) -> frozenset[str]:
    if not re.fullmatch("[0-9Xx]{3}", tag):
        return frozenset([tag, tag.upper(), tag.lower()])
    # Local fields such as 95A belong to their range.
    places = []
    for place, character in enumerate(tag):
        wildcard = digits if place == 0 else digits + ascii_uppercase
        places.append(wildcard if character in "Xx" else character)
    return frozenset(map("".join, product(*places)))
