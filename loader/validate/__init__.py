"""Validates the emitted triples with SHACL, and turns the results into findings."""
