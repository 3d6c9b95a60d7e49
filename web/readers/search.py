"""Serves search results, and the suggestions that appear while a reader types."""

from urllib.parse import urlencode

from flask import Blueprint, Response, json, render_template, request
from werkzeug.exceptions import NotFound

from operum.store.index.rows import Entry
from operum.store.search.query import found_by, read_query
from operum.store.search.ranking import Hits, search
from operum.store.search.search_table import FACETS, KINDS
from operum.store.search.suggest import suggest
from operum.web.http.negotiation import HTML, JSON, answer, negotiate
from operum.web.http.parameters import one_of, page_number
from operum.web.language import N_, gettext, translated
from operum.web.pages import lists
from operum.web.pages.graph import GraphReader
from operum.web.pages.paging import Page
from operum.web.readers.search_facets import facets
from operum.web.site import link, snapshot

_HITS = 20
# Hits of the other kinds, such as people and subjects, are shown beside the results.
_HITS_BESIDE = 4
_COUNTED_BESIDE = 50
_SUGGESTIONS = 8
_TITLE_CHARACTERS = 160
_MOST_WORDS_TO_SHORTEN = 6
_KIND_WORDS = {"agent": N_("Person or body"), "subject": N_("Subject")}

blueprint = Blueprint("searching", __name__)


@blueprint.get("/search")
def results() -> Response:
    chosen = negotiate((HTML, JSON))
    query, kind = request.args.get("q", "").strip(), one_of("kind", KINDS)
    filters = {name: value for name in FACETS if (value := request.args.get(name))}
    number = page_number()
    hits = search(snapshot().index, query, kind, (number - 1) * _HITS, _HITS, filters)
    parameters = {"q": query} if kind == "work" else {"q": query, "kind": kind}
    page = Page(number, _HITS, hits.total, parameters | filters)
    body = _as_json(hits) if chosen == JSON else _as_page(query, kind, hits, page)
    response = answer(body, chosen.media_type)
    response.vary.add("Accept")
    return response


@blueprint.get("/search/suggestions")
def suggestions() -> Response:
    found = _suggested(request.args.get("q", ""))
    return answer(json.dumps({"suggestions": found}, ensure_ascii=False), JSON.media_type)


def _suggested(text: str) -> list[dict[str, str]]:
    entries = suggest(snapshot().index, text, ("work", *_KIND_WORDS), _SUGGESTIONS)
    titles = found_by(snapshot().index, text, (entry.path for entry in entries))
    return [_suggestion(entry, titles.get(entry.path, "")) for entry in entries]


def _suggestion(entry: Entry, title: str) -> dict[str, str]:
    kind = _KIND_WORDS.get(entry.path.partition("/")[0])
    details = (entry.label if title else "", translated(kind) if kind else entry.byline)
    # U+2068 and U+2069 isolate each part, which may be written from right to left.
    detail = " · ".join(f"\u2068{one}\u2069" for one in details if one)
    return {"label": title or entry.label, "detail": detail, "link": link(entry.path)}


def _rows(query: str, entries: list[Entry]) -> list[lists.ListRow]:
    """Makes the rows of results. A row also shows the matching title, if it is not the heading."""
    titles = found_by(snapshot().index, query, (entry.path for entry in entries))
    return [
        row._replace(wording=_truncated(titles.get(entry.path, "")))
        for entry, row in zip(entries, lists.rows(GraphReader(snapshot()), entries), strict=True)
    ]


def _truncated(title: str) -> str:
    return title if len(title) <= _TITLE_CHARACTERS else title[:_TITLE_CHARACTERS] + "…"


def _as_json(hits: Hits) -> str:
    base = snapshot().manifest.base_url
    found = []
    for entry in hits.entries:
        hit: dict[str, object] = {"iri": base + entry.path, "label": entry.label}
        if entry.path.startswith("work/"):
            hit |= {"creator": entry.byline, "editions": entry.size}
        found.append(hit)
    body: dict[str, object] = {"total": hits.total}
    if hits.more:
        body["more"] = True
    body["hits"] = found
    return json.dumps(body, ensure_ascii=False, sort_keys=False)


def _as_page(query: str, kind: str, hits: Hits, page: Page) -> str:
    if page.number > page.last:
        raise NotFound(gettext("The list has no such page."))
    beside = {
        other: found for other in KINDS if other != kind and (found := _first_hits(query, other))
    }
    narrowing = facets(hits, page.parameters) if kind == "work" else []
    failed = not hits.total and page.parameters.keys().isdisjoint(FACETS)
    return render_template(
        "search.html",
        query=query,
        kind=kind,
        hits=hits,
        rows=_rows(query, hits.entries),
        page=page,
        beside=beside,
        facets=narrowing,
        shorter=_shorter_searches(query, kind) if failed else {},
        similar=_suggested(query) if failed else [],
        address=_address,
    )


def _first_hits(query: str, kind: str) -> Hits | None:
    index = snapshot().index
    hits = search(index, query, kind, 0, _HITS_BESIDE, {}, _COUNTED_BESIDE, _COUNTED_BESIDE)
    return hits if hits.total else None


def _shorter_searches(query: str, kind: str) -> dict[str, Hits]:
    """Tries the query without each of its words, and returns the searches that find something."""
    words = read_query(query).words
    if not 1 < len(words) <= _MOST_WORDS_TO_SHORTEN:
        return {}
    tries = (" ".join(words[:at] + words[at + 1 :]) for at in range(len(words)))
    return {text: hits for text in tries if (hits := _first_hits(text, kind))}


def _address(query: str, kind: str) -> str:
    asked = {"q": query} if kind == "work" else {"q": query, "kind": kind}
    return f"{link('search')}?{urlencode(asked)}"
