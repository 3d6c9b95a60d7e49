"""Serves search engines: `robots.txt`, the sitemaps and schema.org summaries."""
