"""Puts a record's standardised title under RISM's rules."""

from operum.loader.describe.books.rism.facts import TAGS, heading_facts, heading_shares
from operum.loader.describe.recorded import Heading, HeadingUse
from operum.marc import Record

BOOK = "rism"


def assign(record: Record, headings: list[Heading]) -> None:
    """Field 130 takes the place of 240 where there is no composer. The book leaves 730 free."""
    for heading in headings:
        if heading.use is HeadingUse.MAIN and heading.field in TAGS:
            heading.book = BOOK
            heading.facts = list(heading_facts(record, heading))
            heading.shares = list(heading_shares(record, heading))
