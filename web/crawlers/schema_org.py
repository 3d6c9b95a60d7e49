"""Summarises an entity for search engines, as JSON-LD in schema.org's terms.

A key has the same shape wherever it occurs. It is always a text, or always a list, even if the list
has only one value.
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
"""The context is written out, because a parser would have to fetch one given by its address."""

_MOST_VALUES = 50
"""A list is cut at this length. The entities that are left out still link back to this one."""

_WORK = "CreativeWork"
# The first class that fits decides, because an illustrated book is both a text and an image.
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
    summary = {
        **_reference(node),
        "url": node.iri,
        "sameAs": [iri for name in _SAME for iri in node.texts(name)][:_MOST_VALUES],
        **_PROPERTIES_BY_KIND.get(node.kind, _term)(node),
    }
    return {"@context": CONTEXT, **{key: value for key, value in summary.items() if value}}


def _reference(node: Node) -> JsonNode:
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
    """Returns the entities that a property links to. They are read lazily, as little is needed."""
    paths = (node.reader.path(iri) for iri in node.texts(name)[:_MOST_VALUES])
    return [node.reader.lazy_entity(path) for path in paths if path]


def _links(node: Node, name: str) -> list[JsonNode]:
    return [_reference(one) for one in _linked(node, name)]


def _references_from_index(node: Node, paths: Iterable[str]) -> list[JsonNode]:
    """Refers to works or editions by their labels in the index, without reading the graph."""
    entries = node.reader.snapshot.entries(islice(dict.fromkeys(paths), _MOST_VALUES))
    base = node.reader.base_url
    return [
        {"@id": base + path, "@type": _WORK, "name": entries[path].label}
        for path in sorted(entries)
    ]


def _links_from_index(node: Node, name: str) -> list[JsonNode]:
    return _references_from_index(node, map(node.reader.path, node.texts(name)))


def _work(work: Node) -> JsonNode:
    titles = dict.fromkeys(
        title.text("lrmer:E9A2") for title in work.nodes("bf:title")[:_MOST_VALUES]
    )
    editions = work.reader.snapshot.editions(work.path, 0, _MOST_VALUES)
    return {
        "alternateName": [title for title in titles if title and title != work.english],
        **_agents_by_role([work], _type(work)),
        "about": _links(work, "bf:subject"),
        "genre": sorted({one.english for one in work.nodes("bf:genreForm")[:_MOST_VALUES]}),
        "isPartOf": _links_from_index(work, "bf:partOf"),
        "hasPart": _links_from_index(work, "bf:hasPart"),
        "isBasedOn": _links_from_index(work, "bf:derivativeOf"),
        "workExample": _references_from_index(work, (edition.path for _, edition, _ in editions)),
    }


def _expression(version: Node) -> JsonNode:
    return {
        **_agents_by_role([*_linked(version, "bf:expressionOf"), version], _WORK),
        "inLanguage": _languages([version]),
        "exampleOfWork": _links(version, "bf:expressionOf"),
        "workExample": _links_from_index(version, "bf:hasInstance"),
    }


def _manifestation(edition: Node) -> JsonNode:
    kind = _type(edition)
    versions = _linked(edition, "bf:instanceOf")
    works = [work for version in versions for work in _linked(version, "bf:expressionOf")]
    makers = _agents_by_role([*works, *versions, edition], kind, Attribution(edition).owns)
    imprints = [one for one in edition.nodes("bf:provisionActivity") if one.is_a("bf:Publication")]
    printed = dict.fromkeys(name for one in imprints for name in one.texts("bflc:simpleAgent"))
    year = edition.text("op:earliestYear")
    is_year_certain = year.isdigit() and year == edition.text("op:latestYear")
    date_key = "dateCreated" if kind == "Manuscript" else "datePublished"
    wholes = _links_from_index(edition, "bf:partOf") + _links_from_index(edition, "bf:hasSeries")
    summary: JsonNode = {
        "publisher": [
            {"@id": f"_:publisher-{at}", "@type": "Organization", "name": name}
            for at, name in enumerate(printed, 1)
        ],
        **makers,
        "inLanguage": _languages(versions),
        date_key: year.zfill(4) if is_year_certain else "",
        "bookEdition": edition.text("bf:editionStatement") if kind == "Book" else "",
        "exampleOfWork": [_reference(work) for work in dict.fromkeys(works)],
        "isPartOf": wholes,
    }
    if kind in _NUMBERS:
        key, rdf_class = _NUMBERS[kind]
        numbers = (one for one in edition.nodes("bf:identifiedBy") if one.is_a(rdf_class))
        summary[key] = [one.text("rdf:value") for one in numbers if not one.values("bf:status")]
    return summary


def _item(copy: Node) -> JsonNode:
    """Describes a copy as libraries do: as an offer to lend, with the shelfmark as its SKU."""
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
    summary = _term(agent)
    if agent.is_a("bf:Person") and (span := agent.node("lrmer:R35")):
        for key, name in (("birthDate", "lrmer:E11A1"), ("deathDate", "lrmer:E11A2")):
            summary[key] = span.text(name) if _PLAIN_DATE.fullmatch(span.text(name)) else ""
    return summary


def _term(node: Node) -> JsonNode:
    return {"alternateName": node.texts("skos:altLabel")[:_MOST_VALUES]}


def _languages(versions: list[Node]) -> list[str]:
    codes = (one.concept for version in versions for one in version.nodes("bf:language"))
    return sorted({code.columns["tag"] for code in codes if code} - {""})


def _agents_by_role(
    levels: list[Node], kind: str, include: Callable[[Node, Node], bool] = lambda *_: True
) -> JsonNode:
    """Lists the agents of a work, an expression or an edition by role.

    A contribution that one level only repeats from another level is skipped.
    """
    makers: dict[str, dict[str, JsonNode]] = {}
    for level in levels:
        contributions = (one for one in level.nodes("bf:contribution") if one.path == level.path)
        for contribution in islice(contributions, _MOST_VALUES):
            for agent in _linked(contribution, "bf:agent"):
                if not include(level, agent):
                    continue
                for role in _roles(contribution, kind):
                    makers.setdefault(role, {})[agent.iri] = _reference(agent)
    return {role: list(agents.values())[:_MOST_VALUES] for role, agents in makers.items()}


def _roles(contribution: Node, kind: str) -> list[str]:
    codes = (iri.rpartition("/")[2] for iri in contribution.values("bf:role"))
    coded = {_ROLES[code] for code in codes if code in _ROLES}
    if allowed := sorted(role for role in coded if _ROLES_OF_ONE_TYPE.get(role, kind) == kind):
        return allowed
    is_maker = contribution.kind == "work" and contribution.is_a("bf:PrimaryContribution")
    return ["author" if is_maker else "contributor"]


_PROPERTIES_BY_KIND: dict[str, Callable[[Node], JsonNode]] = {
    "work": _work,
    "expression": _expression,
    "manifestation": _manifestation,
    "item": _item,
    "agent": _agent,
}
