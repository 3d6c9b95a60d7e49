"""A worker's task: records' mentions of works, given the paths of their names and their links."""

from collections import defaultdict
from collections.abc import Iterator

import msgspec
from msgspec import Struct

from operum.loader.collocate.matching.evidence.features import (
    Evidence,
    Number,
    WorkFeatures,
    WorkRole,
)
from operum.loader.collocate.matching.works.mentions import Tie, WorkMention, work_keys
from operum.loader.collocate.matching.works.rules import CITED_RECORD
from operum.loader.collocate.storage.evidence_rows import CITES, number_digest
from operum.loader.collocate.storage.links import Link
from operum.loader.collocate.storage.register import Entries, wording
from operum.loader.collocate.storage.tables import EVIDENCE, digest, rank_of

MANIFESTATION = -1
"""Its place among a record's own paths, the others of which are its items'."""


class Sited(Struct, frozen=True, array_like=True, gc=False):
    mention: WorkMention
    rank: bytes
    """Where it stands in the catalogue."""
    realisers: list[str]


SITED = msgspec.msgpack.Decoder(Sited)


class Mentioning(Struct, frozen=True):
    records: list[tuple[int, bytes, list[str]]]
    links: list[Link]
    last_links: dict[int, int]
    of_agents: set[int]
    """A name's identifier is often put after the title, where it would join all their works."""


class Mentioned(Struct):
    records: list[int]
    mentions: list[tuple[int, int, int, bytes, list[int]]] = []
    """A record, a place in it, the digest of the member, the `Sited` and its keys."""
    wordings: list[tuple[str, str, str]] = []
    entries: Entries = msgspec.field(default_factory=Entries)
    """Manifestations and items, each of which is a group by itself."""
    owners: list[tuple[int, int, int]] = []
    """The record and the place of each entry, and its number."""


def mention_works(task: Mentioning) -> Mentioned:
    found = Mentioned([record for record, _, _ in task.records])
    links = defaultdict(list)
    for link in task.links:
        links[link[0]].append(link)
        links[link[3]].append(link)
    for record, encoded, names in task.records:
        evidence = EVIDENCE.decode(encoded)
        cited, ties = _linked(record, evidence, links.get(record, []))
        worded = []
        for at, sign in enumerate(evidence.works):
            author = "" if sign.author is None else names[sign.author]
            editor = sign.edition.editor if sign.edition else None
            numbers = (one for one in sign.numbers if number_digest(one) not in task.of_agents)
            mention = WorkMention(
                sign,
                _member(evidence, sign, author),
                author,
                "" if editor is None else names[editor],
                (*numbers, *sorted(cited.get(at, ()))),
                () if at else ties,
            )
            realisers = [names[one] for one in sign.expression.realisers] if sign.expression else []
            sited = Sited(mention, rank_of(evidence.origin.parts, at), realisers)
            member, keys = digest(mention.member), list(map(digest, set(work_keys(mention))))
            if not is_own(sign):
                worded.append(mention.member)
                keys.append(member)
            found.mentions.append((record, at, member, msgspec.msgpack.encode(sited), keys))
        found.wordings.append(("work", evidence.origin.key, wording(worded)))
        held = task.last_links.get(record, -1) >= len(evidence.links)
        found.owners += ((record, *entry) for entry in _enter_own(found, evidence, held=held))
    return found


def is_own(sign: WorkFeatures) -> bool:
    """The record is about this work, and its key stands for it."""
    return sign.role in (WorkRole.MAIN, WorkRole.ESTABLISHED)


def _member(record: Evidence, sign: WorkFeatures, author: str) -> str:
    if is_own(sign):
        return record.origin.key
    if sign.role is WorkRole.CONTAINED or not (sign.key or sign.numbers):
        return f"{record.origin.key} {author}\t{sign.key}"
    return f"{author} {' '.join(min(sign.numbers, default=()))}\t{sign.key}"


def _linked(
    record: int, evidence: Evidence, links: list[Link]
) -> tuple[dict[int, set[Number]], tuple[Tie, ...]]:
    """The records that each of its works is cited as, and the ties of its main work."""
    cited: dict[int, set[Number]] = {}
    ties = []
    for asker, at, role, _, asker_key, target_key in links:
        if role == CITES:
            work = evidence.links[at].work if asker == record else 0
            cited.setdefault(work or 0, set()).add((CITED_RECORD, target_key))
        else:
            ties.append(Tie(f"{asker_key} {target_key}", role, asker == record))
    return cited, tuple(ties)


def _enter_own(found: Mentioned, evidence: Evidence, *, held: bool) -> Iterator[tuple[int, int]]:
    key, parts = evidence.origin.key, evidence.origin.parts
    if evidence.numbers:
        yield MANIFESTATION, found.entries.add("manifestation", rank_of(parts), {key: 1})
    if evidence.numbers or held:
        items = [f"{key}\t{mark}" for mark in evidence.items]
        found.wordings.append(("item", key, wording(items)))
        for at, item in enumerate(items):
            yield at, found.entries.add("item", rank_of(parts, at), {item: 1})
