"""Runs the steps from `describe` to `validate` in order, for all records or for a small update."""
