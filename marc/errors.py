"""Defines the errors of reading MARC. Each message is one line, meant for the user."""


class MarcError(Exception):
    """Something is wrong with a file, a record or a setting about them."""


class InputError(MarcError):
    """A file cannot be read as MARC. The message names the file and the cause."""


class UnreadableError(MarcError):
    """A piece of a file holds no record. The message says why, and quotes none of its text."""
