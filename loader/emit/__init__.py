"""Turns descriptions into RDF.

First, all that the records say of each entity is gathered (`placement`, `gathering`). Then the
`writers` make each entity's triples from that data alone. `buckets` runs them for the entities that
have changed, and collects the results.
"""
