"""Lists the editions of a work by language and version, and the works in an edition."""

from collections import Counter
from itertools import groupby
from typing import NamedTuple

from operum.store.index.rows import Entry
from operum.web.pages import labels
from operum.web.pages.cache import SnapshotCache
from operum.web.pages.graph import GraphReader, Node, NodeExcerpt
from operum.web.pages.paging import Page, Pager

# These codes mean "undetermined" and "no linguistic content".
_NO_LANGUAGE = ("/und", "/zxx")


class EditionRow(NamedTuple):
    languages: tuple[str, ...]
    """These are the IRIs of the version's languages."""
    version: Entry
    edition: Entry
    reason: str


class VersionGroup(NamedTuple):
    """Holds an expression and those of its editions that are on this page."""

    entry: Entry
    node: Node
    name: str
    """The name tells this version from the others in its language."""
    editions: list[EditionRow]


class LanguageGroup(NamedTuple):
    name: str
    """The name is empty for the group of editions that have no language."""
    total: int
    versions: list[VersionGroup]
    """Only the versions on this page are listed."""
    is_divided: bool
    """This is true if the language has several versions, counting all pages."""
    first_page: int
    has_own_script: bool
    """This is true if the language is not written in Latin letters, so titles may be romanised."""


_edition_cache: SnapshotCache[list[EditionRow]] = SnapshotCache(
    len, max_size=50_000, min_size=Pager.SIZE
)


def editions_of(work: Node) -> list[EditionRow]:
    """Returns all the editions of a work, sorted by language, then version, then date.

    The language and the version with the most editions come first.
    """
    return _edition_cache.get(work.reader.snapshot, work.path, lambda: _sorted_editions(work))


def _sorted_editions(work: Node) -> list[EditionRow]:
    rows = work.reader.snapshot.editions(work.path)
    paths = {version.path for version, _, _ in rows}
    languages_by_path = {path: _languages(work.reader.lazy_entity(path)) for path in paths}
    editions = [
        EditionRow(languages_by_path[version.path], version, edition, reason)
        for version, edition, reason in rows
    ]
    sizes = Counter(one.languages for one in editions)
    return sorted(
        editions, key=lambda one: (not one.languages, -sizes[one.languages], one.languages)
    )


def _languages(expression: Node) -> tuple[str, ...]:
    iris = sorted(expression.only("bf:language"))
    return tuple(iri for iri in iris if not iri.endswith(_NO_LANGUAGE))


def languages(reader: GraphReader, editions: list[EditionRow], page: Page) -> list[LanguageGroup]:
    """Groups the editions by language. A language is listed even if it has none on this page."""
    found, start = [], 0
    for iris, group in groupby(editions, lambda one: one.languages):
        own = list(group)
        names = [reader.node(iri) for iri in iris]
        shown = own[max(0, page.offset - start) : max(0, page.end - start)]
        versions = [
            VersionGroup(
                entry, reader.lazy_entity(entry.path), _version_name(entry, names), list(rows)
            )
            for entry, rows in groupby(shown, lambda one: one.version)
        ]
        name = ", ".join(sorted(one.label for one in names))
        is_divided = own[0].version != own[-1].version
        has_script = any(labels.has_own_script(one.concept) for one in names if one.concept)
        first_page = start // page.size + 1
        found.append(LanguageGroup(name, len(own), versions, is_divided, first_page, has_script))
        start += len(own)
    return found


def _version_name(expression: Entry, expression_languages: list[Node]) -> str:
    first, _, rest = expression.byline.partition("; ")
    is_language = expression_languages and all(one.english in first for one in expression_languages)
    return labels.version(rest if is_language else expression.byline)


def unpublished(work: Node, editions: list[EditionRow]) -> list[Node]:
    """Returns the work's expressions that are known only from an authority record or a citation."""
    held = {one.version.path for one in editions}
    return [one for one in work.nodes("bf:hasExpression") if one.path not in held]


def excerpt(version: Node, entry: Entry) -> Node:
    """Returns the version's node, limited to a few values per property if it has many editions."""
    return NodeExcerpt(version) if entry.size > Pager.SIZE else version


def reasons(shown: list[LanguageGroup]) -> dict[str, int]:
    """Numbers the reasons why the editions on this page are in the work, like footnotes."""
    given = (one.reason for group in shown for each in group.versions for one in each.editions)
    return {reason: number for number, reason in enumerate(dict.fromkeys(given), 1)}


class EmbodiedWork(NamedTuple):
    work: Node
    expressions: list[Node]
    reason: str


def embodied(manifestation: Node) -> list[EmbodiedWork]:
    """Returns each work in the manifestation, with its expressions there.

    The main work is first.
    """
    reader = manifestation.reader
    found: dict[str, list[Node]] = {}
    for expression in manifestation.nodes("bf:instanceOf"):
        for work in expression.nodes("bf:expressionOf"):
            found.setdefault(work.path, []).append(expression)
    reason_by_work = reader.snapshot.works_in(manifestation.path, found)
    paths = dict.fromkeys([*reason_by_work, *found])
    return [
        EmbodiedWork(reader.entity(path), found[path], reason_by_work.get(path, ""))
        for path in paths
    ]


def incipits(expressions: list[Node]) -> list[Node]:
    """Returns each incipit once, even if several expressions have it."""
    distinct: dict[tuple[str, ...], Node] = {}
    for expression in expressions:
        for incipit in expression.nodes("op:incipit"):
            texts = (incipit.text(name) for name in ("op:plaineAndEasie", "op:words"))
            distinct.setdefault((incipit.label, *texts), incipit)
    return list(distinct.values())


# A library's own templates may use these names.
shelf = editions_of
gathered = excerpt
