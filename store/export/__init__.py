"""Writes entities and records in the formats in which other programs take them."""
