"""Defines the commands that take records in: `load`, `convert` and `demo`."""

import shlex
import sys
from typing import Any

import click

from operum.cli import options


@click.command()
@click.argument("files", metavar="[FILE]…", nargs=-1)
@options.catalogue
@options.base_url
@options.source
@click.option("--replace", is_flag=True, help="The files are all that this source has.")
@click.option(
    "--force",
    is_flag=True,
    help="Let --replace delete over half of a source, or accept a partly unreadable export.",
)
@options.reading
@click.option("--strict", is_flag=True, help="Publish nothing if a rule is violated.")
@options.workers
@options.scheduler
@click.option("--json", "as_json", is_flag=True, help="Print the summary as one JSON object.")
def load(files: tuple[str, ...], folder: str, as_json: bool, **given: Any) -> int:
    """Add, update and delete records, and publish.

    A FILE may be a folder, compressed, or - for standard input. With no FILE, the catalogue is
    rebuilt from the records that it has.
    """

    from operum.cli.load_report import LoadReport
    from operum.cli.progress import Display
    from operum.loader.load import Options
    from operum.loader.load import load as load_files
    from operum.store.catalogue import Catalogue

    catalogue = Catalogue(folder)
    flags = options.flags(*map(given.pop, ("rules", "encoding", "dialect", "source")))
    report = LoadReport(catalogue, as_json=as_json)
    with Display() as display:
        summary = load_files(files, catalogue, Options(flags=flags, **given), display)
    where = "" if folder == "catalogue" else f" --catalogue {shlex.quote(folder)}"
    return report.show(summary, f"Published. To see it: operum serve{where}")


@click.command()
@click.argument("files", metavar="FILE…", nargs=-1, required=True)
@options.output_format("nt", "ttl", "jsonld")
@options.base_url
@options.source
@options.reading
@options.workers
@options.scheduler
def convert(
    files: tuple[str, ...],
    form: str,
    base_url: str,
    workers: int | None,
    scheduler: str,
    **reading: Any,
) -> None:
    """Write records as RDF, with no catalogue and no validation."""
    from operum.cli.progress import Display
    from operum.loader.convert import convert as convert_files
    from operum.store import settings

    chosen = settings.Settings(base_url=settings.base_url(base_url or settings.DEFAULT_BASE_URL))
    flags = options.flags(**reading)
    with Display(quiet=sys.stdout.isatty()) as display:
        convert_files(files, sys.stdout.buffer, form, chosen, flags, workers, display, scheduler)


@click.command()
@options.port
def demo(port: int) -> None:
    """Load the sample catalogue, and serve it."""
    from importlib.resources import as_file, files
    from tempfile import TemporaryDirectory

    from operum.loader.load import load as load_files
    from operum.store.catalogue import Catalogue
    from operum.store.settings import Settings, write_settings
    from operum.web.server import listen, serve

    with (
        listen("127.0.0.1", port) as listener,
        TemporaryDirectory(prefix="operum-demo-") as folder,
        as_file(files("operum.cli") / "sample") as sample,
    ):
        address = f"http://127.0.0.1:{listener.getsockname()[1]}/"
        catalogue = Catalogue(folder)
        write_settings(catalogue.settings_file, Settings("Operum sample catalogue", address))
        summary = load_files([str(sample)], catalogue)
        click.echo(f"Loaded {summary.stored} sample records as {summary.works} works.", err=True)
        serve(catalogue, listener)
