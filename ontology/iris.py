"""Makes a valid IRI from a web address that a record gives, or else refuses the address."""

import re
from urllib.parse import quote

from pyoxigraph import NamedNode

_SCHEMES = ("http://", "https://", "ftp://")
_BARE_HOST = re.compile(r"www\.[\w-]+\.", re.ASCII | re.IGNORECASE)
_STRAY_PERCENT = re.compile(r"%(?![0-9A-Fa-f]{2})")
_AUTHORITY = re.compile(r"\w+://[\w.~@:\[\]-]+(?=[/?#]|$)")


def web_address(text: str) -> str:
    """Returns the text as an IRI that is safe to follow, or an empty string if it is none."""
    text = text.strip()
    if _BARE_HOST.match(text):
        text = "http://" + text
    start = _AUTHORITY.match(text)
    if not start or not text.lower().startswith(_SCHEMES):
        return ""
    scheme, _, host = start[0].partition(":")
    rest, mark, fragment = _STRAY_PERCENT.sub("%25", text[start.end() :]).partition("#")
    iri = f"{scheme.lower()}:{host}{_escaped(rest)}{mark}{_escaped(fragment)}"
    try:
        NamedNode(iri)
    except ValueError:
        return ""
    return iri


def _escaped(text: str) -> str:
    return quote(text, safe="%/?:@!$&'()*+,;=")
