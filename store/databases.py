"""Opens the SQLite databases of a catalogue, either to read them or to build them."""

import sqlite3
from pathlib import Path


def open_read_only(file: Path) -> sqlite3.Connection:
    """Opens a database that nothing will ever write to again."""
    return sqlite3.connect(f"{file.resolve().as_uri()}?mode=ro&immutable=1", uri=True)


def open_scratch(file: Path) -> sqlite3.Connection:
    """Opens a database with no journal. It must be thrown away if its writer fails."""
    database = sqlite3.connect(file)
    database.executescript("PRAGMA journal_mode = OFF; PRAGMA synchronous = OFF;")
    return database


def attach(database: sqlite3.Connection, file: Path, name: str) -> None:
    database.commit()
    database.execute(f"ATTACH ? AS {name}", [str(file)])
    database.executescript(f"PRAGMA {name}.journal_mode = OFF; PRAGMA {name}.synchronous = OFF;")
