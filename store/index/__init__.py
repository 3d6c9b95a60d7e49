"""Writes and reads a snapshot's index, which answers look-ups by key or in order."""
