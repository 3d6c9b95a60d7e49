"""Collects the names and fields of a manifestation's citation, for any citation format."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from operum.web.pages import editions
from operum.web.pages.attribution import Attribution
from operum.web.pages.graph import Node

_CONTENT_KINDS = {
    "bf:NotatedMusic": "score",
    "bf:Cartography": "map",
    "bf:MusicAudio": "sound",
    "bf:NonMusicAudio": "sound",
    "bf:MovingImage": "video",
    "bf:StillImage": "image",
    "bf:Dataset": "data",
    "bf:Serial": "serial",
    "bf:Integrating": "serial",
}
_ROLES = {
    **dict.fromkeys(("aut", "cre", "cmp", "art", "ctg", "pht", "dis"), "author"),
    **dict.fromkeys(("edt", "edc", "com"), "editor"),
    "trl": "translator",
}
_PRIMARY = "bf:PrimaryContribution"
# This matches what a heading adds to a person's name: a fuller form, dates or SBN's qualifiers.
_ADDITIONS = re.compile(r"\s*(?:\(.*?\)|<.*?>)|,[^,]*[0-9].*")


class CitedName(NamedTuple):
    text: str
    is_person: bool


class BibliographyEntry(NamedTuple):
    kind: str
    names: dict[str, list[CitedName]]
    """The keys are `author`, `editor` and `translator`."""
    fields: dict[str, str]
    """The keys are BibLaTeX's field names. No value is empty."""
    identifier: str


def citation(edition: Node) -> BibliographyEntry:
    main = editions.embodied(edition)[:1]
    expressions = [expression for one in main for expression in one.expressions]
    title = edition.node("bf:title")
    activities = edition.nodes("bf:provisionActivity")
    imprint = [one for one in activities if one.is_a("bf:Publication")][:1] or activities[:1]
    host, part = _host(edition, activities)
    kind = _kind(edition, expressions, host)
    series, _, number = edition.text("bf:seriesStatement").partition(" ; ")
    shelfmarks = "; ".join(edition.labels("bf:hasItem")) if kind == "manuscript" else ""
    fields = {
        "title": ": ".join([edition.label, *(title.texts("bf:subtitle") if title else ())]),
        "journal" if kind == "article" else "booktitle": host.label if host else "",
        "edition": edition.text("bf:editionStatement"),
        "series": series,
        "number": number,
        "address": "; ".join(text for one in imprint for text in one.texts("bflc:simplePlace")),
        "publisher": "; ".join(text for one in imprint for text in one.texts("bflc:simpleAgent")),
        "year": edition.text("op:earliestYear") or edition.text("op:latestYear"),
        "isbn": _number(edition, "bf:Isbn"),
        "issn": _number(edition, "bf:Issn"),
        "doi": _number(edition, "bf:Doi"),
        "language": ", ".join(
            one.english for each in expressions[:1] for one in each.nodes("bf:language")
        ),
        "note": part or shelfmarks,
        "url": edition.iri,
    }
    names: dict[str, list[CitedName]] = {}
    for role, name in dict.fromkeys(_names(edition, [one.work for one in main] + expressions)):
        names.setdefault(role, []).append(name)
    filled = {key: text for key, text in fields.items() if text}
    return BibliographyEntry(kind, names, filled, edition.path.partition("/")[2])


def _host(edition: Node, activities: list[Node]) -> tuple[Node | None, str]:
    """Returns the journal or book that contains an article or a chapter, and the place in it.

    A volume of a set has no host here. It differs from an article or a chapter in that it names a
    publisher of its own.
    """
    if not any(one.values("bflc:simpleAgent") for one in activities):
        for relation in edition.nodes("bf:relation"):
            if relation.text("bf:relationship").endswith("/partof"):
                return relation.node("bf:associatedResource"), relation.text("bf:part")
    return None, ""


def _kind(edition: Node, expressions: list[Node], host: Node | None) -> str:
    if edition.is_a("op:Manuscript"):
        return "manuscript"
    for rdf_class, kind in _CONTENT_KINDS.items():
        # An illustrated book is a text and an image at once.
        is_content = kind == "serial" or not any(one.is_a("bf:Text") for one in expressions)
        if is_content and any(one.is_a(rdf_class) for one in expressions):
            return kind
    if host:
        is_serial = host.text("bf:issuance").endswith("/serl") or _number(host, "bf:Issn")
        return "article" if is_serial else "chapter"
    return "book"


def _number(node: Node, rdf_class: str) -> str:
    numbers = node.nodes("bf:identifiedBy")
    valid = (one for one in numbers if one.is_a(rdf_class) and not one.values("bf:status"))
    return next((one.text("rdf:value") for one in valid), "")


def _names(edition: Node, levels: list[Node]) -> Iterator[tuple[str, CitedName]]:
    """Yields each role with its name. The main name comes first."""
    attribution = Attribution(edition)
    primary: list[tuple[Node, Node]] = []
    others: list[tuple[Node, Node]] = []
    for node in (*levels, edition):
        for contribution in node.nodes("bf:contribution"):
            if contribution.path == node.path:
                agents = [
                    one for one in contribution.nodes("bf:agent") if attribution.owns(node, one)
                ]
                group = primary if contribution.is_a(_PRIMARY) else others
                group.extend((contribution, agent) for agent in agents)
    for contribution, agent in primary + others:
        codes = (iri.rpartition("/")[2] for iri in contribution.values("bf:role"))
        roles = {_ROLES[code] for code in codes if code in _ROLES}
        if not roles and contribution.kind == "work" and contribution.is_a(_PRIMARY):
            roles = {"author"}
        is_person = agent.is_a("bf:Person")
        text = _ADDITIONS.sub("", agent.label) if is_person else agent.label
        for role in sorted(roles):
            yield role, CitedName(text or agent.label, is_person)
