"""Prints how a load or a harvest ended, and gives the command's exit status."""

import click
import msgspec

from operum.cli.failure import DONE, VIOLATIONS
from operum.cli.summary import summary_lines
from operum.loader.check import rules_in_force
from operum.loader.load import Summary
from operum.store.catalogue import Catalogue


class LoadReport:
    def __init__(self, catalogue: Catalogue, *, as_json: bool) -> None:
        """Reads the settings at once, because nothing may fail after a load has been published."""
        self._as_json = as_json
        self._rules = {} if as_json else {rule.id: rule for rule in rules_in_force(catalogue)}
        self._shows_private_fields = any(catalogue.settings().private.warnings())

    def show(self, summary: Summary, closing_line: str) -> int:
        if self._as_json:
            click.echo(msgspec.json.encode(summary))
        else:
            click.echo("\n".join(summary_lines(summary, self._rules)))
        if not summary.published:
            click.echo(
                "Nothing was published: there are violations, and --strict is set.", err=True
            )
            return VIOLATIONS
        if not self._as_json:
            click.echo(f"\n{closing_line}")
        # The full warning comes at the start of the load, where it is easily missed.
        if self._shows_private_fields:
            click.echo(
                "Warning: some fields that are private by default are now public. "
                "The message about [private] above names them.",
                err=True,
            )
        return DONE
