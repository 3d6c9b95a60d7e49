"""Turns a MARC record of any dialect into one typed description."""
