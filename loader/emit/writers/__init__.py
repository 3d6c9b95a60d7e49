"""Writes the triples of an entity from the data that was gathered for it."""
