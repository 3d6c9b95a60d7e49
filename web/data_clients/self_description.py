"""Serves what the site says about itself: its JSON-LD context, vocabulary, shapes and health."""

from collections import defaultdict
from functools import lru_cache

from flask import Blueprint, Response, json, jsonify, render_template, request
from pyoxigraph import Literal, NamedNode, RdfFormat, parse

from operum.ontology.context import context, vocabulary
from operum.ontology.terms import PREFIXES
from operum.store.export.jsonld import compact
from operum.store.snapshots.snapshot import SHAPES
from operum.web.http.negotiation import (
    HTML,
    JSON_LD,
    TURTLE,
    answer,
    by_suffix,
    negotiate,
    representation,
)
from operum.web.site import snapshot

# Turtle is the default. A browser asks for HTML, so a client that asks for nothing is a program.
_OFFERS = (TURTLE, HTML)
_SHACL = "http://www.w3.org/ns/shacl#"

Outline = dict[str, dict[str, list[str]]]

blueprint = Blueprint("documents", __name__)


@blueprint.get("/context.jsonld")
def jsonld_context() -> Response:
    return answer(json.dumps({"@context": context()}, indent=2) + "\n", JSON_LD.media_type)


@blueprint.get("/ontology")
@blueprint.get("/ontology.ttl")
@blueprint.get("/ontology.html")
def ontology() -> Response:
    return _document("ontology", vocabulary())


@blueprint.get("/shapes")
@blueprint.get("/shapes.ttl")
@blueprint.get("/shapes.html")
def shapes() -> Response:
    return _document("shapes", (snapshot().folder / SHAPES).read_text("utf-8"))


@blueprint.get("/health")
def health() -> Response:
    response = jsonify(status="ok", published=snapshot().manifest.published)
    response.cache_control.no_store = True
    return response


def _document(name: str, turtle: str) -> Response:
    chosen = by_suffix(request.path) or negotiate(_OFFERS)
    if chosen == TURTLE:
        return representation(turtle, name, chosen, _OFFERS)
    page = render_template(f"{name}.html", outline=_outline(turtle), prefixes=PREFIXES)
    return representation(page, name, chosen, _OFFERS)


@lru_cache(maxsize=2)
def _outline(turtle: str) -> Outline:
    """Returns the English texts and the links of each subject, by prefixed subject and property."""
    outline: Outline = defaultdict(dict)
    for quad in parse(turtle, RdfFormat.TURTLE, base_iri=PREFIXES["op"]):
        subject, value = quad.subject, quad.object
        if isinstance(value, NamedNode):
            text = _short(value)
        elif isinstance(value, Literal) and (value.language or "en").startswith("en"):
            text = value.value
        else:
            continue
        if isinstance(subject, NamedNode):
            outline[_short(subject)].setdefault(_short(quad.predicate), []).append(text)
    return dict(outline)


def _short(name: NamedNode) -> str:
    return compact(name.value).replace(_SHACL, "sh:")
