"""Keeps what cannot be rebuilt, in `catalogue.sqlite`."""
