"""Tests the settings that switch rules off, change their severity and add shapes."""

import re
from pathlib import Path

import pytest

from operum.shapes import Result, RuleSettings, ShapesError, rules, shapes_in_force, validate

OP = "https://w3id.org/operum/ns#"
HEADING = f"""
<http://e/h> <http://www.w3.org/1999/02/22-rdf-syntax-ns#type> <{OP}Aacr2Heading> .
<http://e/h> <{OP}asRecorded> "[Bible. \\"Polyglot\\"]" .
<http://e/h> <{OP}languageName> "Polyglot" .
""".encode()
PREFIXES = f"@prefix op: <{OP}> . @prefix sh: <http://www.w3.org/ns/shacl#> .\n"
NESTED = (
    PREFIXES
    + """<urn:ours:YEAR> a sh:NodeShape ; sh:targetClass op:Aacr2Heading ; sh:severity sh:Warning ;
        sh:property [ sh:path op:yearOfVersion ; sh:minCount 1 ;
                      sh:message "Aggiungi l'anno."@it, "Add the year."@en ] ."""
)


def found(engine, **settings):
    results = validate(HEADING, shapes_in_force(RuleSettings(**settings)), engine)
    return {result.rule: result for result in results}


def test_a_result_has_the_plain_value_and_the_english_message(engine):
    message = "Remove the square brackets round the uniform title."
    value = '[Bible. "Polyglot"]'
    assert found(engine) == {
        "AACR-07": Result("AACR-07", "http://e/h", value, "violation", message)
    }


def test_a_rule_that_is_off_finds_nothing_and_is_listed_as_unchecked(engine):
    assert found(engine, off=["AACR-07"]) == {}
    off = [rule for rule in rules(RuleSettings(["AACR-07"])) if rule.iri and not rule.checked]
    assert [(rule.id, rule.why) for rule in off] == [("AACR-07", "The settings switch it off.")]


def test_a_library_changes_a_severity(engine):
    assert found(engine, severity={"AACR-07": "info"})["AACR-07"].severity == "info"


def test_a_nested_shape_reports_under_its_rule_and_with_its_severity(engine):
    result = found(engine, extra_shapes=[NESTED])["YEAR"]
    assert result == Result("YEAR", "http://e/h", "", "warning", "Add the year.")
    regraded = found(engine, extra_shapes=[NESTED], severity={"YEAR": "info"})
    assert regraded["YEAR"].severity == "info"


def test_a_named_property_shape_with_no_message_reports_under_its_rule(engine):
    own = """<urn:ours:YEAR> a sh:NodeShape ; sh:targetClass op:Aacr2Heading ; sh:property <urn:p> .
        <urn:p> a sh:PropertyShape ; sh:path op:yearOfVersion ; sh:minCount 1 ."""
    assert "keeps the rule YEAR" in found(engine, extra_shapes=[PREFIXES + own])["YEAR"].message


def test_the_manuals_own_shape_works(engine):
    page = (Path(__file__).parents[2] / "docs/rules.md").read_text(encoding="utf-8")
    own = re.search(r"```turtle\n(.*?)```", page, re.DOTALL)[1]
    assert found(engine, extra_shapes=[own])["LOCAL-1"].value == "Polyglot"
    last = rules(RuleSettings(extra_shapes=[own]))[-1]
    assert (last.id, last.book, last.text) == ("LOCAL-1", "local", "We do not use Polyglot.")


@pytest.mark.parametrize(
    ("settings", "complaint"),
    [
        ({"off": ["AACR-999"]}, "“AACR-999”, which is not a rule"),
        ({"off": ["aacr-07"]}, "Write AACR-07"),
        ({"severity": {"AACR-07": "fatal"}}, "Write violation, warning or info"),
        ({"extra_shapes": [NESTED, "<a> <b>"]}, "file 2 .* not valid Turtle.* line 1"),
        ({"extra_shapes": [PREFIXES + "[] sh:targetClass op:Heading ."]}, "has no IRI"),
        ({"extra_shapes": [NESTED.replace("YEAR", "AACR-07")]}, "already a rule AACR-07"),
        ({"extra_shapes": [NESTED.replace("sh:minCount 1", 'sh:pattern "("')]}, "cannot be run"),
    ],
)
def test_bad_settings_get_one_clear_line(settings, complaint):
    with pytest.raises(ShapesError, match=complaint) as raised:
        validate(HEADING, shapes_in_force(RuleSettings(**settings)))
    assert "\n" not in str(raised.value)


def test_an_unknown_engine_is_refused():
    with pytest.raises(ShapesError, match="Choose native or pyshacl"):
        validate(HEADING, shapes_in_force(), "jena")
