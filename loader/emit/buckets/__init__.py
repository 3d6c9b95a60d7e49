"""Divides the entities into buckets, so that an update writes only those that have changed."""
