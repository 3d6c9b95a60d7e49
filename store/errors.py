"""Defines the error for a catalogue that cannot be used."""


class CatalogueError(Exception):
    """The catalogue cannot be used as it stands. The message is one line, for its librarian."""
