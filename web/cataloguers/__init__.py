"""Serves cataloguers: `/quality`, `/rules`, `/check` and `/compose`.

Each route has a module of the same name. `/check` hands each upload to `check_queue`, which runs
`check_worker` as a separate process.

These modules import the loader only when they need it, so that a server starts without it.
"""
