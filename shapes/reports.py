"""Defines the one form in which both engines report results and errors."""

from msgspec import Struct

from operum.shapes.errors import ShapesError


class EngineResult(Struct, gc=False):
    shape: str
    """This is the IRI of the shape that found it, or of the nearest named shape around that one."""
    focus: str
    value: str
    severity: str
    messages: list[str]


def unusable(error: Exception) -> ShapesError:
    cause = " ".join(str(error).split())
    return ShapesError(f"The shapes cannot be run; mend those in [rules] shapes. {cause}")
