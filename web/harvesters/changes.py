"""Serves `/changes`, an Activity Streams feed.

It follows the Entity Metadata Management API 1.0, which says how a library lists the changes to its
entities.
"""

import re
from datetime import UTC, datetime
from typing import Any

import msgspec
from flask import Blueprint, redirect, request
from pyoxigraph import serialize
from werkzeug import Response
from werkzeug.exceptions import BadRequest, NotFound

from operum.ontology.terms import PREFIXES, expand
from operum.store.export.entity import outside_concepts
from operum.store.index.change_feed import Change, Feed
from operum.store.records.change_log import OUTSIDE_CONCEPTS
from operum.store.snapshots.dumps import TRIPLES
from operum.store.snapshots.publication_time import datestamp
from operum.web.http.negotiation import (
    JSON,
    JSON_LD,
    N_TRIPLES,
    RDF_XML,
    TURTLE,
    Format,
    accepted,
    answer,
    by_suffix,
    negotiate,
    representation,
)
from operum.web.language import gettext
from operum.web.site import link, settings, snapshot

CLASSES = {
    "work": "bf:Hub",
    "expression": "bf:Work",
    "manifestation": "bf:Instance",
    "item": "bf:Item",
}

_CONTEXT = ["https://www.w3.org/ns/activitystreams", "https://emm-spec.org/1.0/context.json"]
_OFFERS = (JSON_LD, Format("Activity Streams", "application/activity+json", ""), JSON)
_TYPES = {"create": "Create", "update": "Update", "delete": "Delete", "merge": "Deprecate"}
_SYNTAXES = (TURTLE, N_TRIPLES, RDF_XML, JSON_LD)

blueprint = Blueprint("changes", __name__)


@blueprint.get("/changes", strict_slashes=False)
def entry_point() -> Response:
    feed, base = Feed(snapshot()), snapshot().manifest.base_url
    if "since" in request.args and (number := feed.since(_time(request.args["since"]))):
        return redirect(link(f"changes/{number}"), 303)
    return _document(
        {
            "type": "OrderedCollection",
            "id": f"{base}changes",
            "summary": f"{settings().title}: changes to its entities, the oldest first",
            "url": f"{base}dumps/{TRIPLES}",
            **_pages(first=feed.after(0), last=feed.last()),
        }
    )


@blueprint.get("/changes/<int(min=1, max=1000000000000):number>")
def page(number: int) -> Response:
    feed, base = Feed(snapshot()), snapshot().manifest.base_url
    changes = feed.page(number)
    if not changes:
        raise NotFound()
    return _document(
        {
            **_page(number),
            "partOf": {"type": "OrderedCollection", "id": f"{base}changes"},
            "totalItems": len(changes),
            **_pages(prev=feed.before(number), next=feed.after(number)),
            "orderedItems": [_activity(change, base) for change in changes],
        }
    )


@blueprint.get(f"/{OUTSIDE_CONCEPTS}")
@blueprint.get(f"/{OUTSIDE_CONCEPTS}.<any(ttl, nt, rdf, jsonld):suffix>")
def outside(suffix: str = "") -> Response:
    chosen = by_suffix(f".{suffix}") or negotiate(_SYNTAXES)
    body = serialize(outside_concepts(snapshot()), format=chosen.syntax, prefixes=PREFIXES) or b""
    return representation(body, OUTSIDE_CONCEPTS, chosen, _SYNTAXES)


def _time(text: str) -> str:
    try:
        # In an address, the plus sign of a time zone arrives as a space.
        time = datetime.fromisoformat(re.sub(r"(?<=:\d\d) (?=\d\d:?\d\d$)", "+", text))
        return datestamp(time if time.tzinfo else time.replace(tzinfo=UTC))
    except (ValueError, OverflowError):
        raise BadRequest(gettext("Write the time as 2024-03-01T12:00:00Z, or as a day.")) from None


def _page(number: int) -> dict[str, str]:
    return {
        "type": "OrderedCollectionPage",
        "id": f"{snapshot().manifest.base_url}changes/{number}",
    }


def _pages(**numbers: int | None) -> dict[str, dict[str, str]]:
    return {name: _page(number) for name, number in numbers.items() if number}


def _activity(change: Change, base: str) -> dict[str, Any]:
    entity = {"id": base + change.path, "updated": change.published}
    if rdf_class := CLASSES.get(change.path.partition("/")[0]):
        entity["type"] = expand(rdf_class)
    activity = {
        "type": _TYPES[change.action],
        "summary": f"{change.action.capitalize()} {change.path}",
        "published": change.published,
        "object": entity,
    }
    if change.action == "merge":
        activity["summary"] = f"Merge {change.path} into {change.successor}"
        activity["target"] = {"id": base + change.successor}
    return activity


def _document(members: dict[str, Any]) -> Response:
    """Answers with a document of the feed. A browser that asks only for HTML gets the JSON too."""
    body = msgspec.json.format(msgspec.json.encode({"@context": _CONTEXT, **members}))
    response = answer(body + b"\n", (accepted(_OFFERS) or JSON).media_type)
    response.vary.add("Accept")
    return response
