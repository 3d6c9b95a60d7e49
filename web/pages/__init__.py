"""Reads entities from the graph, and prepares what their pages show.

This package has no routes. `readers.entities` hands its modules to the templates, which hold the
wording and the layout. Other routes use `graph`, `attribution`, `lists` and `paging` too.

A library can override the templates, so a name that a template uses must keep working.
"""
