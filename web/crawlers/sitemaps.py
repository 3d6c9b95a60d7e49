"""Serves `robots.txt` and the sitemaps."""

from collections.abc import Iterable
from xml.sax.saxutils import escape

from flask import Blueprint, Response
from werkzeug.exceptions import NotFound
from werkzeug.urls import iri_to_uri

from operum.store.index.addresses import addresses, parts_of
from operum.web.http.negotiation import answer
from operum.web.language import SWITCH
from operum.web.site import link, snapshot

_KINDS = ("work", "expression", "manifestation", "item", "agent", "subject", "place", "concept")
_PAGES = ("", "browse/works", "browse/agents", "dumps/", "ontology")
_DISALLOWED = (
    *("sparql", "search", "reconcile"),
    *("quality", "rules", "check", "compose"),
    *(f"*?{SWITCH}=", f"*&{SWITCH}="),
)
_NAMESPACE = "http://www.sitemaps.org/schemas/sitemap/0.9"

blueprint = Blueprint("crawling", __name__)


@blueprint.get("/robots.txt")
def robots() -> Response:
    lines = ["User-agent: *", *(f"Disallow: {link(path)}" for path in _DISALLOWED)]
    return answer("\n".join([*lines, "", f"Sitemap: {_base()}sitemap.xml", ""]), "text/plain")


@blueprint.get("/sitemap.xml")
def index() -> Response:
    names = ("pages", *_parts())
    return _sitemap_xml(
        "sitemapindex", "sitemap", ((f"sitemap-{name}.xml", None) for name in names)
    )


# The sitemaps are at the top of the site, because a sitemap may list only addresses in its own
# folder or below it.
@blueprint.get("/sitemap-<name>.xml")
def sitemap(name: str) -> Response:
    if name == "pages":
        return _sitemap_xml("urlset", "url", ((path, None) for path in _PAGES))
    part = _parts().get(name)
    if part is None:
        raise NotFound()
    return _sitemap_xml("urlset", "url", addresses(snapshot(), *part))


def _parts() -> dict[str, tuple[str, int]]:
    return {
        f"{kind}-{part}": (kind, part)
        for kind in _KINDS
        for part in range(1, parts_of(snapshot(), kind) + 1)
    }


def _base() -> str:
    return iri_to_uri(snapshot().manifest.base_url)


def _sitemap_xml(root: str, element: str, rows: Iterable[tuple[str, str | None]]) -> Response:
    base = _base()
    lines = [f'<?xml version="1.0" encoding="UTF-8"?>\n<{root} xmlns="{_NAMESPACE}">']
    for path, changed in rows:
        date = f"<lastmod>{changed}</lastmod>" if changed else ""
        lines.append(f"<{element}><loc>{escape(base + path)}</loc>{date}</{element}>")
    return answer("\n".join([*lines, f"</{root}>\n"]), "application/xml")
