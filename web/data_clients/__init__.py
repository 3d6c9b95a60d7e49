"""Serves programs that ask for one thing: an entity's RDF, a record or a match for a name."""
