"""Writes a file again with some fields changed, and every other byte as it was."""

from operum.marc.rewriting.files import PlainFile, unpacked
from operum.marc.rewriting.records import rewritten

__all__ = ["PlainFile", "rewritten", "unpacked"]
