"""What is said of an entity in a line or two: titles, names, codes, numbers, notes and links."""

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
from operum.web.pages.roles import roles, said

_TITLE_KINDS = {
    "bf:ParallelTitle": "parallel",
    "bf:KeyTitle": "key",
    "bf:AbbreviatedTitle": "abbreviated",
    "bf:CollectiveTitle": "collective",
}
_MOST_MAKERS = 6
_MOST_CLASSES = 9
_FEW_SUBJECTS = 9
_SELDOM = 10
_CLASSES_SAMPLED = 30
_SHOWN_MARKS = str.maketrans({NON_SORT_BEGIN: "≪", NON_SORT_END: "≫"})


class ShownValue(NamedTuple):
    text: str
    iri: str = ""
    note: str = ""


Facts = dict[str, list[ShownValue]]
"""Values under their captions."""


def named(nodes: Iterable[Node]) -> list[ShownValue]:
    """In alphabetical order. What has a page here is a link; equal terms name their thesauri."""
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
    """Of the many that editions give a work, those that most records have come first."""
    if len(nodes) <= _FEW_SUBJECTS:
        return named(nodes)
    uses = {
        node.iri: size
        for node, size in nodes[0].reader.sizes(nodes).items()
        if node.kind in ("subject", "place")
    }
    values = sorted(named(nodes), key=lambda value: -uses.get(value.iri, 0))
    # Only a term that comes again needs its thesaurus.
    first = {value.text: value for value in reversed(values)}
    return [one._replace(note="") if first[one.text] is one else one for one in values]


def plain(texts: Iterable[str]) -> list[ShownValue]:
    return [ShownValue(text) for text in texts if text]


def titles(node: Node) -> list[ShownValue]:
    """Each with its other title information. The preferred title comes first."""
    return list(map(_title, node.nodes("bf:title")))


def original_titles(edition: Node) -> list[ShownValue]:
    """Its title proper in the original script, where the record has it romanised."""
    others = edition.nodes("bf:title")[1:]
    return [_title(one) for one in others if one.is_a("bf:Title") and one.has("op:originalScript")]


def _title(title: Node) -> ShownValue:
    text = " : ".join(filter(None, (title.text("lrmer:E9A2"), title.text("bf:subtitle"))))
    return ShownValue(text, note=translated(_title_kind(title), "title"))


def _title_kind(title: Node) -> str:
    by_class = (kind for name, kind in _TITLE_KINDS.items() if title.is_a(name))
    return title.text("bf:variantType") or next(by_class, "")


def credits(*nodes: Node, only: Callable[[Node, Node], bool] | None = None) -> list[ShownValue]:
    """Each name with its roles, the main one first. What a node only repeats is left out."""
    named: dict[Node, list[str]] = {}
    for node in nodes:
        shares = [
            (not share.is_a("bf:PrimaryContribution"), list(map(said, roles(share))), agent)
            for share in node.nodes("bf:contribution")
            if share.path == node.path
            for agent in share.nodes("bf:agent")
            if only is None or only(node, agent)
        ]
        for _, words, agent in sorted(shares, key=lambda one: (*one[:2], one[2].label)):
            named.setdefault(agent, []).extend(words)
    return [
        ShownValue(agent.label, agent.iri, ", ".join(dict.fromkeys(words)))
        for agent, words in named.items()
    ]


def usual_credits(work: Node, *versions: Node) -> list[ShownValue]:
    rare = _seldom_named(work)
    return credits(work, *versions, only=lambda node, agent: node is not work or agent not in rare)


def rare_credits(work: Node) -> list[ShownValue]:
    rare = _seldom_named(work)
    return credits(work, only=lambda _, agent: agent in rare) if rare else []


def _seldom_named(work: Node) -> set[Node]:
    """One edition in a hundred may call its editor an author, who is then no author of the work."""
    shares = (
        one for one in work.nodes("bf:contribution") if not one.is_a("bf:PrimaryContribution")
    )
    agents = [agent for share in shares for agent in share.nodes("bf:agent")]
    sizes = work.reader.sizes([work, *agents]) if agents else {}
    return {agent for agent in agents if sizes.get(agent, 0) * _SELDOM < sizes[work]}


def makers(expression: Node) -> list[ShownValue]:
    """Performers and arrangers tell a version from others. A text's translator is in its name."""
    return [] if expression.is_a("bf:Text") else credits(expression)[:_MOST_MAKERS]


def aspects(node: Node, *only: str, without: Iterable[str] = ()) -> Facts:
    """The texts and codes of the named aspects, or else of all."""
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
    """Several aspects may share a property: the concept's list tells which is meant."""
    sharing = [aspect for aspect in TERMS.values() if aspect.predicate == predicate]
    for aspect in sharing:
        if concept.path.startswith(f"concept/{aspect.scheme}/"):
            return aspect
        if code_list(aspect.scheme).by("iri", concept.iri):
            return aspect
    return sharing[0]


def notes(node: Node) -> Facts:
    """By their kind; general notes are under the empty one."""
    found: Facts = {}
    for note in node.nodes("bf:note"):
        found.setdefault(note.text("bf:noteType"), []).append(ShownValue(note.label))
    return found


@cache
def _schemes_by_class() -> dict[str, Concept]:
    schemes = reversed(list(code_list("identifier")))
    return {expand(f"bf:{scheme.columns['class']}"): scheme for scheme in schemes}


def identifiers(node: Node, *only: str, without: Iterable[str] = ()) -> Facts:
    """The numbers of the named schemes, or else of all."""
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
        caption = word(scheme) if scheme else sources.pop() if sources else gettext("Number")
        remarks = [*number.texts("bf:qualifier"), *sources, *number.labels("bf:status")]
        value = ShownValue(number.text("rdf:value"), note=", ".join(remarks))
        found.setdefault(caption, []).append(value)
    return found


def classes(node: Node) -> list[ShownValue]:
    """Where many editions each give a call number, only the commonest classes."""
    if not node.has("bf:classification"):
        return []
    # The store has them in the order of their hashes, so the first are a fair sample.
    numbers = list(map(node.reader.node, sorted(node.only("bf:classification", _CLASSES_SAMPLED))))
    if len(numbers) > _MOST_CLASSES:
        portions = [min(one.only("bf:classificationPortion"), default="") for one in numbers]
        bearers = dict(zip(portions, numbers, strict=True))
        commonest = Counter(portions).most_common(_MOST_CLASSES // 2)
        least = min(2, commonest[0][1])
        return [
            ShownValue(one, note=_scheme(bearers[one]))
            for one, n in commonest
            if one and n >= least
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
    """The series statements, but for those that only repeat a link to the series."""
    linked = {
        fold(f"{target.label} {relation.text('bf:seriesEnumeration')}")
        for relation in node.nodes("bf:relation")
        for target in relation.nodes("bf:associatedResource")
    }
    return plain(text for text in node.texts("bf:seriesStatement") if fold(text) not in linked)


def headings(shared: Node) -> list[ShownValue]:
    """The works that a shared heading stands for, each under the heading as recorded."""
    given = map(shared.reader.node, shared.referrers("op:sharedHeading"))
    return sorted({ShownValue(one.text("op:asRecorded"), one.text("op:names")) for one in given})


def digital_copies(node: Node) -> list[ShownValue]:
    words = {one.text("bf:electronicLocator"): one.label for one in node.nodes("op:digitalCopy")}
    return list(_links((iri, words.get(iri, "")) for iri in node.texts("bf:electronicLocator")))


def related_links(node: Node) -> list[ShownValue]:
    links = node.nodes("bf:supplementaryContent")
    return list(_links((one.text("bf:electronicLocator"), one.label) for one in links))


def elsewhere(node: Node) -> list[ShownValue]:
    """The same thing at other sites."""
    names = ("owl:sameAs", "skos:exactMatch", "rdfs:seeAlso")
    iris = [iri for name in names for iri in node.texts(name) if not node.reader.path(iri)]
    return list(_links((iri, "") for iri in iris))


def _links(links: Iterable[tuple[str, str]]) -> Iterator[ShownValue]:
    """A reader sees which host a link leads to."""
    for iri, words in links:
        if web_address(iri):
            host = (urlsplit(iri).hostname or iri).removeprefix("www.")
            yield ShownValue(words or host, iri, host if words else "")


def records(node: Node) -> list[Node]:
    """Those that describe the entity itself. An expression only repeats its editions'."""
    return [] if node.kind == Level.EXPRESSION else node.nodes("bf:adminMetadata")


def marc(admin: Node) -> list[tuple[str, str, list[tuple[str, str]]]]:
    """The record behind a bf:AdminMetadata: each field's tag, indicators and subfields."""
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
