"""Serves a published catalogue as pages, linked data, SPARQL and dumps.

The routes are grouped by whom they serve: `readers`, `cataloguers`, `sparql`, `harvesters`,
`crawlers` and `data_clients`. The opening comment of each package names its routes. The packages
`http` and `pages` have no routes, and hold code that the others share.

`app` builds the application and `server` runs it. `site` gives each request its snapshot and its
settings.
"""
