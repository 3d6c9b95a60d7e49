"""Runs a first load in a temporary folder, for `convert` and `check`."""

from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory

from operum.loader.emit.buckets.result import Purpose
from operum.loader.pipeline.build import Build, BuildContext
from operum.loader.read.storing import Incoming, ReadResult, store_records
from operum.loader.tasks.progress import ProgressWatcher
from operum.loader.tasks.workers import Workers
from operum.store.records.record_store import RecordStore
from operum.store.settings import Settings


@contextmanager
def temporary_build(
    incoming: Incoming,
    settings: Settings,
    purpose: Purpose,
    workers: Workers,
    watcher: ProgressWatcher,
) -> Iterator[tuple[ReadResult, Build]]:
    """Gives a build that is ready to emit, and deletes its files afterwards."""
    with (
        TemporaryDirectory(prefix="operum-") as name,
        closing(RecordStore(Path(name) / "records.sqlite")) as record_store,
        workers,
    ):
        workers.check_folder(Path(name))
        read_result = store_records(incoming, record_store, Path(name), watcher)
        build = Build(BuildContext(record_store, Path(name), workers, watcher), settings, purpose)
        build.findings += read_result.findings
        yield read_result, build
