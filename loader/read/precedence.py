"""Decides which of the records that share a number is kept. Their order plays no part."""

from collections.abc import Iterator

import msgspec
from msgspec.structs import replace

from operum.loader.read.decoding import IncomingRecord
from operum.loader.read.notices import SHARED_NUMBER
from operum.marc import Dialect, Kind, Notice, Record, plainly_different, sbn_facts
from operum.marc.sbnmarc.facts import Completeness
from operum.store.records.record_store import SourceRecord


def winners(rivals: list[IncomingRecord]) -> list[IncomingRecord]:
    """Returns the best record, and then the best of each different thing with the same number."""
    if len(rivals) == 1:
        return rivals
    newest = max(rival.stored.changed for rival in rivals)

    def rank(rival: IncomingRecord) -> tuple[bool, str, bool, bool, int, str]:
        # A record with no 005 counts as the newest. A deletion is often only a stub, so it must
        # rank before length does.
        stored, extent = rival.stored, _extent(rival.stored)
        return (
            extent != Completeness.BRIEF or rival.deleted,
            stored.changed or newest,
            rival.deleted,
            extent == Completeness.WHOLE,
            len(stored.record),
            rival.digest,
        )

    kept: list[IncomingRecord] = []
    for rival in sorted(rivals, key=rank, reverse=True):
        if all(_distinct(rival, winner) for winner in kept):
            kept.append(rival)
    return kept


def numbered(
    kept: list[IncomingRecord], same_number: list[SourceRecord]
) -> Iterator[tuple[IncomingRecord, list[str]]]:
    """Yields each winner with its final number, and the numbers of the records that it replaces.

    `same_number` has the stored records with the winners' number, with or without a hash.
    """
    origin = kept[0].stored.origin
    stored = [one.origin.number for one in same_number]
    if origin.kind is Kind.HOLDINGS:
        # Holdings that share a number are exported together: the new set replaces the old.
        yield kept[0], stored
        yield from ((renumbered(one), []) for one in kept[1:])
        return
    if len(kept) == 1 and stored in ([], [origin.number]):
        yield kept[0], []
        return
    free, unmatched = list(same_number), []
    for winner in kept:
        alike = [one for one in free if not _different(one, winner.stored)]
        if not alike:
            unmatched.append(winner)
            continue
        # A deletion that does not describe its publication deletes all that have the number.
        taken = alike if winner.deleted else alike[:1]
        free = [one for one in free if one not in taken]
        yield renumbered(winner, alike[0].origin.number), [one.origin.number for one in taken]
    bare_is_free = origin.number not in stored or (len(stored) == 1 and bool(free))
    for at, winner in enumerate(unmatched):
        yield winner if bare_is_free and at == 0 else renumbered(winner), []


def outdated(record: IncomingRecord, same_number: list[SourceRecord]) -> bool:
    """Tells whether the stored record is newer or fuller. A deletion is never outdated."""
    new = record.stored
    held = next((one for one in same_number if one.origin.number == new.origin.number), None)
    if held is None or record.deleted:
        return False
    new_extent, held_extent = _extent(new), _extent(held)
    if (new_extent == Completeness.BRIEF) != (held_extent == Completeness.BRIEF):
        return new_extent == Completeness.BRIEF
    if new_extent == Completeness.NESTED and held_extent == Completeness.WHOLE:
        known_to_be_newer = bool(held.changed) and new.changed > held.changed
        return not known_to_be_newer
    return bool(new.changed) and new.changed < held.changed


def is_brief(record: IncomingRecord) -> bool:
    """Tells whether SBN gave only part of the record, as in a short list or a change request."""
    return not record.deleted and _extent(record.stored) == Completeness.BRIEF


def _extent(stored: SourceRecord) -> str:
    if b'["SBN",' not in stored.record:
        return Completeness.WHOLE
    facts = sbn_facts(msgspec.json.decode(stored.record, type=Record))
    return facts.extent if facts else Completeness.WHOLE


def _distinct(first: IncomingRecord, second: IncomingRecord) -> bool:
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


def renumbered(record: IncomingRecord, number: str = "") -> IncomingRecord:
    stored = record.stored
    if number == stored.origin.number:
        return record
    advice = "A different record has this control number too: give one of them a new number."
    notice = Notice(SHARED_NUMBER.id, "001", stored.origin.number, advice)
    notices = msgspec.json.encode([*msgspec.json.decode(stored.notices), notice])
    origin = replace(stored.origin, number=number or f"{stored.origin.number}~{record.digest}")
    return replace(record, stored=replace(stored, origin=origin, notices=notices))
