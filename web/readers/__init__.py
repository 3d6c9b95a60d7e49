"""Serves readers: the home page, search, browsing and the page of each entity.

- `home` serves `/`.
- `search` serves `/search` and `/search/suggestions`.
- `browse` serves `/browse/works` and `/browse/agents`.
- `entities` serves `/work/ID`, `/agent/ID` and the addresses of all other entities.
- `citation_files` serves `/manifestation/ID.bib` and `/manifestation/ID.ris`.
- `incipits` serves the pictures under `/incipit/`.
- `theme` serves the colours, icon and logo under `/theme/`.
"""
