"""Tests that a new row of a mapping comes with all that it needs elsewhere."""

import re

import pytest
from rdflib import Graph

from operum.loader.describe.dialects import MAPPINGS
from operum.loader.describe.marc21 import bibliographic
from operum.loader.describe.marc21.notes import Passage
from operum.loader.describe.marc21.numbers import Number
from operum.loader.describe.rows import Coded, Text
from operum.loader.describe.unimarc.numbers import Number as UnimarcNumber
from operum.ontology.aspects import TERMS
from operum.ontology.codelists import schemes
from operum.ontology.context import vocabulary
from operum.ontology.terms import PREFIXES
from operum.web.language import translations

ROWS = [row for mapping in MAPPINGS for row in mapping.rows]


@pytest.mark.parametrize(("row", "table"), [(Passage, "TEXTS"), (Text, "TEXTS"), (Coded, "TERMS")])
def test_a_row_with_an_unknown_aspect_says_where_to_add_it(row, table):
    with pytest.raises(LookupError, match=f"“unheard of”. Add it to {table} in ontology/aspects"):
        row("599", "a", "unheard of")


@pytest.mark.parametrize("row", [Number, UnimarcNumber])
def test_a_row_with_an_unknown_kind_of_identifier_says_where_to_add_it(row):
    with pytest.raises(
        LookupError, match=r"“unheard of”. Add it to ontology/codes/identifier\.tsv"
    ):
        row("099", "unheard of")


def test_every_coded_aspect_has_its_code_list():
    missing = {aspect.scheme for aspect in TERMS.values()} - set(schemes())
    assert missing == set(), "add a table for each to ontology/codes/"


def test_every_term_of_ours_that_a_row_names_is_defined():
    named = {name for row in ROWS for name in re.findall(r"`op:(\w+)`", row.goes_to)}
    defined = {
        one.removeprefix(PREFIXES["op"]) for one in Graph().parse(data=vocabulary()).subjects()
    }
    assert "musicPresentation" in named
    assert named - defined == set(), "define them in ontology/operum.ttl"


@pytest.mark.parametrize("language", ["it", "ro"])
def test_every_kind_of_note_in_a_marc21_publication_is_translated(language):
    meanings = [row.meaning for row in bibliographic.MAPPING.rows]
    kinds = {one.removeprefix("Note: ") for one in meanings if one.startswith("Note: ")}
    assert "bibliography" in kinds
    missing = {kind for kind in kinds if ("note", kind) not in translations(language)}
    assert missing == set(), f"add them to web/translations/{language}/terms.po"
