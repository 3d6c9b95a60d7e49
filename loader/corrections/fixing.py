"""Writes files again with the safe corrections made, for `check --fix`."""

import os
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path, PurePosixPath

import msgspec
from msgspec import Struct
from msgspec.structs import replace

from operum.loader.corrections import corrections
from operum.loader.corrections.proposals import Subfields, proposals
from operum.loader.errors import LoadError
from operum.loader.read.decoding import Flags
from operum.marc import Field, RawRecord, Record, Remark, decode
from operum.marc.rewriting import PlainFile, rewritten
from operum.store.index.rows import Finding

RecordPlace = tuple[str, int]
"""A record is known by its file and its position in that file."""
Checking = Callable[[Iterator[RawRecord | Remark]], list[Finding]]

# A correction may bring to light a fault that the first one hid, and that may be corrected too.
_ROUNDS = 4


class FixResult(Struct, frozen=True):
    changed: dict[RecordPlace, bytes]
    remaining: list[Finding]
    """A check of the corrected files still finds these."""


class Fixer:
    """Corrects and checks again, and takes back any correction that brings a new finding."""

    def __init__(self, members: Sequence[PlainFile], flags: Flags, checking: Checking) -> None:
        self._members, self._flags, self._checking = members, flags, checking

    def records(self, changed: dict[RecordPlace, bytes]) -> Iterator[RawRecord | Remark]:
        for member in self._members:
            for raw in member.records():
                data = changed.get((raw.file, raw.position)) if isinstance(raw, RawRecord) else None
                yield replace(raw, data=data) if data else raw

    def fix(self, first: list[Finding]) -> FixResult:
        taken_back: set[tuple[str, int, str]] = set()
        while True:
            fixed = self._rounds(first, taken_back)
            new = _count_by_record_and_rule(fixed.remaining) - _count_by_record_and_rule(first)
            if not new:
                return fixed
            taken_back |= self._to_take_back(new, first, fixed, taken_back)

    def _rounds(self, findings: list[Finding], taken_back: set[tuple[str, int, str]]) -> FixResult:
        changed: dict[RecordPlace, bytes] = {}
        for _ in range(_ROUNDS):
            wanted = defaultdict(list)
            for one in findings:
                if _is_safe(one) and not taken_back & {
                    _field_of(one),
                    (one.file, one.position, ""),
                }:
                    wanted[one.file, one.position].append(one)
            more = dict(self._corrected(changed, wanted)) if wanted else {}
            if not more:
                break
            changed |= more
            findings = self._checking(self.records(changed))
        return FixResult(changed, findings)

    def _corrected(
        self, changed: dict[RecordPlace, bytes], wanted: dict[RecordPlace, list[Finding]]
    ) -> Iterator[tuple[RecordPlace, bytes]]:
        encoding, dialect = self._flags.encoding, self._flags.dialect
        members = {member.name: member for member in self._members}
        for raw in self.records(changed):
            if isinstance(raw, Remark) or (place := (raw.file, raw.position)) not in wanted:
                continue
            record = decode(raw, encoding, dialect).record
            if record is None or not (place in changed or members[raw.file].holds(raw)):
                continue
            data = raw.data
            for at, field in _changes(record, wanted[place]).items():
                data = rewritten(replace(raw, data=data), at, field, encoding, dialect) or data
            if data != raw.data:
                yield place, data

    def _to_take_back(
        self,
        new: Counter[tuple[str, int, str]],
        first: list[Finding],
        fixed: FixResult,
        taken_back: set[tuple[str, int, str]],
    ) -> set[tuple[str, int, str]]:
        """Blames the faulty field if it was corrected, else its record, else all corrected ones."""
        corrected = {_field_of(one) for one in first if _is_safe(one)} - taken_back
        faulty = [one for one in fixed.remaining if (one.file, one.position, one.rule) in new]
        fields = corrected & set(map(_field_of, faulty))
        places = {(one.file, one.position) for one in faulty} & set(fixed.changed)
        return fields or {(*place, "") for place in places or fixed.changed}


def _is_safe(finding: Finding) -> bool:
    return bool(finding.fix) and corrections()[finding.rule].safe


def _field_of(finding: Finding) -> tuple[str, int, str]:
    return finding.file, finding.position, finding.field


def _count_by_record_and_rule(findings: list[Finding]) -> Counter[tuple[str, int, str]]:
    return Counter((one.file, one.position, one.rule) for one in findings)


def _changes(record: Record, findings: list[Finding]) -> dict[int, Field]:
    """Makes one correction to each field. The next check tells whether another is still due."""
    changes: dict[int, Field] = {}
    for one in findings:
        subfields = msgspec.json.decode(one.subfields or "[]", type=Subfields)
        for at, field in proposals(one.rule, record, one.field, subfields):
            changes.setdefault(at, field)
    return changes


def targets(members: Sequence[PlainFile], files: Sequence[str], out: Path) -> list[Path]:
    """Returns where each file goes: to `out` if one plain file was given, else into that folder."""
    if len(files) == len(members) == 1 and members[0].name == members[0].path and not out.is_dir():
        chosen = [out]
    elif out.exists() and not out.is_dir():
        raise LoadError(f"{out}: with several files, --fix needs a folder")
    else:
        chosen = [out / _relative(member) for member in members]
    for name, count in Counter(chosen).items():
        if count > 1:
            raise LoadError(f"{name}: two of the files would be written here; fix them one by one")
    for member, target in zip(members, chosen, strict=True):
        for given in (member.path, member.name):
            if target.exists() and Path(given).exists() and target.samefile(given):
                raise LoadError(f"{target}: --fix does not write over its input; name another")
    return chosen


def _relative(member: PlainFile) -> PurePosixPath:
    """An archive's member may call itself anything, so only plain steps of its name are kept."""
    inner = member.name.removeprefix(member.path) or PurePosixPath(member.name).name
    steps = [step for step in inner.replace("\\", "/").split("/") if step.strip(".")]
    return PurePosixPath(*steps) if steps and steps != ["-"] else PurePosixPath("records")


def write(member: PlainFile, target: Path, changed: dict[RecordPlace, bytes]) -> None:
    own = {position: data for (file, position), data in changed.items() if file == member.name}
    draft = target.with_name(f".{target.name}.{os.getpid()}")
    try:
        target.parent.mkdir(parents=True, exist_ok=True)
        with draft.open("wb") as out:
            member.write(out, target.suffix, own)
        draft.replace(target)
    except OSError as error:
        raise LoadError(f"{target}: cannot be written: {error.strerror}") from None
    finally:
        if draft.exists():
            draft.unlink()
