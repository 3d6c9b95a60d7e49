"""Which of the records that share a number is kept. Their order in the files plays no part."""

from collections.abc import Iterator

import msgspec
from msgspec.structs import replace

from operum.loader.read.arrivals import Arrival
from operum.loader.read.notices import SHARED_NUMBER
from operum.marc import Dialect, Kind, Notice, Record, plainly_different, sbn_facts
from operum.marc.sbnmarc.facts import Completeness
from operum.store.records.record_store import SourceRecord


def winners(rivals: list[Arrival]) -> list[Arrival]:
    """The best record; then the best of each other thing that was given the same number."""
    if len(rivals) == 1:
        return rivals
    newest = max(rival.stored.changed for rival in rivals)

    def rank(rival: Arrival) -> tuple[bool, str, bool, bool, int, str]:
        # A record with no 005 is not older than any. A deletion is often a stub, and the shorter.
        stored, extent = rival.stored, _extent(rival.stored)
        return (
            extent != Completeness.BRIEF or rival.deleted,
            stored.changed or newest,
            rival.deleted,
            extent == Completeness.WHOLE,
            len(stored.record),
            rival.digest,
        )

    kept: list[Arrival] = []
    for rival in sorted(rivals, key=rank, reverse=True):
        if all(_distinct(rival, winner) for winner in kept):
            kept.append(rival)
    return kept


def numbered(
    kept: list[Arrival], namesakes: list[SourceRecord]
) -> Iterator[tuple[Arrival, list[str]]]:
    """Each winner under the number that it is to have, and the stored records that it replaces.

    `namesakes` are the stored records with the winners' number, bare or with a hash.
    """
    origin = kept[0].stored.origin
    stored = [one.origin.number for one in namesakes]
    if origin.kind is Kind.HOLDINGS:
        # Holdings that share a number are exported together: the new set replaces the old.
        yield kept[0], stored
        yield from ((renumbered(one), []) for one in kept[1:])
        return
    if len(kept) == 1 and stored in ([], [origin.number]):
        yield kept[0], []
        return
    free, strangers = list(namesakes), []
    for winner in kept:
        alike = [one for one in free if not _different(one, winner.stored)]
        if not alike:
            strangers.append(winner)
            continue
        # A deletion that says nothing of its publication is of all that have the number.
        taken = alike if winner.deleted else alike[:1]
        free = [one for one in free if one not in taken]
        yield renumbered(winner, alike[0].origin.number), [one.origin.number for one in taken]
    bare_is_free = origin.number not in stored or (len(stored) == 1 and bool(free))
    for at, winner in enumerate(strangers):
        yield winner if bare_is_free and at == 0 else renumbered(winner), []


def outdated(arrived: Arrival, namesakes: list[SourceRecord]) -> bool:
    """The stored record with its number is newer, or fuller. A deletion applies all the same."""
    new = arrived.stored
    held = next((one for one in namesakes if one.origin.number == new.origin.number), None)
    if held is None or arrived.deleted:
        return False
    extents = _extent(new), _extent(held)
    if extents.count(Completeness.BRIEF) == 1:
        return extents[0] == Completeness.BRIEF
    if extents == (Completeness.NESTED, Completeness.WHOLE):
        return not new.changed > held.changed > ""
    return bool(new.changed) and new.changed < held.changed


def is_brief(arrived: Arrival) -> bool:
    """From a short list or a request for a change, which hold only part of a record."""
    return not arrived.deleted and _extent(arrived.stored) == Completeness.BRIEF


def _extent(stored: SourceRecord) -> str:
    if b'["SBN",' not in stored.record:
        return Completeness.WHOLE
    facts = sbn_facts(msgspec.json.decode(stored.record, type=Record))
    return facts.extent if facts else Completeness.WHOLE


def _distinct(first: Arrival, second: Arrival) -> bool:
    kind = first.stored.origin.kind
    if kind is Kind.HOLDINGS:
        # Some systems give all the holdings of a publication its number, and no 005.
        twins = first.stored.changed == second.stored.changed and first.digest != second.digest
        return twins and not (first.deleted or second.deleted)
    return kind is Kind.BIBLIOGRAPHIC and _different(first.stored, second.stored)


def _different(first: SourceRecord, second: SourceRecord) -> bool:
    if (first.dialect is Dialect.UNIMARC) != (second.dialect is Dialect.UNIMARC):
        return True
    a, b = (msgspec.json.decode(one.record, type=Record) for one in (first, second))
    return plainly_different(a, b, first.dialect)


def renumbered(arrived: Arrival, number: str = "") -> Arrival:
    stored = arrived.stored
    if number == stored.origin.number:
        return arrived
    advice = "A different record has this control number too: give one of them a new number."
    notice = Notice(SHARED_NUMBER.id, "001", stored.origin.number, advice)
    notices = msgspec.json.encode([*msgspec.json.decode(stored.notices), notice])
    origin = replace(stored.origin, number=number or f"{stored.origin.number}~{arrived.digest}")
    return replace(arrived, stored=replace(stored, origin=origin, notices=notices))
