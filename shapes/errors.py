"""Defines the error that wrong shapes and wrong settings for the rules raise."""


class ShapesError(Exception):
    """Its message is one line that says what is wrong and what to do."""
