"""Turns the records of the record store into validated RDF, for `load`, `convert` and `check`."""

import shutil
from collections import Counter
from collections.abc import Generator, Iterable, Iterator, Sequence
from contextlib import closing
from itertools import islice
from math import ceil
from pathlib import Path
from typing import TypeVar

from msgspec import Struct
from msgspec.structs import replace
from pyoxigraph import NamedNode

from operum.loader.collocate.placement import Move
from operum.loader.collocate.storage.collocator import Collocator
from operum.loader.emit.buckets.changes import bucket_count, bucket_of
from operum.loader.emit.buckets.emitter import Emitter
from operum.loader.emit.buckets.result import ENTITY_DATA, EmitResult, Purpose
from operum.loader.pipeline.cache import GROUPING, SUMMARIES, Totals, Update, bucket_file
from operum.loader.pipeline.describing import ChunkResult, Describer
from operum.loader.pipeline.sorting import Sorter, UpdateTask
from operum.loader.tasks.progress import ProgressWatcher
from operum.loader.tasks.workers import Workers, batches
from operum.loader.validate.batches import SummaryStore, Validator
from operum.loader.validate.findings import FindingBuilder
from operum.loader.validate.rules_in_force import RulesInForce
from operum.store.decisions import Decision
from operum.store.index.rows import Finding
from operum.store.records.record_store import Key, RecordStore
from operum.store.settings import Settings
from operum.store.snapshots.inventory import CACHE

# A chunk is the records that one task describes and sorts. A partition is the buckets that one task
# emits. Every chunk's spool has a part for every partition, so the number of both is limited, and
# in a very large catalogue they become larger instead.
_RECORDS_PER_CHUNK = 1000
_RECORDS_PER_PARTITION = 400
_MOST_TASKS = 2048
# A changed record touches about a dozen buckets, so an update emits as much for it as a whole build
# does for this many records.
_RECORDS_EMITTED_PER_CHANGE = 50

_Counted = TypeVar("_Counted")


class BuildContext(Struct, frozen=True):
    """The record store, the work folder and the workers that a build uses."""

    record_store: RecordStore
    folder: Path
    workers: Workers
    watcher: ProgressWatcher
    decisions: Sequence[Decision] = ()

    @property
    def snapshot(self) -> Path:
        return self.folder / "snapshot"


class Build:
    """One run of the steps, for all records or for a small update.

    The constructor describes, collocates and sorts. The caller then runs `emit`, and after it
    `validate`.
    """

    def __init__(
        self,
        context: BuildContext,
        settings: Settings,
        purpose: Purpose,
        update: Update | None = None,
    ) -> None:
        self.context, self.update, self.base_url = context, update, settings.base_url
        self._purpose, self._privacy = purpose, settings.private.filter()
        self._describer = Describer(self._privacy, settings.rules.books, self.base_url)
        self._cache = context.snapshot / CACHE
        self._cache.mkdir(parents=True)
        if update:
            for name in (SUMMARIES, GROUPING):
                shutil.copyfile(update.snapshot.folder / CACHE / name, self._cache / name)
        earlier = update.totals if update else Totals()
        self.counts, self.tally = Counter(earlier.counts), Counter(earlier.tally)
        self.concepts = Counter(dict(earlier.concepts))
        self.buckets = bucket_count(context.record_store.count())
        self.findings: list[Finding] = []
        """The findings that this build makes. An update leaves the others as they are."""
        self.redone: list[Key] = []
        """The records that an update has described again."""
        self.revalidated: set[str] = set()
        """The paths of the entities that an update validates again."""
        self._spools: list[Path] = []
        self._batches: list[Path] = []
        with closing(
            Collocator(self._cache / GROUPING, context.record_store, context.workers)
        ) as collocator:
            self.collocator = collocator
            if update:
                self._start_update(update.changed)
            else:
                self._start_whole_build()

    def _start_whole_build(self) -> None:
        context, total = self.context, self.context.record_store.count()
        size = max(_RECORDS_PER_CHUNK, total // _MOST_TASKS)
        files = [context.folder / f"chunk-{number}" for number in range(ceil(total / size))]
        sizes = []
        tasks = zip(files, batches(context.record_store.records(), size), strict=True)
        for chunk in context.workers.map(self._describer, tasks):
            self._add_result(chunk)
            self.collocator.add(chunk.evidence)
            sizes.append(len(chunk.evidence))
            context.watcher.progress("Describing", min(len(sizes) * size, total), total)
        moves = self._collocate()
        self._spools = [file.with_suffix(".spool") for file in files]
        placements = ([move.after for move in islice(moves, count)] for count in sizes)
        sorted_chunks = context.workers.map(
            self._sorter(total), zip(files, self._spools, placements, strict=True)
        )
        for done, (file, chunk) in enumerate(zip(files, sorted_chunks, strict=True), 1):
            self._add_result(chunk)
            file.unlink()
            context.watcher.progress("Linking", done, len(files))

    def _start_update(self, changed: list[Key]) -> None:
        context, record_store = self.context, self.context.record_store
        self.collocator.remove(changed)
        tasks = ((None, record_store.find(keys)) for keys in batches(changed, _RECORDS_PER_CHUNK))
        for chunk in context.workers.map(self._describer, tasks):
            self.collocator.add(chunk.evidence)
        moves = list(self._collocate())
        self.redone = [move.key for move in moves]
        sorter = self._sorter(len(moves) * _RECORDS_EMITTED_PER_CHANGE)
        for chunk in context.workers.map(sorter.redo, self._update_tasks(moves)):
            self._add_result(chunk)

    def _update_tasks(self, moves: list[Move]) -> Iterator[UpdateTask]:
        record_store = self.context.record_store
        for own in batches(moves, _RECORDS_PER_CHUNK):
            keys = [move.key for move in own]
            self._spools.append(self.context.folder / f"redone-{len(self._spools)}.spool")
            yield UpdateTask(
                self._spools[-1], own, record_store.find_earlier(keys), record_store.find(keys)
            )

    def _collocate(self) -> Iterator[Move]:
        self.context.watcher.progress("Grouping", 0, 0)
        moves = self.collocator.regroup(self.context.decisions)
        for problem in self.collocator.problems:
            self.context.watcher.warn(problem)
        return moves

    def _sorter(self, records: int) -> Sorter:
        records = min(records, self.context.record_store.count())
        self._partitions = min(records // _RECORDS_PER_PARTITION + 1, _MOST_TASKS)
        publishing = self._purpose is Purpose.SERVE
        return Sorter(self._describer, self.buckets, self._partitions, publishing)

    def _add_result(self, chunk: ChunkResult) -> None:
        self.findings += chunk.findings
        self.tally.update(chunk.tally)

    @property
    def small(self) -> bool:
        """Whether the build is too small to be worth another process."""
        return self._partitions < 3

    def emit(self) -> Generator[EmitResult, None, None]:
        """Emits the buckets that have changed, in order. The bucket of concepts comes last."""
        context, update = self.context, self.update
        earlier = bucket_file(update.snapshot.folder, ENTITY_DATA) if update else None
        emitter = Emitter(self.base_url, context.folder, self.buckets, self._purpose, earlier)
        concepts_before, stale_summaries = list(self.concepts), []

        def results() -> Iterator[EmitResult]:
            tasks = ((partition, self._spools) for partition in range(self._partitions))
            for done, result in enumerate(context.workers.map(emitter, tasks), 1):
                self.concepts.update(result.concepts)
                context.watcher.progress("Writing RDF", done, self._partitions)
                yield result
            self.concepts = without_zeros(self.concepts)
            yield emitter.concepts(concepts_before, self.concepts)

        with closing(SummaryStore(self._cache / SUMMARIES)) as summaries:
            for result in results():
                summaries.change(result.stale_summaries, result.summaries)
                stale_summaries += result.stale_summaries
                self.counts.update(result.counts)
                self.revalidated.update(result.stale)
                self._batches += result.batches
                yield result
        for spool in self._spools:
            spool.unlink()
        linking = sorted(self._linking_to(stale_summaries) - self.revalidated, key=self._bucket_of)
        self.revalidated.update(linking)
        for result in context.workers.map(
            emitter.for_revalidation, enumerate(batches(linking, _RECORDS_PER_CHUNK))
        ):
            self._batches += result.batches

    def emit_all(self) -> None:
        """Runs `emit` to its end, for a caller that only wants to validate."""
        for _ in self.emit():
            pass

    def _bucket_of(self, path: str) -> int:
        return bucket_of(path, self.buckets)

    def _linking_to(self, terms: Iterable[str]) -> set[str]:
        """Returns the paths of the published entities that link to these nodes."""
        if not self.update:
            return set()
        snapshot = self.update.snapshot
        return {
            quad.subject.value.removeprefix(self.base_url).partition("#")[0]
            for term in terms
            for quad in snapshot.graph.quads_for_pattern(None, None, NamedNode(term[1:-1]))
            if isinstance(quad.subject, NamedNode)
        }

    def validate(self, in_force: RulesInForce, engine: str | None = None) -> list[Finding]:
        """Returns this build's findings under the rules in force, in the order of the files."""
        rules = in_force.rules
        findings = [
            replace(one, severity=rules[one.rule].severity)
            for one in self.findings
            if rules[one.rule].checked
        ]
        validator = Validator(in_force.shapes, engine, self._cache / SUMMARIES)
        builder = FindingBuilder(in_force, self.context.record_store, self._privacy)
        for done, failures in enumerate(self.context.workers.map(validator, self._batches), 1):
            findings += map(builder.finding, failures)
            self.context.watcher.progress("Validating", done, len(self._batches))
        self.findings = sorted(findings, key=lambda one: one.order)
        return self.findings


def without_zeros(counts: Counter[_Counted]) -> Counter[_Counted]:
    """Leaves out what an update has counted down to nothing."""
    return Counter({key: count for key, count in counts.items() if count > 0})
