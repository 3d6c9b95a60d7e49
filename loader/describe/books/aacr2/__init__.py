"""MARC 21 headings under AACR2 chapter 25."""

import re
from collections.abc import Iterator

from operum.headings import fold
from operum.loader.describe.books.aacr2 import elements, languages, namesakes, scriptures
from operum.loader.describe.books.aacr2.context import Context, conventions
from operum.loader.describe.recorded import Fact, Heading, HeadingUse
from operum.marc import Record

BOOK = "aacr2"

_MAIN_ENTRIES = ("100", "110", "111", "130")
_FIELDS = re.compile("24[03]|[1678](00|10|11|30)")
# Rules that leave access points to AACR2 or RDA, or only say how to describe.
_COMPATIBLE = ("aacr", "rcaa", "rda", "dcrm", "dcrb", "bdrb", "amremm", "appm", "dacs", "pn")
_WHOLE_OUTPUT = re.compile(r"\[?(Works|Selections|Opere|Lucrări|Selec[țţ]ii)\]?")


def governs(record: Record) -> bool:
    """RDA records count too: each rule says whether it holds for them."""
    named = conventions(record)
    if any(name.startswith(("aacr", "rda")) for name in named):
        return True
    if record.leader[6] == "z":
        return record.control("008")[10:11] in ("c", "d")
    if record.leader[18] == "i":
        # This says only that the punctuation is ISBD's.
        return all(name.startswith((*_COMPATIBLE, "isbd")) for name in named)
    return record.leader[18] == "a"


def assign(record: Record, headings: list[Heading]) -> None:
    context = Context(record)
    for heading in filter(_is_under_the_book, headings):
        heading.book = BOOK
        heading.facts = [
            *elements.facts(heading, context),
            *languages.facts(heading, context),
            *scriptures.facts(heading, context),
            *namesakes.share(heading, context),
        ]
        if heading.use is HeadingUse.MAIN:
            heading.facts += _place_in_record(heading, record)
        heading.facts += _circumstances(heading, context)


def _is_under_the_book(heading: Heading) -> bool:
    """A reference need not be well formed, and another thesaurus has its own forms."""
    if heading.use is HeadingUse.SUBJECT and heading.indicators[1] not in "012":
        return False
    return bool(_FIELDS.fullmatch(heading.field)) and heading.use is not HeadingUse.VARIANT


def _place_in_record(heading: Heading, record: Record) -> Iterator[Fact]:
    for tag in dict.fromkeys(field.tag for field in record.all(*_MAIN_ENTRIES)):
        yield Fact("mainEntryField", tag)
    yield Fact("uniformTitleCount", len(record.all("130", "240")))
    statement = record.get("245")
    # A title in square brackets is the cataloguer's, and nobody looks for it.
    if statement and statement.indicators[0] == "0" and statement.get("a")[:1] not in "[":
        yield Fact("untracedTitle", _filed(statement.get("a"), statement.indicators[1]))
        for title in _traced_titles(heading, record):
            yield Fact("tracedTitle", title)


def _traced_titles(heading: Heading, record: Record) -> list[str]:
    whole = " ".join(text for code, text in heading.subfields if code in "at")
    titles = [fold(title) for title in (heading.parts.title, whole, *heading.parts.part[-1:])]
    for field in record.all("246", "730", "740"):
        if field.tag != "246":
            titles.append(_filed(field.get("a"), field.indicators[0]))
        elif field.indicators[0] in "13":
            titles.append(fold(field.get("a")))
    return list(dict.fromkeys(filter(None, titles)))


def _filed(title: str, nonfiling: str) -> str:
    return fold(title[int(nonfiling) if nonfiling.isdecimal() else 0 :])


def _circumstances(heading: Heading, context: Context) -> Iterator[Fact]:
    """What makes an exception to a rule, for those headings on which it can bear."""
    known = {fact.name for fact in heading.facts}
    whole_output = _WHOLE_OUTPUT.fullmatch(heading.parts.title)
    if context.follows_rda:
        yield Fact("convention", "rda")
    if context.cataloguing_language not in ("", "eng", "und"):
        yield Fact("cataloguingLanguage", context.cataloguing_language)
    if context.record.leader[18] in "cn" and known & {"musicElementOrder", "arrangementMark"}:
        yield Fact("punctuationPractice", "omitted")
    if whole_output or "scripture" in known:
        yield Fact("headingUse", heading.use.value)
    compared = known & {"identifiedByKind", "originalLanguageCode", "untracedTitle"}
    if (whole_output or compared or elements.has_part(heading)) and (
        kind := context.kind_of_work(heading)
    ):
        yield Fact("kindOfWork", kind)
