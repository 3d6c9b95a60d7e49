"""Prints `docs/mapping.md` from the tables that do the mapping."""

from operum.loader.describe.dialects import MAPPINGS

_INTRODUCTION = """\
# Mapping

This page shows what Operum does with each MARC field. There is one table for each kind of record.
For example, the row for MARC 21 field 504 says that subfields \\$a and \\$b become a note
(`bf:note`) on the manifestation.

The last column of a table names a level, such as the work or the manifestation, and then the RDF
property that holds the value. [The model](linked-data.md#the-model) explains these levels and
properties.

If a field is not in these tables, Operum does not turn it into linked data. The field stays in the
stored record. Readers can see it in the MARC record, unless the field is [private](privacy.md).

At the end of a load, Operum counts the fields that it did not use, and shows a count for each tag.
That count includes a field from these tables if the field had nothing that Operum could use, such
as an 856 with no address.

Do not edit this page. The command `make docs` writes it from the tables in the source code.
"""
_COLUMNS = (
    "| Which fields are read? | Which subfields or positions are read? "
    "| What do they contain? | Where does Operum put it? |"
)


def _cell(text: str) -> str:
    return text.replace("|", "\\|").replace("$", "\\$").replace("<", "&lt;")


def mapping_page() -> str:
    lines = [_INTRODUCTION]
    for mapping in MAPPINGS:
        lines += [
            f"## {mapping.title}\n",
            _COLUMNS,
            "|---|---|---|---|",
        ]
        for row in sorted(mapping.rows, key=lambda row: (row.tags != "LDR", row.tags[:3])):
            cells = (row.tags, row.subfields, row.meaning, row.goes_to)
            lines.append(f"| {' | '.join(map(_cell, cells))} |")
        lines.append("")
    return "\n".join(lines)


if __name__ == "__main__":
    print(mapping_page(), end="")
