"""Checks records against the rule books, and can write corrected files. Nothing is stored."""

from collections.abc import Iterable, Sequence
from pathlib import Path
from tempfile import TemporaryDirectory

from msgspec import Struct
from msgspec.structs import replace

from operum.loader.corrections.fixing import Fixer, targets, write
from operum.loader.corrections.proposals import cited_fields
from operum.loader.emit.buckets.result import Purpose
from operum.loader.errors import LoadError
from operum.loader.pipeline.temporary import temporary_build
from operum.loader.read.decoding import Flags, incoming_record
from operum.loader.read.storing import Incoming, decoded, read_files
from operum.loader.tasks.progress import ProgressWatcher
from operum.loader.tasks.workers import Workers
from operum.loader.validate.rules_in_force import RulesInForce
from operum.marc import Container, DecodeResult, RawRecord, Record, Remark, recognise
from operum.marc.rewriting import unpacked
from operum.shapes import Rule, chosen_books
from operum.store.catalogue import Catalogue
from operum.store.index.rows import Finding
from operum.store.settings import Settings

# The web imports no other module of the loader, so this one passes on what its pages need.
__all__ = [
    "Flags",
    "LoadError",
    "Report",
    "RulesInForce",
    "check",
    "check_records",
    "cited_fields",
    "fix",
    "rules_in_force",
]


class Report(Struct, frozen=True):
    read: int
    findings: list[Finding]
    rules: dict[str, Rule]
    corrected: int = 0
    """How many of the findings `fix` has corrected."""
    corrected_records: int = 0


def rules_in_force(catalogue: Catalogue) -> list[Rule]:
    return list(RulesInForce(catalogue.settings().rules, catalogue.folder).rules.values())


def check(
    files: Sequence[str],
    catalogue: Catalogue | None = None,
    flags: Flags | None = None,
    engine: str | None = None,
    workers: int | None = None,
    watcher: ProgressWatcher | None = None,
) -> Report:
    """Returns the findings on the files. If a catalogue is given, only its settings are read."""
    pool, watcher = Workers(workers), watcher or ProgressWatcher()
    avoid = catalogue.own_folders if catalogue else ()
    incoming = read_files(files, flags or Flags(), pool, watcher, avoid)
    return _report(incoming, catalogue, engine, pool, watcher)


def fix(
    files: Sequence[str],
    out: Path,
    catalogue: Catalogue | None = None,
    flags: Flags | None = None,
    engine: str | None = None,
    workers: int | None = None,
    watcher: ProgressWatcher | None = None,
) -> Report:
    """Checks the files, and writes them again to `out` with the safe corrections made.

    The findings are those of the files as they were given.
    """
    flags, watcher = flags or Flags(), watcher or ProgressWatcher()

    def checking(found: Iterable[RawRecord | Remark], watcher: ProgressWatcher) -> Report:
        pool = Workers(workers)
        return _report(decoded(found, flags, pool), catalogue, engine, pool, watcher)

    with TemporaryDirectory(prefix="operum-") as scratch:
        members = []
        avoid = (*(catalogue.own_folders if catalogue else ()), out)
        for found in unpacked(files, Path(scratch), avoid):
            if isinstance(found, Remark):
                watcher.warn(f"{found.file}: {found.message}")
            else:
                members.append(found)
        chosen = targets(members, files, out)
        fixer = Fixer(members, flags, lambda found: checking(found, ProgressWatcher()).findings)
        report = checking(fixer.records({}), watcher)
        watcher.progress("Correcting", 0, 0)
        fixed = fixer.fix(report.findings)
        for member, target in zip(members, chosen, strict=True):
            write(member, target, fixed.changed)
    corrected = len(report.findings) - len(fixed.remaining)
    return replace(report, corrected=corrected, corrected_records=len(fixed.changed))


def check_records(
    records: Iterable[Record], rules: str = "auto", engine: str | None = None
) -> list[Finding]:
    """Returns the findings on records that are in memory, under the default settings."""
    chosen_books(rules)
    incoming = (
        incoming_record(
            Flags(rules=rules),
            DecodeResult(record, *recognise(record), ()),
            RawRecord("", position, Container.MNEMONIC, b""),
        )
        for position, record in enumerate(records, 1)
    )
    return _report(incoming, None, engine, Workers(1), ProgressWatcher()).findings


def _report(
    incoming: Incoming,
    catalogue: Catalogue | None,
    engine: str | None,
    workers: Workers,
    watcher: ProgressWatcher,
) -> Report:
    settings = catalogue.settings() if catalogue else Settings()
    in_force = RulesInForce(settings.rules, catalogue.folder if catalogue else Path())
    with temporary_build(incoming, settings, Purpose.CHECK, workers, watcher) as (result, build):
        build.emit_all()
        return Report(result.read, build.validate(in_force, engine), in_force.rules)
