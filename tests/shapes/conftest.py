"""Builds whole records from the few fields that a test is about."""

import pytest

from operum.loader.check import check_records
from operum.marc import parse_mnemonic
from operum.shapes import ENGINES, default_engine, rules

BOOK_RULES = {rule.id for rule in rules() if rule.book != "core"}

FRAMES = {
    "aacr2": r"""
        =LDR  00000nam a2200000 a 4500
        =001  {number}
        =008  240115s1990\\\\enk\\\\\\\\\\\000\1\eng\d
        =245  10$aTitle {number}
    """,
    "rism": r"""
        =LDR  00000ndm a2200000 u 4500
        =001  {number}
        =003  RISM
        =100  1\$aHaydn, Joseph
        =245  10$aTitle {number}
    """,
    "sbn-works": r"""
        =LDR  00000nam0 22000003i 450\
        =001  TST{number:07}
        =100  \\$a20240115d1990    ||||0itac50      ba
        =200  1\$aTitolo {number}
    """,
    "sbn-music": r"""
        =LDR  00000ncm0 22000003i 450\
        =001  TST{number:07}
        =100  \\$a20240115d1990    ||||0itac50      ba
        =200  1\$aTitolo {number}
    """,
    "sbn-graphics": r"""
        =LDR  00000nkm0 22000003i 450\
        =001  TST{number:07}
        =100  \\$a20240115d1990    ||||0itac50      ba
        =200  1\$aTitolo {number}
    """,
}


def _record(book, fields, number):
    """`fields` are parted by ` + `. One with a tag of the frame takes its place."""
    own = [f"={field}" for field in fields.split(" + ")]
    frame = [line.strip() for line in FRAMES[book].format(number=number).strip().splitlines()]
    kept = [line for line in frame if line[:4] not in {field[:4] for field in own}]
    lines = sorted(kept + own, key=lambda line: line[1:4].replace("LDR", "000"))
    return parse_mnemonic("\n".join(lines))[0]


@pytest.fixture(scope="session")
def record():
    return _record


@pytest.fixture(scope="session")
def broken_rules():
    """For each of some records, checked together, the rules of the books that it breaks."""

    def check(records, rules="auto", engine=None):
        found = [[] for _ in records]
        for finding in check_records(records, rules, engine):
            if finding.rule in BOOK_RULES:
                found[finding.position - 1].append(finding.rule)
        return found

    return check


@pytest.fixture(scope="session", params=ENGINES)
def engine(request):
    if request.param == "native" and default_engine() != "native":
        pytest.skip("the native engine has no wheel for this platform")
    return request.param
