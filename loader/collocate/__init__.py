"""Decides which mentions are one work, expression, agent or subject, and gives each an address.

`matching` holds the rules. `storage` applies them to a whole catalogue, and keeps the results so
that an update is small. The later steps read the outcome through the types in `placement`.
"""
