"""Joins by the links that cataloguers made between editions, formats and translations."""

from collections import defaultdict

from operum.loader.collocate.matching.evidence.features import ADAPTATIONS, Form
from operum.loader.collocate.matching.groups import LARGE, gathered
from operum.loader.collocate.matching.words import figures, overlap
from operum.loader.collocate.matching.works.block import Block
from operum.store.index.reasons import Doubt, Reason

_OWN_WORKS = (*ADAPTATIONS, Form.SELECTION)
_HALF = 0.5


def join_linked(block: Block) -> None:
    """Last, when it can be seen whether a link would chain works that are known to be two."""
    stated: dict[tuple[int, int], str] = {}
    ends = gathered((tie.key, at) for at in block.all for tie in block.mentions[at].ties)
    for at, mention in enumerate(block.mentions):
        for tie in mention.ties:
            for other in ends[tie.key] if tie.stated else ():
                if other != at and _is_credible(block, at, other, tie.relationship):
                    stated[at, other] = tie.relationship
    wholes = _wholes(block, stated)
    groups = block.groups
    for one, other in stated:
        titles = _title(block, one), _title(block, other)
        if wholes.intersection((one, other)) and titles[0] != titles[1]:
            continue
        # Subtitles are left out, since those of a series of reports are much the same.
        alike = overlap(_main_title(block, one), _main_title(block, other)) > _HALF
        if alike or not _is_suspect(block, one, other, (other, one) in stated):
            groups.join((one, other), None)
            block.explain((one, other), Reason.LINKED)
        else:
            groups.doubt(one, other, Doubt.ONE_RECORD)


def _is_suspect(block: Block, one: int, other: int, mutual: bool) -> bool:
    """Whether a link between unlike titles is more likely a slip in a record number."""
    first, second = block.mentions[one], block.mentions[other]
    smaller = min(block.groups.weight(one), block.groups.weight(other))
    if first.language != second.language or first.edition.serial or second.edition.serial:
        return smaller >= LARGE and not mutual
    return smaller > 1 and bool(block.name(one)[1] and block.name(other)[1])


def _main_title(block: Block, at: int) -> str:
    sign = block.mentions[at].sign
    return sign.title.main if sign.title else sign.heading


def _title(block: Block, at: int) -> str:
    sign = block.mentions[at].sign
    return sign.title.full if sign.title else sign.heading


def _is_credible(block: Block, one: int, other: int, relationship: str) -> bool:
    first, second = block.mentions[one], block.mentions[other]
    forms = {first.sign.form, second.sign.form}
    if len(forms) > 1 and forms.intersection(_OWN_WORKS) and relationship != "other-format":
        return False
    # Cataloguers also call next year's report, or the next state's, another edition.
    if relationship == "other-edition" and first.language == second.language:
        numbers = figures(_title(block, one)), figures(_title(block, other))
        return not all(numbers) or numbers[0] == numbers[1]
    return True


def _wholes(block: Block, stated: dict[tuple[int, int], str]) -> set[int]:
    """Records that link to several works: a set and its volumes, or a volume and its originals."""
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
        titles = [_title(block, one) for one in monographs.values()]
        if any(_differ(titles[0], title) for title in titles[1:]):
            wholes.add(at)
    return wholes


def _differ(one: str, other: str) -> bool:
    fewer, more = sorted((figures(one), figures(other)), key=len)
    return not fewer <= more or overlap(one, other) < 1
