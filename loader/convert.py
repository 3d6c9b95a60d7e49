"""Converts records to the RDF that a first load would give, without a catalogue or validation."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import BinaryIO

from pyoxigraph import RdfFormat, parse, serialize

from operum.loader.emit.buckets.result import Purpose
from operum.loader.pipeline.temporary import temporary_build
from operum.loader.read.arrivals import Flags
from operum.loader.read.storing import read_files
from operum.loader.tasks.cluster import workers_for
from operum.loader.tasks.spool import unpacked
from operum.loader.tasks.watcher import Watcher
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
    watcher: Watcher | None = None,
    scheduler: str = "",
) -> None:
    """Writes `nt`, `ttl` or `jsonld`. Nothing is written until every file has been read."""
    pool, watcher = workers_for(workers, scheduler), watcher or Watcher()
    incoming = read_files(files, flags or Flags(), pool, watcher)
    settings = settings or Settings()
    with temporary_build(incoming, settings, Purpose.CONVERT, pool, watcher) as (
        result,
        build,
    ):
        _warn(set(build.findings).difference(result.findings), watcher)
        batches = (batch for result in build.emit() for batch in result.batches)
        _write((unpacked(batch.read_bytes()) for batch in batches), output, syntax)


def _warn(findings: Iterable[Finding], watcher: Watcher) -> None:
    """Warns once for each kind of damage. Each rejected record has already had its own warning."""
    by_rule = defaultdict(list)
    for one in sorted(findings, key=lambda one: one.order):
        by_rule[one.rule].append(one)
    for first, *others in by_rule.values():
        more = f" ({len(others):,} more like it; `operum check` lists them)" if others else ""
        watcher.warn(f"{first.where}: {first.rule}: {first.message}{more}")


def _write(buckets: Iterable[bytes], output: BinaryIO, syntax: str) -> None:
    if syntax == "nt":
        output.writelines(buckets)
        return
    triples = (quad.triple for bucket in buckets for quad in parse(bucket, RdfFormat.N_TRIPLES))
    if syntax == "ttl":
        serialize(triples, output, RdfFormat.TURTLE, prefixes=PREFIXES)
    else:
        write_jsonld(triples, output)
