"""Prints `docs/mapping.md` from the tables that do the mapping."""

from operum.loader.describe.dialects import MAPPINGS

_INTRODUCTION = """\
# Mapping

What each MARC field becomes. `make docs` writes this page from the tables that do the mapping.
[The model](linked-data.md#the-model) explains the levels and terms.

A field that is in none of these tables stays in the stored record and is served with it, unless it
is [private](privacy.md). A load ends with a count of such fields by tag. The count also takes in
a field of these tables that gave nothing, such as an 020 with only a price.
"""


def _cell(text: str) -> str:
    return text.replace("|", "\\|").replace("$", "\\$").replace("<", "&lt;")


def mapping_page() -> str:
    lines = [_INTRODUCTION]
    for mapping in MAPPINGS:
        lines += [
            f"## {mapping.title}\n",
            "| Fields | Subfields or positions | Meaning | Becomes |",
            "|---|---|---|---|",
        ]
        for row in sorted(mapping.rows, key=lambda row: (row.tags != "LDR", row.tags[:3])):
            cells = (row.tags, row.subfields, row.meaning, row.goes_to)
            lines.append(f"| {' | '.join(map(_cell, cells))} |")
        lines.append("")
    return "\n".join(lines)


if __name__ == "__main__":
    print(mapping_page(), end="")
