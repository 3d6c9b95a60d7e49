"""A record's evidence as the rows that grouping keeps of it. The workers make them."""

from collections.abc import Iterator
from enum import IntEnum
from functools import lru_cache
from typing import NamedTuple

import msgspec
from msgspec import Struct

from operum.loader.collocate.matching.evidence.features import Evidence, NameFeatures, Number
from operum.loader.collocate.matching.names.rules import name_keys, name_member
from operum.loader.collocate.storage.name_members import handles, is_worded
from operum.loader.collocate.storage.register import wording
from operum.loader.collocate.storage.tables import digest
from operum.store.records.record_store import Key

CITES = "cites"
"""The role of a link whose field names a work. That of a tie is its relationship; others none."""


class NumberKind(IntEnum):
    """What a number in a record is of."""

    RECORD = 0
    AGENT = 1
    WORK = 2


class NameRow(NamedTuple):
    digest: int
    sign: bytes
    keys: list[int]
    handles: list[int]


class EvidenceRows(Struct, frozen=True, array_like=True, gc=False):
    key: Key
    evidence: bytes
    names: list[NameRow]
    agents: str
    """The wording of those that have no identifier."""
    numbers: list[tuple[int, int]]
    """Each with its use in front."""
    citations: list[tuple[int, int, int, str]]
    """A link's place, a number's place in the link, the number and the link's role."""


def evidence_rows_of(evidence: Evidence) -> EvidenceRows:
    return EvidenceRows(
        evidence.origin.parts,
        msgspec.msgpack.encode(evidence),
        list(map(name_of, evidence.names)),
        wording([name_member(sign) for sign in evidence.names if is_worded(sign)]),
        [(use.value, number_digest(number)) for use, number in set(_numbers(evidence))],
        list(_citations(evidence)),
    )


@lru_cache(maxsize=10_000)
def name_of(sign: NameFeatures) -> NameRow:
    encoded = msgspec.msgpack.encode(sign)
    keys = list(map(digest, set(name_keys(sign))))
    return NameRow(digest(encoded), encoded, keys, list(map(digest, handles(sign))))


def number_digest(number: Number) -> int:
    return digest("\0".join(number))


def _numbers(evidence: Evidence) -> Iterator[tuple[NumberKind, Number]]:
    yield from ((NumberKind.RECORD, number) for number in evidence.numbers)
    yield from ((NumberKind.WORK, number) for sign in evidence.works for number in sign.numbers)
    yield from (
        (NumberKind.AGENT, number)
        for sign in evidence.names
        for number in sign.numbers
        if sign.kind == "agent" and not number[0].startswith("local:")
    )


def _citations(evidence: Evidence) -> Iterator[tuple[int, int, int, str]]:
    """The publications that a record holds come after its links."""
    links = [
        (link.numbers, CITES if link.work is not None else link.same_work * bool(evidence.numbers))
        for link in evidence.links
    ]
    links += [(numbers, "") for numbers in evidence.holdings_of]
    for at, (numbers, role) in enumerate(links):
        for rank, number in enumerate(numbers):
            yield at, rank, number_digest(number), role
