"""The way between a work and its editions."""

from collections import Counter
from itertools import groupby
from typing import NamedTuple

from operum.store.index.rows import Entry
from operum.web.pages import labels
from operum.web.pages.cache import SnapshotCache
from operum.web.pages.graph import GraphReader, Node, NodeExcerpt
from operum.web.pages.paging import Page, Pager

# "Undetermined", and "no linguistic content".
_NO_LANGUAGE = ("/und", "/zxx")


class EditionRow(NamedTuple):
    languages: tuple[str, ...]
    """Their IRIs."""
    version: Entry
    edition: Entry
    reason: str


class VersionGroup(NamedTuple):
    """An expression, with those of its editions that are on this page."""

    entry: Entry
    node: Node
    name: str
    """What tells it from the others of its language."""
    editions: list[EditionRow]


class LanguageGroup(NamedTuple):
    name: str
    """Empty for what has no language."""
    total: int
    versions: list[VersionGroup]
    """Those on this page."""
    is_divided: bool
    """Whether it has several versions in all."""
    first_page: int
    has_own_script: bool
    """Whether its titles may be romanised."""


_shelves: SnapshotCache[list[EditionRow]] = SnapshotCache(len, most=50_000, least=Pager.SIZE)


def shelf(work: Node) -> list[EditionRow]:
    """All its editions: by language and version, the largest of each first, and then by date."""
    return _shelves.get(work.reader.snapshot, work.path, lambda: _shelve(work))


def _shelve(work: Node) -> list[EditionRow]:
    rows = work.reader.snapshot.editions(work.path)
    spoken = {path: _languages(work.reader.glance(path)) for path in {row[0].path for row in rows}}
    placed = [EditionRow(spoken[row[0].path], *row) for row in rows]
    sizes = Counter(one.languages for one in placed)
    return sorted(placed, key=lambda one: (not one.languages, -sizes[one.languages], one.languages))


def _languages(expression: Node) -> tuple[str, ...]:
    iris = sorted(expression.only("bf:language"))
    return tuple(iri for iri in iris if not iri.endswith(_NO_LANGUAGE))


def languages(reader: GraphReader, placed: list[EditionRow], page: Page) -> list[LanguageGroup]:
    """Every language, though only some have editions on this page."""
    found, start = [], 0
    for iris, group in groupby(placed, lambda one: one.languages):
        own = list(group)
        names = [reader.node(iri) for iri in iris]
        shown = own[max(0, page.offset - start) : max(0, page.end - start)]
        versions = [
            VersionGroup(
                entry, reader.glance(entry.path), _version_name(entry, names), list(editions)
            )
            for entry, editions in groupby(shown, lambda one: one.version)
        ]
        name = ", ".join(sorted(one.label for one in names))
        is_divided = own[0].version != own[-1].version
        has_script = any(labels.has_own_script(one.concept) for one in names if one.concept)
        first_page = start // page.size + 1
        found.append(LanguageGroup(name, len(own), versions, is_divided, first_page, has_script))
        start += len(own)
    return found


def _version_name(expression: Entry, spoken: list[Node]) -> str:
    first, _, rest = expression.byline.partition("; ")
    is_language = spoken and all(one.english in first for one in spoken)
    return labels.version(rest if is_language else expression.byline)


def unpublished(work: Node, placed: list[EditionRow]) -> list[Node]:
    """Its expressions that only an authority record or a citation knows of."""
    held = {one.version.path for one in placed}
    return [one for one in work.nodes("bf:hasExpression") if one.path not in held]


def gathered(version: Node, entry: Entry) -> Node:
    """What its editions say of it: with many editions, only a part of that."""
    return NodeExcerpt(version) if entry.size > Pager.SIZE else version


def reasons(shown: list[LanguageGroup]) -> dict[str, int]:
    """Those of the editions on this page, numbered like footnotes."""
    given = (one.reason for group in shown for each in group.versions for one in each.editions)
    return {reason: number for number, reason in enumerate(dict.fromkeys(given), 1)}


class EmbodiedWork(NamedTuple):
    work: Node
    expressions: list[Node]
    reason: str


def embodied(manifestation: Node) -> list[EmbodiedWork]:
    """Each work in the manifestation with its expressions there, the main work first."""
    reader = manifestation.reader
    found: dict[str, list[Node]] = {}
    for expression in manifestation.nodes("bf:instanceOf"):
        for work in expression.nodes("bf:expressionOf"):
            found.setdefault(work.path, []).append(expression)
    placed = reader.snapshot.works_in(manifestation.path, found)
    return [
        EmbodiedWork(reader.entity(path), found[path], placed.get(path, ""))
        for path in placed | found
    ]


def incipits(expressions: list[Node]) -> list[Node]:
    """Each once, though several expressions give it."""
    distinct: dict[tuple[str, ...], Node] = {}
    for expression in expressions:
        for incipit in expression.nodes("op:incipit"):
            said = (incipit.text(name) for name in ("op:plaineAndEasie", "op:words"))
            distinct.setdefault((incipit.label, *said), incipit)
    return list(distinct.values())
