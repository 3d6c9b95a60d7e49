"""SBN's prints, posters and drawings, in UNIMARC and SBNMARC."""

import re

from operum.loader.describe.books.graphics.records import BOOK, facts, name_facts
from operum.marc import Record

__all__ = ["BOOK", "facts", "governs", "name_facts"]

# The book leaves printing matrices to other rules.
_MATRICES = re.compile(r"\W*\d* ?(?:lastr|matric)", re.IGNORECASE)


def governs(record: Record) -> bool:
    graphic = record.leader[6] == "k" or bool(record.get("116")) or record.value("SBN", "m") == "G"
    return graphic and not _MATRICES.match(record.value("215", "a"))
