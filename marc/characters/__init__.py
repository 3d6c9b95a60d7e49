"""Turns a record's bytes into clean Unicode text."""
