"""Downloads what has changed on an OAI-PMH server, and then loads it."""
