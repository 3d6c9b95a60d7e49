"""Puts the parts of an AACR2 heading in order, with their punctuation and subfield codes."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from operum.headings.articles import with_article
from operum.headings.concepts import POLYGLOT, language_of
from operum.headings.parts import Parts, Usage
from operum.headings.writing import music_elements

MANUSCRIPT = ("Manuscript", "Manuscris")
TREATIES = re.compile(r"Treaties, etc\.|Tratate,? etc\.")

_SERIAL = {"en": "no.", "ro": "nr."}
_SELECTIONS = {"en": "Selections", "ro": "Selecții"}
_CODES = {"medium": "m", "key": "r"}
_YEAR_FIRST = re.compile(r"\d{4}\b")
_NAMED_TREATY = re.compile(r"\b(?:Treaty|Convention|Agreement|Protocol|Tratat|Convenți|Acord)")
_NUMBERED_PART = re.compile(r"(?:[^\W\d]+\.? )?\d+[a-z]?(?:[-–]\d+)?")
_MARKS = re.compile(r"[ ,.;:]*")


class _HeadingElement(NamedTuple):
    name: str
    mark: str
    """This punctuation stands before the element."""
    code: str
    """The subfield code is empty if the element continues the subfield before it."""
    text: str


def is_manuscript(parts: Parts) -> bool:
    """A manuscript's heading has a repository, the word for manuscript, and a shelfmark."""
    return len(parts.part) == 2 and parts.part[0] in MANUSCRIPT


def aacr2_subfields(parts: Parts, language: str) -> list[tuple[str, str]]:
    """In MARC 21 the mark that leads to a subfield ends the one before it."""
    subfields = [("a", with_article(parts.article, parts.title))]
    for name, mark, code, text in _laid_out(list(_elements(parts, language)), parts.layout):
        last, before = subfields.pop()
        # A full stop is never doubled, and only a heading's own layout puts one after ? or !.
        if not (mark == "." and before.endswith("." if parts.layout else (".", "?", "!"))):
            before += mark
        if name == "qualifiers" and last in "mr" and re.fullmatch(r"\(\d{4}\)", text):
            subfields += [(last, before), ("n", text)]
        elif not code or (code == last == "n" and name != "part"):
            subfields.append((last, f"{before} {text}"))
        else:
            subfields += [(last, before), (code, text)]
    return subfields


def layout_of(heading: str, parts: Parts, language: str) -> tuple[str, ...]:
    """Returns the order and punctuation that the heading gives these parts.

    The result is empty if the heading holds anything but these parts.
    """
    title = with_article(parts.article, parts.title)
    if not heading.startswith(title):
        return ()
    rest, layout = heading.removeprefix(title), []
    waiting = sorted(_elements(parts, language), key=lambda one: -len(one.text))
    while waiting:
        gap = next(_MARKS.finditer(rest))[0]
        found = next((one for one in waiting if rest.startswith(one.text, len(gap))), None)
        if found is None:
            return ()
        waiting.remove(found)
        layout.append(gap.rstrip() + found.name)
        rest = rest[len(gap) + len(found.text) :]
    return tuple(layout)


def _laid_out(
    elements: list[_HeadingElement], layout: tuple[str, ...]
) -> Iterator[_HeadingElement]:
    """An element that the layout does not name comes after those that it does."""
    for place in layout:
        name = place.lstrip(" ,.;:")
        if found := next((one for one in elements if one.name == name), None):
            elements.remove(found)
            yield found._replace(mark=place.removesuffix(name))
    yield from elements


def _elements(parts: Parts, language: str) -> Iterator[_HeadingElement]:
    if parts.subtitle:
        yield _HeadingElement("subtitle", " :", "", parts.subtitle)
    elements = music_elements(parts, _SERIAL[language]) | {"qualifiers": _qualifiers(parts)}
    for name, text in parts.in_order(elements):
        if name == "part":
            yield _HeadingElement(
                name, "," if _follows_comma(text) else ".", _part_code(parts, text), text
            )
        elif name == "qualifiers":
            yield from _qualifying(parts, text)
        else:
            yield _HeadingElement(name, ",", _CODES.get(name, "n"), text)
    selections = (parts.subheading or _SELECTIONS[language]) if parts.selections else ""
    arranged = "arranged" if Usage.ARRANGED_IN_FULL in parts.usage else "arr."
    of_the_edition = (
        _HeadingElement("form", ".", "s", parts.form),
        _HeadingElement("language", ".", "l", _languages(parts, language)),
        _HeadingElement("version", ".", "s", parts.version),
        _HeadingElement("selections", ".", "k", selections),
        _HeadingElement("year", ".", "f", parts.year),
        _HeadingElement("arranged", ";", "o", arranged if parts.arranged else ""),
    )
    yield from (one for one in of_the_edition if one.text)


def _follows_comma(part: str) -> bool:
    """A comma precedes the part in `Madrigals, book 1`, but not in `Koran. al-Fātiḥah`."""
    return part[:1].islower() and any(map(str.isdecimal, part))


def _part_code(parts: Parts, part: str) -> str:
    if is_manuscript(parts):
        return "k" if part in MANUSCRIPT else "n"
    return "n" if _NUMBERED_PART.fullmatch(part) else "p"


def _qualifiers(parts: Parts) -> str:
    colon = Usage.COLON in parts.usage or parts.carrier
    return (" : " if colon else ", ").join(filter(None, (*parts.qualifiers, parts.carrier)))


def _qualifying(parts: Parts, joined: str) -> Iterator[_HeadingElement]:
    if TREATIES.fullmatch(parts.title) and not (parts.carrier or parts.subtitle):
        for place, text in enumerate(parts.qualifiers):
            code = "d" if _YEAR_FIRST.match(text) else "g"
            yield _HeadingElement("qualifiers", "," if place else "", code, text)
    else:
        signed = _YEAR_FIRST.match(joined) and _NAMED_TREATY.search(parts.title)
        yield _HeadingElement("qualifiers", "", "d" if signed else "", f"({joined})")


def _languages(parts: Parts, language: str) -> str:
    names = " & ".join(parts.language)
    if language == "en" or names in ("", *POLYGLOT.values()):
        return names
    several = len(parts.language) > 1 or ("-" in names and language_of(names) is None)
    return f"{'Limbile' if several else 'Limba'} {names}"
