"""Maps UNIMARC's coded data on prints, drawings, photographs and maps."""

from operum.loader.describe import rows
from operum.loader.describe.mapping import Draft, Row
from operum.loader.describe.unimarc.coded import Positions
from operum.loader.describe.values import Text
from operum.marc import Field
from operum.ontology.terms import Level


def _scale(field: Field, draft: Draft) -> None:
    for value in map(str.strip, field.all("b")):
        if value.isdigit():
            draft.at(Level.EXPRESSION).texts.append(Text("scale", f"1:{value}"))


ROWS = [
    Positions("116", 0, 0, "graphic type"),
    Positions("116", 1, 1, "support"),
    Positions("116", 3, 3, "colour"),
    Positions("116", 4, 9, "drawing technique", width=2),
    Positions("116", 10, 15, "print technique", width=2),
    Positions("116", 16, 17, "function", width=2),
    Row("123", "b", "Scale", "expression: `bf:scale`", _scale),
    rows.Text("206", "abcdef", "cartographic data"),
]
