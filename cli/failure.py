"""Runs a command, and turns any failure into one line and exit status 2, never a traceback."""

import io
import os
import re
import signal
import sys
from pathlib import Path

import click

DONE, VIOLATIONS, FAILED, INTERRUPTED, PIPE_CLOSED = 0, 1, 2, 130, 141

_STOPS = (signal.SIGINT, signal.SIGTERM)
_CONTROLS = dict.fromkeys((*range(32), *range(127, 160), 8232, 8233), " ")
# The system, SQLite and Oxigraph each raise their own error, and Oxigraph's has no error code.
_NO_ROOM = re.compile("No space left on device|Disk quota exceeded|File too large|disk is full")


def one_line(text: str) -> str:
    """Replaces control characters, so that a text cannot start a line or steer the terminal."""
    return text.translate(_CONTROLS)


def _interrupt(*_: object) -> None:
    """Makes SIGTERM clean up as Ctrl-C does. A second signal does not disturb the cleaning up."""
    for number in _STOPS:
        signal.signal(number, signal.SIG_IGN)
    raise KeyboardInterrupt


def run(command: click.Command) -> int:
    if sys.stdout is None:
        sys.stdout = Path(os.devnull).open("w")  # noqa: SIM115 - it lasts as long as the process
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="replace")
    for number in _STOPS:
        signal.signal(number, _interrupt)
    try:
        # Click's own `main` would end a closed pipe with 1, which here means violations.
        with command.make_context("operum", sys.argv[1:]) as context:
            status = command.invoke(context)
        sys.stdout.flush()
    except click.exceptions.Exit as end:
        return end.exit_code
    except click.ClickException as error:
        error.show()
        return FAILED
    except (click.Abort, KeyboardInterrupt):
        return INTERRUPTED
    except BrokenPipeError:
        _drop_output()
        return PIPE_CLOSED
    except Exception as error:
        if os.environ.get("OPERUM_DEBUG"):
            raise
        click.echo(f"operum: {one_line(_explained(error))}", err=True)
        try:
            sys.stdout.flush()
        except OSError:
            _drop_output()
        return FAILED
    return int(status or DONE)


def _drop_output() -> None:
    """Discards pending output. Otherwise Python would retry it at exit, and change the status."""
    os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


def _lack_of_room(error: BaseException | None) -> str:
    """Looks for a full disk in the whole chain of errors, because a later error may hide it."""
    while error:
        if found := _NO_ROOM.search(str(error)):
            return f"the disk is full, or a limit on files was reached ({found[0].lower()})"
        if getattr(error, "sqlite_errorname", "") == "SQLITE_IOERR_WRITE":
            return f"the disk is full, over its quota, or failing ({error})"
        error = error.__context__
    return ""


def _explained(error: Exception) -> str:
    import sqlite3

    if lack := _lack_of_room(error):
        return f"{lack}; make room, and run the command again"
    if "Corruption: " in str(error):
        return f"the snapshot's graph is damaged; `operum load` with no file rebuilds it ({error})"
    if getattr(error, "sqlite_errorname", "").startswith(("SQLITE_CORRUPT", "SQLITE_NOTADB")):
        return (
            f"a file of the catalogue is damaged ({error}); `operum load` with no file rebuilds "
            "the snapshot, and if that fails too, restore catalogue.sqlite from a backup"
        )
    # Each layer's own errors are worded for users.
    if type(error).__module__.startswith("operum."):
        return str(error)
    if isinstance(error, OSError):
        return f"{error.filename}: {error.strerror}" if error.filename else str(error)
    if isinstance(error, sqlite3.OperationalError):
        return f"the catalogue cannot be read or written: {error}"
    return (
        f"a fault in Operum itself ({type(error).__name__}: {error}). "
        "Please report it; OPERUM_DEBUG=1 shows where it happened"
    )
