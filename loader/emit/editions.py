"""Collects what a work takes from a manifestation that embodies it: mostly words for searching."""

import re

from operum.loader.describe.description import Description, Manifestation, Work
from operum.loader.emit.entity_data import Edition
from operum.loader.emit.search_words import numbered, title_forms
from operum.store.search.search_table import coded_term

_SEARCHED_TEXTS = ("series", "contents", "responsibility")
_STANDARD_NUMBERS = ("isbn", "issn", "issn-l", "ismn", "ean", "doi")
_YEAR = re.compile(r"[0-9]{2}[0-9X]{2}")


def edition_of(work: Work, manifestation: Manifestation, description: Description) -> Edition:
    main = work is description.works[0]
    titles = manifestation.titles
    # If the volume has several works, its title proper names the volume. It names the main work too
    # only if that work has no heading.
    alone = len(description.works) == 1 or (main and work.heading is None)
    issuance = next((term.code for term in manifestation.terms if term.aspect == "issuance"), "")
    edition = Edition(manifestation.id, titles[0] if titles and alone else None, issuance)
    words = [f"{title.label} {title.subtitle}" for title in titles]
    if main:
        edition.titles += words
    else:
        edition.other += words
    if alone:
        own = (title for title in titles if title.kind != "analytical")
        edition.other += [form for title in own for form in title_forms(title)]
    for number in manifestation.identifiers:
        edition.other += numbered(number) if number.scheme in _STANDARD_NUMBERS else [number.value]
    edition.other += _facets(manifestation, issuance)
    if main:
        edition.other += [contribution.agent.label for contribution in manifestation.contributions]
        edition.other += [
            text.value for text in manifestation.texts if text.aspect in _SEARCHED_TEXTS
        ]
    if work.expression and main:
        # BIBFRAME's serial profile wants the ISSN on bf:Work as well.
        work.expression.identifiers += [
            one for one in manifestation.identifiers if one.scheme in ("issn", "issn-l")
        ]
    return edition


def _facets(manifestation: Manifestation, issuance: str) -> list[str]:
    marks = [coded_term("type", "manuscript")] if manifestation.manuscript else []
    if issuance == "serl":
        marks.append(coded_term("type", "serial"))
    coded = next((one.edtf for one in manifestation.provisions if one.edtf), "")
    if found := _YEAR.search(coded):
        year = found[0]
        # A century is its first two digits, and a decade its first three.
        marks += [coded_term("date", start) for start in (year[:2], year[:3]) if start.isdigit()]
        if year.isdigit():
            marks.append(coded_term("year", year))
    return marks
