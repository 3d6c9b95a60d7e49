"""What is an edition's own, of all that its expression and work say.

An expression gathers the editors, summaries and notes of all its editions, and a work their
subjects and added names. Where it has several, an edition shows only those of its own record.
"""

from functools import cached_property
from typing import NamedTuple

from operum.headings import fold
from operum.ontology.aspects import TEXTS
from operum.store.index.rows import Entry
from operum.web.language import language
from operum.web.pages import facts
from operum.web.pages.cache import SnapshotCache
from operum.web.pages.facts import Facts, ShownValue
from operum.web.pages.graph import Node

# Mapping may put a caption before a note, so it is known by its end.
_TELLING_SIGNS = 30


class EditionDetails(NamedTuple):
    aspects: Facts
    notes: Facts


class _EditionText(NamedTuple):
    is_note: bool
    caption: str
    value: ShownValue
    ending: str


_texts: SnapshotCache[list[_EditionText]] = SnapshotCache(len, most=50_000, least=10)


class Attribution:
    def __init__(self, edition: Node) -> None:
        self._edition = edition
        self._snapshot = edition.reader.snapshot

    def said_of(self, expression: Node) -> EditionDetails:
        if expression.iri not in self._shared:
            return EditionDetails(facts.aspects(expression), facts.notes(expression))
        said = EditionDetails(facts.aspects(expression, without=TEXTS), {})
        key = (expression.path, language())
        for text in _texts.get(self._snapshot, key, lambda: _all_texts(expression)):
            if text.ending in self._record:
                found = said.notes if text.is_note else said.aspects
                found.setdefault(text.caption, []).append(text.value)
        return said

    def owns(self, bearer: Node, agent: Node) -> bool:
        """By the surname, as the agent's label may come from an authority record."""
        if bearer.iri not in self._shared or agent.label == self._shared[bearer.iri].byline:
            return True
        return f" {fold(agent.label.partition(',')[0])} " in self._record

    def subjects(self, work: Node) -> list[Node]:
        found = work.nodes("bf:subject")
        if work.iri not in self._shared or not found:
            return found
        work.reader.sizes(found)
        return [one for one in found if f" {fold(one.label)} " in self._record]

    @cached_property
    def _shared(self) -> dict[str, Entry]:
        versions = self._edition.nodes("bf:instanceOf")
        works = [work for one in versions for work in one.nodes("bf:expressionOf")]
        entries = self._snapshot.entries(one.path for one in (*versions, *works))
        base = self._edition.reader.base_url
        return {base + path: one for path, one in entries.items() if one.size > 1}

    @cached_property
    def _record(self) -> str:
        fields = (field for admin in facts.records(self._edition) for field in facts.marc(admin))
        return f" {fold(' '.join(text for _, _, subfields in fields for _, text in subfields))} "


def _all_texts(expression: Node) -> list[_EditionText]:
    both = ((False, facts.aspects(expression, *TEXTS)), (True, facts.notes(expression)))
    return [
        _EditionText(is_note, caption, value, fold(value.text)[-_TELLING_SIGNS:])
        for is_note, found in both
        for caption, values in found.items()
        for value in values
    ]
