"""Tests the patterns and lists that are built from named parts."""

from collections import defaultdict

import pytest
from rdflib import SH, Graph, Literal

from operum.shapes import BOOKS, ENGINES, RuleSettings, ShapesError, shapes_in_force, validate
from operum.shapes.books import parts_of, turtle_as_written
from operum.shapes.patterns import expand_parts, read_parts

PARTS = r"""
[month]
means = "A month."
words = ["Jan.", "May", 'a "b" (c)']

[date]
means = "A year, and perhaps a month."
pattern = ['[0-9]{4}( {{month}})?', 'n\.d\.']

[bowed]
means = "A bowed instrument."
code_list = "medium"
columns = ["en", "it"]
where = { family = ["bowed"] }
words = ["fiddle"]
"""


def shape(constraint):
    return f"""@prefix sh: <{SH}> .
    <urn:rule:X-1> a sh:PropertyShape ; sh:targetSubjectsOf <urn:p> ; sh:path <urn:p> ;
        {constraint} ."""


def refused(shapes, values, engine=None):
    data = "".join(f"<urn:s> <urn:p> {Literal(value).n3()} .\n" for value in values)
    return {result.value for result in validate(data.encode(), shapes, engine)}


@pytest.mark.parametrize(
    ("constraint", "right", "wrong"),
    [
        ('sh:pattern "^{{month}}$"', ["Jan.", "May", 'a "b" (c)'], ["Janu", "Jan. 1", "1 May"]),
        ('sh:pattern "^{{date}}\\\\.?$"', ["1900", "1900 May.", "n.d."], ["1900 ", "nod."]),
        ('sh:pattern "^{{bowed}}$"', ["violin", "violino", "fiddle"], ["flute"]),
        ('sh:in ( "x" # Or these.\n "{{month}}" "{{bowed}}" )', ["x", "Jan.", "viola"], ["oboe"]),
    ],
)
@pytest.mark.parametrize("engine_name", ENGINES)
def test_a_part_stands_for_its_alternatives(constraint, right, wrong, engine_name):
    if engine_name == "native":
        pytest.importorskip("shacl", reason="the native engine has no wheel for this platform")
    shapes = expand_parts(shape(constraint), read_parts(PARTS))
    assert refused(shapes, right + wrong, engine_name) == set(wrong)


@pytest.mark.parametrize(
    ("definition", "message"),
    [
        ("pattern = '{{moth}}'", "There is no part “moth”"),
        ("pattern = 'a{{x}}'", "“x” uses itself"),
        ("", "“x” is empty"),
        ("word = ['a']", "unknown field `word`"),
        ("code_list = 'media.tsv'", "“media.tsv” is none"),
        ("code_list = 'medium'\ncolumns = ['de']", "the column “de”"),
        ("code_list = 'medium'\ncolumns = ['en']\nwhere.family = ['bow']", "finds nothing"),
    ],
)
def test_a_wrong_part_is_named_in_the_error(definition, message):
    with pytest.raises(ShapesError, match=message):
        expand_parts(shape('sh:pattern "{{x}}"'), read_parts(f"[x]\nmeans = 'X.'\n{definition}"))


def test_a_list_takes_no_pattern():
    with pytest.raises(ShapesError, match="sh:in takes only words"):
        expand_parts(shape('sh:in ( "{{date}}" )'), read_parts(PARTS))


def test_a_book_cannot_redefine_a_shared_part():
    with pytest.raises(ShapesError, match="“month” is defined twice"):
        read_parts(PARTS, PARTS)


def test_a_librarys_own_shape_is_run_as_it_is_written():
    shapes = shapes_in_force(RuleSettings(extra_shapes=[shape('sh:in ( "{{month}}" )')]))
    assert refused(shapes, ["{{month}}", "May"]) == {"May"}


@pytest.mark.parametrize("book", BOOKS)
def test_a_books_files_are_turtle_as_they_are_written(book):
    assert (None, SH.targetClass, None) in Graph().parse(data=turtle_as_written(book))


def test_no_name_of_a_part_is_left_in_the_shapes_that_are_served():
    texts = Graph().parse(data=shapes_in_force()).objects()
    assert [text for text in texts if "{{" in text] == []


def patterns_as_written(book):
    in_shapes = Graph().parse(data=turtle_as_written(book)).objects(None, SH.pattern)
    in_parts = (pattern for part in parts_of(book).values() for pattern in part.patterns)
    return [*map(str, in_shapes), *in_parts]


@pytest.mark.parametrize("book", BOOKS)
def test_no_pattern_as_written_is_over_100_characters(book):
    assert [pattern for pattern in patterns_as_written(book) if len(pattern) > 100] == []


def test_every_part_is_used():
    used, defined = defaultdict(set), defaultdict(set)
    shared = parts_of("core")
    for book in BOOKS:
        text = " ".join([turtle_as_written(book), *patterns_as_written(book)])
        for name in parts_of(book):
            owner = "shared" if name in shared else book
            defined[owner].add(name)
            if "{{" + name + "}}" in text:
                used[owner].add(name)
    assert used == defined
