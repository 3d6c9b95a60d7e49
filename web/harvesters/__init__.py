"""Serves institutions that copy the catalogue.

- `dumps` serves `/dumps/` and its files.
- `void` serves `/.well-known/void`, which describes the dumps.
- `changes` serves `/changes` and `/concept/outside`.
- `oai` serves `/oai`.
"""
