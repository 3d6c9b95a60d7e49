"""Defines the commands about rules: `check` and `rules`."""

from itertools import groupby
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click
from click.core import ParameterSource

from operum.cli import options
from operum.cli.failure import DONE, VIOLATIONS, one_line

if TYPE_CHECKING:
    from operum.store.catalogue import Catalogue


def _settings_of(folder: str) -> "Catalogue":
    """No catalogue is needed, but one that the user names must exist."""
    from operum.store.catalogue import Catalogue

    catalogue = Catalogue(folder)
    named = click.get_current_context().get_parameter_source("folder") != ParameterSource.DEFAULT
    if named and not Path(folder).is_dir():
        catalogue.require_published()
    return catalogue


@click.command()
@click.argument("files", metavar="FILE…", nargs=-1, required=True)
@options.reading
@options.output_format("text", "csv", "jsonl", "shacl", "html")
@click.option(
    "--engine",
    type=click.Choice(["native", "pyshacl"]),
    help="The SHACL engine.  [default: native, where it is installed]",
)
@click.option(
    "--language",
    type=click.Choice(["en", "it", "ro"]),
    default="en",
    show_default=True,
    help="The language of the rule books' messages.",
)
@click.option(
    "--fix",
    "out",
    metavar="OUT",
    type=click.Path(path_type=Path),
    help="Write the file again with the safe corrections made. With several files, a folder.",
)
@options.catalogue
@options.workers
def check(
    files: tuple[str, ...],
    form: str,
    engine: str | None,
    language: str,
    out: Path | None,
    folder: str,
    workers: int | None,
    **reading: Any,
) -> int:
    """Check records against the rule books, and list the findings.

    Nothing is stored. Of the catalogue, only the settings are read.
    """
    from operum.cli.findings import WRITERS, in_language
    from operum.cli.progress import Display
    from operum.cli.summary import counted
    from operum.loader.check import check as check_files
    from operum.loader.check import fix

    catalogue, flags = _settings_of(folder), options.flags(**reading)
    with Display() as display:
        if out:
            report = fix(files, out, catalogue, flags, engine, workers, display)
        else:
            report = check_files(files, catalogue, flags, engine, workers, display)
    WRITERS[form](in_language(report, language))
    if out:
        records = counted(report.corrected_records, "record")
        done = f"{counted(report.corrected, 'finding')} in {records}"
        left = len(report.findings) - report.corrected
        click.echo(one_line(f"Wrote {out}: corrected {done}, and left {left:,}."), err=True)
    return VIOLATIONS if any(one.severity == "violation" for one in report.findings) else DONE


@click.command()
@options.output_format("text", "jsonl")
@options.catalogue
def rules(form: str, folder: str) -> None:
    """List every rule, as the catalogue's settings have it."""
    import json

    from operum.loader.check import rules_in_force
    from operum.loader.validate.rules_in_force import book_title
    from operum.shapes import SWITCHED_OFF

    listed = rules_in_force(_settings_of(folder))
    if form == "jsonl":
        for rule in listed:
            keys = ("id", "book", "checked", "severity", "text", "kind", "why")
            click.echo(json.dumps({key: getattr(rule, key) for key in keys}, ensure_ascii=False))
        return
    for book, its_rules in groupby(listed, lambda rule: rule.book):
        click.echo(f"{book}: {book_title(book)}")
        for rule in its_rules:
            status = rule.severity if rule.checked else rule.kind
            status = "off" if rule.why == SWITCHED_OFF else status
            click.echo(f"  {rule.id:<10}{status:<11}{rule.text}")
            if rule.kind == "unchecked":
                click.echo(f"{'':<23}Not checked: {rule.why}")
        click.echo()
