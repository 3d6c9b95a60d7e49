"""Prepares the short facts on an entity's page: titles, names, codes, numbers, notes and links."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from functools import cache
from typing import NamedTuple
from urllib.parse import urlsplit

from operum.headings import fold
from operum.marc import NON_SORT_BEGIN, NON_SORT_END, Kind, Record
from operum.ontology.aspects import TERMS, TEXTS, Aspect
from operum.ontology.codelists import Concept, code_list
from operum.ontology.iris import web_address
from operum.ontology.terms import Level, expand
from operum.web.language import gettext, translated, word
from operum.web.pages.graph import Node
from operum.web.pages.roles import role_label, roles

_TITLE_KINDS = {
    "bf:ParallelTitle": "parallel",
    "bf:KeyTitle": "key",
    "bf:AbbreviatedTitle": "abbreviated",
    "bf:CollectiveTitle": "collective",
}
_MOST_MAKERS = 6
_MOST_CLASSES = 9
_FEW_SUBJECTS = 9
_SELDOM_RATIO = 10
_CLASSES_SAMPLED = 30
_SHOWN_MARKS = str.maketrans({NON_SORT_BEGIN: "≪", NON_SORT_END: "≫"})


class ShownValue(NamedTuple):
    text: str
    iri: str = ""
    note: str = ""


Facts = dict[str, list[ShownValue]]
"""Maps each caption to its values."""


def named(nodes: Iterable[Node]) -> list[ShownValue]:
    """Lists nodes by label, in alphabetical order.

    A node that has a page on this site becomes a link. Terms with equal labels name their thesauri.
    """
    nodes = list(nodes)
    alike = Counter(node.label for node in nodes)
    values = {
        ShownValue(
            node.label,
            node.iri if node.path else "",
            ", ".join(node.labels("bf:source")) if alike[node.label] > 1 else "",
        )
        for node in nodes
    }
    return sorted(values, key=lambda value: (value.text.casefold(), value.iri))


def subjects(nodes: list[Node]) -> list[ShownValue]:
    """Lists subjects as `named` does. In a long list, those that most records use come first."""
    if len(nodes) <= _FEW_SUBJECTS:
        return named(nodes)
    uses = {
        node.iri: size
        for node, size in nodes[0].reader.sizes(nodes).items()
        if node.kind in ("subject", "place")
    }
    values = sorted(named(nodes), key=lambda value: -uses.get(value.iri, 0))
    # A term names its thesaurus only if the same label is already higher in the list.
    first = {value.text: value for value in reversed(values)}
    return [one._replace(note="") if first[one.text] is one else one for one in values]


def plain(texts: Iterable[str]) -> list[ShownValue]:
    return [ShownValue(text) for text in texts if text]


def titles(node: Node) -> list[ShownValue]:
    """Lists the titles, each with its other title information. The preferred title comes first."""
    return list(map(_title, node.nodes("bf:title")))


def original_titles(edition: Node) -> list[ShownValue]:
    """Returns the title proper in its original script, if the record also has it romanised."""
    others = edition.nodes("bf:title")[1:]
    return [_title(one) for one in others if one.is_a("bf:Title") and one.has("op:originalScript")]


def _title(title: Node) -> ShownValue:
    text = " : ".join(filter(None, (title.text("lrmer:E9A2"), title.text("bf:subtitle"))))
    return ShownValue(text, note=translated(_title_kind(title), "title"))


def _title_kind(title: Node) -> str:
    by_class = (kind for name, kind in _TITLE_KINDS.items() if title.is_a(name))
    return title.text("bf:variantType") or next(by_class, "")


class _Credit(NamedTuple):
    is_primary: bool
    roles: list[str]
    agent: Node


def credits(*nodes: Node, only: Callable[[Node, Node], bool] | None = None) -> list[ShownValue]:
    """Lists each name with its roles, the main name first.

    A contribution that a node only repeats from another level is left out.
    """
    roles_by_agent: dict[Node, list[str]] = {}
    for node in nodes:
        found = [
            _Credit(
                contribution.is_a("bf:PrimaryContribution"),
                list(map(role_label, roles(contribution))),
                agent,
            )
            for contribution in node.nodes("bf:contribution")
            if contribution.path == node.path
            for agent in contribution.nodes("bf:agent")
            if only is None or only(node, agent)
        ]
        found.sort(key=lambda one: (not one.is_primary, one.roles, one.agent.label))
        for credit in found:
            roles_by_agent.setdefault(credit.agent, []).extend(credit.roles)
    return [
        ShownValue(agent.label, agent.iri, ", ".join(dict.fromkeys(words)))
        for agent, words in roles_by_agent.items()
    ]


def usual_credits(work: Node, *versions: Node) -> list[ShownValue]:
    rare = _seldom_named(work)
    return credits(work, *versions, only=lambda node, agent: node is not work or agent not in rare)


def rare_credits(work: Node) -> list[ShownValue]:
    rare = _seldom_named(work)
    return credits(work, only=lambda _, agent: agent in rare) if rare else []


def _seldom_named(work: Node) -> set[Node]:
    """Finds the work's added names that have far fewer mentions than the work has editions.

    One edition in a hundred may call its editor an author. That person is not an author of the
    work.
    """
    contributions = (
        one for one in work.nodes("bf:contribution") if not one.is_a("bf:PrimaryContribution")
    )
    agents = [agent for contribution in contributions for agent in contribution.nodes("bf:agent")]
    sizes = work.reader.sizes([work, *agents]) if agents else {}
    return {agent for agent in agents if sizes.get(agent, 0) * _SELDOM_RATIO < sizes[work]}


def makers(expression: Node) -> list[ShownValue]:
    """Lists the performers and arrangers, who tell one version from another.

    A text has none here, because its translator is already in the version's name.
    """
    return [] if expression.is_a("bf:Text") else credits(expression)[:_MOST_MAKERS]


def aspects(node: Node, *only: str, without: Iterable[str] = ()) -> Facts:
    """Returns the texts and codes of the named aspects. If none is named, it returns them all."""
    found: Facts = {}
    for name in only or [name for name in (*TERMS, *TEXTS) if name not in without]:
        aspect = TERMS.get(name) or TEXTS[name]
        if node.kind == Level.EXPRESSION and aspect.level is Level.WORK:
            continue
        if node.values(aspect.predicate) and (values := _values(node, aspect)):
            found.setdefault(translated(aspect.caption, "aspect"), []).extend(values)
    return found


def _values(node: Node, aspect: Aspect) -> list[ShownValue]:
    if not aspect.node:
        return plain(node.texts(aspect.predicate))
    nodes = node.nodes(aspect.predicate)
    if not aspect.scheme:
        return plain(one.label for one in nodes if one.is_a(aspect.node))
    return named(one for one in nodes if _aspect_of(aspect.predicate, one) is aspect)


def _aspect_of(predicate: str, concept: Node) -> Aspect:
    """Finds the aspect by the concept's code list, because several aspects may share a property."""
    sharing = [aspect for aspect in TERMS.values() if aspect.predicate == predicate]
    for aspect in sharing:
        if concept.path.startswith(f"concept/{aspect.scheme}/"):
            return aspect
        if code_list(aspect.scheme).by("iri", concept.iri):
            return aspect
    return sharing[0]


def notes(node: Node) -> Facts:
    """Returns the notes by their kind. General notes have an empty string as their kind."""
    found: Facts = {}
    for note in node.nodes("bf:note"):
        found.setdefault(note.text("bf:noteType"), []).append(ShownValue(note.label))
    return found


@cache
def _schemes_by_class() -> dict[str, Concept]:
    schemes = reversed(list(code_list("identifier")))
    return {expand(f"bf:{scheme.columns['class']}"): scheme for scheme in schemes}


def identifiers(node: Node, *only: str, without: Iterable[str] = ()) -> Facts:
    """Returns the numbers of the named schemes. If no scheme is named, it returns them all."""
    found: Facts = {}
    numbered = [admin.text("op:controlNumber") for admin in records(node)]
    for number in node.nodes("bf:identifiedBy"):
        sources = number.labels("bf:source")
        scheme = None
        if not number.is_a("bf:Identifier"):
            scheme = _schemes_by_class().get(number.text("rdf:type"))
        code = scheme.code if scheme else "other"
        if code in without or (only and code not in only):
            continue
        if code == "local" and number.text("rdf:value") in numbered:
            continue
        if scheme:
            caption = word(scheme)
        elif sources:
            caption = sources.pop()
        else:
            caption = gettext("Number")
        remarks = [*number.texts("bf:qualifier"), *sources, *number.labels("bf:status")]
        value = ShownValue(number.text("rdf:value"), note=", ".join(remarks))
        found.setdefault(caption, []).append(value)
    return found


def classes(node: Node) -> list[ShownValue]:
    """Lists the class numbers. If there are many, only the commonest classes are listed."""
    if not node.has("bf:classification"):
        return []
    # The store orders them by their hashes, so the first ones are a fair sample.
    numbers = list(map(node.reader.node, sorted(node.only("bf:classification", _CLASSES_SAMPLED))))
    if len(numbers) > _MOST_CLASSES:
        portions = [min(one.only("bf:classificationPortion"), default="") for one in numbers]
        number_by_portion = dict(zip(portions, numbers, strict=True))
        commonest = Counter(portions).most_common(_MOST_CLASSES // 2)
        # A class that occurs once is shown only if no class occurs twice.
        least = min(2, max(count for _, count in commonest))
        return [
            ShownValue(portion, note=_scheme(number_by_portion[portion]))
            for portion, count in commonest
            if portion and count >= least
        ]
    found = []
    for number in numbers:
        scheme = f"{_scheme(number)} {number.text('bf:edition')}".strip()
        parts = number.text("bf:classificationPortion"), number.text("bf:itemPortion"), number.label
        found.append(ShownValue(" ".join(filter(None, parts)), note=scheme))
    return sorted(found, key=lambda value: (value.note, value.text))


def _scheme(number: Node) -> str:
    name = number.text("rdf:type").rpartition("Classification")[2].upper()
    return " ".join([name, *number.labels("bf:source")]).strip()


def series(node: Node) -> list[ShownValue]:
    """Lists the series statements, except those that only repeat a link to the series."""
    linked = {
        fold(f"{target.label} {relation.text('bf:seriesEnumeration')}")
        for relation in node.nodes("bf:relation")
        for target in relation.nodes("bf:associatedResource")
    }
    return plain(text for text in node.texts("bf:seriesStatement") if fold(text) not in linked)


def headings(shared: Node) -> list[ShownValue]:
    """Lists the works that a shared heading names, each under the heading as it was recorded."""
    given = map(shared.reader.node, shared.referrers("op:sharedHeading"))
    return sorted({ShownValue(one.text("op:asRecorded"), one.text("op:names")) for one in given})


def digital_copies(node: Node) -> list[ShownValue]:
    words = {one.text("bf:electronicLocator"): one.label for one in node.nodes("op:digitalCopy")}
    return list(_links((iri, words.get(iri, "")) for iri in node.texts("bf:electronicLocator")))


def related_links(node: Node) -> list[ShownValue]:
    links = node.nodes("bf:supplementaryContent")
    return list(_links((one.text("bf:electronicLocator"), one.label) for one in links))


def elsewhere(node: Node) -> list[ShownValue]:
    """Lists the links to the same entity on other sites."""
    names = ("owl:sameAs", "skos:exactMatch", "rdfs:seeAlso")
    iris = [iri for name in names for iri in node.texts(name) if not node.reader.path(iri)]
    return list(_links((iri, "") for iri in iris))


def _links(links: Iterable[tuple[str, str]]) -> Iterator[ShownValue]:
    """Makes links that show the reader which host each one leads to."""
    for iri, words in links:
        if web_address(iri):
            host = (urlsplit(iri).hostname or iri).removeprefix("www.")
            yield ShownValue(words or host, iri, host if words else "")


def records(node: Node) -> list[Node]:
    """Returns the records that describe the entity itself.

    An expression has none, because it only repeats the records of its editions.
    """
    return [] if node.kind == Level.EXPRESSION else node.nodes("bf:adminMetadata")


def marc(admin: Node) -> list[tuple[str, str, list[tuple[str, str]]]]:
    """Returns the tag, indicators and subfields of each field of a bf:AdminMetadata's record."""
    kind = Kind(admin.text("bf:derivedFrom").partition("?kind=")[2] or Kind.BIBLIOGRAPHIC)
    source, number = admin.text("op:recordSource"), admin.text("op:controlNumber")
    served = admin.reader.snapshot.record(source, number, kind)
    return _fields(served.record) if served else []


def _fields(record: Record) -> list[tuple[str, str, list[tuple[str, str]]]]:
    return [("LDR", "", [("", record.leader)])] + [
        (
            field.tag,
            field.indicators.replace(" ", "_") if field.subfields else "",
            [(code, text.translate(_SHOWN_MARKS)) for code, text in field.subfields]
            or [("", field.data)],
        )
        for field in record.fields
    ]
