"""Puts the headings of a MARC 21 record under chapter 25 of AACR2."""

import re

from operum.loader.describe.books.aacr2 import (
    elements,
    languages,
    namesakes,
    record_facts,
    scriptures,
)
from operum.loader.describe.books.aacr2.context import Context, conventions
from operum.loader.describe.description import Description
from operum.loader.describe.mentions import works
from operum.loader.describe.recorded import BookChoice, Heading, HeadingUse
from operum.marc import Record

BOOK = "aacr2"

_FIELDS = re.compile("24[03]|[1678](00|10|11|30)")
# These cataloguing rules leave access points to AACR2 or RDA, or only say how to describe.
_COMPATIBLE = ("aacr", "rcaa", "rda", "dcrm", "dcrb", "bdrb", "amremm", "appm", "dacs", "pn")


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


def assign(record: Record, description: Description, _choice: BookChoice) -> None:
    context = Context(record)
    for work in works(description):
        if work.heading and _is_under_the_book(work.heading):
            _add_facts(work.heading, context)
    if record.leader[7] == "s" and description.works:
        namesakes.share_title_proper(record, description.works[0])


def _add_facts(heading: Heading, context: Context) -> None:
    facts = (
        *elements.facts(heading, context),
        *languages.facts(heading, context),
        *scriptures.facts(heading),
        *namesakes.facts(heading, context),
        *record_facts.facts(heading, context),
    )
    heading.book = BOOK
    heading.facts = list(dict.fromkeys(facts))
    namesakes.share(heading, context)


def _is_under_the_book(heading: Heading) -> bool:
    """A reference need not be well formed, and another thesaurus has its own forms."""
    if heading.use is HeadingUse.SUBJECT and heading.indicators[1] not in "012":
        return False
    return bool(_FIELDS.fullmatch(heading.field)) and heading.use is not HeadingUse.VARIANT
