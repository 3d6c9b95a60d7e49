"""Which vocabulary an answer is in, as W3C's Content Negotiation by Profile has it."""

import re
from typing import NamedTuple
from urllib.parse import urlencode

from flask import Response, request
from pyoxigraph import Literal, NamedNode, Triple
from werkzeug.exceptions import BadRequest
from werkzeug.http import parse_accept_header

from operum.ontology.terms import PREFIXES, expand
from operum.store.export.entity import TYPE
from operum.web.http.negotiation import JSON_LD, MEDIA_TYPE, RDF_FORMATS, Format, add_link
from operum.web.language import gettext
from operum.web.site import link

PARAMETER = "_profile"

_ALTR = "http://www.w3.org/ns/dx/connegp/altr#"
_PROFILE_CLASS = "http://www.w3.org/ns/dx/prof/Profile"
_DRESSING = re.compile(r"^\s*<?(https?://)?|[/#]?>?\s*$")


class Profile(NamedTuple):
    token: str
    iri: str
    without: tuple[str, ...] = ()
    """The namespaces that it leaves out of the graph."""

    def has(self, term: str) -> bool:
        return not term.startswith(self.without)


def _namespaces(*prefixes: str) -> tuple[str, ...]:
    return tuple(PREFIXES[prefix] for prefix in prefixes)


WHOLE = Profile("operum", PREFIXES["op"].rstrip("#"))
BIBFRAME = Profile("bibframe", PREFIXES["bf"], _namespaces("lrmer", "op"))
LRM = Profile("lrm", PREFIXES["lrmer"], _namespaces("bf", "bflc", "op"))
SCHEMA = Profile("schema", "https://schema.org/")
LISTING = Profile("alt", _ALTR.rstrip("#"))
"""Asks for the list of the others."""
PROFILES = (WHOLE, BIBFRAME, LRM, SCHEMA)


def _bare(name: str) -> str:
    """Clients differ on the brackets, the scheme and the last slash."""
    return _DRESSING.sub("", name).lower()


_NAMED = {_bare(name): one for one in (*PROFILES, LISTING) for name in (one.token, one.iri)}


def asked_profile() -> Profile | None:
    """By `?_profile=`, else by `Accept-Profile`. Only the header may name none that is known."""
    if names := request.args.get(PARAMETER):
        for name in map(_bare, names.split(",")):
            if name in _NAMED:
                return _NAMED[name]
        tokens = ", ".join(one.token for one in (*PROFILES, LISTING))
        said = gettext("The %(name)s must be one of: %(list)s.", name=PARAMETER, list=tokens)
        raise BadRequest(said)
    liked = parse_accept_header(request.headers.get("Accept-Profile"))
    known = (_NAMED.get(_bare(name)) for name, quality in liked if quality)
    return next(filter(None, known), None)


def query(profile: Profile, page: int = 1) -> str:
    """What an address needs to give this profile and page. The first of each needs nothing."""
    named = {PARAMETER: profile.token if profile != WHOLE else "", "page": page if page > 1 else ""}
    return _query_of(named)


def redirect_query() -> str:
    """For a redirect, so that it leads to the profile and format that were asked for."""
    return _query_of({name: request.args.get(name, "") for name in (PARAMETER, MEDIA_TYPE)})


def _query_of(values: dict[str, str] | dict[str, str | int]) -> str:
    given = urlencode({name: value for name, value in values.items() if value})
    return f"?{given}" if given else ""


def announce(response: Response, path: str, chosen: Format, profile: Profile | None) -> None:
    """Name the answer's profile, if it has one, and link to the others.

    Only in one format each: nginx by default refuses headers of more than 4 kB in all.
    """
    if not request.args.get(PARAMETER):
        response.vary.add("Accept-Profile")
    if profile:
        # The standard's first draft names the profile in this header, and the second in a link.
        response.headers["Content-Profile"] = f"<{profile.iri}>"
        add_link(response, profile.iri, "profile")
    form = chosen if chosen in RDF_FORMATS else JSON_LD
    for other in PROFILES:
        if other != (profile or WHOLE):
            target = link(path + form.suffix) + query(other)
            add_link(response, target, "alternate", type=form.media_type, formats=other.iri)
        add_link(response, _PROFILE_CLASS, "type", token=other.token, anchor=other.iri)


def listing(iri: str) -> list[Triple]:
    """Each of the entity's profiles, in each format."""
    triples = []
    for profile in PROFILES:
        for form in RDF_FORMATS:
            one = NamedNode(iri + form.suffix + query(profile))
            triples += [
                Triple(NamedNode(iri), NamedNode(_ALTR + "hasRepresentation"), one),
                Triple(one, TYPE, NamedNode(_ALTR + "Representation")),
                Triple(one, NamedNode(expand("dcterms:conformsTo")), NamedNode(profile.iri)),
                Triple(one, NamedNode(expand("dcterms:format")), Literal(form.media_type)),
            ]
    return triples
