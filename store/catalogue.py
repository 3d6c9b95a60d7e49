"""Opens the catalogue folder, and publishes a load in one atomic step."""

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

# A load may remove a snapshot just as a reader opens it. The reader then tries again.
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
        """This file names the snapshot on a machine that only serves and has no record store."""
        self._snapshots = self.folder / "snapshots"
        self._work_folders = self.folder / ".operum-loading"
        self._lock = self.folder / "load.lock"
        self.own_folders = (self.folder, self.rejects, self._snapshots, self._work_folders)

    def settings(self) -> Settings:
        if self.publication_id() and not self.settings_file.exists():
            # The defaults would publish whatever the library had made private.
            raise CatalogueError(
                f"{self.settings_file} is missing: restore it, or make it empty for the defaults"
            )
        return read_settings(self.settings_file)

    def publication_id(self) -> tuple[int, int] | None:
        """Returns a value that changes with each publication, or None before the first.

        It is quick to get, so a server can ask for it at every request.
        """
        for file in (self.record_store_file, self._pointer):
            with suppress(FileNotFoundError, NotADirectoryError):
                status = file.stat()
                return status.st_ino, status.st_mtime_ns
        return None

    def require_published(self) -> None:
        if self.publication_id() is None:
            raise CatalogueError(
                f"{self.folder}: no catalogue here; make one with `operum load FILE`, "
                "or name another with --catalogue"
            )

    def snapshot(self) -> Snapshot:
        """Opens the published snapshot. It stays on disk for as long as the object lives."""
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
        """Locks out other loads, and gives a copy of the record store and an empty work folder."""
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
            shutil.rmtree(self._work_folders, ignore_errors=True)
            # The workers of a load that was killed may still be writing to its folder.
            work_folder = self._work_folders.resolve() / secrets.token_hex(4)
            work_folder.mkdir(parents=True)
            record_store = self._copy_record_store(work_folder)
            try:
                yield record_store, work_folder
            finally:
                record_store.close()
        finally:
            shutil.rmtree(self._work_folders, ignore_errors=True)
            if new and list(self.folder.iterdir()) == [self._lock]:
                shutil.rmtree(self.folder)
            lock.release()

    def _copy_record_store(self, work_folder: Path) -> RecordStore:
        copy = work_folder / self.record_store_file.name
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
        """Publishes a built snapshot together with its record store.

        The load counts as published at the moment when the record store is renamed. Everything that
        needs disk space is done before that. A `base_url` is saved in the settings.
        """
        earlier = self._published_name() if self.record_store_file.exists() else ""
        take_inventory(built, self._snapshots / earlier if earlier else None)
        # Each name sorts after the one before, even if the clock was set back.
        moment = max(int(re.sub(r"\D", "", published)), int(earlier[:14] or 0) + 1)
        name = f"{moment}-{secrets.token_hex(3)}"
        record_store.seal(name, published)
        pointer = record_store.file.with_name(self._pointer.name)
        pointer.write_text(f"{name}\n", encoding="ascii")
        user_files = self._updated_user_files(record_store.file.parent, base_url)
        self._snapshots.mkdir(exist_ok=True)
        flush_folder(built.rename(self._snapshots / name))
        for path in (self._snapshots, record_store.file, pointer, *user_files):
            _flush(path)
        # The settings are moved first. Otherwise, if this load were killed here, the next load
        # could go back to the old base URL after addresses under the new one had been published.
        for file in (*user_files, record_store.file, pointer):
            file.replace(self.folder / file.name)
        _flush(self.folder)
        self._remove_all_but(name)

    def _updated_user_files(self, work_folder: Path, base_url: str) -> list[Path]:
        """Writes the settings and decisions files if they are new or changed, and lists them."""
        settings = work_folder / self.settings_file.name
        decisions = work_folder / self.decisions_file.name
        if not self.settings_file.exists():
            write_settings(settings, Settings(base_url=base_url or DEFAULT_BASE_URL))
        elif base_url and base_url != self.settings().base_url:
            settings.write_text(with_base_url(self.settings_file, base_url), encoding="utf-8")
            shutil.copymode(self.settings_file, settings)
        if not self.decisions_file.exists():
            start_decisions(decisions)
        return [file for file in (settings, decisions) if file.exists()]

    def remove_before(self, name: str) -> None:
        """Removes the earlier snapshots that nobody reads.

        A later snapshot is left alone, because it may be about to be published.
        """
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
