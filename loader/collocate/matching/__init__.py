"""Holds the rules that decide which mentions are one entity. They are pure functions."""
