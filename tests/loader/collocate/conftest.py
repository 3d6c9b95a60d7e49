import textwrap
from collections import defaultdict
from contextlib import closing
from functools import cache

import msgspec
import pytest

from operum.loader.collocate.matching import evidence_of
from operum.loader.collocate.placement import CollocationResult
from operum.loader.collocate.storage import evidence_rows
from operum.loader.collocate.storage.collocator import Collocator
from operum.loader.describe.dialects import describe
from operum.loader.tasks.workers import Workers
from operum.marc import Dialect, Kind, parse_mnemonic
from operum.store.records.record_store import Origin, RecordStore

BASE = "https://here.example/"


@cache
def described(number, text):
    text = textwrap.dedent(text).strip()
    leader = "" if "=LDR" in text else "=LDR  00000nam a2200000 a 4500\n"
    [record] = parse_mnemonic(leader + text)
    dialect = Dialect.RISM if "DE-633" in text else Dialect.MARC21
    dialect = Dialect.UNIMARC if "=200" in text else dialect
    kind = {"z": Kind.AUTHORITY, "x": Kind.HOLDINGS}.get(record.leader[6], Kind.BIBLIOGRAPHIC)
    origin = Origin("local", kind, str(number), "", 0)
    return evidence_rows.evidence_rows_of(
        evidence_of(origin, describe(record, dialect, kind), BASE)
    )


class SmallCatalogue:
    """Runs the real steps from record to address, without the RDF that a load would write."""

    def __init__(self, folder):
        self._record_store, self._cache = (
            RecordStore(folder / "catalogue.sqlite"),
            folder / "grouping.sqlite",
        )
        self._records, self._placed = {}, {}

    def load(self, records, decisions=(), *, whole=False, workers=None):
        """`records` are all that the catalogue now has, by number. It is an update if it can be."""
        if whole:
            self._cache.unlink(missing_ok=True)
            self._records, self._placed = {}, {}
        old, new = self._records.items() - records.items(), records.items() - self._records.items()
        with closing(
            Collocator(self._cache, self._record_store, workers or Workers(1))
        ) as collocator:
            collocator.remove(described(*pair).key for pair in old)
            collocator.add(sorted((described(*pair) for pair in new), key=lambda one: one.key))
            moves = list(collocator.regroup(decisions))
        for move in moves:
            assert self._placed.pop(move.key, b"") == move.before
            self._placed |= {move.key: move.after} if move.after else {}
        self._records, self.moved = dict(records), sorted({int(move.key[2]) for move in moves})
        self.problems, self.near_misses = collocator.problems, collocator.near_misses
        self.retired = {one.path: one.successor for one in collocator.retired}
        placed = {
            int(key[2]): msgspec.msgpack.decode(one, type=CollocationResult)
            for key, one in self._placed.items()
        }
        self.rows = {number: one.placings[0] for number, one in placed.items() if one.placings}
        self.placements = {number: one.placement for number, one in placed.items()}
        return self

    def groups(self, level="work"):
        groups = defaultdict(list)
        for number, row in sorted(self.rows.items()):
            groups[getattr(row, level)].append(number)
        return sorted(groups.values())

    def authors(self):
        groups = defaultdict(list)
        for number, placement in sorted(self.placements.items()):
            groups[placement.names[0]].append(number)
        return sorted(groups.values())

    def close(self):
        self._record_store.close()


@pytest.fixture
def new_catalogue(tmp_path_factory):
    catalogues = []

    def make():
        catalogues.append(SmallCatalogue(tmp_path_factory.mktemp("catalogue")))
        return catalogues[-1]

    yield make
    for catalogue in catalogues:
        catalogue.close()


@pytest.fixture
def grouped(new_catalogue):
    """Groups records, which are numbered from 1. Each is a text, or a tuple of lines."""

    def group(*records):
        texts = (one if isinstance(one, str) else "\n".join(one) for one in records)
        return new_catalogue().load(dict(enumerate(texts, 1)))

    return group
