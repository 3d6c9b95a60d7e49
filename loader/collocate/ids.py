"""Makes the id that ends an entity's address."""

from hashlib import blake2b


def new_id(key: str) -> str:
    """Returns 16 hexadecimal digits. The same key always gives the same id."""
    return blake2b(key.encode(), digest_size=8).hexdigest()
