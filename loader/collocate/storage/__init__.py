"""Keeps the groups between loads, so that an update regroups only what has changed."""
