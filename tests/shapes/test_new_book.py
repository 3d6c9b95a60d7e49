"""Adds a made-up rule book to a copy of the source, by its own files and one line in one table."""

import json
import re
import shutil
import subprocess
import sys
import sysconfig
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
FILES = {
    "shapes/house/book.toml": """
title = "The house rules"
dialect = "marc21"
governs = "operum.loader.describe.books.house:governs"
facts = "operum.loader.describe.books.house:assign"
corrections = "operum.loader.corrections.house:CORRECTIONS"

[classes]
heading = "op:HouseHeading"
record = "op:HouseRecord"
""",
    "shapes/house/patterns.toml": """
[edition-word]
means = "A word that names an edition, and not the work."
words = ["Abridged", "Illustrated"]
""",
    "shapes/house/titles.ttl": """
@prefix op: <https://w3id.org/operum/ns#> .
@prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .
@prefix rule: <https://w3id.org/operum/rule/> .
@prefix sh: <http://www.w3.org/ns/shacl#> .

rule:HOUSE-01 a sh:PropertyShape ;
    sh:targetClass op:HouseHeading ;
    sh:severity sh:Violation ;
    op:field "240" ;
    rdfs:comment "A uniform title does not begin with a word for the edition."@en ;
    sh:message "Remove the first word."@en ;
    sh:path op:firstWord ;
    sh:not [ sh:pattern "^{{edition-word}}$" ] .

rule:HOUSE-02 a sh:PropertyShape ;
    sh:targetClass op:HouseRecord ;
    sh:severity sh:Warning ;
    op:field "040" ;
    rdfs:comment "A record names the agency that made it."@en ;
    sh:message "Add the agency's code in 040 $a."@en ;
    sh:path op:houseAgency ;
    sh:minCount 1 .
""",
    "shapes/house/examples.toml": r"""
[HOUSE-01]
right = '''
=LDR  00000nam a2200000 a 4500
=001  1
=040  \\$aXX$ehouse
=130  0\$aBeowulf
=245  10$aBeowulf
'''
wrong = '''
=LDR  00000nam a2200000 a 4500
=001  1
=040  \\$aXX$ehouse
=130  0\$aIllustrated Beowulf
=245  10$aBeowulf
'''
fix = '=130  0\$aBeowulf'

[HOUSE-02]
right = '''
=LDR  00000nam a2200000 a 4500
=001  1
=040  \\$aXX$ehouse
=245  00$aBeowulf
'''
wrong = '''
=LDR  00000nam a2200000 a 4500
=001  1
=040  \\$ehouse
=245  00$aBeowulf
'''
""",
    "ontology/books/house.ttl": """
@prefix op: <https://w3id.org/operum/ns#> .
@prefix owl: <http://www.w3.org/2002/07/owl#> .
@prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .

op:HouseHeading a owl:Class ;
    rdfs:label "house heading"@en ;
    rdfs:comment "A heading under the house rules."@en ;
    rdfs:subClassOf op:Heading .

op:HouseRecord a owl:Class ;
    rdfs:label "house record"@en ;
    rdfs:comment "The facts of a record under the house rules."@en .

op:firstWord a owl:DatatypeProperty ;
    rdfs:label "first word"@en ;
    rdfs:comment "The first word of the heading's title."@en ;
    rdfs:domain op:HouseHeading .

op:houseAgency a owl:DatatypeProperty ;
    rdfs:label "house agency"@en ;
    rdfs:comment "The code in 040 $a."@en ;
    rdfs:domain op:HouseRecord .
""",
    "loader/describe/books/house.py": """
from operum.loader.describe.description import Description
from operum.loader.describe.mentions import works
from operum.loader.describe.recorded import BookChoice, Fact, RecordFacts
from operum.marc import Record


def governs(record: Record) -> bool:
    return record.value("040", "e") == "house"


def assign(record: Record, description: Description, choice: BookChoice) -> None:
    # If the library names other books too, they keep the records that are not this book's.
    if len(choice.books) > 1 and not governs(record):
        return
    agency = Fact("houseAgency", record.value("040", "a"))
    description.facts = RecordFacts("house", [agency], title=record.value("245", "a"))
    for work in works(description):
        if heading := work.heading:
            heading.book = "house"
            heading.facts = [Fact("firstWord", heading.parts.title.partition(" ")[0])]
            # An earlier book may have set this, to compare the heading with others.
            heading.shares = []
""",
    "loader/corrections/house.py": """
from msgspec.structs import replace

from operum.loader.corrections.correction import Correction
from operum.marc import Field, Record


def drop_first_word(field: Field, record: Record) -> Field:
    (code, title), *others = field.subfields
    return replace(field, subfields=((code, title.partition(" ")[2]), *others))


CORRECTIONS = {"HOUSE-01": Correction(drop_first_word, safe=True)}
""",
}
RECORD = r"""=LDR  00000nam a2200000 a 4500
=001  {convention}
=040  \\$aXX$e{convention}
=100  1\$aEliot, George.
=240  10$aAbridged Middlemarch
=245  10$aMiddlemarch

"""
OPERUM = "from operum.cli import main; main()"
PAGE = """
from pathlib import Path
from operum.store.catalogue import Catalogue
from operum.web.app import create_app
print(create_app(Catalogue(Path("c"))).test_client().get("/rules").text)
"""


@pytest.fixture(scope="module")
def folder(tmp_path_factory, source_folders):
    folder = tmp_path_factory.mktemp("new-book")
    source = folder / "site/operum"
    for name in source_folders:
        shutil.copytree(ROOT / name, source / name)
    for name, text in FILES.items():
        (source / name).parent.mkdir(exist_ok=True)
        (source / name).write_text(text, encoding="utf-8")
    table = source / "shapes/books.py"
    before = table.read_text(encoding="utf-8")
    table.write_text(
        re.sub(r"BOOK_IDS = \([^)]*", r'\g<0>    "house",\n', before), encoding="utf-8"
    )
    records = RECORD.format(convention="house") + RECORD.format(convention="rda")
    (folder / "export.mrk").write_text(records, encoding="utf-8")
    return folder


def run(folder, code, *words, **variables):
    # Without `site`, Python sees the libraries but not the editable install.
    return subprocess.run(
        [sys.executable, "-S", "-c", code, *words],
        env={"PYTHONPATH": f"{folder / 'site'}:{sysconfig.get_path('purelib')}", **variables},
        cwd=folder,
        capture_output=True,
        encoding="utf-8",
    )


def python(folder, code, *words):
    done = run(folder, code, *words)
    assert "Traceback" not in done.stderr, done.stderr
    return done.stdout


def operum(folder, *words):
    return python(folder, OPERUM, *words)


@pytest.mark.parametrize(
    ("rules", "faulty"),
    [("auto", ["house"]), ("house", ["house", "rda"]), ("aacr2", []), ("aacr2,house", ["house"])],
)
def test_the_book_finds_fault_with_the_records_that_it_governs(folder, rules, faulty):
    lines = operum(folder, "check", "export.mrk", "--rules", rules, "--format", "jsonl")
    found = [
        (one["record"], one["rule"], one["fix"]) for one in map(json.loads, lines.splitlines())
    ]
    assert found == [(number, "HOUSE-01", "=240  10$aMiddlemarch") for number in faulty]


def test_the_books_correction_is_made(folder):
    operum(folder, "check", "export.mrk", "--fix", "fixed.mrk")
    lines = (folder / "fixed.mrk").read_text(encoding="utf-8").splitlines()
    titles = [line for line in lines if line.startswith("=240")]
    assert titles == ["=240  10$aMiddlemarch", "=240  10$aAbridged Middlemarch"]


def test_the_book_is_listed_with_its_rule(folder):
    assert "house: The house rules\n  HOUSE-01  violation  A uniform title" in operum(
        folder, "rules"
    )


def test_the_site_lists_the_book(folder):
    operum(folder, "load", "export.mrk", "--catalogue", "c")
    page = python(folder, PAGE)
    assert "The house rules" in page
    assert "HOUSE-01" in page


def test_the_tests_of_every_book_try_the_new_books_examples_and_pass(folder):
    tests = [str(ROOT / "tests/shapes" / name) for name in ("test_books.py", "test_examples.py")]
    options = ("-v", "-k", "house", "-p", "no:cacheprovider", f"--basetemp={folder / 'pytest'}")
    done = run(folder, "import pytest, sys; sys.exit(pytest.main())", *tests, *options)
    assert "[house-HOUSE-01] PASSED" in done.stdout
    assert "[house-HOUSE-02] PASSED" in done.stdout
    assert done.returncode == 0, done.stdout


@pytest.fixture
def mistype(folder):
    """Changes one of the book's files until the test ends."""
    changed = []

    def change(name, right, wrong):
        assert right in FILES[name]
        changed.append(name)
        text = FILES[name].replace(right, wrong)
        (folder / "site/operum" / name).write_text(text, encoding="utf-8")

    yield change
    for name in changed:
        (folder / "site/operum" / name).write_text(FILES[name], encoding="utf-8")


@pytest.mark.parametrize(
    ("name", "right", "wrong", "message"),
    [
        ("shapes/house/book.toml", "house:governs", "home:governs", "home:governs”, which cannot"),
        ("shapes/house/book.toml", "CORRECTIONS", "FIXES", "house:FIXES”, which cannot be"),
        ("shapes/house/book.toml", '"marc21"', '"MARC21"', "'MARC21' - at `$.dialect`"),
        ("shapes/house/book.toml", "op:HouseRecord", "HouseRecord", "at `$.classes.record`"),
        ("shapes/house/book.toml", "record =", "field =", "must give “record” under [classes]"),
        ("shapes/house/titles.ttl", '"240" ;', '"240"', "shapes/house/titles.ttl: This is not"),
        ("loader/describe/books/house.py", 'book = "house"', 'book = "home"', "not in BOOK_IDS"),
    ],
)
def test_a_mistake_in_the_book_is_named(folder, mistype, name, right, wrong, message):
    mistype(name, right, wrong)
    done = run(folder, OPERUM, "check", "export.mrk")
    assert done.returncode == 2
    assert message in done.stderr


def test_a_mistake_in_the_examples_is_named(folder, mistype):
    mistype("shapes/house/examples.toml", "fix =", "fixed =")
    done = run(folder, "from operum.shapes import examples; examples('house')")
    assert "shapes/house/examples.toml, under [HOUSE-01]: " in done.stderr


def test_debugging_shows_where_the_books_code_failed(folder, mistype):
    mistype("loader/describe/books/house.py", "heading.parts.title", "heading.title")
    assert "its mapping failed (AttributeError)" in operum(folder, "check", "export.mrk")
    done = run(folder, OPERUM, "check", "export.mrk", OPERUM_DEBUG="1")
    assert re.search(r'house\.py", line \d+, in assign', done.stderr)
