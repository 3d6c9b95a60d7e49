"""Finds works and agents by their words."""
