"""One block of works. Evidence is taken in the order of its strength, and decisions overrule it."""

from collections.abc import Iterable, Sequence

from msgspec import Struct

from operum.loader.collocate.matching.evidence.features import SITE, Form, WorkRole
from operum.loader.collocate.matching.groups import Miss, Override, every_list, gathered
from operum.loader.collocate.matching.works.block import Block
from operum.loader.collocate.matching.works.by_link import join_linked
from operum.loader.collocate.matching.works.by_title import join_by_title
from operum.loader.collocate.matching.works.derivation import (
    Derivation,
    derivations,
    disowned,
    with_stage_versions,
)
from operum.loader.collocate.matching.works.mentions import WorkMention
from operum.store.index.reasons import Doubt, Reason

CITED_RECORD = "record"
"""The scope of a number that a cited work shares with the record that its field links to."""
_WRITTEN_ADAPTATIONS = (Form.RETELLING, Form.GUIDE, Form.LIBRETTO)


class BlockResult(Struct, frozen=True):
    """Mentions are known by their places in the block."""

    groups: list[list[int]]
    reasons: list[Reason]
    disowned: set[int]
    """Those whose uniform title names their source or their whole."""
    derivations: list[Derivation]
    near_misses: list[Miss]


def group_works(mentions: Sequence[WorkMention], rulings: Sequence[Override] = ()) -> BlockResult:
    """`mentions` are in the order of their members."""
    mentions = with_stage_versions(mentions)
    apart = disowned(mentions)
    if len(mentions) == 1:
        reason = Reason.SPLIT if rulings else _why_alone(mentions[0], 0 in apart)
        return BlockResult([[0]], [reason], apart, [], [])
    block = Block(mentions, apart, rulings)
    _join_by_identifier(block)
    _join_headings(block)
    _join_compositions(block)
    _join_variants(block)
    join_by_title(block)
    join_linked(block)
    groups, reasons = block.groups, block.reasons
    reasons |= dict.fromkeys(groups.obey_merges(), Reason.MERGED)
    for at in groups.split - reasons.keys():
        reasons[at] = Reason.SPLIT
    derived = derivations(block)
    for one in derived:
        reasons.setdefault(one.mention, Reason.PART if one.is_part else Reason.DERIVED)
    why = [reasons.get(at) or _why_alone(one, at in apart) for at, one in enumerate(mentions)]
    return BlockResult(groups.all(), why, apart, derived, groups.near_misses())


def _why_alone(mention: WorkMention, disowns: bool) -> Reason:
    sign = mention.sign
    if sign.form in _WRITTEN_ADAPTATIONS:
        return Reason.DERIVED
    if disowns or sign.form is Form.SELECTION:
        return Reason.PART
    named = sign.distinctive or sign.numbers or (sign.title and mention.identifies(sign.title))
    return Reason.ALONE if named else Reason.GENERIC


def _join_by_identifier(block: Block) -> None:
    numbered = gathered((number, at) for at in block.all for number in block.numbers(at))
    for (scope, _), bearers in numbered.items():
        if scope.startswith(SITE):
            block.groups.join(bearers, heeding=None)
            block.explain(bearers, Reason.IDENTIFIER)
    for (scope, _), bearers in numbered.items():
        if _names_no_work(block, bearers):
            continue
        strays = _strays(block, bearers)
        block.join([at for at in bearers if at not in strays], None)
        block.explain(bearers, Reason.CITED if scope == CITED_RECORD else Reason.IDENTIFIER)


def _names_no_work(block: Block, bearers: list[int]) -> bool:
    """A number that many authors' books share is that of a form or a collective title."""
    if len(bearers) < 2:
        return False
    unnamed = [at for at in bearers if not block.has_heading(at)]
    authors = {block.mentions[at].author for at in unnamed} - {""}
    titles = [block.name(at)[1] for at in unnamed]
    if len(authors) > 1 and 2 * titles.count("") >= len(titles):
        return True
    return len(authors) > 2 and len(set(titles) - {""}) != 1


def _strays(block: Block, bearers: list[int]) -> set[int]:
    """Those that alone give this identifier to a title that several other records have."""
    if len(bearers) < 3:
        return set()
    names = gathered((block.name(at), at) for at in bearers)
    usual = max(names.values(), key=len)
    strays = {
        own[0]
        for name, own in names.items()
        if name[1] and len(own) == 1 < len(usual) and block.name_uses[name] > 2
    } - block.established
    for at in sorted(strays):
        block.groups.doubt(usual[0], at, Doubt.ONE_RECORD)
    return strays


def _join_headings(block: Block) -> None:
    for (author, _), bearers in block.headings.items():
        signs = {at: block.mentions[at].sign for at in bearers}
        # An access point that only refers to a work means one work, however plain its words.
        block.groups.join(at for at, sign in signs.items() if not sign.embodied)
        named = [at for at, sign in signs.items() if sign.distinctive]
        if not author or any(sign.form is Form.MUSIC for sign in signs.values()):
            # Anonymous works share titles, and a composer may set one text twice.
            block.join(named, _is_thematic if author else every_list)
            _doubt_identifiers(block, named)
        else:
            block.join(named, None)
        block.explain(named, Reason.HEADING if author else Reason.ANONYMOUS_HEADING)


def _is_thematic(scope: str) -> bool:
    return scope.startswith("thematic")


def _doubt_identifiers(block: Block, bearers: Iterable[int]) -> None:
    roots = sorted(set(map(block.groups.root, bearers)))
    for root in roots[1:]:
        block.groups.doubt(roots[0], root, Doubt.IDENTIFIERS)


def _join_compositions(block: Block) -> None:
    numbered = gathered(
        ((one.author, key), at)
        for at, one in enumerate(block.mentions)
        if at not in block.disowned
        for key in one.sign.compositions
    )
    for bearers in numbered.values():
        block.join(bearers, lambda scope: scope.startswith(("thematic", "serial")))
        block.explain(bearers, Reason.COMPOSITION)


def _join_variants(block: Block) -> None:
    """A heading that just one authority record refers from goes to that record's work."""
    for name, authority in block.variants.items():
        bearers = block.headings.get(name, [])
        if any(block.mentions[at].sign.role is WorkRole.ESTABLISHED for at in bearers):
            continue
        users = [at for at in bearers if block.mentions[at].sign.distinctive]
        moving = [at for at in users if block.groups.root(at) != block.groups.root(authority)]
        block.join([authority, *users], every_list)
        root = block.groups.root(authority)
        block.reasons |= {at: Reason.VARIANT for at in moving if block.groups.root(at) == root}
