"""Gives templates what a page's head tells crawlers: the canonical address and a summary."""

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
    """Returns the page's address under the base URL. It is the same for every host and language."""
    if entity:
        is_later_page = request.args.get("page", "") not in ("", "1")
        address = entity.iri
        names = ["list", "page"] if is_later_page else []
    else:
        address = snapshot().manifest.base_url + quote(request.path[1:].removesuffix(".html"))
        names = sorted(name for name in request.args if name != SWITCH)
    parameters = [(name, value) for name in names for value in request.args.getlist(name) if value]
    query = urlencode([pair for pair in parameters if pair != ("page", "1")])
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
