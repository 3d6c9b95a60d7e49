"""Serves search engines: `/robots.txt`, `/sitemap.xml` and `/sitemap-NAME.xml`.

It also gives each page its canonical address and its schema.org summary.
"""
