"""Works that bear the name of another: its adaptations, parts and selections."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from msgspec.structs import replace

from operum.loader.collocate.matching.evidence.features import ADAPTATIONS, Form
from operum.loader.collocate.matching.groups import gathered
from operum.loader.collocate.matching.works.block import Block, Name
from operum.loader.collocate.matching.works.mentions import WorkMention
from operum.loader.collocate.matching.works.subtitles import same_titles


class Derivation(NamedTuple):
    mention: int
    source: int
    is_part: bool


def with_stage_versions(mentions: Sequence[WorkMention]) -> Sequence[WorkMention]:
    """Where an author's title is both `a novel` and `a play`, the play is an adaptation."""
    novels = {
        (one.author, one.sign.title.main)
        for one in mentions
        if one.edition.genre == "narrative" and one.sign.title and not one.sign.title.generic
    }

    def seen(one: WorkMention) -> WorkMention:
        sign = one.sign
        if one.edition.genre != "staged" or sign.heading or sign.form is not Form.TEXT:
            return one
        if not (one.author and sign.title and (one.author, sign.title.main) in novels):
            return one
        edition = replace(one.edition, adapter=one.author)
        return replace(one, sign=replace(sign, form=Form.RETELLING, edition=edition))

    return list(map(seen, mentions)) if novels else mentions


def disowned(mentions: Sequence[WorkMention]) -> set[int]:
    """The mentions whose uniform title is not their own, but their source's or their whole's."""
    headed = gathered(
        ((one.author, one.sign.heading), at)
        for at, one in enumerate(mentions)
        if one.sign.heading and one.sign.embodied
    )
    return {
        at for bearers in headed.values() for at in _disowning({at: mentions[at] for at in bearers})
    }


def _disowning(bearers: dict[int, WorkMention]) -> Iterator[int]:
    # A filmed opera is a performance of it, but a filmed novel is another work.
    written = any(one.sign.form is Form.TEXT and one.author for one in bearers.values())
    reports = {}
    for at, one in bearers.items():
        sign, edition = one.sign, one.edition
        if sign.form in (Form.RETELLING, Form.GUIDE) or (sign.form is Form.FILM and written):
            yield at
        elif sign.form in (Form.SELECTION, Form.LIBRETTO):
            # `Selections` or `Libretto` in the heading makes it their own.
            yield from [at] * ("(" not in sign.heading)
        elif sign.form in (Form.TEXT, Form.MAP) and sign.distinctive and not one.translated:
            if edition.beyond_heading and (edition.report or not sign.personal):
                yield at
            elif edition.report and sign.title:
                reports[at] = sign.title
    if len(reports) > 1 and len(same_titles(reports, loosely=True)) > 1:
        yield from (
            at
            for at, title in reports.items()
            if not set(title.full.split()) <= set(bearers[at].sign.heading.split())
        )


def derivations(block: Block) -> list[Derivation]:
    """A link from each such work to the one that it is named after, if there is just one."""
    sources: dict[Name, set[int]] = defaultdict(set)
    headed: dict[Name, set[int]] = defaultdict(set)
    derived = []
    for at, one in enumerate(block.mentions):
        form, name = one.sign.form, block.name(at)
        named_part = one.edition.whole and not (one.sign.heading or one.sign.original)
        if at in block.disowned or named_part or form in (*ADAPTATIONS, Form.SELECTION):
            derived.append(at)
        elif name[1]:
            (headed if block.has_heading(at) else sources)[name].add(block.groups.root(at))
    found = []
    for at in derived:
        one = block.mentions[at]
        sign, title = one.sign, one.sign.original or one.sign.title
        named = (
            sign.heading.partition(" (")[0] or one.edition.whole or (title.main if title else "")
        )
        name = one.author, named
        candidates = (headed[name] or sources[name]) if one.author or sign.heading else set()
        if len(candidates) == 1 and block.groups.root(at) not in candidates:
            found.append(Derivation(at, min(candidates), sign.form not in ADAPTATIONS))
    return found
