"""Writes CSV to standard output."""

import sys
from collections.abc import Iterable, Sequence
from itertools import chain

from operum.store.export.spreadsheet import csv_line


def write_csv(header: Sequence[str], rows: Iterable[Iterable[object]]) -> None:
    sys.stdout.writelines(map(csv_line, chain([header], rows)))
