"""Finds the names and the mentions of works that a cataloguer's decisions are about."""

import re
from collections import Counter
from collections.abc import Callable, Sequence
from functools import cache
from typing import NamedTuple
from urllib.parse import unquote

from operum.loader.collocate.matching import Override
from operum.loader.collocate.storage.register import Register
from operum.loader.collocate.storage.tables import Tables
from operum.marc import Kind, normal_number
from operum.store.decisions import Decision

_ADDRESS = re.compile(
    r"(?:.*/)?(?P<kind>work|expression|manifestation|agent)/(?P<id>[0-9a-f]{16})(?:[.#]\w+)?/?"
)
_RECORD_PAGE = re.compile(r"(?:https?://.*)?/record/(.+)")
# Where two records have the number that a decision gives, the first kind here is meant.
_RECORD_KINDS = {
    "work": (Kind.BIBLIOGRAPHIC, Kind.AUTHORITY),
    "agent": (Kind.AUTHORITY, Kind.BIBLIOGRAPHIC),
}


class MemberNode(NamedTuple):
    """The name or the mention that a member of the register stands for."""

    node: int
    heading: str


class ResolvedDecision(NamedTuple):
    decision: Decision
    override: Override
    """The same decision, between nodes."""


class DecisionResolver:
    """Turns the decisions of one load into overrides, and collects what is wrong with them."""

    def __init__(self, decisions: Sequence[Decision], tables: Tables, register: Register) -> None:
        self._decisions, self._tables, self._register = decisions, tables, register
        self._problems: list[tuple[int, str]] = []

    def records_named(self, kind: str) -> set[int]:
        """Returns the records that the decisions of this kind name."""
        sides = (side for one in self._decisions if one.kind == kind for side in _sides(one))
        return {record for side in sides if (record := self._record(side, kind)) is not None}

    def resolve(
        self,
        kind: str,
        member_of: Callable[[int], str | None],
        node_of: Callable[[str], MemberNode | None],
    ) -> list[ResolvedDecision]:
        """Returns the decisions of this kind that can be followed, and reports the others.

        `member_of` gives the member that a record stands for, and `node_of` gives a member's node.
        """
        node_of = cache(node_of)
        anchors: dict[str, list[str]] = {}
        resolved = []
        for decision in self._decisions:
            if decision.kind == kind:
                members = self._members(decision, member_of, node_of, anchors)
                if nodes := [found.node for found in map(node_of, members) if found]:
                    second = nodes[1] if len(nodes) > 1 else None
                    override = Override(decision.action == "merge", nodes[0], second)
                    resolved.append(ResolvedDecision(decision, override))
        self._register.set_anchors(kind, anchors)
        return resolved

    def _members(
        self,
        decision: Decision,
        member_of: Callable[[int], str | None],
        node_of: Callable[[str], MemberNode | None],
        anchors: dict[str, list[str]],
    ) -> list[str]:
        """Returns a member for each side of the decision, or none if there is nothing to do.

        An address may lead elsewhere once the decision is followed. So the members that it had at
        first are put in `anchors`, for the register to keep.
        """
        kind, sides = decision.kind, _sides(decision)
        of_records = {
            side: member_of(record)
            for side in sides
            if (record := self._record(side, kind)) is not None
        }
        members = []
        for side in sides:
            member = of_records.get(side)
            if side not in of_records and (address := _ADDRESS.fullmatch(side)):
                key = " ".join((decision.action, *sides, side))
                anchors[key] = self._register.anchor(kind, key) or self._members_at(address, kind)
                others = [one for one in anchors[key] if one not in of_records.values()]
                member = _typical(others, node_of)
            if member is None:
                self._report(decision, _why_unknown(side, kind, is_record=side in of_records))
            else:
                members.append(member)
        if len(members) < len(sides):
            return []
        if len(set(members)) < len(sides):
            if decision.action == "split":
                self._report(decision, "first and second are the same")
            return []
        # A record is taken out of an address, whichever column the record is in.
        if len(of_records) == 1 and len(sides) == 2 and decision.first in of_records:
            members.reverse()
        return members

    def _record(self, side: str, kind: str) -> int | None:
        """Returns the record that a side names by its number, its page or its manifestation."""
        if address := _ADDRESS.fullmatch(side):
            if address["kind"] != "manifestation":
                return None
            keys = self._register.members_of("manifestation", address["id"])
        else:
            page = _RECORD_PAGE.fullmatch(side)
            source, _, number = (unquote(page[1]) if page else side).partition("/")
            keys = [
                f"{source.strip()}/{record_kind}/{spelling}"
                for record_kind in _RECORD_KINDS[kind]
                for spelling in (number.strip(), normal_number(number))
            ]
        records = (self._tables.record(key.split("/", 2)) for key in keys)
        return next((record for record in records if record is not None), None)

    def _members_at(self, address: re.Match[str], kind: str) -> list[str]:
        """A decision about works may give the address of an expression too."""
        if address["kind"] == kind or (kind == "work" and address["kind"] == "expression"):
            return self._register.members_of(address["kind"], address["id"])
        return []

    def check_merges(
        self, resolved: Sequence[ResolvedDecision], path_of: Callable[[int], str]
    ) -> None:
        """Reports each merge whose two sides are still apart."""
        for decision, (merge, first, second) in resolved:
            if merge and second is not None and path_of(first) != path_of(second):
                self._report(decision, "a split on another line keeps the two apart")

    def _report(self, decision: Decision, problem: str) -> None:
        self._problems.append((decision.line, problem))

    def problems(self) -> list[str]:
        return [
            f"decisions.csv, line {line}: {problem}; the line is passed over"
            for line, problem in sorted(self._problems)
        ]


def _sides(decision: Decision) -> list[str]:
    return [side for side in (decision.first, decision.second) if side]


def _why_unknown(side: str, kind: str, *, is_record: bool) -> str:
    if is_record:
        return f"the record {side} names no {kind}"
    if _ADDRESS.fullmatch(side):
        return f"the catalogue has no {kind} at {side}"
    advice = "" if "/" in side else " (write SOURCE/NUMBER)"
    return f"the catalogue has no record {side}{advice}"


def _typical(members: list[str], node_of: Callable[[str], MemberNode | None]) -> str | None:
    """Returns a member with the commonest heading. Others may since have moved to other works."""
    headings = {member: found.heading for member in members if (found := node_of(member))}
    counts = Counter(headings.values())
    return max(headings, key=lambda member: counts[headings[member]], default=None)
