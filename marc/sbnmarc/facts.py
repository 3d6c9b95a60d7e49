"""Writes and reads the fields SBN, LNK and COD, which hold what SBNMARC says and UNIMARC cannot.

Every value is as the record wrote it, but trimmed. A value that the record left out is empty.
"""

from collections.abc import Iterator
from enum import StrEnum

from msgspec import Struct

from operum.marc.record import Field, Record

TAGS = ("SBN", "LNK", "COD")


class Completeness(StrEnum):
    WHOLE = "whole"
    NESTED = "nested"
    """The record was found inside another, which may not show all of its links."""
    BRIEF = "brief"
    """The record comes from a short list or a request for a change, which omit fields and links."""


class SbnEntry(Struct, frozen=True):
    """Describes a record, or the target of a link."""

    number: str = ""
    kind: str = ""
    """This is `document`, `title` (an access title), or a `tipoAuthority`: AU, TU, UM, SO, LU…"""
    nature: str = ""
    material: str = ""
    record_type: str = ""
    level: str = ""
    special_level: str = ""
    """The level of the data that only this type of material has."""
    name_type: str = ""
    name_form: str = ""
    shared: str = ""
    heading: str = ""
    countries: tuple[str, ...] = ()
    languages: tuple[str, ...] = ()


class SbnLink(Struct, frozen=True):
    type: str = ""
    """The link's `tipoLegame`: 461, 500, 700, 4XX, 531e…"""
    code: str = ""
    """The rule books' number for that type: 1, 51, 8, 9…"""
    subtype: str = ""
    tag: str = ""
    """The UNIMARC field that was written for it, if any."""
    responsibility: str = ""
    relator: str = ""
    instrument: str = ""
    uncertain: str = ""
    superfluous: str = ""
    sequence: str = ""
    note: str = ""
    implied: str = ""
    """This is `S` on the link that the reader adds from a nested record up to its outer record."""
    target: SbnEntry = SbnEntry()
    onward: tuple["SbnLink", ...] = ()
    """The target's own links, if it is a name, a work title or an access title."""


class SbnFacts(Struct, frozen=True):
    entry: SbnEntry
    extent: str
    links: tuple[SbnLink, ...]
    coded: dict[str, tuple[str, ...]]
    """The values of each element that UNIMARC packs into positions, such as `a_116_10`."""


_ENTRY = {
    "number": "3",
    "kind": "e",
    "nature": "n",
    "material": "m",
    "record_type": "y",
    "level": "l",
    "special_level": "k",
    "name_type": "t",
    "name_form": "f",
    "shared": "s",
    "heading": "h",
}
_LINK = {
    "type": "a",
    "code": "c",
    "subtype": "b",
    "tag": "g",
    "responsibility": "r",
    "relator": "4",
    "instrument": "i",
    "uncertain": "u",
    "superfluous": "w",
    "sequence": "v",
    "note": "z",
    "implied": "j",
}
_ONWARD = "1 "


def is_sbnmarc(record: Record) -> bool:
    return bool(record.value("SBN", "x"))


def sbn_facts(record: Record) -> SbnFacts | None:
    """Returns None unless the record was read from SBNMARC."""
    own = record.get("SBN")
    if own is None or not own.get("x"):
        return None
    groups: list[list[Field]] = []
    for field in record.all("LNK"):
        if groups and field.indicators == _ONWARD:
            groups[-1].append(field)
        else:
            groups.append([field])
    links = tuple(_link(first, tuple(map(_link, rest))) for first, *rest in groups)
    coded = {field.get("a"): tuple(field.all("v")) for field in record.all("COD")}
    return SbnFacts(_entry(own), own.get("x"), links, coded)


def _entry(field: Field) -> SbnEntry:
    values = {name: field.get(code) for name, code in _ENTRY.items()}
    return SbnEntry(**values, countries=tuple(field.all("p")), languages=tuple(field.all("q")))


def _link(field: Field, onward: tuple[SbnLink, ...] = ()) -> SbnLink:
    values = {name: field.get(code) for name, code in _LINK.items()}
    return SbnLink(**values, target=_entry(field), onward=onward)


def fields_of(facts: SbnFacts) -> Iterator[Field]:
    yield Field("SBN", "  ", (("x", facts.extent), *_entry_subfields(facts.entry)))
    for name, values in facts.coded.items():
        yield Field("COD", "  ", (("a", name), *(("v", value) for value in values)))
    for link in facts.links:
        yield _link_field(link, "  ")
        yield from (_link_field(onward, _ONWARD) for onward in link.onward)


def _entry_subfields(entry: SbnEntry) -> Iterator[tuple[str, str]]:
    yield from ((code, getattr(entry, name)) for name, code in _ENTRY.items())
    yield from (("p", country) for country in entry.countries)
    yield from (("q", language) for language in entry.languages)


def _link_field(link: SbnLink, indicators: str) -> Field:
    own = ((code, getattr(link, name)) for name, code in _LINK.items())
    return Field("LNK", indicators, (*own, *_entry_subfields(link.target)))
