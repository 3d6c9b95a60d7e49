"""Writes CSV that a spreadsheet can open safely."""

import csv
import io
import re
from collections.abc import Iterable

# Where a spreadsheet splits at semicolons, as in Italy and Romania, a cell also starts after one.
_FORMULA = re.compile(r"^(?=\s*[=+@-])|(?<=[;\t\r\n])(?=\"*[=+@-])")


def csv_line(cells: Iterable[object]) -> str:
    """Returns one line with its line end. An apostrophe keeps text from running as a formula."""
    line = io.StringIO()
    inert = (_FORMULA.sub("'", cell) if isinstance(cell, str) else cell for cell in cells)
    # The writer quotes a cell only for the characters of its own line end.
    csv.writer(line, lineterminator="\r\n").writerow(inert)
    return line.getvalue().removesuffix("\r\n") + "\n"
