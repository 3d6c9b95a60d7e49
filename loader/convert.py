"""Converts records to the RDF that a first load would give, without a catalogue or validation."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from io import BytesIO
from typing import BinaryIO

from pyoxigraph import RdfFormat, parse, serialize

from operum.loader.emit.buckets.result import Purpose
from operum.loader.pipeline.temporary import temporary_build
from operum.loader.read.decoding import Flags
from operum.loader.read.storing import read_files
from operum.loader.tasks.cluster import workers_for
from operum.loader.tasks.progress import ProgressWatcher
from operum.loader.tasks.spool import unpacked
from operum.ontology.terms import PREFIXES
from operum.store.export.jsonld import write_jsonld
from operum.store.index.rows import Finding
from operum.store.settings import Settings


def convert(
    files: Sequence[str],
    output: BinaryIO,
    syntax: str = "nt",
    settings: Settings | None = None,
    flags: Flags | None = None,
    workers: int | None = None,
    watcher: ProgressWatcher | None = None,
    scheduler: str = "",
) -> None:
    """Writes `nt`, `ttl` or `jsonld`. Nothing is written until every file has been read."""
    pool, watcher = workers_for(workers, scheduler), watcher or ProgressWatcher()
    incoming = read_files(files, flags or Flags(), pool, watcher)
    settings = settings or Settings()
    with temporary_build(incoming, settings, Purpose.CONVERT, pool, watcher) as (result, build):
        # A dict, unlike a set, keeps the order, so every run quotes the same finding.
        distinct, from_reading = dict.fromkeys(build.findings), set(result.findings)
        _warn((one for one in distinct if one not in from_reading), watcher)
        batch_files = (file for emitted in build.emit() for file in emitted.batches)
        _write((unpacked(file.read_bytes()) for file in batch_files), output, syntax)


def _warn(findings: Iterable[Finding], watcher: ProgressWatcher) -> None:
    """Warns once for each kind of damage. Each rejected record has already had its own warning."""
    by_rule = defaultdict(list)
    for one in sorted(findings, key=lambda one: one.order):
        by_rule[one.rule].append(one)
    for first, *others in by_rule.values():
        more = f" ({len(others):,} more like it; `operum check` lists them)" if others else ""
        watcher.warn(f"{first.where}: {first.rule}: {first.message}{more}")


def _write(batches: Iterable[bytes], output: BinaryIO, syntax: str) -> None:
    if syntax == "nt":
        output.writelines(batches)
    elif syntax == "ttl":
        triples = (quad.triple for batch in batches for quad in parse(batch, RdfFormat.N_TRIPLES))
        serialize(triples, output, RdfFormat.TURTLE, prefixes=PREFIXES)
    else:
        write_jsonld((line.decode() for batch in batches for line in BytesIO(batch)), output)
