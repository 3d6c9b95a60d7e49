"""Defines the options that several commands share."""

from collections.abc import Callable
from typing import TYPE_CHECKING, Any, TypeVar

import click

if TYPE_CHECKING:
    from operum.loader.read.decoding import Flags

Command = TypeVar("Command", bound=Callable[..., Any])

catalogue = click.option(
    "--catalogue",
    "folder",
    metavar="DIR",
    default="catalogue",
    show_default=True,
    help="The catalogue's folder.",
)
base_url = click.option(
    "--base-url", metavar="URL", default="", help="The public address that every IRI starts with."
)
source = click.option(
    "--source",
    metavar="NAME",
    default="local",
    show_default=True,
    help="Whose records these are. Control numbers are unique within a source.",
)
workers = click.option(
    "--workers",
    type=click.IntRange(1),
    help="Worker processes.  [default: one for each core, up to eight]",
)
scheduler = click.option(
    "--scheduler",
    metavar="ADDRESS",
    default="",
    help="Run the steps on the Dask cluster whose scheduler is at this address.",
)
port = click.option("--port", type=click.IntRange(0, 65535), default=8000, show_default=True)


def output_format(*names: str) -> Callable[[Command], Command]:
    return click.option(
        "--format", "form", type=click.Choice(names), default=names[0], show_default=True
    )


def reading(command: Command) -> Command:
    """Adds the options that say how to read records. The command passes them to `flags`."""
    for option in (
        click.option(
            "--dialect",
            type=click.Choice(["marc21", "rism", "unimarc"]),
            help="The records' format, if it is not recognised.",
        ),
        click.option(
            "--encoding", metavar="NAME", help="The character set, if it is not recognised."
        ),
        click.option(
            "--rules",
            metavar="auto|BOOK,…",
            default="",
            help="The rule books to apply.  [default: as in operum.toml, else auto]",
        ),
    ):
        command = option(command)
    return command


def flags(rules: str, encoding: str | None, dialect: str | None, source: str = "local") -> "Flags":
    from operum.loader.read.decoding import Flags
    from operum.marc import ENCODINGS, Dialect

    encoding = encoding.lower() if encoding else encoding
    if encoding and encoding not in ENCODINGS:
        raise click.BadParameter(f"choose from {', '.join(ENCODINGS)}.", param_hint="--encoding")
    return Flags(source, rules.replace(" ", ""), encoding, Dialect(dialect) if dialect else None)
