"""Serves institutions that copy the catalogue: dumps, OAI-PMH and the change feed."""
