"""An entity in schema.org's terms: a summary for search engines, as JSON-LD.

A key has one shape wherever it occurs: a text, or a list however many values there are.
"""

import re
from collections.abc import Callable, Iterable
from itertools import islice

from operum.store.export.jsonld import JsonNode
from operum.web.pages.attribution import Attribution
from operum.web.pages.graph import Node

CONTEXT: JsonNode = {
    "@vocab": "https://schema.org/",
    "url": {"@type": "@id"},
    "sameAs": {"@type": "@id"},
    "license": {"@type": "@id"},
}
"""Not schema.org's address, which a parser would have to fetch."""

MOST = 50
"""Of one list. A longer one is stated from its other end too."""

_WORK = "CreativeWork"
# The first that fits counts: an illustrated book is a text and an image at once.
_CONTENT_TYPES = {
    "bf:Serial": "Periodical",
    "bf:NotatedMusic": "SheetMusic",
    "bf:Cartography": "Map",
    "bf:MusicAudio": "MusicRecording",
    "bf:NonMusicAudio": "AudioObject",
    "bf:MovingImage": "Movie",
    "bf:Dataset": "Dataset",
    "bf:Text": "Book",
    "bf:StillImage": "VisualArtwork",
}
_ROLES = {
    "aut": "author",
    "cmp": "composer",
    "lbt": "lyricist",
    "lyr": "lyricist",
    "trl": "translator",
    "edt": "editor",
    "ill": "illustrator",
    "pbl": "publisher",
}
# schema.org allows these roles on one type only.
_ROLES_OF_ONE_TYPE = {
    "composer": "MusicComposition",
    "lyricist": "MusicComposition",
    "illustrator": "Book",
}
_NUMBERS = {"Book": ("isbn", "bf:Isbn"), "Periodical": ("issn", "bf:Issn")}
_PLAIN_DATE = re.compile(r"[0-9]{4}(-[01][0-9](-[0-3][0-9])?)?")
_SAME = ("owl:sameAs", "skos:exactMatch")


def schema_org_summary(node: Node) -> JsonNode:
    said = {
        **_named(node),
        "url": node.iri,
        "sameAs": [iri for name in _SAME for iri in node.texts(name)][:MOST],
        **_PARTICULARS.get(node.kind, _term)(node),
    }
    return {"@context": CONTEXT, **{key: value for key, value in said.items() if value}}


def _named(node: Node) -> JsonNode:
    return {"@id": node.iri, "@type": _type(node), "name": node.english}


def _type(node: Node) -> str:
    match node.kind:
        case "work":
            is_music = any(node.has(name) for name in ("op:key", "op:medium", "op:scoring"))
            return "MusicComposition" if is_music else _WORK
        case "expression" | "item":
            return _WORK
        case "manifestation":
            return _edition_type(node)
        case "agent":
            return "Person" if node.is_a("bf:Person") else "Organization"
        case "place":
            return "Place"
    return "DefinedTerm"


def _edition_type(edition: Node) -> str:
    if edition.is_a("op:Manuscript"):
        return "Manuscript"
    versions = _linked(edition, "bf:instanceOf")
    fitting = (kind for name, kind in _CONTENT_TYPES.items() if any(v.is_a(name) for v in versions))
    return next(fitting, _WORK)


def _linked(node: Node, name: str) -> list[Node]:
    """Each is read a property at a time, as little of it is wanted."""
    paths = (node.reader.path(iri) for iri in node.texts(name)[:MOST])
    return [node.reader.glance(path) for path in paths if path]


def _links(node: Node, name: str) -> list[JsonNode]:
    return [_named(one) for one in _linked(node, name)]


def _brief(node: Node, paths: Iterable[str]) -> list[JsonNode]:
    """Works or editions, from the index alone."""
    entries = node.reader.snapshot.entries(islice(dict.fromkeys(paths), MOST))
    base = node.reader.base_url
    return [
        {"@id": base + path, "@type": _WORK, "name": entries[path].label}
        for path in sorted(entries)
    ]


def _brief_links(node: Node, name: str) -> list[JsonNode]:
    return _brief(node, map(node.reader.path, node.texts(name)))


def _work(work: Node) -> JsonNode:
    titles = dict.fromkeys(title.text("lrmer:E9A2") for title in work.nodes("bf:title")[:MOST])
    editions = work.reader.snapshot.editions(work.path, 0, MOST)
    return {
        "alternateName": [title for title in titles if title and title != work.english],
        **_makers([work], _type(work)),
        "about": _links(work, "bf:subject"),
        "genre": sorted({one.english for one in work.nodes("bf:genreForm")[:MOST]}),
        "isPartOf": _brief_links(work, "bf:partOf"),
        "hasPart": _brief_links(work, "bf:hasPart"),
        "isBasedOn": _brief_links(work, "bf:derivativeOf"),
        "workExample": _brief(work, (edition.path for _, edition, _ in editions)),
    }


def _expression(version: Node) -> JsonNode:
    return {
        **_makers([*_linked(version, "bf:expressionOf"), version], _WORK),
        "inLanguage": _languages([version]),
        "exampleOfWork": _links(version, "bf:expressionOf"),
        "workExample": _brief_links(version, "bf:hasInstance"),
    }


def _manifestation(edition: Node) -> JsonNode:
    kind = _type(edition)
    versions = _linked(edition, "bf:instanceOf")
    works = [work for version in versions for work in _linked(version, "bf:expressionOf")]
    makers = _makers([*works, *versions, edition], kind, Attribution(edition).owns)
    imprints = [one for one in edition.nodes("bf:provisionActivity") if one.is_a("bf:Publication")]
    printed = dict.fromkeys(name for one in imprints for name in one.texts("bflc:simpleAgent"))
    year = edition.text("op:earliestYear")
    said: JsonNode = {
        "publisher": [
            {"@id": f"_:publisher-{at}", "@type": "Organization", "name": name}
            for at, name in enumerate(printed, 1)
        ],
        **makers,
        "inLanguage": _languages(versions),
        "dateCreated" if kind == "Manuscript" else "datePublished": (
            year.zfill(4) if year.isdigit() and year == edition.text("op:latestYear") else ""
        ),
        "bookEdition": edition.text("bf:editionStatement") if kind == "Book" else "",
        "exampleOfWork": [_named(work) for work in dict.fromkeys(works)],
        "isPartOf": _brief_links(edition, "bf:partOf") + _brief_links(edition, "bf:hasSeries"),
    }
    if kind in _NUMBERS:
        key, rdf_class = _NUMBERS[kind]
        numbers = (one for one in edition.nodes("bf:identifiedBy") if one.is_a(rdf_class))
        said[key] = [one.text("rdf:value") for one in numbers if not one.values("bf:status")]
    return said


def _item(copy: Node) -> JsonNode:
    """As libraries use schema.org: an offer to lend, with the shelfmark as its SKU."""
    offer = {
        "@id": "_:offer",
        "@type": "Offer",
        "seller": _links(copy, "bf:heldBy"),
        "sku": "; ".join(copy.labels("bf:shelfMark")),
    }
    return {
        "exampleOfWork": _links(copy, "bf:itemOf"),
        "offers": [offer] if all(offer.values()) else [],
    }


def _agent(agent: Node) -> JsonNode:
    said = _term(agent)
    if agent.is_a("bf:Person") and (span := agent.node("lrmer:R35")):
        for key, name in (("birthDate", "lrmer:E11A1"), ("deathDate", "lrmer:E11A2")):
            said[key] = span.text(name) if _PLAIN_DATE.fullmatch(span.text(name)) else ""
    return said


def _term(node: Node) -> JsonNode:
    return {"alternateName": node.texts("skos:altLabel")[:MOST]}


def _languages(versions: list[Node]) -> list[str]:
    codes = (one.concept for version in versions for one in version.nodes("bf:language"))
    return sorted({code.columns["tag"] for code in codes if code} - {""})


def _makers(
    levels: list[Node], kind: str, counts: Callable[[Node, Node], bool] = lambda *_: True
) -> JsonNode:
    """By role. What a level only repeats from another is left to that one."""
    makers: dict[str, dict[str, JsonNode]] = {}
    for level in levels:
        shares = (one for one in level.nodes("bf:contribution") if one.path == level.path)
        for share in islice(shares, MOST):
            for agent in _linked(share, "bf:agent"):
                for role in _roles(share, kind) if counts(level, agent) else ():
                    makers.setdefault(role, {})[agent.iri] = _named(agent)
    return {role: list(agents.values())[:MOST] for role, agents in makers.items()}


def _roles(share: Node, kind: str) -> list[str]:
    coded = {_ROLES.get(iri.rpartition("/")[2], "") for iri in share.values("bf:role")} - {""}
    if allowed := sorted(role for role in coded if _ROLES_OF_ONE_TYPE.get(role, kind) == kind):
        return allowed
    is_maker = share.kind == "work" and share.is_a("bf:PrimaryContribution")
    return ["author" if is_maker else "contributor"]


_PARTICULARS: dict[str, Callable[[Node], JsonNode]] = {
    "work": _work,
    "expression": _expression,
    "manifestation": _manifestation,
    "item": _item,
    "agent": _agent,
}
