"""Answers the six verbs of OAI-PMH. Each function yields the children of its verb's element."""

import re
from collections.abc import Callable, Iterator
from functools import lru_cache, partial
from urllib.parse import quote, unquote, urlsplit

from msgspec.structs import replace

from operum.ontology.iris import web_address
from operum.ontology.terms import PREFIXES
from operum.store.index.oai_repository import OaiHeader, Repository
from operum.store.records.record_store import Key
from operum.web.harvesters.oai.arguments import (
    TOKEN,
    ListPosition,
    OaiError,
    list_position,
    no_such_token,
)
from operum.web.harvesters.oai.formats import FORMATS, oai_dc, payload
from operum.web.harvesters.oai.xml_text import NAMESPACE, element, schema_location, text_element
from operum.web.site import settings, snapshot

Arguments = dict[str, str]

_RECORDS_PER_PAGE, _HEADERS_PER_PAGE, _PAGE_CHARACTERS = 100, 1000, 4_000_000
_DOMAIN = re.compile(r"[a-z][a-z0-9-]*(\.[a-z][a-z0-9-]*)+")
_EMAIL = re.compile(r"[^\s@]+@[^\s@.]+(\.[^\s@.]+)+")
# The protocol demands an address. Mail to the domain "invalid" can reach nobody.
_NO_CONTACT = "no-contact-given@operum.invalid"


@lru_cache(maxsize=2)
def _domain(base_url: str) -> str:
    """Returns the domain name that an OAI identifier needs.

    An IP address or a bare host name is not one.
    """
    host = urlsplit(base_url).hostname or ""
    return host if _DOMAIN.fullmatch(host) else "operum.localhost"


def _identifier(key: Key) -> str:
    return f"oai:{_domain(snapshot().manifest.base_url)}:{quote('/'.join(key))}"


def _sets_of(source: str, kind: str) -> dict[str, str]:
    """Returns the spec and the name of each set that holds records of this source and kind."""
    return {
        source: f"Records of the source {source}",
        f"{source}:{kind}": f"{kind.capitalize()} records of the source {source}",
        kind: f"{kind.capitalize()} records",
    }


def _identify(_: Arguments) -> Iterator[str]:
    library, base = settings(), snapshot().manifest.base_url
    contact = _EMAIL.search(re.sub("mailto:|[<>]", " ", library.contact))
    yield text_element("repositoryName", library.title)
    yield text_element("baseURL", f"{base}oai")
    yield text_element("protocolVersion", "2.0")
    yield text_element("adminEmail", contact[0] if contact else _NO_CONTACT)
    yield text_element("earliestDatestamp", Repository(snapshot()).earliest())
    yield text_element("deletedRecord", "persistent")
    yield text_element("granularity", "YYYY-MM-DDThh:mm:ssZ")
    scheme = {
        "scheme": "oai",
        "repositoryIdentifier": _domain(base),
        "delimiter": ":",
        "sampleIdentifier": _identifier(("local", "bibliographic", "123")),
    }
    namespace = f"{NAMESPACE}oai-identifier"
    attributes = {"xmlns": namespace, **schema_location(namespace, f"{namespace}.xsd")}
    fields = map(text_element, scheme, scheme.values())
    yield element("description", [element("oai-identifier", fields, attributes)])
    # `operum harvest` recognises an Operum site by this format.
    about = [("identifier", base), ("format", PREFIXES["op"])]
    if library.licence:
        about.append(("rights", web_address(library.licence) or library.licence))
    if not contact:
        about.append(("description", "No e-mail address is set: adminEmail reaches nobody."))
    yield element("description", [oai_dc(about)])


def _formats_of(identifier: str) -> dict[str, OaiHeader]:
    source, _, rest = unquote(identifier.split(":", 2)[-1]).partition("/")
    kind, _, number = rest.partition("/")
    key = source, kind, number
    if _identifier(key) == identifier and (found := Repository(snapshot()).formats_of(key)):
        return found
    raise OaiError("idDoesNotExist", "No item has this identifier.")


def _list_formats(arguments: Arguments) -> Iterator[str]:
    names = list(FORMATS)
    if "identifier" in arguments:
        own = _formats_of(arguments["identifier"])
        names = [name for name in names if name in own and not own[name].deleted]
    if not names:
        raise OaiError("noMetadataFormats", "The item has been deleted.")
    for name in names:
        yield element(
            "metadataFormat",
            [
                text_element("metadataPrefix", name),
                text_element("schema", FORMATS[name].schema),
                text_element("metadataNamespace", FORMATS[name].namespace),
            ],
        )


def _list_sets(arguments: Arguments) -> Iterator[str]:
    if TOKEN in arguments:
        raise no_such_token()
    sets: dict[str, str] = {}
    for record_set in Repository(snapshot()).record_sets():
        sets |= _sets_of(record_set.source, record_set.kind)
    if not sets:
        raise OaiError("noSetHierarchy", "The catalogue has no records yet, and so no sets.")
    for spec, name in sorted(sets.items()):
        yield element("set", [text_element("setSpec", spec), text_element("setName", name)])


def _header(header: OaiHeader) -> str:
    return element(
        "header",
        [
            text_element("identifier", _identifier(header.key)),
            text_element("datestamp", header.datestamp),
            *(text_element("setSpec", spec) for spec in _sets_of(header.source, header.kind)),
        ],
        {"status": "deleted"} if header.deleted else {},
    )


def _record(header: OaiHeader) -> str:
    parts = [_header(header)]
    if not header.deleted:
        metadata = payload(Repository(snapshot()), header, snapshot().manifest.base_url)
        parts.append(element("metadata", [metadata]))
    return element("record", parts)


def _get_record(arguments: Arguments) -> Iterator[str]:
    own = _formats_of(arguments["identifier"])
    if arguments["metadataPrefix"] not in own:
        raise OaiError("cannotDisseminateFormat", f"This item comes as {', '.join(own)}.")
    yield _record(own[arguments["metadataPrefix"]])


def _list(write: Callable[[OaiHeader], str], most: int, arguments: Arguments) -> Iterator[str]:
    position = list_position(arguments)
    if position.prefix not in FORMATS:
        if TOKEN in arguments:
            raise no_such_token()
        raise OaiError("cannotDisseminateFormat", f"The formats are {', '.join(FORMATS)}.")
    headers, size = _headers(position, most + 1)
    if not headers:
        raise OaiError("noRecordsMatch", "No record of that format, set and time is here.")
    sent = length = 0
    while sent < min(most, len(headers)) and length < _PAGE_CHARACTERS:
        text = write(headers[sent])
        yield text
        sent += 1
        length += len(text)
    more, cursor = sent < len(headers), position.cursor + sent
    if more or TOKEN in arguments:
        counts = {"cursor": str(position.cursor)}
        if not (position.earliest or position.latest):
            # A record that changes during the harvest comes again at the end, so the list can grow.
            at_least = cursor + 1 if more else cursor
            counts["completeListSize"] = str(max(size, at_least))
        following = replace(position, after=headers[sent - 1].serial, cursor=cursor)
        yield text_element(TOKEN, following.token if more else "", counts)


def _headers(position: ListPosition, most: int) -> tuple[list[OaiHeader], int]:
    """Returns the next headers of a list, and the size of its set without the limits of time."""
    repository = Repository(snapshot())
    record_sets = [
        record_set
        for record_set in repository.record_sets()
        if record_set.format == position.prefix
        and position.set in ("", *_sets_of(record_set.source, record_set.kind))
    ]
    after, until = repository.serials(position.earliest, position.latest)
    headers = repository.headers(record_sets, max(after, position.after), until, most)
    return headers, sum(record_set.size for record_set in record_sets)


VERBS: dict[str, Callable[[Arguments], Iterator[str]]] = {
    "Identify": _identify,
    "ListMetadataFormats": _list_formats,
    "ListSets": _list_sets,
    "GetRecord": _get_record,
    "ListIdentifiers": partial(_list, _header, _HEADERS_PER_PAGE),
    "ListRecords": partial(_list, _record, _RECORDS_PER_PAGE),
}
