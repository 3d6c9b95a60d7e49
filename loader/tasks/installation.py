"""Tells whether two installations of Operum would build the same data from the same records."""

import hashlib
import sys
from functools import cache
from importlib.metadata import version
from importlib.resources import files
from pathlib import Path

_PACKAGES = ("headings", "loader", "marc", "ontology", "shapes", "store")
# An update works out again what a record once added, in order to remove it. The result must be
# exactly the same as before, so the versions of these libraries count too.
_LIBRARIES = ("isal", "msgspec", "pymarc", "pyoxigraph", "pyshacl", "python-stdnum", "rdflib")


@cache
def installation_digest() -> str:
    """Returns a hash of the code, the code lists and the libraries that a build uses."""
    digest = hashlib.sha256(f"{sys.version_info[:2]} {[*map(version, _LIBRARIES)]}".encode())
    for package in _PACKAGES:
        for file in sorted(Path(str(files(f"operum.{package}"))).rglob("*")):
            if file.suffix in (".py", ".toml", ".tsv", ".ttl"):
                digest.update(file.read_bytes())
    return digest.hexdigest()
