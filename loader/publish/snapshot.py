"""Writes a new snapshot in the work folder, where nobody reads it yet."""

import shutil
from contextlib import closing
from datetime import UTC, datetime

import msgspec

from operum.loader.emit.buckets.result import ENTITY_DATA
from operum.loader.pipeline.build import Build, without_zeros
from operum.loader.pipeline.cache import Totals, bucket_file, save_totals
from operum.loader.publish.graph import GraphLoader, GraphUpdater
from operum.loader.tasks.bucket_files import BucketFileWriter
from operum.loader.validate.rules_in_force import RulesInForce
from operum.store.catalogue import flush_folder
from operum.store.index.rows import Finding, NearMiss, RetiredAddress
from operum.store.index.writing import IndexWriter
from operum.store.records.change_log import ChangeLog
from operum.store.snapshots.dumps import CHECKSUMS, JSON_LINES, TRIPLES, Dump
from operum.store.snapshots.lease import MANIFEST
from operum.store.snapshots.publication_time import datestamp
from operum.store.snapshots.snapshot import DUMPS, GRAPH, INDEX, SHAPES, Manifest


def write_snapshot(
    build: Build, in_force: RulesInForce, build_fingerprint: str, earlier: Manifest | None
) -> Manifest:
    """Runs the build from `emit` to its end. `earlier` is the published snapshot's manifest."""
    context, update = build.context, build.update
    folder = context.snapshot
    if update:
        shutil.copyfile(update.snapshot.folder / INDEX, folder / INDEX)
    dumps = _Dumps(build)
    log = ChangeLog(context.record_store.database, context.folder / "seen.sqlite")
    graph = (
        GraphUpdater(folder / GRAPH, update.snapshot.graph)
        if update
        else GraphLoader(folder / GRAPH, own_process=not build.small)
    )
    # This generator must be closed even after a failure, or the garbage collector would close it
    # and print a traceback.
    results = build.emit()
    with closing(IndexWriter(folder / INDEX)) as index, closing(graph), closing(results):
        for result in results:
            graph.add(result)
            dumps.add(result.members)
            log.see(result.digests)
            index.remove(result.stale)
            for table, rows in result.rows.items():
                index.insert(table, rows)
        graph.all_added()
        _finish_index(index, build, in_force)
        findings = index.findings_by_rule()
        log.close(map(msgspec.structs.astuple, build.collocator.retired), whole=not update)
        log.copy_to(folder / INDEX, whole=not update)
        written = dumps.finish()
        context.watcher.progress("Storing", 0, 0)
        graph.finish()
    (folder / SHAPES).write_text(in_force.shapes, encoding="utf-8")
    counts = without_zeros(build.counts)
    totals = Totals(
        build_fingerprint,
        build.buckets,
        counts,
        [*build.concepts.items()],
        without_zeros(build.tally),
    )
    save_totals(folder, totals)
    # Harvesters rely on this time, so everything slow is done before it is taken.
    flush_folder(folder)
    now = datestamp(datetime.now(UTC))
    log.date(folder / INDEX, now)
    entities = {kind: counts[kind] for kind in sorted(counts) if kind not in written}
    before = earlier.findings if earlier else None
    manifest = Manifest(build.base_url, now, counts[TRIPLES], entities, written, findings, before)
    (folder / MANIFEST).write_bytes(msgspec.json.encode(manifest))
    return manifest


def _finish_index(index: IndexWriter, build: Build, in_force: RulesInForce) -> None:
    if build.update:
        index.forget_findings((build.base_url + path for path in build.revalidated), build.redone)
        changed = (one.origin for one in build.context.record_store.find(build.update.changed))
        index.move_findings((*build.update.moved, *changed))
    index.add(Finding, build.validate(in_force))
    for table, rows in (
        (RetiredAddress, build.collocator.retired),
        (NearMiss, build.collocator.near_misses),
    ):
        index.clear(table)
        index.add(table, rows)
    index.finish()


class _Dumps:
    """Writes the dumps, and the cache's file of entity data, which has the same format."""

    def __init__(self, build: Build) -> None:
        self._build, self._folder = build, build.context.snapshot
        (self._folder / DUMPS).mkdir()
        self._writers: dict[str, BucketFileWriter] = {}
        update = build.update
        for name in {
            TRIPLES,
            JSON_LINES,
            ENTITY_DATA,
            *(update.snapshot.manifest.dumps if update else ()),
        }:
            earlier = bucket_file(update.snapshot.folder, name) if update else None
            self._writers[name] = BucketFileWriter(bucket_file(self._folder, name), earlier)

    def add(self, members: dict[str, dict[int, bytes]]) -> None:
        for name, own in members.items():
            if name not in self._writers:
                self._writers[name] = BucketFileWriter(bucket_file(self._folder, name), None)
            self._writers[name].add(own)

    def finish(self) -> dict[str, Dump]:
        dumps = {}
        for name, writer in sorted(self._writers.items()):
            # The last bucket is that of the concepts.
            checksum, count = writer.finish(self._build.buckets + 1), self._build.counts[name]
            if count or name in (TRIPLES, JSON_LINES):
                dumps[name] = Dump(writer.size, checksum, count)
            elif name != ENTITY_DATA:
                bucket_file(self._folder, name).file.unlink()
        lines = (f"{dump.sha256}  {name}\n" for name, dump in dumps.items())
        (self._folder / DUMPS / CHECKSUMS).write_text("".join(lines), encoding="ascii")
        return dumps
