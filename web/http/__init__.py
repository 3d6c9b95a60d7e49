"""Handles the parts of HTTP that all routes need: formats, parameters, compression and errors."""
