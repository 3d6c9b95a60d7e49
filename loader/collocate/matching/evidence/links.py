"""Lists the identifiers that a record has and cites, so that the storage can look them up."""

from collections.abc import Iterator
from enum import IntEnum

from operum.loader.collocate.matching.evidence.features import Evidence, Number

CITES = "cites"
"""The role of a link whose field names a work."""


class NumberKind(IntEnum):
    """What a number in a record identifies."""

    RECORD = 0
    AGENT = 1
    WORK = 2


def numbers_of(evidence: Evidence) -> set[tuple[NumberKind, Number]]:
    """Returns the identifiers of the record itself, of its works and of its agents.

    Links lead to the record's own numbers. The others give `RecordContext.agent_numbers`.
    """
    numbers = {(NumberKind.RECORD, number) for number in evidence.numbers}
    numbers |= {(NumberKind.WORK, number) for work in evidence.works for number in work.numbers}
    numbers |= {
        (NumberKind.AGENT, (scope, value))
        for name in evidence.names
        for scope, value in name.numbers
        if name.kind == "agent" and not scope.startswith("local:")
    }
    return numbers


def citations_of(evidence: Evidence) -> Iterator[tuple[tuple[Number, ...], str]]:
    """Yields the numbers that each link may lead to, the likeliest first, and the link's role.

    The role is `CITES`, or the relationship between two editions of a work. It is empty if the link
    says nothing about works, and then the record at the other end is not told of it.
    The linking fields come first, and then the publications that the record gives holdings of.
    """
    is_publication = bool(evidence.numbers)
    for link in evidence.links:
        if link.work is not None:
            yield link.numbers, CITES
        else:
            yield link.numbers, link.same_work if is_publication else ""
    for numbers in evidence.holdings_of:
        yield numbers, ""
