"""Defines a correction, which is what a rule proposes in place of a faulty field."""

from collections.abc import Callable

from msgspec import Struct

from operum.marc import Field, Record


class Correction(Struct, frozen=True):
    mend: Callable[[Field, Record], Field | None]
    """It returns the corrected field, or None if the record does not show what is right."""
    safe: bool = False
    """A safe correction needs no judgement, so `check --fix` may make it without asking."""
