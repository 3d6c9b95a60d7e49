"""Decides which names are one agent, one subject or one place."""
