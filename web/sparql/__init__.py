"""Serves SPARQL clients at `/sparql`, and the files of the query editor under `/editor/`."""
