"""Holds one block of mentions while the rules group it, with the look-ups that they share."""

from collections import Counter
from collections.abc import Callable, Sequence

from operum.loader.collocate.matching.evidence.features import SITE, Number, WorkRole
from operum.loader.collocate.matching.groups import Groups, Override, by_key
from operum.loader.collocate.matching.works.mentions import WorkMention
from operum.store.index.reasons import Reason

AuthorTitle = tuple[str, str]
"""An author's path and a title."""


class Block:
    """`borrowed` are the mentions whose uniform title names their source or their whole."""

    def __init__(
        self, mentions: Sequence[WorkMention], borrowed: set[int], overrides: Sequence[Override]
    ) -> None:
        self.mentions, self.borrowed = mentions, borrowed
        self.positions = range(len(mentions))
        self.reasons: dict[int, Reason] = {}
        self.established = {
            at for at in self.positions if mentions[at].features.role is WorkRole.ESTABLISHED
        }
        facts = [
            self.numbers(at) if at in borrowed else one.numbers + one.features.numbering
            for at, one in enumerate(mentions)
        ]
        self.groups = Groups(facts, (), overrides)
        self.name_uses = Counter(map(self.name, self.positions))
        self.headings = by_key(
            ((one.author, one.features.heading), at)
            for at, one in enumerate(mentions)
            if one.features.heading and at not in borrowed
        )
        referring = by_key(
            ((one.author, variant), at)
            for at, one in enumerate(mentions)
            for variant in one.features.variants
        )
        self.variants = {
            name: authorities[0]
            for name, authorities in referring.items()
            if len(set(map(self.name, authorities))) == 1
        }
        """The authority record of each variant title that belongs to only one work."""

    def numbers(self, at: int) -> tuple[Number, ...]:
        """Returns the mention's identifiers. Those of a borrowed uniform title are left out."""
        numbers = self.mentions[at].all_numbers
        if at in self.borrowed:
            return tuple((scope, value) for scope, value in numbers if scope.startswith(SITE))
        return numbers

    def has_heading(self, at: int) -> bool:
        return self.mentions[at].features.distinctive and at not in self.borrowed

    def name(self, at: int) -> AuthorTitle:
        return self.mentions[at].author, self.title(at)

    def title(self, at: int) -> str:
        """Returns the title that the mention goes by. It is empty if it identifies no work."""
        one = self.mentions[at]
        if self.has_heading(at):
            return one.features.heading
        title = one.features.original or one.features.title
        return title.main if title and one.identifies(title) else ""

    def join(self, candidates: Sequence[int], checked: Callable[[str], bool] | None) -> None:
        if len(candidates) > 1:
            self.groups.join_candidates(candidates, checked, self.established)

    def explain(self, candidates: Sequence[int], reason: Reason) -> None:
        """Gives the reason to the candidates that were joined, unless they already have one."""
        for together in by_key((self.groups.root(at), at) for at in candidates).values():
            if len(together) > 1:
                for at in together:
                    self.reasons.setdefault(at, reason)
