"""From the truth's records to validated RDF. `load`, `convert` and `check` all go this way."""

import shutil
from collections import Counter
from collections.abc import Generator, Iterable, Iterator, Sequence
from contextlib import closing
from itertools import islice
from pathlib import Path

from msgspec import Struct
from msgspec.structs import replace
from pyoxigraph import NamedNode

from operum.loader.collocate.placement import Move
from operum.loader.collocate.storage.collocator import Collocator
from operum.loader.emit.buckets import Emitting
from operum.loader.emit.shares import bucket_count, bucket_of
from operum.loader.emit.sheaf import DOSSIERS, Purpose, Sheaf
from operum.loader.pipeline.cache import CARDS, GROUPING, Totals, Update, bucket_file
from operum.loader.pipeline.describing import Chunk, Describing
from operum.loader.pipeline.sorting import Redoing, Sorting
from operum.loader.tasks.watcher import Watcher
from operum.loader.tasks.workers import Workers, batches
from operum.loader.validate.batches import Cards, Validating
from operum.loader.validate.findings import Findings
from operum.loader.validate.rulebook import Rulebook
from operum.store.decisions import Decision
from operum.store.index.rows import Finding
from operum.store.records.record_store import Key, RecordStore
from operum.store.settings import Settings
from operum.store.snapshots.inventory import CACHE

# Every chunk has a share for every partition, so past some size both grow instead of multiplying.
_RECORDS_PER_CHUNK, _RECORDS_PER_PARTITION, _MOST_TASKS = 1000, 400, 2048


class BuildContext(Struct, frozen=True):
    """Where a build works, and with what."""

    record_store: RecordStore
    folder: Path
    workers: Workers
    watcher: Watcher
    decisions: Sequence[Decision] = ()

    @property
    def snapshot(self) -> Path:
        return self.folder / "snapshot"


class Build:
    """Making one describes, collocates and sorts. Then come `emit` and `validate`, in turn."""

    def __init__(
        self,
        site: BuildContext,
        settings: Settings,
        purpose: Purpose,
        update: Update | None = None,
    ) -> None:
        self.site, self.update, self.base_url = site, update, settings.base_url
        self._purpose, self._privacy = purpose, settings.private.filter()
        self._describing = Describing(self._privacy, settings.rules.books, self.base_url)
        self._cache = site.snapshot / CACHE
        self._cache.mkdir(parents=True)
        if update:
            for name in (CARDS, GROUPING):
                shutil.copyfile(update.snapshot.folder / CACHE / name, self._cache / name)
        earlier = update.totals if update else Totals()
        self.counts, self.tally = Counter(earlier.counts), Counter(earlier.tally)
        self.concepts = Counter(dict(earlier.concepts))
        self.buckets = bucket_count(site.record_store.count())
        self.findings: list[Finding] = []
        """Those that this build makes. An update leaves the others as they are."""
        self.redone: list[Key] = []
        self.revalidated: set[str] = set()
        """The records and the entities of which an update has made the findings again."""
        self._spools: list[Path] = []
        self._batches: list[Path] = []
        with closing(
            Collocator(self._cache / GROUPING, site.record_store, site.workers)
        ) as grouping:
            self.grouping = grouping
            if update:
                self._redo(update.changed)
            else:
                self._do_all()

    def _do_all(self) -> None:
        site, total = self.site, self.site.record_store.count()
        size = max(_RECORDS_PER_CHUNK, total // _MOST_TASKS)
        files = [site.folder / f"chunk-{number}" for number in range(-(-total // size))]
        sizes = []
        tasks = zip(files, batches(site.record_store.records(), size), strict=True)
        for chunk in site.workers.map(self._describing, tasks):
            self._note(chunk)
            self.grouping.add(chunk.evidence)
            sizes.append(len(chunk.evidence))
            site.watcher.progress("Describing", min(len(sizes) * size, total), total)
        moves = self._settle()
        self._spools = [file.with_suffix(".spool") for file in files]
        placed = ([move.after for move in islice(moves, count)] for count in sizes)
        sorted_chunks = site.workers.map(
            self._sorting(total), zip(files, self._spools, placed, strict=True)
        )
        for done, (file, chunk) in enumerate(zip(files, sorted_chunks, strict=True), 1):
            self._note(chunk)
            file.unlink()
            site.watcher.progress("Linking", done, len(files))

    def _redo(self, changed: list[Key]) -> None:
        site, record_store = self.site, self.site.record_store
        self.grouping.remove(changed)
        tasks = ((None, record_store.find(keys)) for keys in batches(changed, _RECORDS_PER_CHUNK))
        for chunk in site.workers.map(self._describing, tasks):
            self.grouping.add(chunk.evidence)
        moves = list(self._settle())
        self.redone = [move.key for move in moves]
        # A changed record touches a dozen buckets, where a whole build fills one with eight.
        sorting = self._sorting(len(moves) * 50)
        for chunk in site.workers.map(sorting.redo, self._redoings(moves)):
            self._note(chunk)

    def _redoings(self, moves: list[Move]) -> Iterator[Redoing]:
        record_store = self.site.record_store
        for own in batches(moves, _RECORDS_PER_CHUNK):
            keys = [move.key for move in own]
            self._spools.append(self.site.folder / f"redone-{len(self._spools)}.spool")
            yield Redoing(
                self._spools[-1], own, record_store.find_earlier(keys), record_store.find(keys)
            )

    def _settle(self) -> Iterator[Move]:
        self.site.watcher.progress("Grouping", 0, 0)
        moves = self.grouping.regroup(self.site.decisions)
        for problem in self.grouping.problems:
            self.site.watcher.warn(problem)
        return moves

    def _sorting(self, records: int) -> Sorting:
        records = min(records, self.site.record_store.count())
        self._partitions = min(records // _RECORDS_PER_PARTITION + 1, _MOST_TASKS)
        served = self._purpose is Purpose.SERVE
        return Sorting(self._describing, self.buckets, self._partitions, served)

    def _note(self, chunk: Chunk) -> None:
        self.findings += chunk.findings
        self.tally.update(chunk.tally)

    @property
    def small(self) -> bool:
        return self._partitions < 3

    def emit(self) -> Generator[Sheaf, None, None]:
        """The buckets that have changed, in order, and last the one of concepts."""
        site, update = self.site, self.update
        earlier = bucket_file(update.snapshot.folder, DOSSIERS) if update else None
        emitting = Emitting(self.base_url, site.folder, self.buckets, self._purpose, earlier)
        concepts_before, stale_cards = list(self.concepts), []

        def sheaves() -> Iterator[Sheaf]:
            tasks = ((partition, self._spools) for partition in range(self._partitions))
            for done, sheaf in enumerate(site.workers.map(emitting, tasks), 1):
                self.concepts.update(sheaf.concepts)
                site.watcher.progress("Writing RDF", done, self._partitions)
                yield sheaf
            self.concepts = +self.concepts
            yield emitting.concepts(concepts_before, self.concepts)

        with closing(Cards(self._cache / CARDS)) as cards:
            for sheaf in sheaves():
                cards.change(sheaf.stale_cards, sheaf.cards)
                stale_cards += sheaf.stale_cards
                self.counts.update(sheaf.counts)
                self.revalidated.update(sheaf.stale)
                self._batches += sheaf.batches
                yield sheaf
        for spool in self._spools:
            spool.unlink()
        linking = sorted(self._linking_to(stale_cards) - self.revalidated, key=self._bucket_of)
        self.revalidated.update(linking)
        for sheaf in site.workers.map(
            emitting.again, enumerate(batches(linking, _RECORDS_PER_CHUNK))
        ):
            self._batches += sheaf.batches

    def _bucket_of(self, path: str) -> int:
        return bucket_of(path, self.buckets)

    def _linking_to(self, terms: Iterable[str]) -> set[str]:
        """The entities that saw these cards when they were last validated."""
        return {
            quad.subject.value.removeprefix(self.base_url).partition("#")[0]
            for term in terms
            if self.update
            for quad in self.update.snapshot.graph.quads_for_pattern(
                None, None, NamedNode(term[1:-1])
            )
            if isinstance(quad.subject, NamedNode)
        }

    def validate(self, rulebook: Rulebook, engine: str | None = None) -> list[Finding]:
        """This build's findings under the rules in force, in the order of the files."""
        rules = rulebook.rules
        findings = [
            replace(one, severity=rules[one.rule].severity)
            for one in self.findings
            if rules[one.rule].checked
        ]
        validating = Validating(rulebook.shapes, engine, self._cache / CARDS)
        worded = Findings(rulebook, self.site.record_store, self._privacy)
        for done, breaches in enumerate(self.site.workers.map(validating, self._batches), 1):
            findings += map(worded.finding, breaches)
            self.site.watcher.progress("Validating", done, len(self._batches))
        self.findings = sorted(findings, key=lambda one: one.order)
        return self.findings
