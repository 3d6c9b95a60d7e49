"""Groups one block of mentions into works.

The rules run in the order of their strength, and the cataloguer's decisions overrule them all.
"""

from collections.abc import Iterable, Sequence

from operum.loader.collocate.matching.block_result import BlockResult, EntityGroup, MentionOutcome
from operum.loader.collocate.matching.evidence.features import SITE, Form, WorkRole
from operum.loader.collocate.matching.groups import Override, by_key, every_known_scope
from operum.loader.collocate.matching.works.block import Block
from operum.loader.collocate.matching.works.by_link import join_by_link
from operum.loader.collocate.matching.works.by_title import join_by_title
from operum.loader.collocate.matching.works.derivation import (
    Derivation,
    borrowed_headings,
    derivations,
    with_stage_versions,
)
from operum.loader.collocate.matching.works.expressions import group_expressions
from operum.loader.collocate.matching.works.members import weighted_members
from operum.loader.collocate.matching.works.mentions import CITED_RECORD, WorkMention
from operum.store.index.reasons import Doubt, Reason

_WRITTEN_ADAPTATIONS = (Form.RETELLING, Form.GUIDE, Form.LIBRETTO)


def group_works(mentions: Sequence[WorkMention], overrides: Sequence[Override] = ()) -> BlockResult:
    """Groups one block. Its mentions are sorted by member, and then by their records' keys."""
    mentions = with_stage_versions(mentions)
    borrowed = borrowed_headings(mentions)
    if len(mentions) == 1:
        reason = Reason.SPLIT if overrides else _why_alone(mentions[0], 0 in borrowed)
        outcome = MentionOutcome(reason, 0 in borrowed, "")
        return BlockResult("work", _entities(mentions, [[0]]), [], [outcome])
    block = Block(mentions, borrowed, overrides)
    _join_by_identifier(block)
    _join_headings(block)
    _join_compositions(block)
    _join_variants(block)
    join_by_title(block)
    join_by_link(block)
    _apply_decisions(block)
    derived = derivations(block)
    return BlockResult(
        "work",
        _entities(mentions, block.groups.all()),
        block.groups.near_misses(),
        [_outcome(block, at, derived.get(at)) for at in block.positions],
        {at: derivation.source for at, derivation in derived.items()},
    )


def _apply_decisions(block: Block) -> None:
    """Follows the merges and gives the reasons. `Groups` has kept to the splits in every join."""
    block.reasons |= dict.fromkeys(block.groups.apply_merges(), Reason.MERGED)
    for at in block.groups.split:
        block.reasons.setdefault(at, Reason.SPLIT)


def _entities(mentions: Sequence[WorkMention], works: list[list[int]]) -> list[EntityGroup]:
    """Returns each work, followed by its expressions."""

    def entity(kind: str, positions: list[int]) -> EntityGroup:
        members = weighted_members((mentions[at].member, mentions[at].features) for at in positions)
        return EntityGroup(kind, positions, members)

    entities = []
    for work in works:
        entities.append(entity("work", work))
        entities += [entity("expression", one) for one in group_expressions(mentions, work)]
    return entities


def _outcome(block: Block, at: int, derivation: Derivation | None) -> MentionOutcome:
    """A mention that no rule has joined gets the reason why it is alone."""
    borrowed = at in block.borrowed
    if derivation is None:
        reason, relationship = block.reasons.get(at), ""
    elif derivation.is_part:
        reason, relationship = block.reasons.get(at, Reason.PART), "part-of"
    else:
        reason, relationship = block.reasons.get(at, Reason.DERIVED), "based-on"
    return MentionOutcome(
        reason or _why_alone(block.mentions[at], borrowed), borrowed, relationship
    )


def _why_alone(mention: WorkMention, borrowed: bool) -> Reason:
    work = mention.features
    if work.form in _WRITTEN_ADAPTATIONS:
        return Reason.DERIVED
    if borrowed or work.form is Form.SELECTION:
        return Reason.PART
    named = work.distinctive or work.numbers or (work.title and mention.identifies(work.title))
    return Reason.ALONE if named else Reason.GENERIC


def _join_by_identifier(block: Block) -> None:
    numbered = by_key((number, at) for at in block.positions for number in block.numbers(at))
    for (scope, _), candidates in numbered.items():
        if scope.startswith(SITE):
            block.groups.join(candidates, checked=None)
            block.explain(candidates, Reason.IDENTIFIER)
    for (scope, _), candidates in numbered.items():
        if _names_no_work(block, candidates):
            continue
        outliers = _outliers(block, candidates)
        block.join([at for at in candidates if at not in outliers], None)
        block.explain(candidates, Reason.CITED if scope == CITED_RECORD else Reason.IDENTIFIER)


def _names_no_work(block: Block, candidates: list[int]) -> bool:
    """A number that many authors' books share is that of a form or a collective title."""
    if len(candidates) < 2:
        return False
    unnamed = [at for at in candidates if not block.has_heading(at)]
    authors = {block.mentions[at].author for at in unnamed} - {""}
    titles = [block.title(at) for at in unnamed]
    if len(authors) > 1 and 2 * titles.count("") >= len(titles):
        return True
    return len(authors) > 2 and len(set(titles) - {""}) != 1


def _outliers(block: Block, candidates: list[int]) -> set[int]:
    """Returns the mentions that alone give this identifier to a title that several records have."""
    if len(candidates) < 3:
        return set()
    names = by_key((block.name(at), at) for at in candidates)
    usual = max(names.values(), key=len)
    outliers = {
        own[0]
        for (author, title), own in names.items()
        if title and len(own) == 1 and len(usual) > 1 and block.name_uses[author, title] > 2
    } - block.established
    for at in sorted(outliers):
        block.groups.add_near_miss(usual[0], at, Doubt.ONE_RECORD)
    return outliers


def _join_headings(block: Block) -> None:
    for (author, _), candidates in block.headings.items():
        works = {at: block.mentions[at].features for at in candidates}
        # An access point that only refers to a work means one work, however plain its words.
        block.groups.join(at for at, work in works.items() if not work.embodied)
        named = [at for at, work in works.items() if work.distinctive]
        if not author or any(work.form is Form.MUSIC for work in works.values()):
            # Anonymous works share titles, and a composer may set one text twice.
            block.join(named, _is_thematic if author else every_known_scope)
            _add_identifier_misses(block, named)
        else:
            block.join(named, None)
        block.explain(named, Reason.HEADING if author else Reason.ANONYMOUS_HEADING)


def _is_thematic(scope: str) -> bool:
    return scope.startswith("thematic")


def _add_identifier_misses(block: Block, candidates: Iterable[int]) -> None:
    roots = sorted(set(map(block.groups.root, candidates)))
    for root in roots[1:]:
        block.groups.add_near_miss(roots[0], root, Doubt.IDENTIFIERS)


def _join_compositions(block: Block) -> None:
    numbered = by_key(
        ((one.author, key), at)
        for at, one in enumerate(block.mentions)
        if at not in block.borrowed
        for key in one.features.compositions
    )
    for candidates in numbered.values():
        block.join(candidates, lambda scope: scope.startswith(("thematic", "serial")))
        block.explain(candidates, Reason.COMPOSITION)


def _join_variants(block: Block) -> None:
    """Joins a heading to an authority record's work, if only that record has it as a variant."""
    for name, authority in block.variants.items():
        candidates = block.headings.get(name, [])
        if any(block.mentions[at].features.role is WorkRole.ESTABLISHED for at in candidates):
            continue
        users = [at for at in candidates if block.mentions[at].features.distinctive]
        moving = [at for at in users if block.groups.root(at) != block.groups.root(authority)]
        block.join([authority, *users], every_known_scope)
        root = block.groups.root(authority)
        block.reasons |= {at: Reason.VARIANT for at in moving if block.groups.root(at) == root}
