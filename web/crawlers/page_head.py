"""What the head of every page tells a crawler: its one address, and what it is about."""

from urllib.parse import quote, urlencode

from flask import Blueprint, request

from operum.store.export.jsonld import JsonNode
from operum.web.crawlers.schema_org import CONTEXT, schema_org_summary
from operum.web.language import SWITCH, language
from operum.web.pages.graph import Node
from operum.web.site import settings, snapshot

blueprint = Blueprint("page_head", __name__)


@blueprint.app_template_global()
def canonical(entity: Node | None = None) -> str:
    """Under the base URL, whatever host was asked, and the same in every language."""
    if entity:
        is_turned = request.args.get("page", "") not in ("", "1")
        address = entity.iri
        names = ["list", "page"] if is_turned else []
    else:
        address = snapshot().manifest.base_url + quote(request.path[1:].removesuffix(".html"))
        names = sorted(name for name in request.args if name != SWITCH)
    kept = [(name, value) for name in names for value in request.args.getlist(name) if value]
    query = urlencode([pair for pair in kept if pair != ("page", "1")])
    return f"{address}?{query}" if query else address


@blueprint.app_template_global()
def schema_org(title: str, entity: Node | None = None) -> JsonNode:
    if entity:
        return schema_org_summary(entity)
    base, library = snapshot().manifest.base_url, settings()
    site = {"@id": base, "@type": "WebSite", "name": library.title, "url": base}
    if request.path == "/":
        search = {
            "@type": "SearchAction",
            "target": f"{base}search?q={{words}}",
            "query-input": "required name=words",
        }
        licence = {"license": library.licence} if library.licence else {}
        return {"@context": CONTEXT, **site, **licence, "potentialAction": [search]}
    return {
        "@context": CONTEXT,
        "@id": canonical(),
        "@type": "WebPage",
        "name": title or library.title,
        "url": canonical(),
        "inLanguage": [language()],
        "isPartOf": [site],
    }
