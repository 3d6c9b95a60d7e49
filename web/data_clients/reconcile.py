"""Serves the Reconciliation Service API 0.2, which OpenRefine uses to match names and titles."""

import re
from importlib.metadata import version
from typing import Annotated, Any

import msgspec
from flask import Blueprint, Response, json, render_template, request
from msgspec import Meta, Struct
from werkzeug.exceptions import BadRequest, HTTPException, NotFound, RequestEntityTooLarge

from operum.ontology.terms import expand
from operum.store.index.rows import Entry
from operum.store.search.reconciliation import Candidate, SoughtEntity, candidates, works_by
from operum.store.search.suggest import suggest
from operum.web.http.negotiation import HTML, JSON, answer
from operum.web.pages import lists
from operum.web.pages.graph import GraphReader
from operum.web.site import settings, snapshot

_BATCH_SIZE = 50
_CANDIDATES = 5
_MOST_VALUES = 10
_SUGGESTIONS = 10
_MOST_SUGGESTIONS = 100
_PREVIEWED = 4
_TYPES = {"work": {"id": "work", "name": "Work"}, "agent": {"id": "agent", "name": "Agent"}}
_PROPERTIES = {
    "creator": ("Creator", "Of a work: a name, or a matched agent"),
    "date": ("Date", "The year of an edition, or of a person's birth or death"),
    "identifier": ("Identifier", "An ISBN, ISSN, catalogue number or authority number"),
}
# OpenRefine sends whatever was typed for a property, unless a suggestion was picked.
_OTHER_NAMES = {
    **dict.fromkeys(("author", "composer", "agent"), "creator"),
    **dict.fromkeys(("year", "born", "died"), "date"),
    **dict.fromkeys(("isbn", "issn", "ismn", "isni", "viaf"), "identifier"),
}
# Older releases of OpenRefine use JSONP. If any callback name were allowed, a script tag could call
# any function, in spite of the Content-Security-Policy.
_CALLBACK = re.compile(r"(?:jQuery|jsonp)[0-9_]{0,60}")
_POLICY_IN_FRAME = "default-src 'none'; style-src 'self'; img-src 'self'; base-uri 'none'"

blueprint = Blueprint("reconciling", __name__, url_prefix="/reconcile")


class _EntityReference(Struct):
    id: str
    name: str | None = None


_Value = str | int | float | bool | _EntityReference | None


class _Property(Struct):
    pid: str
    v: _Value | list[_Value]

    def __post_init__(self) -> None:
        name = self.pid.strip().casefold()
        self.pid = _OTHER_NAMES.get(name, name)


class _ReconciliationQuery(Struct):
    query: str | int | float | None = None
    type: str | _EntityReference | list[str | _EntityReference] | None = None
    limit: Annotated[float, Meta(ge=0)] | None = None
    properties: list[_Property] = []

    def types(self) -> list[str]:
        """Returns the ids of the types.

        The standard's schema gives a type as an id, but its text gives it as an object.
        """
        given = self.type if isinstance(self.type, list) else [self.type or ""]
        return [one if isinstance(one, str) else one.id for one in given]

    def values(self, pid: str) -> list[str]:
        given = (one.v for one in self.properties if one.pid == pid)
        values = [each for one in given for each in (one if isinstance(one, list) else [one])]
        return [text for value in values[:_MOST_VALUES] if (text := _text(value))]


@blueprint.route("", methods=["GET", "POST"], strict_slashes=False)
def service() -> Response:
    text = request.form.get("queries") or request.args.get("queries")
    if text is None and request.method != "POST":
        return _reply(_manifest())
    try:
        batch = msgspec.json.decode(text or "", type=dict[str, _ReconciliationQuery])
    except (msgspec.DecodeError, RecursionError) as error:
        raise BadRequest(f"Send the queries as a JSON object in `queries`: {error}.") from None
    if len(batch) > _BATCH_SIZE:
        raise RequestEntityTooLarge(f"Send at most {_BATCH_SIZE} queries at a time.")
    return _reply({key: {"result": _result(query)} for key, query in batch.items()})


def _manifest() -> dict[str, Any]:
    base = snapshot().manifest.base_url
    return {
        "versions": ["0.2"],
        "name": settings().title,
        "serviceVersion": version("operum"),
        "identifierSpace": base,
        "schemaSpace": expand("lrmer:E1"),
        "defaultTypes": list(_TYPES.values()),
        "batchSize": _BATCH_SIZE,
        "view": {"url": base + "{{id}}"},
        "preview": {"url": base + "reconcile/preview?id={{id}}", "width": 430, "height": 220},
        "suggest": {
            what: {"service_url": base + "reconcile", "service_path": f"/suggest/{what}"}
            for what in ("entity", "type", "property")
        },
    }


def _result(query: _ReconciliationQuery) -> list[dict[str, Any]]:
    if unknown := {one.pid for one in query.properties} - _PROPERTIES.keys():
        raise BadRequest(f"{min(unknown)!r} is no property: use {', '.join(_PROPERTIES)}.")
    kinds = _kinds(query.types())
    name = _text(query.query)
    if (entry := _entry(name)) and _kind(entry) in kinds:
        found = [Candidate(entry, 100, {"identifier": True}, True)]
    else:
        given = map(query.values, ("creator", "date", "identifier"))
        found = candidates(snapshot().index, SoughtEntity(name, kinds, *given))
    return [
        _entity_json(one.entry)
        | {
            "type": [_TYPES[_kind(one.entry)]],
            "score": one.score,
            "match": one.match,
            "features": [{"id": name, "value": value} for name, value in one.features.items()],
        }
        for one in found[: int(query.limit or _CANDIDATES)]
    ]


def _text(value: _Value) -> str:
    if isinstance(value, _EntityReference):
        if entry := _entry(value.id):
            return entry.path
        # The value may have been matched by another service.
        return value.name or value.id
    if isinstance(value, float) and value.is_integer():
        value = int(value)
    return "" if value is None else str(value).strip()


def _kinds(types: list[str]) -> tuple[str, ...]:
    typed = {one.strip().casefold() for one in types}
    return tuple(kind for kind in _TYPES if kind in typed or not any(typed))


def _kind(entry: Entry) -> str:
    return entry.path.partition("/")[0]


def _entry(address: str) -> Entry | None:
    """Finds a work or an agent by its id or IRI, even if it has since been merged into another."""
    path = address.strip().removeprefix(snapshot().manifest.base_url)
    if path.partition("/")[0] not in _TYPES:
        return None
    if retired := snapshot().retired(path):
        path = retired.successor
    return snapshot().entries([path]).get(path)


def _entity_json(entry: Entry) -> dict[str, Any]:
    unit = "edition" if _kind(entry) == "work" else "mention"
    size = f"1 {unit}" if entry.size == 1 else f"{entry.size:,} {unit}s"
    description = " · ".join(filter(None, (entry.byline, size)))
    return {"id": entry.path, "name": entry.label, "description": description}


@blueprint.get("/suggest/entity")
def suggest_entity() -> Response:
    prefix, cursor = request.args.get("prefix", ""), _cursor()
    most = min(cursor + _SUGGESTIONS, _MOST_SUGGESTIONS)
    kinds = _kinds(request.args.getlist("type")) or tuple(_TYPES)
    entry = _entry(prefix)
    entries = [entry] if entry else suggest(snapshot().index, prefix, kinds, most)
    found = [_entity_json(one) | {"notable": [_TYPES[_kind(one)]]} for one in entries]
    return _reply({"result": found[cursor:]})


@blueprint.get("/suggest/<any(type, property):what>")
def suggest_term(what: str) -> Response:
    terms = list(_TYPES.values())
    if what == "property":
        terms = [
            {"id": pid, "name": name, "description": meaning}
            for pid, (name, meaning) in _PROPERTIES.items()
        ]
    prefix = request.args.get("prefix", "").strip().casefold()
    # There are few terms, so a prefix that matches none, such as `maker`, shows them all.
    meant = tuple(pid for name, pid in _OTHER_NAMES.items() if name.startswith(prefix))
    found = [term for term in terms if term["id"].startswith((prefix, *meant))] or terms
    return _reply({"result": found[_cursor() :]})


def _cursor() -> int:
    text = request.args.get("cursor") or "0"
    if not re.fullmatch("[0-9]{1,9}", text):
        raise BadRequest("The cursor must be a number, from 0 up.")
    return int(text)


@blueprint.get("/preview")
def preview() -> Response:
    entry = _entry(request.args.get("id", ""))
    if entry is None:
        raise NotFound("No work or agent has this id.")
    reader = GraphReader(snapshot())
    if _kind(entry) == "work":
        shown = [edition for _, edition, _ in snapshot().editions(entry.path, 0, _PREVIEWED)]
    else:
        shown = works_by(snapshot().index, entry.path, _PREVIEWED)
    rows = lists.rows(reader, shown, entry.label)
    body = render_template("reconcile/preview.html", entry=entry, kind=_kind(entry), rows=rows)
    response = answer(body, HTML.media_type)
    # OpenRefine shows the preview in a frame.
    response.headers["Content-Security-Policy"] = _POLICY_IN_FRAME
    return response


@blueprint.errorhandler(BadRequest)
@blueprint.errorhandler(RequestEntityTooLarge)
def _error_as_json(error: HTTPException) -> Response:
    """Always answers in JSON. OpenRefine sends no `Accept`, and would show HTML as source text."""
    body = {"status": "error", "message": error.description}
    return Response(json.dumps(body), error.code, mimetype=JSON.media_type)


@blueprint.after_request
def _for_any_origin(response: Response) -> Response:
    response.headers["Access-Control-Allow-Origin"] = "*"
    return response


def _reply(body: dict[str, Any]) -> Response:
    callback = request.args.get("callback")
    if callback is None:
        return answer(json.dumps(body, ensure_ascii=False, sort_keys=False), JSON.media_type)
    if not _CALLBACK.fullmatch(callback):
        raise BadRequest("The callback must be one that jQuery names. Other clients can use CORS.")
    return answer(f"{callback}({json.dumps(body, sort_keys=False)});", "text/javascript")
