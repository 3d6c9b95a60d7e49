"""Adds a made-up rule book to a copy of the source, by its own files and one line in one table."""

import json
import shutil
import subprocess
import sys
import sysconfig
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
FOLDERS = ("ontology", "marc", "shapes", "headings", "store", "loader", "web", "cli")
FILES = {
    "shapes/house/book.toml": """
title = "The house rules"
dialect = "marc21"
governs = "operum.loader.describe.books.house:governs"
facts = "operum.loader.describe.books.house:assign"
corrections = "operum.loader.corrections.house:CORRECTIONS"

[classes]
heading = "op:HouseHeading"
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
""",
    "ontology/books/house.ttl": """
@prefix op: <https://w3id.org/operum/ns#> .
@prefix owl: <http://www.w3.org/2002/07/owl#> .
@prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .

op:HouseHeading a owl:Class ; rdfs:label "house heading"@en ; rdfs:subClassOf op:Heading .
op:firstWord a owl:DatatypeProperty ; rdfs:label "first word"@en ; rdfs:domain op:Heading .
""",
    "loader/describe/books/house.py": """
from operum.loader.describe.mentions import works
from operum.loader.describe.recorded import Fact


def governs(record):
    return record.value("040", "e") == "house"


def assign(record, description, choice):
    for work in works(description):
        if heading := work.heading:
            heading.book = "house"
            heading.facts = [Fact("firstWord", heading.parts.title.partition(" ")[0])]
            heading.shares = []
""",
    "loader/corrections/house.py": """
from msgspec.structs import replace

from operum.loader.corrections.correction import Correction


def drop_first_word(field, record):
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
PAGE = """
from pathlib import Path
from operum.store.catalogue import Catalogue
from operum.web.app import create_app
print(create_app(Catalogue(Path("c"))).test_client().get("/rules").text)
"""


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("new-book")
    source = folder / "site/operum"
    for name in FOLDERS:
        shutil.copytree(ROOT / name, source / name)
    for name, text in FILES.items():
        (source / name).parent.mkdir(exist_ok=True)
        (source / name).write_text(text, encoding="utf-8")
    table = source / "shapes/books.py"
    before = table.read_text(encoding="utf-8")
    last_line = '    "sbn-graphics",\n'
    table.write_text(before.replace(last_line, last_line + '    "house",\n'), encoding="utf-8")
    records = RECORD.format(convention="house") + RECORD.format(convention="rda")
    (folder / "export.mrk").write_text(records, encoding="utf-8")
    return folder


def python(folder, code, *words):
    # Without `site`, Python sees the libraries but not the editable install.
    done = subprocess.run(
        [sys.executable, "-S", "-c", code, *words],
        env={"PYTHONPATH": f"{folder / 'site'}:{sysconfig.get_path('purelib')}"},
        cwd=folder,
        capture_output=True,
        encoding="utf-8",
    )
    assert "Traceback" not in done.stderr, done.stderr
    return done.stdout


def operum(folder, *words):
    return python(folder, "from operum.cli import main; main()", *words)


@pytest.mark.parametrize(
    ("rules", "faulty"), [("auto", ["house"]), ("house", ["house", "rda"]), ("aacr2", [])]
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
