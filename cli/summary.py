"""Writes the summary that ends a load, in a librarian's words."""

import textwrap
from collections.abc import Iterator
from itertools import islice

from operum.cli.failure import one_line
from operum.loader.load import Summary
from operum.shapes import Rule

_MOST_RULES = 10
_DIALECTS = {"marc21": "MARC 21", "rism": "RISM", "unimarc": "UNIMARC"}


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def summary_lines(summary: Summary, rules: dict[str, Rule]) -> Iterator[str]:
    if summary.read:
        yield f"Read {counted(summary.read, 'record')}:"
        yield from _rows(
            (summary.stored, "stored"),
            (summary.superseded, "passed over for a newer record with the same number"),
            (summary.deleted, "marked as deleted"),
            (summary.rejected, f"unreadable, and kept as they came in {summary.rejects}"),
        )
        if summary.removed:
            yield f"Removed {counted(summary.removed, 'record')} that the files no longer have."
        yield ""
    yield f"The catalogue {'has' if summary.published else 'would have'}:"
    if not summary.triples:
        yield "  nothing to show"
    yield from _rows(
        (summary.works, "works"),
        (summary.expressions, "expressions (translations and other versions)"),
        (summary.manifestations, "manifestations (editions)"),
        (summary.items, "items (copies)"),
        (summary.agents, "agents (people and bodies)"),
        (summary.subjects, "subjects"),
        (summary.places, "places"),
        (summary.triples, "triples"),
        (summary.withheld, "records withheld from the public"),
    )
    yield ""
    yield from _findings(summary, rules)
    for records, tags in sorted(summary.unmapped.items()):
        dialect, kind = records.split()
        yield ""
        yield f"Fields of {_DIALECTS[dialect]} {kind} records that are kept but not mapped:"
        # NUL stands in for a blank, so that no line breaks between a tag and its count.
        listed = ", ".join(f"{one_line(tag)}\0({count:,})" for tag, count in tags.items())
        for line in textwrap.wrap(listed, 96):
            yield "  " + line.replace("\0", " ")


def _rows(*rows: tuple[int, str]) -> Iterator[str]:
    return (f"{count:>12,}  {what}" for count, what in rows if count)


def _findings(summary: Summary, rules: dict[str, Rule]) -> Iterator[str]:
    if not summary.findings:
        yield "No findings: the records keep to every rule that is checked."
        return
    violations = counted(summary.violations, "violation")
    yield f"{counted(summary.findings, 'finding')}, with {violations}:"
    for rule, count in islice(summary.findings_by_rule.items(), _MOST_RULES):
        yield f"{count:>12,}  {rule:<9}{textwrap.shorten(rules[rule].text, 76, placeholder='…')}"
    yield "`operum check FILE` lists a file's findings, each with its record and field."
