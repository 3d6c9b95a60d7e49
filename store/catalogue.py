"""The catalogue folder, and the one atomic step that publishes a load."""

import os
import re
import secrets
import shutil
import sqlite3
import stat
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from filelock import FileLock, Timeout

from operum.store.decisions import start_decisions
from operum.store.errors import CatalogueError
from operum.store.records.record_store import RecordStore, published_snapshot
from operum.store.settings import (
    DEFAULT_BASE_URL,
    Settings,
    read_settings,
    with_base_url,
    write_settings,
)
from operum.store.snapshots.inventory import UNREADABLE, fault_of, take_inventory
from operum.store.snapshots.lease import lease, remove_unless_leased
from operum.store.snapshots.snapshot import Snapshot

# A reader loses the race against the removal of an old snapshot at most once for each load.
_ATTEMPTS = 3
_SNAPSHOT_NAME = re.compile(r"[0-9]{14}-[0-9a-f]{6}")


class Catalogue:
    def __init__(self, folder: str | os.PathLike[str] = "catalogue") -> None:
        self.folder = Path(folder)
        self.settings_file = self.folder / "operum.toml"
        self.decisions_file = self.folder / "decisions.csv"
        self.rejects = self.folder / "rejects"
        self.record_store_file = self.folder / "catalogue.sqlite"
        self._pointer = self.folder / "published.txt"
        """Names the snapshot for a web machine, which has no need of the private records."""
        self._snapshots = self.folder / "snapshots"
        self._workshop = self.folder / ".operum-loading"
        self._lock = self.folder / "load.lock"
        self.own_folders = (self.folder, self.rejects, self._snapshots, self._workshop)

    def settings(self) -> Settings:
        if self.edition() and not self.settings_file.exists():
            # The defaults would publish whatever the library had made private.
            raise CatalogueError(
                f"{self.settings_file} is missing: restore it, or make it empty for the defaults"
            )
        return read_settings(self.settings_file)

    def edition(self) -> tuple[int, int] | None:
        """A value that changes with each publication and is quick to get; None before the first."""
        for file in (self.record_store_file, self._pointer):
            with suppress(FileNotFoundError, NotADirectoryError):
                status = file.stat()
                return status.st_ino, status.st_mtime_ns
        return None

    def require_published(self) -> None:
        if self.edition() is None:
            raise CatalogueError(
                f"{self.folder}: no catalogue here; make one with `operum load FILE`, "
                "or name another with --catalogue"
            )

    def snapshot(self) -> Snapshot:
        """The published snapshot. It stays on disk for as long as the object lives."""
        self.require_published()
        fault = "is missing"
        for _ in range(_ATTEMPTS):
            folder = self._snapshots / self._published_name()
            try:
                with lease(folder):
                    if not (fault := fault_of(folder)):
                        return Snapshot(folder)
            except FileNotFoundError:
                fault = "is missing"
            except UNREADABLE:
                fault = "is damaged"
        remedy = "`operum load` rebuilds it" if self.record_store_file.exists() else "copy it again"
        raise CatalogueError(f"{self.folder}: its snapshot {fault}; {remedy}")

    def _published_name(self) -> str:
        if not self.record_store_file.exists():
            name = self._pointer.read_text("ascii", "replace").strip()
            if not _SNAPSHOT_NAME.fullmatch(name):
                raise CatalogueError(f"{self._pointer}: names no snapshot; copy it again")
            return name
        try:
            return published_snapshot(self.record_store_file)
        except sqlite3.DatabaseError as error:
            raise CatalogueError(
                f"{self.record_store_file} cannot be read ({error}); restore it from a backup"
            ) from None

    @contextmanager
    def loading(self) -> Iterator[tuple[RecordStore, Path]]:
        """The only load at this time: its copy of the truth, and an empty folder to work in."""
        if self.folder.exists() and not self.folder.is_dir():
            raise CatalogueError(f"{self.folder}: a file, where the catalogue's folder should be")
        if self._pointer.exists() and not self.record_store_file.exists():
            raise CatalogueError(
                f"{self.record_store_file} is missing, so this folder can only be served: "
                "restore that file from a backup, or load into another folder"
            )
        new = not self.folder.exists()
        self.folder.mkdir(parents=True, exist_ok=True)
        lock = FileLock(self._lock)
        try:
            lock.acquire(blocking=False)
        except Timeout:
            raise CatalogueError(
                f"{self.folder}: another load is running; try again when it has ended"
            ) from None
        try:
            shutil.rmtree(self._workshop, ignore_errors=True)
            # The workers of a load that was killed may still be writing to its folder.
            workshop = self._workshop.resolve() / secrets.token_hex(4)
            workshop.mkdir(parents=True)
            record_store = self._copy_record_store(workshop)
            try:
                yield record_store, workshop
            finally:
                record_store.close()
        finally:
            shutil.rmtree(self._workshop, ignore_errors=True)
            if new and list(self.folder.iterdir()) == [self._lock]:
                shutil.rmtree(self.folder)
            lock.release()

    def _copy_record_store(self, workshop: Path) -> RecordStore:
        copy = workshop / self.record_store_file.name
        if self.record_store_file.exists():
            self._remove_all_but(self._published_name())
            shutil.copy(self.record_store_file, copy)
            # A backup may have been restored without the right to write.
            copy.chmod(copy.stat().st_mode | stat.S_IWUSR)
            return RecordStore(copy, self.record_store_file)
        return RecordStore(copy)

    def publish(
        self, record_store: RecordStore, built: Path, published: str, base_url: str
    ) -> None:
        """Make a built snapshot and its truth the catalogue. The rename of the truth decides.

        A `base_url` goes into the settings. Whatever needs room is done before that rename.
        """
        earlier = self._published_name() if self.record_store_file.exists() else ""
        take_inventory(built, self._snapshots / earlier if earlier else None)
        # Names rise, even if the clock is set back.
        moment = max(int(re.sub(r"\D", "", published)), int(earlier[:14] or 0) + 1)
        name = f"{moment}-{secrets.token_hex(3)}"
        record_store.seal(name, published)
        pointer = record_store.file.with_name(self._pointer.name)
        pointer.write_text(f"{name}\n", encoding="ascii")
        drafts = self._drafts(record_store.file.parent, base_url)
        self._snapshots.mkdir(exist_ok=True)
        flush_folder(built.rename(self._snapshots / name))
        for path in (self._snapshots, record_store.file, pointer, *drafts):
            _flush(path)
        # The settings go first, or a load after a kill could take published addresses back.
        for file in (*drafts, record_store.file, pointer):
            file.replace(self.folder / file.name)
        _flush(self.folder)
        self._remove_all_but(name)

    def _drafts(self, workshop: Path, base_url: str) -> list[Path]:
        """The librarian's files that are new, or have to change."""
        settings = workshop / self.settings_file.name
        decisions = workshop / self.decisions_file.name
        if not self.settings_file.exists():
            write_settings(settings, Settings(base_url=base_url or DEFAULT_BASE_URL))
        elif base_url and base_url != self.settings().base_url:
            settings.write_text(with_base_url(self.settings_file, base_url), encoding="utf-8")
            shutil.copymode(self.settings_file, settings)
        if not self.decisions_file.exists():
            start_decisions(decisions)
        return [draft for draft in (settings, decisions) if draft.exists()]

    def remove_before(self, name: str) -> None:
        """Earlier snapshots that nobody reads. A later one may be on its way, and is left alone."""
        for snapshot in self._on_disk():
            if snapshot.name < name:
                remove_unless_leased(snapshot)

    def _remove_all_but(self, name: str) -> None:
        for snapshot in self._on_disk():
            if snapshot.name != name:
                remove_unless_leased(snapshot)

    def _on_disk(self) -> list[Path]:
        # The librarian may have named a folder that holds other things too.
        return [one for one in self._snapshots.glob("*") if _SNAPSHOT_NAME.fullmatch(one.name)]


def flush_folder(folder: Path) -> None:
    for path in (*folder.rglob("*"), folder):
        _flush(path)


def _flush(path: Path) -> None:
    descriptor = os.open(path, os.O_RDONLY)
    try:
        os.fsync(descriptor)
    finally:
        os.close(descriptor)
