"""A mention of a work, as its block sees it, and the keys that put it there."""

from collections.abc import Iterator

from msgspec import Struct

from operum.loader.collocate.matching.evidence.features import (
    EditionFeatures,
    Form,
    Number,
    TitleFeatures,
    WorkFeatures,
)
from operum.loader.collocate.matching.words import length, stem

NO_EDITION = EditionFeatures()
# With no author, a title of fewer significant words may have been given to many works.
_LONG_TITLE = 4


class Tie(Struct, frozen=True, array_like=True, gc=False):
    """A link between two records, as each of them has it."""

    key: str
    relationship: str
    stated: bool
    """This is the record that has the linking field."""


class WorkMention(Struct, frozen=True, array_like=True, gc=False):
    sign: WorkFeatures
    member: str
    """What the register knows it by. A block is in the order of these."""
    author: str
    """The path of its creator, or empty."""
    editor: str = ""
    numbers: tuple[Number, ...] = ()
    ties: tuple[Tie, ...] = ()

    @property
    def edition(self) -> EditionFeatures:
        return self.sign.edition or NO_EDITION

    @property
    def language(self) -> str:
        return self.sign.expression.language if self.sign.expression else ""

    @property
    def translated(self) -> bool:
        return bool(self.sign.expression and self.sign.expression.translated)

    @property
    def all_numbers(self) -> tuple[Number, ...]:
        """An expression's identifier joins works too, though it tells none apart."""
        return self.numbers + (self.sign.expression.numbers if self.sign.expression else ())

    def identifies(self, title: TitleFeatures) -> bool:
        """Whether this title of the mention's is enough to know its work by."""
        if title.generic or self.sign.form is Form.SELECTION:
            return False
        return bool(self.author) or length(title.full) >= _LONG_TITLE


def work_keys(mention: WorkMention) -> Iterator[str]:
    """The keys that put a mention in its block: whatever any rule compares."""
    sign, author, edition = mention.sign, mention.author, mention.edition
    yield from map(" ".join, mention.all_numbers)
    yield from (tie.key for tie in mention.ties)
    yield from (f"{author} #{key}" for key in sign.compositions)
    titles = set(sign.variants)
    if sign.heading and (sign.distinctive or not sign.embodied or "(" in sign.heading):
        titles.add(sign.heading)
    for title in (sign.title, sign.original):
        if title and not title.generic:
            titles |= {title.main, title.full}
    if edition.whole and not sign.heading:
        titles.add(edition.whole)
    yield from (f"{author} {stem(title)}" for title in titles)
    if title := sign.title:
        yield from (f"{number} {title.main.partition(' ')[0]}" for number in edition.numbers)
        if mention.editor and not title.generic:
            yield f"{mention.editor} {stem(title.main)}"
        if edition.adapter:
            yield f"{edition.adapter} {title.main}"
