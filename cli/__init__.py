"""Defines the `operum` command.

Each subcommand imports what it needs only when it runs, so that `--help` answers at once.
"""

import sys

import click

from operum.cli import harvest, heading, loading, reading, reporting
from operum.cli.failure import run


@click.group(context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100})
@click.version_option(package_name="operum")
def operum() -> None:
    """Publish a library's MARC export as linked data, organised by work.

    Exit status: 0 done, 1 rules are violated, 2 it could not be done.
    """


for _command in (
    loading.demo,
    loading.load,
    harvest.harvest,
    loading.convert,
    reading.serve,
    reading.query,
    reading.works,
    reporting.check,
    reporting.rules,
    heading.heading,
):
    operum.add_command(_command)


def main() -> None:
    sys.exit(run(operum))
