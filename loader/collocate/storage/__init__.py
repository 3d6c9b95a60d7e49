"""Keeps the groups between loads, so that an update regroups only what has changed.

A load talks to `collocator`, which runs the modules in `steps`. Nothing here knows a rule of
matching: the storage calls only what `operum.loader.collocate.matching` exports.
"""
