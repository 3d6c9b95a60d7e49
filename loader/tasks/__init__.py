"""Runs the tasks of any step, and passes their work on through files."""
