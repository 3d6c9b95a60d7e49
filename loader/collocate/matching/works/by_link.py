"""Joins works by the links that cataloguers made between editions, formats and translations."""

from collections import defaultdict

from operum.loader.collocate.matching.evidence.features import ADAPTATIONS, Form
from operum.loader.collocate.matching.groups import LARGE, by_key
from operum.loader.collocate.matching.words import figures, overlap
from operum.loader.collocate.matching.works.block import Block
from operum.store.index.reasons import Doubt, Reason

_OWN_WORKS = (*ADAPTATIONS, Form.SELECTION)
_MIN_OVERLAP = 0.5


def join_by_link(block: Block) -> None:
    """This rule runs last, so that it can see whether a link would join two known works."""
    stated: dict[tuple[int, int], str] = {}
    ends = by_key(
        (link.key, at) for at in block.positions for link in block.mentions[at].edition_links
    )
    for at, mention in enumerate(block.mentions):
        for link in mention.edition_links:
            if not link.stated:
                continue
            for other in ends[link.key]:
                if other != at and _is_credible(block, at, other, link.relationship):
                    stated[at, other] = link.relationship
    wholes = _wholes(block, stated)
    groups = block.groups
    for one, other in stated:
        if wholes.intersection((one, other)) and _full_title(block, one) != _full_title(
            block, other
        ):
            continue
        # Subtitles are left out, since those of a series of reports are much the same.
        alike = overlap(_main_title(block, one), _main_title(block, other)) > _MIN_OVERLAP
        if alike or not _is_suspect(block, one, other, (other, one) in stated):
            groups.join((one, other), None)
            block.explain((one, other), Reason.LINKED)
        else:
            groups.add_near_miss(one, other, Doubt.ONE_RECORD)


def _is_suspect(block: Block, one: int, other: int, mutual: bool) -> bool:
    """Returns whether a link between unlike titles is more likely a slip in a record number."""
    first, second = block.mentions[one], block.mentions[other]
    smaller = min(block.groups.weight(one), block.groups.weight(other))
    if first.language != second.language or first.edition.serial or second.edition.serial:
        return smaller >= LARGE and not mutual
    return smaller > 1 and bool(block.title(one) and block.title(other))


def _main_title(block: Block, at: int) -> str:
    work = block.mentions[at].features
    return work.title.main if work.title else work.heading


def _full_title(block: Block, at: int) -> str:
    work = block.mentions[at].features
    return work.title.full if work.title else work.heading


def _is_credible(block: Block, one: int, other: int, relationship: str) -> bool:
    first, second = block.mentions[one], block.mentions[other]
    forms = {first.features.form, second.features.form}
    if len(forms) > 1 and forms.intersection(_OWN_WORKS) and relationship != "other-format":
        return False
    # Cataloguers also call next year's report, or the next state's, another edition.
    if relationship == "other-edition" and first.language == second.language:
        own, others = figures(_full_title(block, one)), figures(_full_title(block, other))
        return not own or not others or own == others
    return True


def _wholes(block: Block, stated: dict[tuple[int, int], str]) -> set[int]:
    """Returns the records that link to several works.

    Such a record is a set that links to its volumes, or a translation of several originals.
    """
    originals, formats = defaultdict(set), defaultdict(set)
    for (one, other), relationship in stated.items():
        if relationship == "translation-of":
            originals[one].add(other)
        elif relationship == "translated-as":
            originals[other].add(one)
        elif block.mentions[one].language == block.mentions[other].language:
            formats[one].add(other)
            formats[other].add(one)
    root = block.groups.root
    wholes = {at for at, others in originals.items() if len(set(map(root, others))) > 1}
    for at, others in formats.items():
        # A serial that has changed its title in print may have one record online.
        monographs = {
            root(one): one for one in sorted(others) if not block.mentions[one].edition.serial
        }
        titles = [_full_title(block, one) for one in monographs.values()]
        if any(_differ(titles[0], title) for title in titles[1:]):
            wholes.add(at)
    return wholes


def _differ(one: str, other: str) -> bool:
    fewer, more = sorted((figures(one), figures(other)), key=len)
    return not fewer <= more or overlap(one, other) < 1
