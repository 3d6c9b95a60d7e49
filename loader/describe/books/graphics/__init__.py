"""Puts the record of a print, poster or drawing under SBN's guidelines for graphic material."""

import re

from operum.loader.describe.books import sbn
from operum.loader.describe.books.graphics.records import BOOK, facts, name_facts
from operum.loader.describe.description import Description
from operum.loader.describe.recorded import BookChoice
from operum.marc import Record

# The book leaves printing matrices to other rules.
_MATRICES = re.compile(r"\W*\d* ?(?:lastr|matric)", re.IGNORECASE)


def governs(record: Record) -> bool:
    return _is_graphic(record) and sbn.governs(record)


def assign(record: Record, description: Description, choice: BookChoice) -> None:
    """A library that names no other UNIMARC book says that all of its records are of graphics."""
    if description.manifestation and (choice.books == {BOOK} or _is_graphic(record)):
        description.facts = facts(record)
    elif description.established and choice.named:
        description.facts = name_facts(record) or description.facts


def _is_graphic(record: Record) -> bool:
    graphic = record.leader[6] == "k" or bool(record.get("116")) or record.value("SBN", "m") == "G"
    return graphic and not _MATRICES.match(record.value("215", "a"))
