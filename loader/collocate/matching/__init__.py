"""Holds the rules that decide which mentions are one entity. They are pure functions."""

from operum.loader.collocate.matching.evidence.record import evidence_of

__all__ = ["evidence_of"]
