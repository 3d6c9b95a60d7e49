"""Finds the facts that an AACR2 heading takes from its record, such as the main entry."""

from collections.abc import Iterator

from operum.headings import fold
from operum.loader.describe.books.aacr2.context import Context, conventions
from operum.loader.describe.punctuation import plain
from operum.loader.describe.recorded import Fact, Heading, HeadingUse
from operum.marc import Record

_MAIN_ENTRIES = ("100", "110", "111", "130")


def facts(heading: Heading, context: Context) -> Iterator[Fact]:
    yield Fact("headingUse", heading.use.value)
    if kind := context.kind_of_work(heading):
        yield Fact("kindOfWork", kind)
    yield from _cataloguing(context)
    # An authority record describes no item, and has no main entry.
    if heading.use is not HeadingUse.ESTABLISHED:
        yield from _item(context)
    if heading.use is HeadingUse.MAIN:
        yield from _title_entries(heading, context.record)


def _cataloguing(context: Context) -> Iterator[Fact]:
    for name in conventions(context.record):
        # A translation of RDA has a code such as `rda/fre`.
        yield Fact("convention", "rda" if name.startswith("rda") else name)
    if context.cataloguing_language:
        yield Fact("cataloguingLanguage", context.cataloguing_language)
    if context.record.leader[18] in "cn":
        yield Fact("punctuationPractice", "omitted")


def _item(context: Context) -> Iterator[Fact]:
    record = context.record
    for tag in dict.fromkeys(field.tag for field in record.all(*_MAIN_ENTRIES)):
        yield Fact("mainEntryField", tag)
    yield Fact("uniformTitleCount", len(record.all("130", "240")))
    yield from (Fact("publicationYear", year) for year in context.publication_years)
    yield from (Fact("reproductionField", tag) for tag in context.reproduction_tags)


def _title_entries(heading: Heading, record: Record) -> Iterator[Fact]:
    statement = record.get("245")
    if statement and (title_proper := statement.get("a")):
        yield Fact("recordedTitleProper", plain(title_proper))
        if statement.indicators[0] == "0":
            yield Fact("untracedTitle", _filed(title_proper, statement.indicators[1]))
    yield from (Fact("tracedTitle", title) for title in _traced_titles(heading, record))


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
    skipped = int(nonfiling) if nonfiling.isdecimal() else 0
    return fold(title[skipped:])
