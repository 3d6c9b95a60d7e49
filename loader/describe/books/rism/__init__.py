"""Puts a record's standardised title under RISM's rules."""

from operum.headings import Parts, Style
from operum.loader.describe.books.rism.facts import TAGS, heading_facts, heading_shares
from operum.loader.describe.description import Description
from operum.loader.describe.mentions import works
from operum.loader.describe.recorded import BookChoice, Heading, HeadingUse
from operum.marc import Record

BOOK = "rism"


def assign(record: Record, description: Description, _choice: BookChoice) -> None:
    """Field 130 takes the place of 240 where there is no composer. The book leaves 730 free."""
    headings = [work.heading for work in works(description) if work.heading]
    if description.manifestation and not record.all(*TAGS):
        # A missing title breaks a rule, so an empty heading stands in its place.
        headings = [Heading("240", HeadingUse.MAIN, Style.RISM, Parts(""), ())]
        description.works[0].variant_headings += headings
    for heading in headings:
        if heading.use is HeadingUse.MAIN and heading.field in TAGS:
            heading.book = BOOK
            heading.facts = list(heading_facts(record, heading))
            heading.shares = list(heading_shares(record, heading))
