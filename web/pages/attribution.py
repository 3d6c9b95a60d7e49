"""Decides which of the names, subjects and notes of a work or expression belong to one edition.

An expression gathers the editors, summaries and notes of all its editions. A work gathers their
subjects and added names. If there are several editions, the page of each one shows only what its
own record contains.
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

# The mapping may put a caption before a note, so a note is recognised by its last characters.
_ENDING_CHARACTERS = 30


class EditionDetails(NamedTuple):
    aspects: Facts
    notes: Facts


class _EditionText(NamedTuple):
    is_note: bool
    caption: str
    value: ShownValue
    ending: str


_text_cache: SnapshotCache[list[_EditionText]] = SnapshotCache(len, max_size=50_000, min_size=10)


class Attribution:
    def __init__(self, edition: Node) -> None:
        self._edition = edition
        self._snapshot = edition.reader.snapshot

    def details_of(self, expression: Node) -> EditionDetails:
        if expression.iri not in self._shared:
            return EditionDetails(facts.aspects(expression), facts.notes(expression))
        details = EditionDetails(facts.aspects(expression, without=TEXTS), {})
        key = (expression.path, language())
        for text in _text_cache.get(self._snapshot, key, lambda: _all_texts(expression)):
            if text.ending in self._record_text:
                found = details.notes if text.is_note else details.aspects
                found.setdefault(text.caption, []).append(text.value)
        return details

    # A library's own templates may use this name.
    said_of = details_of

    def owns(self, entity: Node, agent: Node) -> bool:
        """Tells whether an agent of the work or expression belongs to this edition.

        Only the surname is looked for, because the agent's label may come from an authority record.
        """
        if entity.iri not in self._shared or agent.label == self._shared[entity.iri].byline:
            return True
        return f" {fold(agent.label.partition(',')[0])} " in self._record_text

    def subjects(self, work: Node) -> list[Node]:
        found = work.nodes("bf:subject")
        if work.iri not in self._shared or not found:
            return found
        # This reads all their labels in one look-up.
        work.reader.sizes(found)
        return [one for one in found if f" {fold(one.label)} " in self._record_text]

    @cached_property
    def _shared(self) -> dict[str, Entry]:
        """Maps the IRI of each work or expression that also has other editions to its entry."""
        versions = self._edition.nodes("bf:instanceOf")
        works = [work for one in versions for work in one.nodes("bf:expressionOf")]
        entries = self._snapshot.entries(one.path for one in (*versions, *works))
        base = self._edition.reader.base_url
        return {base + path: one for path, one in entries.items() if one.size > 1}

    @cached_property
    def _record_text(self) -> str:
        """Returns all the text of the edition's records, folded, with a space at each end."""
        fields = (field for admin in facts.records(self._edition) for field in facts.marc(admin))
        return f" {fold(' '.join(text for _, _, subfields in fields for _, text in subfields))} "


def _all_texts(expression: Node) -> list[_EditionText]:
    both = ((False, facts.aspects(expression, *TEXTS)), (True, facts.notes(expression)))
    return [
        _EditionText(is_note, caption, value, fold(value.text)[-_ENDING_CHARACTERS:])
        for is_note, found in both
        for caption, values in found.items()
        for value in values
    ]
