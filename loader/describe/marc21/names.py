"""Reads the names of persons, families, bodies and meetings from X00, X10, X11 and 720."""

import re
from collections.abc import Sequence
from functools import lru_cache

from operum.loader.describe.codes import term_for
from operum.loader.describe.dates import life
from operum.loader.describe.description import Agent, AgentKind
from operum.loader.describe.identifiers import cited_identifier
from operum.loader.describe.punctuation import label, phrase, plain, sentence, unbracketed
from operum.loader.describe.values import Dates, Identifier, Term, Value
from operum.marc import Field

Subfields = tuple[tuple[str, str], ...]

SUBDIVISIONS = "vxyz"
# The keys are the last two digits of the tag.
_NAME_CODES = {"00": "abcdgjq", "10": "abcdgknp", "11": "acdegknq", "20": "a"}
_DATES_AFTER_NAME = re.compile(r"(.+?)(?:, ?| \()((?:[bd]\. |ca\. )?\d{4}\??-?(?:\d{4}\??)?)\)?")
_ONE_END = re.compile(r"([0-9]{4}[acp]?)([*+])")
_ROLE_AFTER_NAME = re.compile(r"(.+)(?:,|(?<=\d-)) ([a-zé][^,]+)")


class NameHeading(Value, frozen=True):
    kind: AgentKind
    label: str
    name: str
    dates: Dates | None = None
    roles: tuple[Term, ...] = ()
    """These roles were typed into the name itself."""


def is_name(field: Field) -> bool:
    return field.tag[1:] in _NAME_CODES


@lru_cache(maxsize=10_000)
def name_in(field: Field) -> NameHeading | None:
    """Returns the name that a field begins with, before any title."""
    ending = field.tag[1:]
    codes = _NAME_CODES.get(ending, "")
    pieces = []
    for code, value in field.subfields:
        if code == "t":
            break
        if code in codes:
            pieces.append((code, value))
    return _name(ending, field.indicators[:1], tuple(pieces))


def agent_in(field: Field, *, identified: bool = True) -> Agent | None:
    """`identified` is true if the field's $0 and $1 belong to the name, and not to a title."""
    name = name_in(field)
    if not name:
        return None
    numbers = identifiers_of(field, _NAME_CODES[field.tag[1:]], SUBDIVISIONS) if identified else []
    return Agent(
        kind=name.kind, label=name.label, name=name.name, dates=name.dates, identifiers=numbers
    )


def identifiers_of(field: Field, codes: str, narrower: str = "") -> list[Identifier]:
    """Returns the $0 and $1 that stand for exactly the heading in the subfields `codes`.

    An identifier in the middle of the heading covers only the subfields before it, so it is left
    out. If the field has a `narrower` subfield, an identifier after that subfield or at the start
    of the field covers more than the heading, so it is left out too.
    """
    opening: list[str] = []
    closing: list[str] = []
    begun = False
    for code, value in field.subfields:
        if code in "01":
            (closing if begun else opening).append(value)
        elif code in codes:
            begun, closing = True, []
        elif code in narrower:
            opening = []
            break
    if not (opening or closing):
        return []
    return list(dict.fromkeys(filter(None, map(cited_identifier, opening + closing))))


@lru_cache(maxsize=50_000)
def _name(ending: str, form: str, pieces: Subfields) -> NameHeading | None:
    pieces = tuple((code, text) for code, text in pieces if any(map(str.isalnum, text)))
    if not pieces:
        return None
    if ending == "00" or (ending == "20" and form != "2"):
        return _person(AgentKind.FAMILY if form == "3" else AgentKind.PERSON, pieces)
    if ending == "11":
        kind = AgentKind.MEETING
    else:
        kind = (
            AgentKind.JURISDICTION if form == "1" and len(pieces) == 1 else AgentKind.ORGANIZATION
        )
    text = _body(pieces)
    return NameHeading(kind, text, text) if text else None


def _person(kind: AgentKind, recorded: Subfields) -> NameHeading | None:
    if kind is AgentKind.FAMILY and any(text.count("(") > text.count(")") for _, text in recorded):
        # RDA qualifies a family like a meeting: Medici (Royal house : 1434-1737).
        text = label(" ".join(text for _, text in recorded))
        return NameHeading(kind, text, text)
    pieces, roles = _without_role(recorded)
    if len(pieces) == 1 and (dated := _DATES_AFTER_NAME.fullmatch(pieces[0][1])):
        pieces = [("a", label(dated[1])), ("d", dated[2])]
    name = _personal_name([piece for piece in pieces if piece[0] != "d"])
    dates = life(next((text for code, text in pieces if code == "d"), ""))
    return NameHeading(kind, _personal_name(pieces), name, dates, roles) if name else None


def _without_role(recorded: Subfields) -> tuple[list[tuple[str, str]], tuple[Term, ...]]:
    """Cleans the subfields, and takes out any role. Older records have it there, not in $e."""
    pieces = []
    roles = []
    for code, raw in recorded:
        text = phrase(raw) if code == "b" else label(raw)
        if found := _ROLE_AFTER_NAME.fullmatch(text) or _ROLE_AFTER_NAME.fullmatch(sentence(raw)):
            role = term_for("relator", found[2])
            # A forename in small letters may chance to be a code, such as `art` or `ann`.
            if role and role.code and (role.code != found[2].rstrip(".") or code != "a"):
                text = label(found[1])
                roles.append(role)
        if code == "d":
            text = _as_span(label(unbracketed(text)))
        if text:
            pieces.append((code, text))
    return pieces, tuple(roles)


def _as_span(dates: str) -> str:
    """RISM puts `*` after a year of birth that stands alone, and `+` after one of death."""
    found = _ONE_END.fullmatch(dates)
    if not found:
        return dates
    return f"{found[1]}-" if found[2] == "*" else f"-{found[1]}"


def _personal_name(pieces: Sequence[tuple[str, str]]) -> str:
    name = ""
    for code, text in pieces:
        if not name:
            name = text
        elif code == "q" and text[0] != "(":
            name += f" ({unbracketed(text)})"
        else:
            name += f" {text}" if code == "b" or text[0] == "(" else f", {text}"
    return name


def _body(pieces: Subfields) -> str:
    """Returns the name of a body, which is the same with or without ISBD punctuation."""
    name = ""
    additions: list[str] = []
    for code, raw in (*pieces, ("", "")):
        text = plain(raw)
        if code and code in "cdgn" and name and not (code == "n" and name.endswith(".")):
            additions.append(text)
            continue
        if additions:
            name = _with_additions(name, additions)
            additions = []
        if name and text:
            stop = "" if name[-1] in ".,:;-" or text[0] == "(" else "."
            name = f"{name}{stop} {text}"
        name = name or text
    return label(name)


def _with_additions(name: str, additions: list[str]) -> str:
    """Adds the number, date and place of a meeting to its name."""
    if name[-1] in ",:" or any("(" in text or ")" in text for text in additions):
        return " ".join((name, *additions))
    return f"{label(name)} ({' : '.join(map(label, additions))})"
