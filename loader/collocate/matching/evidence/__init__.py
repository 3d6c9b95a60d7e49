"""Reads from one record's description the features that the rules compare."""
