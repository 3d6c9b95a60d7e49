"""Reads the medium of performance from MARC 21, in words, in codes or in RISM's abbreviations."""

import re

from operum.headings import Style
from operum.headings.counts import CountNotation, split_count
from operum.loader.describe.codes import term_for
from operum.loader.describe.description import Expression, Work
from operum.loader.describe.mapping import Row
from operum.loader.describe.marc21.draft import BibliographicDraft
from operum.loader.describe.punctuation import label
from operum.loader.describe.values import Performer, Scoring, Term
from operum.marc import Field
from operum.ontology.codelists import code_list

_CODED_MEDIUM = re.compile(r"([a-z]{2})([0-9]{2})?")
# RISM adds these to a name: the chorus it sings in, the number of the part, or an alternative.
_ABOUT_A_PART = re.compile(r"(?<=^Coro)\b.*|:.*| ?\(.*| [0-9]+\b| solo\b")
_COMMA = re.compile(r",(?![^(]*\))")
_UNSCORED = ("no indication", "no further indication")
_CHORUS = Performer(Term("medium", "chorus"))


def _performer(text: str, count: str = "", *, solo: bool = False) -> Performer | None:
    counted = split_count(label(text), CountNotation.IN_BRACKETS)
    medium = term_for("medium", counted.name)
    return Performer(medium, _count(counted.count or count), solo) if medium else None


def _count(text: str) -> int:
    text = label(text)
    return int(text) if text.isdecimal() and len(text) < 4 else 0


def _scoring(performers: list[Performer | None], text: str = "") -> Scoring | None:
    found = tuple(filter(None, performers))
    return Scoring(text or ", ".join(map(_written, found)), found) if found else None


def _written(one: Performer) -> str:
    concept = code_list("medium").get(one.medium.code)
    return _with_role_and_count(concept.label if concept else one.medium.word, one.solo, one.count)


def _with_role_and_count(name: str, solo: bool, count: int) -> str:
    if solo:
        name += " solo"
    return f"{name} ({count})" if count > 1 else name


def scored(work: Work) -> Work | Expression:
    """Returns the owner of the record's medium. An arrangement's medium is not the work's."""
    expression = work.expression
    if not expression:
        return work
    reduced = any(term == Term("music format", "vocal-score") for term in expression.terms)
    return expression if expression.arranged or expression.version or reduced else work


def medium_in(field: Field) -> Scoring | None:
    """Doubling and alternative instruments, and notes, are in the text alone."""
    named: list[list[str]] = []
    for code, value in field.subfields:
        if code in "abdpv":
            named.append([code, value, ""])
        elif code in "ne" and named:
            named[-1][2] = value
    performers: list[Performer | None] = []
    text = ""
    for code, value, count in named:
        one = _performer(value, count, solo=code == "b")
        if one and code == "v":
            text += f" [{label(value)}]"
        elif one:
            name = _with_role_and_count(label(value), one.solo, _count(count))
            text += {"d": " doubling ", "p": " or "}.get(code, ", ") + name
            performers += [one] if code in "ab" else []
    return _scoring(performers, text.lstrip(", "))


def _medium(field: Field, draft: BibliographicDraft) -> None:
    if found := medium_in(field):
        of_work = field.indicators[:1] in ("2", "3")
        (draft.work if of_work else scored(draft.work)).scorings.append(found)
    else:
        draft.pass_over(field)


def _coded_medium(field: Field, draft: BibliographicDraft) -> None:
    performers: list[Performer | None] = []
    column = "unimarc" if field.indicators[1:2] == "7" else "marc21"
    for code, value in field.subfields:
        coded = _CODED_MEDIUM.match(value) if code in "ab" else None
        if coded and (
            medium := term_for("medium", value[:3] if column == "unimarc" else coded[1], column)
        ):
            performers.append(Performer(medium, _count(coded[2] or ""), code == "b"))
    if not draft.record.get("382") and (found := _scoring(performers)):
        scored(draft.work).scorings.append(found)
    else:
        draft.pass_over(field)


def score_from_heading(work: Work) -> None:
    """Takes the medium from the uniform title, if no field gives it more fully."""
    heading = work.heading
    if not heading or not heading.parts.medium:
        return
    rism = heading.style is Style.RISM
    # RISM gives the scoring of the source in hand; other rules give the original one.
    subject = scored(work) if rism else work
    names = heading.parts.medium
    performers = [_rism_performer(name) if rism else _performer(name) for name in names]
    if not subject.scorings and (found := _scoring(performers, ", ".join(names))):
        subject.scorings.append(found)


def _rism_performer(text: str) -> Performer | None:
    """Reads a term such as `2 vl`, `vl (2)`, `vl 1`, `S solo`, `bc: org` or `Coro 2: S`."""
    counted = split_count(text, CountNotation.BEFORE, CountNotation.IN_BRACKETS)
    name, count = counted.name, counted.count
    if medium := term_for("medium", name, "rism"):
        return Performer(medium, _count(count))
    medium = term_for("medium", _ABOUT_A_PART.sub("", name), "rism")
    if medium == _CHORUS.medium:
        return _CHORUS
    return Performer(medium, _count(count), " solo" in name) if medium else _performer(name, count)


def rism_scoring(field: Field, draft: BibliographicDraft) -> None:
    """All the 594s make one scoring, so the first reads the rest."""
    fields = draft.record.all("594")
    if field is not fields[0]:
        return
    names = [name for one in fields if (name := _rism_part(one))]
    # The $a of a last field sums up those before it.
    names = names or [label(name) for one in fields for name in _COMMA.split(one.get("a"))]
    names = [name for name in names if name and name not in _UNSCORED]
    parts = list(map(_rism_performer, names))
    # The voices of a chorus are one chorus.
    performers = [one for at, one in enumerate(parts) if one != _CHORUS or one not in parts[:at]]
    if found := _scoring(performers, ", ".join(names)):
        scored(draft.work).scorings.append(found)


def _rism_part(field: Field) -> str:
    name, count = label(field.get("b")), label(field.get("c"))
    if name.isdecimal():  # The records of printed volumes have `$a V $b 4`.
        name, count = label(field.get("a")), name
    return f"{name} ({count})" if name and count not in ("", "1") else name


SCORED = "work: `op:scoring`, `op:medium`; expression: `bf:ensemble`, `lrmer:E3A8`"

ROWS: list[Row[BibliographicDraft]] = [
    Row("048", "ab", "Voices and instruments in code, if there is no 382", SCORED, _coded_medium),
    Row("382", "abdenpv", "Medium of performance; else that of the uniform title", SCORED, _medium),
]
