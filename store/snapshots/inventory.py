"""Lists a snapshot's files, and uses the list to check that the snapshot is complete.

A copy may be unfinished, a disk may have damaged a file, or another release may have made the
snapshot.
"""

from contextlib import suppress
from pathlib import Path

import msgspec
from isal.isal_zlib import crc32
from msgspec import Struct

LAYOUT = 1
"""Raise it with any change after which the snapshots of the last release cannot be served."""

INVENTORY = "inventory.json"
CACHE = "cache"
"""This folder holds what makes the next update small. Only a load reads it."""
# Release 0.1.0 kept the cache under the second name, and its snapshots are still served.
_CACHE_FOLDERS = (f"{CACHE}/", "ledger/")
UNREADABLE = (msgspec.DecodeError, UnicodeError)
_BLOCK_BYTES = 2**20


class ListedFile(Struct, frozen=True, array_like=True):
    size: int
    modified_ns: int
    crc32: int


class _InventoryHeader(Struct):
    layout: int


class _Inventory(_InventoryHeader):
    files: dict[str, ListedFile]


def take_inventory(snapshot: Path, earlier: Path | None) -> None:
    """Writes the inventory. Files shared with the `earlier` snapshot are not read again."""
    known = {}
    with suppress(OSError, *UNREADABLE):
        known = _read(earlier) if earlier else {}
    names = (one.relative_to(snapshot).as_posix() for one in snapshot.rglob("*") if one.is_file())
    files = {name: _listed(snapshot / name, known.get(name)) for name in sorted(names)}
    (snapshot / INVENTORY).write_bytes(msgspec.json.encode(_Inventory(LAYOUT, files)))


def fault_of(snapshot: Path, *, to_update: bool = False) -> str:
    """Says why a snapshot cannot be served or updated. Returns an empty string if it can.

    A server must open a snapshot quickly, so it checks only the sizes of the files. An update would
    pass damage on to every later snapshot, so it also checks their contents.
    """
    try:
        header = msgspec.json.decode((snapshot / INVENTORY).read_bytes(), type=_InventoryHeader)
        if header.layout != LAYOUT:
            return "was made by another release of Operum"
        files = _read(snapshot)
    except (FileNotFoundError, *UNREADABLE):
        return f"is incomplete or damaged ({INVENTORY})"
    for name, known in files.items():
        needed = to_update or not name.startswith(_CACHE_FOLDERS)
        if needed and not _intact(snapshot / name, known, to_update):
            return f"is incomplete or damaged ({name})"
    return ""


def _read(snapshot: Path) -> dict[str, ListedFile]:
    return msgspec.json.decode((snapshot / INVENTORY).read_bytes(), type=_Inventory).files


def _intact(file: Path, known: ListedFile, thorough: bool) -> bool:
    try:
        return file.stat().st_size == known.size and (
            not thorough or _listed(file, known).crc32 == known.crc32
        )
    except PermissionError:
        raise
    except OSError:
        return False


def _listed(file: Path, known: ListedFile | None) -> ListedFile:
    status = file.stat()
    stamp = status.st_size, status.st_mtime_ns
    # The graph's tables are most of a snapshot, and have checksums of their own besides.
    if known and file.suffix == ".sst" and stamp == (known.size, known.modified_ns):
        return known
    checksum = 0
    with file.open("rb") as content:
        while block := content.read(_BLOCK_BYTES):
            checksum = crc32(block, checksum)
    return ListedFile(*stamp, checksum)
