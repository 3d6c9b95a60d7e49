"""Serves readers: the home page, search, browsing and the page of each entity."""
