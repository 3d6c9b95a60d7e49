"""Writes the report of `check` in each of its formats."""

import json
import re
import sys
from collections import Counter
from collections.abc import Callable
from itertools import groupby

from msgspec.structs import replace

from operum.cli.failure import one_line
from operum.cli.spreadsheet import write_csv
from operum.cli.summary import counted
from operum.loader.check import Report
from operum.shapes import SEVERITIES, most_severe_first

KEYS = ("rule", "severity", "file", "position", "record", "field", "value", "message", "fix")
_SECTION = re.compile(r" \([^()]*\)\.(?: .*)?$")


def in_language(report: Report, language: str) -> Report:
    rules = {
        name: replace(rule, text=rule.texts.get(language, rule.text))
        for name, rule in report.rules.items()
    }
    findings = [
        replace(one, message=rules[one.rule].messages.get(language, one.message))
        if one.message == rules[one.rule].message
        else one
        for one in report.findings
    ]
    return replace(report, findings=findings, rules=rules)


def _headline(report: Report) -> str:
    counts = Counter(finding.severity for finding in report.findings)
    nouns = {"violation": "violation", "warning": "warning", "info": "remark"}
    found = ", ".join(counted(counts[key], noun) for key, noun in nouns.items() if counts[key])
    return f"Checked {counted(report.read, 'record')}: {found or 'no findings'}."


def _by_rule(report: Report) -> list[tuple[str, str, int]]:
    """Counts findings by rule and severity, the gravest first and then the most frequent."""
    counts = Counter((finding.rule, finding.severity) for finding in report.findings)
    return [
        (rule, severity, counts[rule, severity]) for rule, severity in most_severe_first(counts)
    ]


def _short_text(text: str) -> str:
    """Shortens a rule's text for the summary, by cutting off its section and its exceptions."""
    return _SECTION.sub(".", text)


def _text(report: Report) -> None:
    print(_headline(report))
    if report.findings:
        print()
    for rule, severity, count in _by_rule(report):
        print(
            one_line(f"{count:>8,}  {rule:<10}{severity:<11}{_short_text(report.rules[rule].text)}")
        )
    for where, findings in groupby(report.findings, lambda finding: finding.where):
        print(f"\n{one_line(where)}")
        for finding in findings:
            print(one_line(f"  {finding.rule} {finding.severity}: {finding.message}"))
            if finding.field or finding.value:
                print(one_line(f"    {finding.field} {finding.value}").rstrip())
            if finding.fix:
                print(one_line(f"    Write: {finding.fix}"))


def _csv(report: Report) -> None:
    write_csv(KEYS, ([getattr(finding, key) for key in KEYS] for finding in report.findings))


def _jsonl(report: Report) -> None:
    for finding in report.findings:
        print(json.dumps({key: getattr(finding, key) for key in KEYS}, ensure_ascii=False))


def _shacl(report: Report) -> None:
    """Writes a SHACL validation report.

    A finding of the reader has no shape, and its focus node is its place in the file.
    """
    from rdflib import RDF, RDFS, SH, BNode, Graph, Literal, URIRef

    graph, whole = Graph(), BNode()
    graph.add((whole, RDF.type, SH.ValidationReport))
    graph.add((whole, SH.conforms, Literal(not report.findings)))
    for finding in report.findings:
        result, shape = BNode(), report.rules[finding.rule].iri
        focus = URIRef(finding.node) if finding.node else Literal(finding.where)
        graph.add((whole, SH.result, result))
        graph.add((result, RDF.type, SH.ValidationResult))
        graph.add((result, RDFS.label, Literal(f"{finding.rule}: {finding.where}")))
        graph.add((result, SH.focusNode, focus))
        graph.add((result, SH.resultSeverity, URIRef(SEVERITIES[finding.severity])))
        graph.add((result, SH.resultMessage, Literal(finding.message)))
        if shape:
            graph.add((result, SH.sourceShape, URIRef(shape)))
        if finding.value:
            graph.add((result, SH.value, Literal(finding.value)))
    sys.stdout.write(graph.serialize(format="turtle"))


def _html(report: Report) -> None:
    from jinja2 import Environment, PackageLoader

    template = Environment(loader=PackageLoader("operum.cli"), autoescape=True).get_template(
        "findings.html"
    )
    sys.stdout.writelines(
        template.generate(report=report, headline=_headline(report), by_rule=_by_rule(report))
    )


WRITERS: dict[str, Callable[[Report], None]] = {
    "text": _text,
    "csv": _csv,
    "jsonl": _jsonl,
    "shacl": _shacl,
    "html": _html,
}
