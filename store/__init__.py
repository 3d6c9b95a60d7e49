"""Keeps the catalogue folder: its settings, source records, identifiers and snapshots."""
