"""Asks an OAI-PMH server about itself, and chooses the metadata formats to harvest."""

from msgspec import Struct

from operum.loader.harvest.client import Client
from operum.loader.harvest.replies import elements
from operum.ontology.terms import PREFIXES
from operum.store.records.oai_stamps import MARCXCHANGE, MARCXML

# Servers use these prefixes for any dialect of MARC, often with a namespace of their own.
_USUAL_PREFIXES = (MARCXML, "marc21", MARCXCHANGE, "unimarc")
_MARC_NAMESPACES = ("marc21/slim", "marcxchange", "unimarc")


class OaiServer(Struct, frozen=True):
    prefixes: tuple[str, ...]
    by_day: bool
    """Whether the server takes only a date in `from`, without a time of day."""
    operum_base_url: str
    """This is empty unless the server is an Operum site."""


def identify(client: Client, prefix: str) -> OaiServer:
    identity = client.ask("Identify")
    code, message = identity.error()
    if code:
        raise client.failure(f"it answers Identify with {code}: {message}")
    by_day = "T" not in identity.text("granularity")
    operum = identity.text("format") == PREFIXES["op"]
    operum_base_url = identity.text("baseURL").removesuffix("oai") if operum else ""
    listed = client.ask("ListMetadataFormats")
    offered = {
        listed.text("metadataPrefix", one): listed.text("metadataNamespace", one).lower()
        for _, one in elements(listed.data, "metadataFormat")
    }
    names = ", ".join(offered) or "none"
    if prefix:
        if offered and prefix not in offered:
            raise client.failure(f"it has no format {prefix!r}; its formats are {names}")
        return OaiServer((prefix,), by_day, operum_base_url)
    if operum:
        # An Operum site gives each record in only one of the two formats.
        return OaiServer((MARCXML, MARCXCHANGE), by_day, operum_base_url)
    marc = [name for usual in _USUAL_PREFIXES for name in offered if name.lower() == usual]
    marc += [name for name in offered if any(one in offered[name] for one in _MARC_NAMESPACES)]
    if not marc:
        raise client.failure(
            f"none of its formats ({names}) looks like MARCXML; if one is, name it with --prefix"
        )
    return OaiServer((marc[0],), by_day, operum_base_url)
