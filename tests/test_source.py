"""Checks the conventions that keep the source easy to read."""

import ast
from collections import defaultdict
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]


@pytest.fixture(scope="module")
def modules(source_folders):
    files = sorted(file for folder in source_folders for file in (ROOT / folder).rglob("*.py"))
    assert files
    return {str(file.relative_to(ROOT)): ast.parse(file.read_bytes()) for file in files}


def test_no_two_classes_have_the_same_name(modules):
    places = defaultdict(list)
    for file, module in modules.items():
        for node in ast.walk(module):
            if isinstance(node, ast.ClassDef):
                places[node.name.lstrip("_")].append(file)
    assert {name: files for name, files in places.items() if len(files) > 1} == {}


def test_each_module_opens_with_a_comment(modules):
    assert [file for file, module in modules.items() if not ast.get_docstring(module)] == []
