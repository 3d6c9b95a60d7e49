"""Holds the steps of one load. Each redoes only what the steps before it have marked as changed.

They run in this order: `links`, `names`, `mentions`, `works`, `placements`. Names come before
works, because a work's keys contain the address of its author.
"""
