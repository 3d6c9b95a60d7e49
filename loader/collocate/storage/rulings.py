"""Finds the mentions that a cataloguer's decisions are about."""

import re
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from functools import cache
from typing import NamedTuple
from urllib.parse import unquote

from operum.loader.collocate.matching.groups import Override
from operum.loader.collocate.storage.register import Register
from operum.loader.collocate.storage.tables import Tables
from operum.marc import Kind, normal_number
from operum.store.decisions import Decision

_ADDRESS = re.compile(r"(?:.*/)?(work|expression|manifestation|agent)/([0-9a-f]{16})(?:[.#]\w+)?/?")
_RECORD_PAGE = re.compile(r"(?:https?://.*)?/record/(.+)")


class Bearer(NamedTuple):
    """The name or the mention that a member stands for."""

    node: int
    heading: str


class Found(NamedTuple):
    decision: Decision
    ruling: Override
    """Between nodes."""


class Docket:
    """The decisions of one load, and what is wrong with them."""

    def __init__(self, decisions: Sequence[Decision], tables: Tables, register: Register) -> None:
        self._decisions, self._tables, self._register = decisions, tables, register
        self._problems: list[tuple[int, str]] = []

    def records_named(self, kind: str) -> set[int]:
        sides = (
            side for one in self._decisions if one.kind == kind for side in (one.first, one.second)
        )
        return {at for side in sides if side and (at := self._record(side, kind)) is not None}

    def find(
        self,
        kind: str,
        of_record: Callable[[int], str | None],
        bearer_of: Callable[[str], Bearer | None],
    ) -> Iterator[Found]:
        """`of_record` gives the member that a record stands for."""
        bearer_of = cache(bearer_of)
        anchors = {}
        for decision in (one for one in self._decisions if one.kind == kind):
            sides = [side for side in (decision.first, decision.second) if side]
            named = {
                side: of_record(at)
                for side in sides
                if (at := self._record(side, kind)) is not None
            }
            members = []
            for side in sides:
                member = named.get(side)
                if side not in named and (address := _ADDRESS.fullmatch(side)):
                    key = " ".join((decision.action, *sides, side))
                    # After the decision the address may lead elsewhere, so its members are kept.
                    anchors[key] = self._register.anchor(kind, key) or self._members(kind, address)
                    member = _typical(
                        [one for one in anchors[key] if one not in named.values()], bearer_of
                    )
                if member is None:
                    self._report(decision, self._unknown(side, kind, side in named))
                else:
                    members.append(member)
            if len(members) < len(sides):
                continue
            if len(set(members)) < len(sides):
                if decision.action == "split":
                    self._report(decision, "first and second are the same")
                continue
            # A record is taken out of an address, whichever column it is in.
            if len(named) == 1 and len(sides) == 2 and decision.first in named:
                members.reverse()
            first, *rest = (bearer.node for bearer in map(bearer_of, members) if bearer)
            yield Found(
                decision, Override(decision.action == "merge", first, next(iter(rest), None))
            )
        self._register.set_anchors(kind, anchors)

    def _record(self, side: str, kind: str) -> int | None:
        if address := _ADDRESS.fullmatch(side):
            edition = address[1] == "manifestation"
            keys = self._register.members_of(address[1], address[2]) if edition else []
        else:
            page = _RECORD_PAGE.fullmatch(side)
            source, _, number = (unquote(page[1]) if page else side).partition("/")
            kinds = [Kind.BIBLIOGRAPHIC, Kind.AUTHORITY][:: 1 if kind == "work" else -1]
            numbers = number.strip(), normal_number(number)
            keys = [f"{source.strip()}/{one}/{spelt}" for one in kinds for spelt in numbers]
        found = (self._tables.record(key.split("/", 2)) for key in keys)
        return next((record for record in found if record is not None), None)

    def _members(self, kind: str, address: re.Match[str]) -> list[str]:
        if address[1] != kind and (kind, address[1]) != ("work", "expression"):
            return []
        return self._register.members_of(address[1], address[2])

    @staticmethod
    def _unknown(side: str, kind: str, is_record: bool) -> str:
        if is_record:
            return f"the record {side} names no {kind}"
        if _ADDRESS.fullmatch(side):
            return f"the catalogue has no {kind} at {side}"
        return f"the catalogue has no record {side}" + " (write SOURCE/NUMBER)" * ("/" not in side)

    def check(self, found: Sequence[Found], path_of: Callable[[int], str]) -> None:
        """Report each merge that has not come about."""
        for decision, (merge, first, second) in found:
            if merge and second is not None and path_of(first) != path_of(second):
                self._report(decision, "a split on another line keeps the two apart")

    def _report(self, decision: Decision, problem: str) -> None:
        self._problems.append((decision.line, problem))

    def problems(self) -> list[str]:
        return [
            f"decisions.csv, line {line}: {problem}; the line is passed over"
            for line, problem in sorted(self._problems)
        ]


def _typical(members: list[str], bearer_of: Callable[[str], Bearer | None]) -> str | None:
    """One with the commonest heading, since some may have been corrected to other works since."""
    headings = {member: bearer.heading for member in members if (bearer := bearer_of(member))}
    counts = Counter(headings.values())
    return max(headings, key=lambda member: counts[headings[member]], default=None)
