"""Defines the error that is raised when the server cannot start."""


class ServerError(Exception):
    """The site cannot be served. The message is one line, for whoever started the server."""
