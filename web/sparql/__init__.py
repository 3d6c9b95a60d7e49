"""Serves SPARQL clients, and the query editor for browsers."""
