"""Loads records into a catalogue, and publishes a new snapshot."""

import shutil
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, contextmanager
from functools import partial
from pathlib import Path

import msgspec
from msgspec import Struct
from msgspec.structs import replace

from operum.loader.emit.buckets.result import Purpose
from operum.loader.errors import LoadError
from operum.loader.pipeline.build import Build, BuildContext, without_zeros
from operum.loader.pipeline.cache import fingerprint, plan_update
from operum.loader.pipeline.describing import WITHHELD
from operum.loader.publish.snapshot import write_snapshot
from operum.loader.read.decoding import Flags
from operum.loader.read.storing import REJECTS, ReadResult, read_files, store_records
from operum.loader.tasks.cluster import workers_for
from operum.loader.tasks.progress import ProgressWatcher
from operum.loader.validate.rules_in_force import RulesInForce
from operum.store.catalogue import Catalogue
from operum.store.decisions import read_decisions
from operum.store.errors import CatalogueError
from operum.store.records.oai_stamps import digests, stamp
from operum.store.settings import base_url
from operum.store.snapshots.publication_time import mark_as_publishing
from operum.store.snapshots.snapshot import INDEX, Manifest, Snapshot


class Options(Struct, frozen=True, kw_only=True):
    flags: Flags = Flags()
    base_url: str = ""
    """If this is empty, the catalogue keeps its base URL."""
    replace: bool = False
    force: bool = False
    strict: bool = False
    workers: int | None = None
    scheduler: str = ""
    """The address of a Dask scheduler, whose workers then take the place of local ones."""


class Summary(Struct, frozen=True, kw_only=True):
    """The first six figures count this load's files. The rest count the whole catalogue."""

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
    watcher: ProgressWatcher | None = None,
) -> Summary:
    """Loads the files and publishes. With no files, it rebuilds the catalogue.

    If anything goes wrong, what was published stays as it was.
    """
    options = options or Options()
    if not files:
        if options.replace:
            raise LoadError("--replace needs the files that take the place of the source's records")
        catalogue.require_published()
    change_records = partial(_store_files, files, options, catalogue)
    return publish(
        change_records, catalogue, options, watcher or ProgressWatcher(), rebuild=not files
    )


def publish(
    change_records: Callable[[BuildContext], ReadResult],
    catalogue: Catalogue,
    options: Options,
    watcher: ProgressWatcher,
    *,
    rebuild: bool = False,
) -> Summary:
    """Lets `change_records` change the record store, and then builds and publishes a snapshot."""
    settings = catalogue.settings()
    for warning in settings.private.warnings():
        watcher.warn(f"{catalogue.settings_file}: {warning}")
    new_url = base_url(options.base_url) if options.base_url else ""
    settings = replace(settings, base_url=new_url or settings.base_url)
    in_force = RulesInForce(settings.rules, catalogue.folder)
    decisions = read_decisions(catalogue.decisions_file)
    build_fingerprint = fingerprint(settings, in_force.shapes)
    with (
        catalogue.loading() as (record_store, work_folder),
        workers_for(options.workers, options.scheduler) as workers,
        ExitStack() as publishing,
    ):
        workers.check_folder(work_folder)
        context = BuildContext(record_store, work_folder, workers, watcher, decisions)
        result = change_records(context)
        with _published(catalogue) as earlier:
            update = None
            if earlier and not rebuild:
                update = plan_update(earlier, record_store, build_fingerprint)
            build = Build(context, settings, Purpose.SERVE, update)
            build.findings += result.findings
            before = earlier.manifest if earlier else None
            publishing.enter_context(mark_as_publishing(catalogue))
            manifest = write_snapshot(build, in_force, build_fingerprint, before)
        rejects = _keep_rejects(work_folder / REJECTS, catalogue, manifest)
        summary = _summary(result, build, manifest, rejects)
        if options.strict and summary.violations:
            _name_violations(Snapshot(context.snapshot), watcher)
            return summary
        digested = partial(workers.map, partial(digests, settings.base_url))
        scratch = work_folder / "stamps.sqlite"
        stamp(record_store.database, context.snapshot / INDEX, scratch, digested, whole=not update)
        catalogue.publish(record_store, context.snapshot, manifest.published, new_url)
    return replace(summary, published=True)


@contextmanager
def _published(catalogue: Catalogue) -> Iterator[Snapshot | None]:
    """Opens the published snapshot.

    Gives None before the first load, and if only the record store was restored from a backup.
    """
    try:
        snapshot = catalogue.snapshot()
    except (CatalogueError, msgspec.DecodeError):
        yield None
        return
    try:
        yield snapshot
    finally:
        snapshot.release()


def _name_violations(snapshot: Snapshot, watcher: ProgressWatcher) -> None:
    """Lists all violations: some may be in earlier loads, which a check of the files would miss."""
    for one in snapshot.findings():
        if one.severity == "violation":
            watcher.warn(f"{one.where}: {one.rule}: {one.message}")


def _store_files(
    files: Sequence[str], options: Options, catalogue: Catalogue, context: BuildContext
) -> ReadResult:
    flags = options.flags
    if flags.rules and not files:
        context.record_store.set_rules(flags.source, flags.rules)
    replacing = flags.source if options.replace else ""
    incoming = read_files(files, flags, context.workers, context.watcher, catalogue.own_folders)
    result = store_records(
        incoming, context.record_store, context.folder, context.watcher, replacing
    )
    if result.removed and not options.force:
        loss = f"--replace would delete {result.removed:,} of the {result.before:,} records"
        unread = [one.file for one in result.findings]
        unread += sorted(result.passed_over & result.removed_from)
        if unread:
            raise LoadError(
                f"{unread[0]} could not be read in full, and {loss}; add --force to go on"
            )
        if result.removed * 2 > result.before:
            raise LoadError(f"{loss} of {replacing}; add --force if that is right")
    return result


def _keep_rejects(rejects: Path, catalogue: Catalogue, manifest: Manifest) -> str:
    if not rejects.exists():
        return ""
    kept = catalogue.rejects / manifest.published.replace(":", "")
    while kept.exists():
        kept = kept.with_name(f"{kept.name}+")
    shutil.copytree(rejects, kept)
    return str(kept)


def _summary(result: ReadResult, build: Build, manifest: Manifest, rejects: str) -> Summary:
    unmapped: dict[str, dict[str, int]] = {}
    tally = without_zeros(build.tally)
    withheld = tally.pop(WITHHELD, 0)
    for key in sorted(tally, key=lambda key: (-tally[key], key)):
        dialect, kind, tag = key.split(" ", 2)
        unmapped.setdefault(f"{dialect} {kind}", {})[tag] = tally[key]
    entities = Counter(manifest.entities)
    by_rule = {rule: sum(counts.values()) for rule, counts in manifest.findings.items()}
    return Summary(
        read=result.read,
        stored=result.stored,
        superseded=result.superseded,
        deleted=result.deleted,
        rejected=result.rejected,
        removed=result.removed,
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
