"""Finds the adaptations, parts and selections that carry the title of another work."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from msgspec.structs import replace

from operum.loader.collocate.matching.evidence.features import ADAPTATIONS, Form
from operum.loader.collocate.matching.groups import by_key
from operum.loader.collocate.matching.works.block import AuthorTitle, Block
from operum.loader.collocate.matching.works.mentions import WorkMention
from operum.loader.collocate.matching.works.subtitles import same_titles


class Derivation(NamedTuple):
    source: int
    """The position of a mention of the work that it comes from."""
    is_part: bool


def with_stage_versions(mentions: Sequence[WorkMention]) -> Sequence[WorkMention]:
    """Where an author's title is both `a novel` and `a play`, the play is an adaptation."""
    novels = {
        (one.author, one.features.title.main)
        for one in mentions
        if one.edition.genre == "narrative"
        and one.features.title
        and not one.features.title.generic
    }

    def adapted(one: WorkMention) -> WorkMention:
        work = one.features
        if one.edition.genre != "staged" or work.heading or work.form is not Form.TEXT:
            return one
        if not (one.author and work.title and (one.author, work.title.main) in novels):
            return one
        edition = replace(one.edition, adapter=one.author)
        return replace(one, features=replace(work, form=Form.RETELLING, edition=edition))

    return list(map(adapted, mentions)) if novels else mentions


def borrowed_headings(mentions: Sequence[WorkMention]) -> set[int]:
    """Returns the mentions whose uniform title is that of their source or their whole."""
    headed = by_key(
        ((one.author, one.features.heading), at)
        for at, one in enumerate(mentions)
        if one.features.heading and one.features.embodied
    )
    return {
        at
        for candidates in headed.values()
        for at in _borrowers({at: mentions[at] for at in candidates})
    }


def _borrowers(candidates: dict[int, WorkMention]) -> Iterator[int]:
    """`candidates` all have the same author and uniform title."""
    # A filmed opera is a performance of it, but a filmed novel is another work.
    written = any(one.features.form is Form.TEXT and one.author for one in candidates.values())
    reports = {}
    for at, one in candidates.items():
        work, edition = one.features, one.edition
        if work.form in (Form.RETELLING, Form.GUIDE) or (work.form is Form.FILM and written):
            yield at
        elif work.form in (Form.SELECTION, Form.LIBRETTO):
            # `Selections` or `Libretto` in the heading makes it the work's own heading.
            if "(" not in work.heading:
                yield at
        elif work.form in (Form.TEXT, Form.MAP) and work.distinctive and not one.translated:
            if edition.beyond_heading and (edition.report or not work.personal):
                yield at
            elif edition.report and work.title:
                reports[at] = work.title
    if len(reports) > 1 and len(same_titles(reports, loosely=True)) > 1:
        yield from (
            at
            for at, title in reports.items()
            if not set(title.full.split()) <= set(candidates[at].features.heading.split())
        )


def derivations(block: Block) -> dict[int, Derivation]:
    """Returns the source of each adaptation, part or selection whose title fits just one work."""
    by_title: dict[AuthorTitle, set[int]] = defaultdict(set)
    by_heading: dict[AuthorTitle, set[int]] = defaultdict(set)
    derived = []
    for at, one in enumerate(block.mentions):
        form, name = one.features.form, block.name(at)
        named_part = one.edition.whole and not (one.features.heading or one.features.original)
        if at in block.borrowed or named_part or form in (*ADAPTATIONS, Form.SELECTION):
            derived.append(at)
        elif block.title(at):
            index = by_heading if block.has_heading(at) else by_title
            index[name].add(block.groups.root(at))
    found = {}
    for at in derived:
        one = block.mentions[at]
        work, title = one.features, one.features.original or one.features.title
        named = (
            work.heading.partition(" (")[0] or one.edition.whole or (title.main if title else "")
        )
        if not (one.author or work.heading):
            continue
        candidates = by_heading[one.author, named] or by_title[one.author, named]
        if len(candidates) == 1 and block.groups.root(at) not in candidates:
            found[at] = Derivation(min(candidates), is_part=work.form not in ADAPTATIONS)
    return found
