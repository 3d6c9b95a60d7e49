"""Builds the rows of lists from the index, and reads the graph only if a label is not enough."""

from collections import Counter
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from operum.store.index.rows import Entry
from operum.store.search.reconciliation import works_by
from operum.web.language import gettext, translated, word
from operum.web.pages.graph import GraphReader, Node
from operum.web.pages.groups import MOST_USES, GroupMember, LinkGroup, groups
from operum.web.pages.labels import expression_label
from operum.web.pages.paging import Page, Pager

__all__ = [
    "MOST_USES",
    "ListRow",
    "Listing",
    "best_known",
    "listings",
    "rows",
    "rows_of",
    "short_relations",
]

_BEST_KNOWN = 5
_SHORT_LIST = 12
_FEW_EDITIONS = 4


class ListRow(NamedTuple):
    node: Node | None
    """The node is None if a record cites something that the catalogue does not have."""
    label: str
    details: list[str]
    editions: int | None = None
    """Only a work has a number of editions."""
    numbering: str = ""
    wording: str = ""
    """These are the record's own words for the relationship."""
    entry: Entry | None = None


class Listing(NamedTuple):
    kind: str
    key: str
    words: str
    page: Page
    rows: list[ListRow]
    owner: str = ""
    """This is the kind of entity that the list belongs to."""


def listings(node: Node, pager: Pager) -> list[Listing]:
    return [_listing(node, one, pager.page_of(one.key, len(one.members))) for one in groups(node)]


def short_relations(node: Node, most: int) -> list[Listing]:
    """Lists the node's short groups of relationships, for the page of another entity.

    For example, the page of a serial's edition says what its work continues.
    """
    short = (one for one in groups(node) if one.kind == "relation" and len(one.members) <= most)
    return [_listing(node, one, Page(1, most, len(one.members), {})) for one in short]


def best_known(agent: Node, shown: list[Listing]) -> list[ListRow]:
    """Lists the agent's works with the most editions, if the full lists are long.

    In a long list from A to Z, a writer's main works are lost among the anthologies.
    """
    if not any(one.kind == "role" and one.page.total > _SHORT_LIST for one in shown):
        return []
    works = works_by(agent.reader.snapshot.index, agent.path, _BEST_KNOWN)
    return rows(agent.reader, (work for work in works if work.size > 1), _names(agent))


def _names(node: Node) -> list[str]:
    """Returns all the node's names, since a work names its creator as its own records do."""
    return [node.label, *(node.values("skos:altLabel") if node.kind == "agent" else ())]


def _listing(node: Node, group: LinkGroup, page: Page) -> Listing:
    members = group.members[page.offset : page.end]
    entries = node.reader.snapshot.entries(member.path for member in members)
    known = dict(zip(entries, rows(node.reader, entries.values(), _names(node)), strict=True))
    shown = [_member_row(known.get(member.path), member, group) for member in members]
    label = word(group.concept) if group.concept else translated(group.words, "relator")
    if group.also:
        label = gettext("%(role)s or %(other)s", role=label, other=word(group.also))
    return Listing(group.kind, group.key, label, page, shown, node.kind)


def _member_row(row: ListRow | None, member: GroupMember, group: LinkGroup) -> ListRow:
    row = row or ListRow(None, member.label, [])
    wording = member.wording if member.wording.casefold() != group.words else ""
    return row._replace(numbering=member.numbering, wording=wording)


def rows_of(nodes: Sequence[Node]) -> list[ListRow]:
    if not nodes:
        return []
    entries = nodes[0].reader.snapshot.entries(node.path for node in nodes)
    return rows(nodes[0].reader, [entries[node.path] for node in nodes])


def rows(reader: GraphReader, entries: Iterable[Entry], known: Sequence[str] = ()) -> list[ListRow]:
    """Makes a row for each entry.

    The names in `known` are left out of the details, because the page is about them.
    """
    entries = list(entries)
    alike = Counter((entry.label, entry.byline) for entry in entries)
    found = []
    for entry in entries:
        node = reader.entity(entry.path)
        label, details = _label_and_details(node, entry)
        has_few_editions = node.kind == "work" and entry.size <= _FEW_EDITIONS
        if has_few_editions and alike[entry.label, entry.byline] > 1:
            details += _distinguishing_details(node)
        details = [detail for detail in details if detail and detail not in known]
        editions = entry.size if node.kind == "work" else None
        found.append(ListRow(node, label, details, editions, entry=entry))
    return found


def _label_and_details(node: Node, entry: Entry) -> tuple[str, list[str]]:
    if node.kind == "item" and (edition := node.node("bf:itemOf")):
        marks = node.labels("bf:heldBy") + node.labels("bf:shelfMark")
        return edition.label, marks
    if node.kind == "expression":
        works = node.reader.snapshot.entries(map(node.reader.path, node.only("bf:expressionOf")))
        return expression_label(entry.label, entry.byline), [work.byline for work in works.values()]
    return entry.label, [entry.byline]


def _distinguishing_details(work: Node) -> list[str]:
    """Returns the first edition's imprint and, for a manuscript, its shelfmark.

    These tell apart works that have the same label, such as anonymous masses.
    """
    for _, edition, _ in work.reader.snapshot.editions(work.path, 0, 1):
        manifestation = work.reader.entity(edition.path)
        copy = manifestation.node("bf:hasItem") if manifestation.is_a("op:Manuscript") else None
        return [edition.byline, *(copy.labels("bf:shelfMark") if copy else ())]
    return []
