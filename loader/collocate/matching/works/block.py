"""A block of works while it is being grouped."""

from collections import Counter
from collections.abc import Callable, Sequence

from operum.loader.collocate.matching.evidence.features import SITE, Number, WorkRole
from operum.loader.collocate.matching.groups import Groups, Override, gathered
from operum.loader.collocate.matching.works.mentions import WorkMention
from operum.store.index.reasons import Reason

Name = tuple[str, str]
"""An author's path and a title."""


class Block:
    def __init__(
        self, mentions: Sequence[WorkMention], disowned: set[int], rulings: Sequence[Override]
    ) -> None:
        self.mentions, self.disowned = mentions, disowned
        self.all = range(len(mentions))
        self.reasons: dict[int, Reason] = {}
        self.established = {at for at in self.all if mentions[at].sign.role is WorkRole.ESTABLISHED}
        facts = [
            self.numbers(at) if at in disowned else one.numbers + one.sign.numbering
            for at, one in enumerate(mentions)
        ]
        self.groups = Groups(facts, (), rulings)
        self.name_uses = Counter(map(self.name, self.all))
        self.headings = gathered(
            ((one.author, one.sign.heading), at)
            for at, one in enumerate(mentions)
            if one.sign.heading and at not in disowned
        )
        referring = gathered(
            ((one.author, variant), at)
            for at, one in enumerate(mentions)
            for variant in one.sign.variants
        )
        self.variants = {
            name: authorities[0]
            for name, authorities in referring.items()
            if len(set(map(self.name, authorities))) == 1
        }
        """The authority record for each title that no other work's record refers from."""

    def numbers(self, at: int) -> tuple[Number, ...]:
        """A uniform title's identifier goes where the uniform title goes."""
        numbers = self.mentions[at].all_numbers
        if at in self.disowned:
            return tuple(number for number in numbers if number[0].startswith(SITE))
        return numbers

    def has_heading(self, at: int) -> bool:
        return self.mentions[at].sign.distinctive and at not in self.disowned

    def name(self, at: int) -> Name:
        """The title is empty if it identifies nothing."""
        one = self.mentions[at]
        if self.has_heading(at):
            return one.author, one.sign.heading
        title = one.sign.original or one.sign.title
        return one.author, title.main if title and one.identifies(title) else ""

    def join(self, bearers: Sequence[int], heeding: Callable[[str], bool] | None) -> None:
        if len(bearers) > 1:
            self.groups.join_bearers(bearers, heeding, self.established)

    def explain(self, bearers: Sequence[int], reason: Reason) -> None:
        """Give the reason to those that it did bring together, and that have no stronger one."""
        for together in gathered((self.groups.root(at), at) for at in bearers).values():
            for at in together if len(together) > 1 else ():
                self.reasons.setdefault(at, reason)
