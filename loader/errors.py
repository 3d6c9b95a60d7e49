"""Defines the error that stops a load, a conversion or a check."""


class LoadError(Exception):
    """The command cannot go on. The message is one line, written for the librarian."""
