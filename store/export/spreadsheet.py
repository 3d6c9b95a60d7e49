"""CSV that a spreadsheet opens safely."""

import csv
import io
import re
from collections.abc import Iterable

# Where lists are parted by semicolons, as in Italy and Romania, a cell also starts after one.
_FORMULA = re.compile(r"^(?=\s*[=+@-])|(?<=[;\t\r\n])(?=\"*[=+@-])")


def csv_line(cells: Iterable[object]) -> str:
    """With its line end. An apostrophe keeps a record's text from being run as a formula."""
    line = io.StringIO()
    inert = (_FORMULA.sub("'", cell) if isinstance(cell, str) else cell for cell in cells)
    # The writer quotes a cell only for the characters of its own line end.
    csv.writer(line, lineterminator="\r\n").writerow(inert)
    return line.getvalue()[:-2] + "\n"
