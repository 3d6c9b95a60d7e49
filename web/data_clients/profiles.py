"""Chooses the vocabulary of an RDF answer, following W3C's Content Negotiation by Profile."""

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
_OPTIONAL_AFFIXES = re.compile(r"^\s*<?(https?://)?|[/#]?>?\s*$")


class Profile(NamedTuple):
    token: str
    iri: str
    without: tuple[str, ...] = ()
    """The profile leaves the terms of these namespaces out."""

    def has(self, term: str) -> bool:
        return not term.startswith(self.without)


def _namespaces(*prefixes: str) -> tuple[str, ...]:
    return tuple(PREFIXES[prefix] for prefix in prefixes)


WHOLE = Profile("operum", PREFIXES["op"].rstrip("#"))
BIBFRAME = Profile("bibframe", PREFIXES["bf"], _namespaces("lrmer", "op"))
LRM = Profile("lrm", PREFIXES["lrmer"], _namespaces("bf", "bflc", "op"))
SCHEMA = Profile("schema", "https://schema.org/")
LISTING = Profile("alt", _ALTR.rstrip("#"))
"""This profile asks for the list of the other profiles."""
PROFILES = (WHOLE, BIBFRAME, LRM, SCHEMA)


def _normalised(name: str) -> str:
    """Removes the brackets, the scheme and the last slash, on which clients differ."""
    return _OPTIONAL_AFFIXES.sub("", name).lower()


_BY_NAME = {_normalised(name): one for one in (*PROFILES, LISTING) for name in (one.token, one.iri)}


def asked_profile() -> Profile | None:
    """Returns the profile that `?_profile=` names, or else the one that `Accept-Profile` names.

    An unknown profile is an error in the parameter, but is ignored in the header.
    """
    if names := request.args.get(PARAMETER):
        for name in map(_normalised, names.split(",")):
            if name in _BY_NAME:
                return _BY_NAME[name]
        tokens = ", ".join(one.token for one in (*PROFILES, LISTING))
        message = gettext("The %(name)s must be one of: %(list)s.", name=PARAMETER, list=tokens)
        raise BadRequest(message)
    accepted = parse_accept_header(request.headers.get("Accept-Profile"))
    known = (_BY_NAME.get(_normalised(name)) for name, quality in accepted if quality)
    return next(filter(None, known), None)


def query(profile: Profile, page: int = 1) -> str:
    """Returns the query string for a profile and a page. The default of each is left out."""
    named = {PARAMETER: profile.token if profile != WHOLE else "", "page": page if page > 1 else ""}
    return _query_of(named)


def redirect_query() -> str:
    """Returns the query string that keeps the requested profile and format across a redirect."""
    return _query_of({name: request.args.get(name, "") for name in (PARAMETER, MEDIA_TYPE)})


def _query_of(values: dict[str, str] | dict[str, str | int]) -> str:
    given = urlencode({name: value for name, value in values.items() if value})
    return f"?{given}" if given else ""


def announce(response: Response, path: str, chosen: Format, profile: Profile | None) -> None:
    """Names the answer's profile in the headers, if it has one, and links to the other profiles.

    Each profile is linked in only one format, because by default nginx refuses more than 4 kB of
    headers.
    """
    if not request.args.get(PARAMETER):
        response.vary.add("Accept-Profile")
    if profile:
        # The standard's first draft names the profile in this header. The second draft uses a link.
        response.headers["Content-Profile"] = f"<{profile.iri}>"
        add_link(response, profile.iri, "profile")
    form = chosen if chosen in RDF_FORMATS else JSON_LD
    for other in PROFILES:
        if other != (profile or WHOLE):
            target = link(path + form.suffix) + query(other)
            add_link(response, target, "alternate", type=form.media_type, formats=other.iri)
        add_link(response, _PROFILE_CLASS, "type", token=other.token, anchor=other.iri)


def listing(iri: str) -> list[Triple]:
    """Lists each of the entity's profiles in each format."""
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
