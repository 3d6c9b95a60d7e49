"""Defines the command `harvest`, which loads records from an OAI-PMH server."""

from datetime import UTC, datetime
from typing import Any

import click
from click.core import ParameterSource

from operum.cli import options
from operum.cli.failure import DONE


@click.command()
@click.argument("url")
@options.catalogue
@options.base_url
@options.source
@click.option("--prefix", default="", help="The server's name for MARCXML.  [default: found out]")
@click.option("--set", "set_spec", metavar="SPEC", default="", help="Only this set's records.")
@click.option(
    "--from",
    "since",
    metavar="DATE",
    type=click.DateTime(["%Y-%m-%d", "%Y-%m-%dT%H:%M:%SZ"]),
    help="Ask for what changed since this date, in UTC.  [default: since the last harvest]",
)
@click.option(
    "--timeout",
    metavar="SECONDS",
    type=click.FloatRange(0, 86_400, min_open=True),
    default=120,
    show_default=True,
    help="How long the server may be silent.",
)
@click.option(
    "--retries",
    type=click.IntRange(0),
    default=5,
    show_default=True,
    help="How often a failed request is made again.",
)
@options.reading
@click.option("--strict", is_flag=True, help="Publish nothing if a rule is violated.")
@options.workers
@options.scheduler
@click.option("--json", "as_json", is_flag=True, help="Print the summary as one JSON object.")
def harvest(folder: str, since: datetime | None, as_json: bool, **given: Any) -> int:
    """Load from an OAI-PMH server what changed since the last harvest.

    A harvest that was cut off goes on where it was.
    """
    import msgspec

    from operum.cli.load_report import LoadReport
    from operum.cli.progress import Display
    from operum.loader.harvest import harvesting
    from operum.loader.load import Options
    from operum.store.catalogue import Catalogue
    from operum.store.snapshots.publication_time import datestamp

    catalogue = Catalogue(folder)
    named = click.get_current_context().get_parameter_source("source")
    request = harvesting.Request(
        **{name: given.pop(name) for name in ("url", "prefix", "set_spec", "timeout", "retries")},
        since=datestamp(since.replace(tzinfo=UTC)) if since else "",
        source_named=named is not ParameterSource.DEFAULT,
    )
    flags = options.flags(*map(given.pop, ("rules", "encoding", "dialect", "source")))
    report = LoadReport(catalogue, as_json=as_json)
    with Display() as display:
        summary = harvesting.harvest(request, catalogue, Options(flags=flags, **given), display)
    if summary is None:
        counts = dict.fromkeys(("read", "stored", "superseded", "deleted", "rejected"), 0)
        nothing = msgspec.json.encode({**counts, "published": False})
        click.echo(nothing if as_json else "The server has nothing new. Nothing was changed.")
        return DONE
    return report.show(summary, "Published.")
