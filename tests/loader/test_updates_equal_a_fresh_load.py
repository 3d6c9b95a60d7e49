"""Updates leave nothing stale: the result is that of a first load, addresses aside."""

import gzip
import random
import re
from collections import Counter, defaultdict
from importlib.resources import files

import pytest
from msgspec.structs import replace
from pyoxigraph import RdfFormat, parse

from operum.loader import load as loading
from operum.marc import Field, read, recognise, to_mnemonic

SAMPLE = [reading.record for reading in read([str(files("operum.cli") / "sample")])]
SOURCES = ("local", "annexe")
ID = re.compile(r"[0-9a-f]{16}\b")


def served(library):
    """Returns everything that is served, as lines of text."""
    snapshot = library.catalogue.snapshot()
    lines = [f"graph {quad}" for quad in snapshot.graph]
    for table in ("Entry", "PublicRecord", "Placing"):
        lines += [f"{table} {row}" for row in snapshot.index.execute(f"SELECT * FROM {table}")]
    # A row's number, and the order of its facets, come from addresses.
    for _, path, *texts in snapshot.index.execute("SELECT * FROM Searched"):
        for column, text in enumerate(texts):
            lines += [f"Searched {path} {column} {word}" for word in str(text).split()]
    for table in ("Words", "TitleWords"):
        listing = f"CREATE VIRTUAL TABLE temp.Of{table} USING fts5vocab(main, {table}, col)"
        words = snapshot.index.execute(listing).execute(f"SELECT * FROM Of{table}")
        lines += [f"{table} {row}" for row in words]
    lines += [f"{replace(one, file='', position=0)}" for one in snapshot.findings()]
    for name, dump in snapshot.manifest.dumps.items():
        data = gzip.decompress((snapshot.folder / "dumps" / name).read_bytes())
        parts = data.decode().split("\n")
        if ".jsonl" in name:
            parts = [quad for line in parts if line for quad in parse(line, RdfFormat.JSON_LD)]
        lines += [f"{name} {part}" for part in (*parts, dump.count)]
    manifest = snapshot.manifest
    return [*lines, f"{manifest.triples} {manifest.entities} {sorted(manifest.findings.items())}"]


def stages_without_addresses(lines):
    """Replaces each id with a hash of its lines. Each round takes in ids one link further away."""
    parsed = [(ID.sub("ID", line), ID.findall(line)) for line in lines]
    names = defaultdict(int)
    for _ in range(4):
        named = [(text, *(names[one] for one in ids)) for text, ids in parsed]
        yield Counter(named)
        said = defaultdict(list)
        for line, (_, ids) in zip(named, parsed, strict=True):
            for at, one in enumerate(ids):
                said[one].append(hash((at, line)))
        names = {one: hash(tuple(sorted(own))) for one, own in said.items()}


def differences(first, second):
    stages = (stages_without_addresses(served(library)) for library in (first, second))
    for one, other in zip(*stages, strict=True):
        if one != other:
            return [f"+ {line}" for line in one - other] + [f"- {line}" for line in other - one]
    return []


def key(record):
    return recognise(record)[1], record.control("001")


class History:
    """Changes a library's records at random, and keeps its own list of the records that remain."""

    def __init__(self, library, records, seed):
        self.library, self.records, self.chance = library, records, random.Random(seed)
        self.held = {source: {} for source in SOURCES}
        library.catalogue.folder.mkdir()
        library.catalogue.settings_file.write_text('[private]\nwithhold = ["999$a=staff"]\n')

    def send(self, source, records, **options):
        held = self.held[source]
        if options.get("replace"):
            held.clear()
        records = {key(record): record for record in records}
        held |= records
        for gone in [one for one, record in held.items() if record.leader[5] == "d"]:
            del held[gone]
        self.library.load(*map(to_mnemonic, records.values()), source=source, workers=1, **options)

    def start(self):
        for source, share in zip(SOURCES, (0.8, 0.2), strict=True):
            self.send(source, self.chance.sample(self.records, int(len(self.records) * share)))

    def update(self, size):
        chance = self.chance
        source = chance.choice(("local", *SOURCES))
        changed = [*map(self.edited, chance.sample(self.records, size))]
        changed += chance.sample(self.records, size // 3)
        self.decide()
        if chance.random() < 0.25:
            self.send(source, [*self.held[source].values()][2:] + changed, replace=True, force=True)
        else:
            self.send(source, changed)

    def edited(self, record):
        chance, fields = self.chance, list(record.fields)
        at = chance.choice([at for at, field in enumerate(fields) if field.subfields])
        if chance.random() < 0.5:
            links = [at for at, one in enumerate(fields) if one.subfields and one.tag[0] in "12457"]
            at = chance.choice(links or [at])
        field, way = fields[at], chance.randrange(6)
        if way == 0:
            return replace(record, leader=f"{record.leader[:5]}d{record.leader[6:]}")
        if way == 1:
            fields.append(Field("999", "  ", (("a", "staff"),)))
        elif way == 2:
            del fields[at]
        elif way == 3:
            marked = tuple((code, f"[{value}]") for code, value in field.subfields)
            fields[at] = Field(field.tag, field.indicators, marked)
        else:
            fields[at] = chance.choice([one for own in self.records for one in own.all(field.tag)])
        return replace(record, fields=tuple(fields))

    def decide(self):
        """Other decisions take the place of the earlier ones."""
        numbers = [f"local/{number}" for number in sorted(self.library.placings())]
        first, second, third = self.chance.sample(numbers, 3)
        self.library.catalogue.decisions_file.write_text(
            f"action,kind,first,second\nmerge,work,{first},{second}\nsplit,work,{third},\n"
        )

    def afresh(self, fresh):
        """Loads what is held now. The last load is a rebuild, so that no update plays a part."""
        fresh.catalogue.folder.mkdir()
        for name in ("operum.toml", "decisions.csv"):
            text = (self.library.catalogue.folder / name).read_text()
            (fresh.catalogue.folder / name).write_text(text)
        for source, held in self.held.items():
            fresh.load(*map(to_mnemonic, held.values()), source=source, workers=1)
        fresh.load(workers=1)
        return fresh


@pytest.mark.parametrize("seed", range(2))
def test_three_updates_in_a_row_equal_a_fresh_load(new_library, monkeypatch, seed):
    history = History(new_library(), SAMPLE, seed)
    history.start()
    with monkeypatch.context() as patch:
        updates, choose = [], loading.plan_update
        patch.setattr(
            loading, "plan_update", lambda *of: updates.append(choose(*of)) or updates[-1]
        )
        for _ in range(3):
            history.update(18)
    assert len(updates) == 3 and all(updates)
    assert differences(history.library, history.afresh(new_library())) == []


def test_the_comparison_overlooks_addresses_and_nothing_else(new_library):
    book = "=001  {}\n=100  1\\$a{}\n=245  10$a{}"
    first, second = book.format(1, "Thoreau", "Walden"), book.format(2, "Thoreau", "Walden")
    grown, fresh = new_library(), new_library()
    grown.load(second)
    grown.load(first)
    fresh.load(first, second)
    assert grown.placings()["1"].work != fresh.placings()["1"].work
    assert differences(grown, fresh) == []
    fresh.load(book.format(2, "Thoreau", "Cape Cod"))
    assert differences(grown, fresh)
