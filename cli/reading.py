"""Defines the commands that read a published catalogue: `serve`, `query` and `works`."""

import sys

import click

from operum.cli import options


@click.command()
@options.catalogue
@click.option("--host", default="127.0.0.1", show_default=True, help="The address to listen on.")
@options.port
def serve(folder: str, host: str, port: int) -> None:
    """Serve the catalogue. Each new load is picked up without a restart."""
    from operum.store.catalogue import Catalogue
    from operum.web import server

    catalogue = Catalogue(folder)
    catalogue.require_published()
    with server.listen(host, port) as listener:
        server.serve(catalogue, listener)


@click.command()
@click.argument("sparql", metavar="'SPARQL'")
@options.catalogue
@options.output_format("csv", "tsv", "json")
def query(sparql: str, folder: str, form: str) -> None:
    """Run a SPARQL query without a server; - reads it from standard input.

    The usual prefixes need no declaring. CONSTRUCT and DESCRIBE give N-Triples, or JSON-LD
    with --format json.
    """
    from operum.store.catalogue import Catalogue
    from operum.store.sparql import answer_locally

    text = sys.stdin.read() if sparql == "-" else sparql
    answer_locally(Catalogue(folder).snapshot(), text, form, sys.stdout.buffer)


@click.command()
@options.catalogue
@click.option(
    "--near-misses",
    is_flag=True,
    help="List the works and agents that may be duplicates, as lines for decisions.csv.",
)
def works(folder: str, near_misses: bool) -> None:
    """List, as CSV, the works of each record and why it is there."""
    from operum.cli.near_misses import proposed_merges
    from operum.cli.spreadsheet import write_csv
    from operum.store.catalogue import Catalogue
    from operum.store.decisions import COLUMNS

    snapshot = Catalogue(folder).snapshot()
    base = snapshot.manifest.base_url
    if near_misses:
        write_csv(COLUMNS, proposed_merges(snapshot))
        return
    write_csv(
        ["source", "record", "manifestation", "expression", "work", "heading", "reason"],
        (
            (
                row.source,
                row.record,
                *(base + path for path in (row.manifestation, row.expression, row.work)),
                work.heading,
                row.reason,
            )
            for row, work in snapshot.placings()
        ),
    )
