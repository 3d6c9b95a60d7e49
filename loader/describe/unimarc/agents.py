"""Reads UNIMARC names as agents.

Each gets the label that MARC 21 would give it, so that the two formats can be compared.
"""

import re
from functools import lru_cache

from operum.loader.describe.codes import term_for
from operum.loader.describe.dates import life
from operum.loader.describe.description import Agent, AgentKind
from operum.loader.describe.identifiers import identifier
from operum.loader.describe.punctuation import label, plain
from operum.loader.describe.unimarc.origin import Agency, authority_ids
from operum.loader.describe.values import Identifier, Term
from operum.marc import Field

_Subfields = tuple[tuple[str, str], ...]

_ANGLED = re.compile(r" ?<([^<>]*)>?")
_IN_BRACKETS = re.compile(r" ?\(([^()]*)\)$")
_DATES = re.compile(r"[0-9]{3}|[0-9]{2}\.\.|\bsec\b|[0-9] ?[ad]\. ?C|^\.+-")
_UNKNOWN_YEAR = re.compile(r"(?<![0-9.…])[.…]{2,}|…\.?")
_LEADING_NOUGHT = re.compile(r"(?<![0-9])0+(?=[1-9])")
_FLOURISHED = re.compile(r"(.*[0-9]) ?fl\.?")
_JOINED = str.maketrans("_#", " -")
_RELATOR_NUMBER = re.compile(r"0?([0-9]{3})")


def agent_of(field: Field, origin: Agency, number: str | None = None) -> Agent | None:
    """Returns the agent of any name field. The tag's last two digits say what kind it is."""
    kind = _kind(field)
    codes = "abcdfg" if kind in (AgentKind.PERSON, AgentKind.FAMILY) else "abcdefgh"
    subfields = tuple(one for one in field.subfields if one[0] in codes)
    agent = _agent(subfields, kind, origin is Agency.SBN)
    if agent:
        agent.identifiers += authority_ids(field.get("3") if number is None else number, origin)
        agent.identifiers += isni_of(field.get("o"))
    return agent


def agent_named(text: str, origin: Agency, kind: AgentKind = AgentKind.PERSON) -> Agent | None:
    """Returns the agent of a name that is given as one string."""
    return _agent((("a", text),), kind, origin is Agency.SBN)


def isni_of(text: str) -> list[Identifier]:
    found = _isni(text) if text else None
    return [found] if found else []


@lru_cache(maxsize=20_000)
def _isni(text: str) -> Identifier | None:
    text = text.strip()
    return identifier("isni", text[4:]) if text.startswith("ISNI") else None


def roles_of(field: Field) -> list[Term]:
    roles: list[Term | None] = []
    coded = False
    for value in field.all("4"):
        if found := _RELATOR_NUMBER.fullmatch(value.strip()):
            unknown = Term("relator", word=found[1]) if int(found[1]) else None
            roles.append(term_for("relator", found[1], "unimarc") or unknown)
            coded = True
        elif not coded and not value.strip().isdigit():
            # After a relator code, letters name a performer's voice or instrument.
            roles.append(term_for("relator", value))
    return [role for role in roles if role]


def _kind(field: Field) -> AgentKind:
    tag = field.tag
    # The subject tags are 600, 601 and 602, where the other blocks have 700, 710 and 720.
    digit = tag[2] if tag[:2] == "60" else tag[1]
    if digit == "2":
        return AgentKind.FAMILY
    if digit in "09" and tag != "791":
        return AgentKind.PERSON
    if tag == "730":
        return AgentKind.ORGANIZATION if field.indicators[0] == "2" else AgentKind.PERSON
    if field.indicators[0] == "1":
        return AgentKind.MEETING
    if field.indicators[1] == "1" and not field.all("bcdef") and " : " not in field.get("a"):
        return AgentKind.JURISDICTION
    return AgentKind.ORGANIZATION


def _agent(subfields: _Subfields, kind: AgentKind, sbn: bool) -> Agent | None:
    if kind in (AgentKind.PERSON, AgentKind.FAMILY):
        name, dates = _person(subfields, sbn)
    else:
        name, dates = _body(subfields, sbn), ""
    if not name:
        return None
    whole = f"{name}, {dates}" if dates else name
    return Agent(kind=kind, label=whole, name=name, dates=life(dates))


@lru_cache(maxsize=50_000)
def _person(subfields: _Subfields, sbn: bool) -> tuple[str, str]:
    """Returns the name with its titles, and its dates. SBN may write all of this in $a."""
    name, fuller, additions, dates = "", "", [], ""
    for code, raw in subfields:
        text = plain(raw).strip(" ,;")
        qualifiers = [one for group in _ANGLED.findall(text) for one in group.split(";")]
        text = _ANGLED.sub("", text).strip(" ,;>")
        if code == "a" and (found := _IN_BRACKETS.search(text)) and _DATES.search(found[1]):
            qualifiers += found[1].split(";")
            text = text[: found.start()]
        if code == "f" and text and not sbn:
            dates = text
        elif code in "cf":
            qualifiers.insert(0, text)
        elif code == "g":
            fuller = text.strip("()")
        elif text:
            name += (", " if code == "b" else " ") + text if name else text
        for qualifier in filter(None, map(str.strip, qualifiers)):
            if _DATES.search(qualifier) and not dates and (sbn or code != "c"):
                dates = qualifier
            elif name.endswith(".") and qualifier[0].isupper() and not fuller:
                fuller = qualifier
            else:
                additions.append(qualifier)
    if sbn:
        name = name.replace(" : ", " ").translate(_JOINED)
    name = label(name)
    if name and fuller:
        name += f" ({fuller})"
    return ", ".join(filter(None, (name, *map(label, additions)))) if name else "", _dates(dates)


def _dates(text: str) -> str:
    text = _LEADING_NOUGHT.sub("", _UNKNOWN_YEAR.sub("", text.strip("() ")))
    text = text.replace(" -", "-").replace("- ", "-")
    if found := _FLOURISHED.fullmatch(text):
        return f"fl. {found[1]}"
    # Dots stand for unknown digits: `17..-18..`.
    text = text if text.endswith("..") else label(text)
    return text if any(map(str.isalnum, text)) else ""


@lru_cache(maxsize=20_000)
def _body(subfields: _Subfields, sbn: bool) -> str:
    if sbn:
        return _sbn_body(subfields)
    name, qualifiers = "", []
    for code, raw in subfields:
        text = plain(raw).strip(" ,;:")
        if code in "cdef":
            qualifiers.append(_UNKNOWN_YEAR.sub("", text.strip("() ")))
        elif text and code in "ab":
            name = _subordinate(_qualified(name, qualifiers), text)
            qualifiers = []
        elif text:
            name += f"{',' if code == 'g' else ''} {text}"
    return _qualified(label(name), qualifiers)


def _sbn_body(subfields: _Subfields) -> str:
    """SBN writes its own punctuation, and one pair of angle brackets may span subfields."""
    text = ""
    for code, raw in subfields:
        value = plain(raw)
        if text and value[:1] not in "<:;,":
            if code in "ab":
                value = f": {value}"
            elif "<" in text:
                value = f"; {value}"
            else:
                value = f"<{value}>"
        text += f" {value}"
    text = _ANGLED.sub(lambda found: _qualified(" ", found[1].split(";"))[1:], text)
    name = ""
    for unit in re.split(r" : (?![^(]*\))", text.translate(_JOINED)):
        name = _subordinate(name, plain(unit))
    return label(name)


def _qualified(name: str, qualifiers: list[str]) -> str:
    inner = " : ".join(filter(None, map(str.strip, qualifiers)))
    return f"{name} ({inner})" if name and inner else name


def _subordinate(parent: str, unit: str) -> str:
    return f"{parent.removesuffix('.')}. {unit}" if parent and unit else parent or unit
