"""Gathers what RISM's rules need to know about a standardised title and its record."""

import re
from collections.abc import Iterator

from operum.loader.describe.books.rism.scoring import comparable_facts, scoring_facts
from operum.loader.describe.books.rism.title import title_facts
from operum.loader.describe.punctuation import plain
from operum.loader.describe.recorded import Fact, Heading, SharedHeading
from operum.marc import Record

TAGS = ("130", "240")

_SUBFIELDS = {
    "a": "recordedTitle",
    "k": "recordedSubheading",
    "m": "recordedScoring",
    "o": "recordedArrangement",
    "r": "recordedKey",
}
# Muscat writes these codes in Leader/06-07.
_COMPOSITE_VOLUME = "pc"
_TEXTS = "apt"
_AROUND_A_NUMBER = re.compile(r"^(?:\(.*\)|sources/)?0*")


def member_count(record: Record) -> int:
    """RISM's older exports list a collection's members in 762 or 772."""
    return len(record.all("774") or record.all("762", "772"))


def heading_facts(record: Record, heading: Heading) -> Iterator[Fact]:
    given = [(code, text) for code, value in heading.subfields if (text := plain(value))]
    yield from (Fact(_SUBFIELDS[code], text) for code, text in given if code in _SUBFIELDS)
    if title := next((text for code, text in given if code == "a"), ""):
        yield from title_facts(title, record)
    scorings = [text for code, text in given if code == "m"]
    for scoring in scorings:
        yield from scoring_facts(scoring)
    yield from _of_record(record)


def heading_shares(record: Record, heading: Heading) -> Iterator[SharedHeading]:
    """A collection and its members put their scorings on one node, to be compared."""
    scorings = [text for code, value in heading.subfields if code == "m" and (text := plain(value))]
    if not scorings:
        return
    links = [("sharedWithCollection", f.get("w") or f.get("a")) for f in record.all("773")]
    if _kind_of_source(record) == "collection":
        links.append(("sharedWithMembers", record.control("001")))
    for link, text in links:
        if number := _AROUND_A_NUMBER.sub("", text.strip()):
            yield SharedHeading(
                link, f"{heading.book}|collection|{number}", comparable_facts(tuple(scorings))
            )


def _of_record(record: Record) -> Iterator[Fact]:
    yield Fact("uniformTitleCount", sum(len(field.all("a")) for field in record.all(*TAGS)))
    yield Fact("kindOfSource", _kind_of_source(record))
    yield Fact("memberCount", member_count(record))
    full_scoring = (plain(text) for field in record.all("594") for text in field.all("ab"))
    yield Fact("firstInFullScoring", next(full_scoring, ""))
    for field in record.all(*TAGS):
        yield Fact("titleAuthority", field.get("0"))
    for field in record.all("650"):
        yield Fact("genreTerm", plain(field.get("a")))
    for field in record.all("730"):
        yield Fact("additionalTitleMark", plain(field.get("o")))


def _kind_of_source(record: Record) -> str:
    """The result is empty for the usual kind of source, a single piece of music."""
    types = [field.get("a").strip().lower() for field in record.all("593")]
    if record.leader[6:8] == _COMPOSITE_VOLUME or any(t.startswith("composite") for t in types):
        return "composite volume"
    if record.leader[7] == "c" or member_count(record) > 1:
        return "collection"
    return "text" if record.leader[6] in _TEXTS else ""
