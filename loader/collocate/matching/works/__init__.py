"""Decides which mentions are one work, and which of those are one expression."""
