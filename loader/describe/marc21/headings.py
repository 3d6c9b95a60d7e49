"""Reads the works that uniform titles and name-title headings name."""

from functools import lru_cache

from operum.headings import Parts, Style, parse_subfields
from operum.loader.describe.codes import by_level
from operum.loader.describe.description import Contribution, Work
from operum.loader.describe.marc21.names import (
    SUBDIVISIONS,
    Subfields,
    agent_in,
    identifiers_of,
    is_name,
)
from operum.loader.describe.marc21.roles import roles_in
from operum.loader.describe.recorded import Heading, HeadingUse
from operum.loader.describe.titles import cited_work
from operum.marc import Field
from operum.ontology.terms import Level

_OF_WORK = "adgkmnprt"
_OF_EXPRESSION = "flos"
_TITLE_CODES = _OF_WORK + _OF_EXPRESSION + "h"
_COUNTED_BY_FIRST_INDICATOR = ("130", "630", "730", "740")

_parse = lru_cache(maxsize=20_000)(parse_subfields)


def nonfiling_of(field: Field, *, authority: bool = False) -> int:
    first = field.tag in _COUNTED_BY_FIRST_INDICATOR and not authority
    count = field.indicators[:1] if first else field.indicators[1:2]
    return int(count) if count.isdecimal() else 0


def names_a_work(field: Field) -> bool:
    return field.tag[1:] == "30" or (is_name(field) and bool(field.get("t").strip()))


def heading_in(field: Field, use: HeadingUse, style: Style = Style.AACR2) -> Heading:
    own = _title_subfields(field)
    if is_name(field):
        parts = _parse(tuple(("a" if code == "t" else code, text) for code, text in own), style, 0)
    else:
        authority = use is HeadingUse.ESTABLISHED or field.tag in ("430", "530")
        parts = _parse(own, style, nonfiling_of(field, authority=authority))
    return Heading(field.tag, use, style, parts, own, field.indicators)


def _title_subfields(field: Field) -> Subfields:
    subfields = field.subfields
    if is_name(field):
        start = next((at for at, (code, _) in enumerate(subfields) if code == "t"), len(subfields))
        subfields = subfields[start:]
    return tuple(subfield for subfield in subfields if subfield[0] in _TITLE_CODES)


def work_in(field: Field, use: HeadingUse, *, embodied: bool = False) -> Work:
    """Returns the work that a heading names, with its creator."""
    work = cited_work(heading_in(field, use), _creator(field), embodied=embodied)
    identify(work, field)
    return work


def _creator(field: Field) -> Contribution | None:
    agent = agent_in(field, identified=False) if is_name(field) else None
    if not agent:
        return None
    # In a subject or beside $i, $e and $4 say how the work is related, not what its creator did.
    roles = [role for role in roles_in(field) if role.code] if field.tag[0] == "7" else []
    contributions = by_level(Contribution(agent, roles, primary=True), Level.WORK)
    return contributions.get(Level.WORK) or Contribution(agent, primary=True)


def names_an_expression(parts: Parts) -> bool:
    return bool(parts.language or parts.version or parts.form or parts.year or parts.arranged)


def identify(work: Work, field: Field) -> None:
    """Gives a heading's $0 and $1 to the work, or to the expression if the heading names one."""
    if not work.heading:
        return
    parts = work.heading.parts
    if parts.selections and work.expression:
        return  # One authority record stands for all selections from a work.
    subdivisions = SUBDIVISIONS if field.tag[0] == "6" else ""
    if not names_an_expression(parts):
        work.identifiers += identifiers_of(field, _TITLE_CODES, subdivisions)
        return
    work.identifiers += identifiers_of(field, _OF_WORK, _OF_EXPRESSION + subdivisions)
    if work.expression:
        work.expression.identifiers += identifiers_of(field, _TITLE_CODES, subdivisions)
