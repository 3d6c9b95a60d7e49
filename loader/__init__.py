"""Turns MARC records into a published catalogue.

The steps are read, describe, collocate, emit, validate and publish, and each has a subpackage.
"""
