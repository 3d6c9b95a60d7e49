import csv

import pytest

from operum.store.export.spreadsheet import csv_line


@pytest.mark.parametrize("delimiter", ",;\t")
@pytest.mark.parametrize("text", ["=1+1", " @x", "\t-2", "+1", "a;=1", "a\t=1", "a\r=1", 'a;"=1'])
def test_no_cell_starts_a_formula_however_the_line_is_parted(text, delimiter):
    rows = csv.reader(csv_line(["x", text]).splitlines(), delimiter=delimiter)
    assert not [cell for row in rows for cell in row if cell.startswith(("=", "+", "-", "@"))]


def test_other_cells_stay_as_they_are():
    assert csv_line([-1, "1819-1880", "film ; 1963", "a,b"]) == '-1,1819-1880,film ; 1963,"a,b"\n'
