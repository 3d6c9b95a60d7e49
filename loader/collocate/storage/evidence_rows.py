"""Turns a record's evidence into the rows that the tables keep. This runs in the workers."""

from functools import lru_cache
from typing import NamedTuple

import msgspec
from msgspec import Struct

from operum.loader.collocate import matching
from operum.loader.collocate.matching import Evidence, NameFeatures, Number
from operum.loader.collocate.storage.register import encode_members
from operum.loader.collocate.storage.tables import digest
from operum.store.records.record_store import Key


class NameRow(NamedTuple):
    digest: int
    features: bytes
    keys: list[int]
    aliases: list[int]


class EvidenceRows(Struct, frozen=True, array_like=True, gc=False):
    key: Key
    evidence: bytes
    names: list[NameRow]
    agent_wordings: str
    """The members of the agents that have no identifier, as the register keeps them."""
    numbers: list[tuple[int, int]]
    """Each is a `NumberKind` and the digest of a number."""
    citations: list[tuple[int, int, int, str]]
    """Each is a link's position, a number's rank in that link, its digest, and the link's role."""


def evidence_rows_of(evidence: Evidence) -> EvidenceRows:
    return EvidenceRows(
        evidence.origin.parts,
        msgspec.msgpack.encode(evidence),
        list(map(name_row, evidence.names)),
        encode_members(matching.agent_wordings(evidence)),
        [(kind.value, number_digest(number)) for kind, number in matching.numbers_of(evidence)],
        [
            (at, rank, number_digest(number), role)
            for at, (numbers, role) in enumerate(matching.citations_of(evidence))
            for rank, number in enumerate(numbers)
        ],
    )


@lru_cache(maxsize=10_000)
def name_row(name: NameFeatures) -> NameRow:
    encoded = msgspec.msgpack.encode(name)
    keys = list(map(digest, set(matching.name_keys(name))))
    return NameRow(digest(encoded), encoded, keys, list(map(digest, matching.name_aliases(name))))


def number_digest(number: Number) -> int:
    return digest("\0".join(number))
