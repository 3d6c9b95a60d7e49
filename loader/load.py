"""`load`: records go into a catalogue, and it is published."""

import shutil
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, contextmanager
from functools import partial
from pathlib import Path

import msgspec
from msgspec import Struct
from msgspec.structs import replace

from operum.loader.emit.sheaf import Purpose
from operum.loader.errors import LoadError
from operum.loader.pipeline.build import Build, BuildContext
from operum.loader.pipeline.cache import fingerprint, update_of
from operum.loader.pipeline.describing import WITHHELD
from operum.loader.publish.snapshot import write_snapshot
from operum.loader.read.arrivals import Flags
from operum.loader.read.storing import REJECTS, ReadResult, read_files, store_records
from operum.loader.tasks.cluster import workers_for
from operum.loader.tasks.watcher import Watcher
from operum.loader.validate.rulebook import Rulebook
from operum.store.catalogue import Catalogue
from operum.store.decisions import read_decisions
from operum.store.errors import CatalogueError
from operum.store.records.stamps import digests, stamp
from operum.store.settings import base_url
from operum.store.snapshots.clock import held_back
from operum.store.snapshots.snapshot import INDEX, Manifest, Snapshot


class Options(Struct, frozen=True, kw_only=True):
    flags: Flags = Flags()
    base_url: str = ""
    """Empty to keep the catalogue's own."""
    replace: bool = False
    force: bool = False
    strict: bool = False
    workers: int | None = None
    scheduler: str = ""
    """The address of a Dask scheduler, whose workers then take the place of local ones."""


class Summary(Struct, frozen=True, kw_only=True):
    """The first six figures are of this load's files; the rest are of the whole catalogue."""

    read: int
    stored: int
    superseded: int
    deleted: int
    rejected: int
    removed: int
    withheld: int
    works: int
    expressions: int
    manifestations: int
    items: int
    agents: int
    subjects: int
    places: int
    triples: int
    findings: int
    violations: int
    findings_by_rule: dict[str, int]
    unmapped: dict[str, dict[str, int]]
    """For each dialect and kind of record, how many fields of each tag were not mapped."""
    rejects: str
    """The folder that keeps the rejected records, if there were any."""
    published: bool


def load(
    files: Sequence[str],
    catalogue: Catalogue,
    options: Options | None = None,
    watcher: Watcher | None = None,
) -> Summary:
    """With no files, rebuild. Whatever goes wrong, what was published stays as it was."""
    options = options or Options()
    if not files:
        if options.replace:
            raise LoadError("--replace needs the files that take the place of the source's records")
        catalogue.require_published()
    taking = partial(_store_files, files, options, catalogue)
    return publish(taking, catalogue, options, watcher or Watcher(), rebuild=not files)


def publish(
    taking: Callable[[BuildContext], ReadResult],
    catalogue: Catalogue,
    options: Options,
    watcher: Watcher,
    *,
    rebuild: bool = False,
) -> Summary:
    """A load, of whatever `taking` does to the truth."""
    settings = catalogue.settings()
    new_url = options.base_url and base_url(options.base_url)
    settings = replace(settings, base_url=new_url or settings.base_url)
    rulebook = Rulebook(settings.rules, catalogue.folder)
    decisions = read_decisions(catalogue.decisions_file)
    made_with = fingerprint(settings, rulebook.shapes)
    with (
        catalogue.loading() as (record_store, work_folder),
        workers_for(options.workers, options.scheduler) as workers,
        ExitStack() as publishing,
    ):
        workers.check_folder(work_folder)
        site = BuildContext(record_store, work_folder, workers, watcher, decisions)
        read_result = taking(site)
        with _published(catalogue) as earlier:
            update = (
                update_of(earlier, record_store, made_with) if earlier and not rebuild else None
            )
            build = Build(site, settings, Purpose.SERVE, update)
            build.findings += read_result.findings
            before = earlier.manifest if earlier else None
            publishing.enter_context(held_back(catalogue))
            manifest = write_snapshot(build, rulebook, made_with, before)
        rejects = _keep_rejects(work_folder / REJECTS, catalogue, manifest)
        summary = _summary(read_result, build, manifest, rejects)
        if options.strict and summary.violations:
            _name_violations(Snapshot(site.snapshot), watcher)
            return summary
        digested = partial(workers.map, partial(digests, settings.base_url))
        scratch = work_folder / "stamps.sqlite"
        stamp(record_store.database, site.snapshot / INDEX, scratch, digested, whole=not update)
        catalogue.publish(record_store, site.snapshot, manifest.published, new_url)
    return replace(summary, published=True)


@contextmanager
def _published(catalogue: Catalogue) -> Iterator[Snapshot | None]:
    """None before the first load, and where only the truth was restored from a backup."""
    try:
        snapshot = catalogue.snapshot()
    except (CatalogueError, msgspec.DecodeError):
        yield None
        return
    try:
        yield snapshot
    finally:
        snapshot.release()


def _name_violations(snapshot: Snapshot, watcher: Watcher) -> None:
    """They may be in records of earlier loads, which a check of the files would not show."""
    for one in snapshot.findings():
        if one.severity == "violation":
            watcher.warn(f"{one.where}: {one.rule}: {one.message}")


def _store_files(
    files: Sequence[str], options: Options, catalogue: Catalogue, site: BuildContext
) -> ReadResult:
    flags = options.flags
    if flags.rules and not files:
        site.record_store.set_rules(flags.source, flags.rules)
    replacing = flags.source if options.replace else ""
    incoming = read_files(files, flags, site.workers, site.watcher, catalogue.own_folders)
    read_result = store_records(incoming, site.record_store, site.folder, site.watcher, replacing)
    if read_result.removed and not options.force:
        loss = (
            f"--replace would delete {read_result.removed:,} of the {read_result.before:,} records"
        )
        unread = [one.file for one in read_result.findings] + sorted(
            read_result.passed_over & read_result.removed_from
        )
        if unread:
            raise LoadError(
                f"{unread[0]} could not be read in full, and {loss}; add --force to go on"
            )
        if read_result.removed * 2 > read_result.before:
            raise LoadError(f"{loss} of {replacing}; add --force if that is right")
    return read_result


def _keep_rejects(rejects: Path, catalogue: Catalogue, manifest: Manifest) -> str:
    if not rejects.exists():
        return ""
    kept = catalogue.rejects / manifest.published.replace(":", "")
    while kept.exists():
        kept = kept.with_name(f"{kept.name}+")
    shutil.copytree(rejects, kept)
    return str(kept)


def _summary(read_result: ReadResult, build: Build, manifest: Manifest, rejects: str) -> Summary:
    unmapped: dict[str, dict[str, int]] = {}
    tally = +build.tally
    withheld = tally.pop(WITHHELD, 0)
    for key, count in sorted(tally.items(), key=lambda pair: (-pair[1], pair[0])):
        dialect, kind, tag = key.split(" ", 2)
        unmapped.setdefault(f"{dialect} {kind}", {})[tag] = count
    entities = Counter(manifest.entities)
    by_rule = {rule: sum(counts.values()) for rule, counts in manifest.findings.items()}
    return Summary(
        read=read_result.read,
        stored=read_result.stored,
        superseded=read_result.superseded,
        deleted=read_result.deleted,
        rejected=read_result.rejected,
        removed=read_result.removed,
        withheld=withheld,
        works=entities["work"],
        expressions=entities["expression"],
        manifestations=entities["manifestation"],
        items=entities["item"],
        agents=entities["agent"],
        subjects=entities["subject"],
        places=entities["place"],
        triples=manifest.triples,
        findings=sum(by_rule.values()),
        violations=sum(counts.get("violation", 0) for counts in manifest.findings.values()),
        findings_by_rule=by_rule,
        unmapped=unmapped,
        rejects=rejects,
        published=False,
    )
