"""Reads the works that access points name, in bibliographic and authority records alike."""

import re

from msgspec.structs import replace

from operum.headings import Parts, Style, fold, parse, parse_subfields
from operum.loader.describe.codes import term_for
from operum.loader.describe.description import Agent, Contribution, Expression, Work
from operum.loader.describe.punctuation import label
from operum.loader.describe.recorded import Heading, HeadingUse
from operum.loader.describe.titles import name_work
from operum.loader.describe.unimarc.agents import agent_named, agent_of, isni_of, roles_of
from operum.loader.describe.unimarc.fields import embedded
from operum.loader.describe.unimarc.marks import tidy, with_marks
from operum.loader.describe.unimarc.origin import Agency, authority_ids
from operum.marc import Field
from operum.ontology.codelists import code_list

# This gives the code in MARC 21 field 240 for each of UNIMARC's subfields of a title.
_OLDER = dict(zip("athiklmnqrsu", "aanpfklgsmnr", strict=True))
# The fields made for IFLA LRM give new meanings to most letters.
_NEWER = dict(zip("athicdefkrsulmow", "aanpgggggmnrslss", strict=True))
_NEWER_TAGS = frozenset(
    {"506", "507", "576", "577"}
    | {block + end for block in "24567" for end in ("31", "32", "41", "42")}
)
_WITH_NAME = frozenset(
    {"576", "577", "604"} | {block + end for block in "24567" for end in ("40", "41", "42", "45")}
)
_OF_EXPRESSION = frozenset(
    {"507", "577"} | {block + end for block in "24567" for end in ("32", "42")}
)
_NAME_TAG = re.compile(r"[27][012][0-2]")
_EXCERPT = re.compile(r"(?:extraits?|choix|selections?)\b", re.IGNORECASE)
_ARRANGED = re.compile(r"(?:arr|réduction|transcription)", re.IGNORECASE)
_FULL_STOP_FORM = re.compile(r"[^,]*\. ")


def names_expression(field: Field) -> bool:
    return field.tag in _OF_EXPRESSION


def _has_name(field: Field) -> bool:
    """Looks at the subfields, because cataloguers mix up the tags with and without a name."""
    if field.get("t"):
        return field.tag in _WITH_NAME or bool(field.get("a"))
    return field.tag in _WITH_NAME and bool(field.get("1"))


def heading_of(field: Field, use: HeadingUse, origin: Agency, *, music: bool = False) -> Heading:
    subfields = _title_subfields(field)
    sbn = origin is Agency.SBN
    tidied = list(tidy(Field(field.tag, "  ", subfields), sbn=sbn, heading=True).subfields)
    if sbn:
        style, parts = _sbn_parts(tidied, field.tag in _NEWER_TAGS, music)
    else:
        style, parts = Style.AACR2, _parts(tidied, field.tag in _NEWER_TAGS)
    return Heading(field.tag, use, style, parts, subfields, field.indicators)


def _title_subfields(field: Field) -> tuple[tuple[str, str], ...]:
    if not _has_name(field):
        return field.subfields
    own, *inner = embedded(field)
    titles = [one for one in inner if one.tag[:2] in ("23", "50")]
    if titles:
        # SBN's 239 has the whole of a music title, as its cataloguers see it.
        return next((one for one in titles if one.tag == "239"), titles[0]).subfields
    codes = [code for code, _ in own.subfields]
    return own.subfields[codes.index("t") :] if "t" in codes else ()


def _parts(subfields: list[tuple[str, str]], newer: bool) -> Parts:
    codes = _NEWER if newer else _OLDER
    recoded: list[tuple[str, str]] = []
    for code, value in subfields:
        if code == "w" and not newer:
            recoded += [(_added_element(one), one) for one in map(str.strip, value.split(";"))]
        elif code in "cn" and _EXCERPT.match(value) and code in codes:
            recoded.append(("k", value))
        elif code == "n" and not newer and _ARRANGED.match(value):
            recoded.append(("o", value))
        elif code == "m" and newer:
            # After a semicolon come the languages of subtitles.
            recoded.append(("l", value.partition(";")[0]))
        elif code in codes and not value.startswith("ISNI"):
            recoded.append((codes[code], value))
    return parse_subfields(recoded, Style.AACR2)


def _added_element(text: str) -> str:
    """Returns the MARC 21 code for one element of $w, where the BnF puts all kinds of addition."""
    if _EXCERPT.match(text):
        return "k"
    if _ARRANGED.match(text):
        return "o"
    language = term_for("language", text)
    return "l" if language and language.code else "s"


def _sbn_parts(subfields: list[tuple[str, str]], newer: bool, music: bool) -> tuple[Style, Parts]:
    """Joins the subfields into one string again, as SBN has it, and parses that string."""
    separators = {"a": " ; ", "t": " ; ", "e": " : ", "h": ". ", "i": ". "}
    text, qualifiers = "", []
    music = music or any(code in "rsu" for code, _ in subfields)
    for code, value in subfields:
        if code in separators:
            text += separators[code] + value if text else value
        elif newer and code in "cdk" and not music:
            qualifiers.append(label(value))
    if not music:
        parts = parse(text, Style.SBN_WORKS)
        more = tuple(one for one in qualifiers if one and one not in parts.qualifiers)
        return Style.SBN_WORKS, replace(parts, qualifiers=parts.qualifiers + more)
    style = Style.SBN_MARC if _FULL_STOP_FORM.match(text) else Style.SBN_MUSIC
    return style, _with_positional(parse(text, style), subfields)


def _with_positional(parts: Parts, subfields: list[tuple[str, str]]) -> Parts:
    """SBN's 231 has two $r and three $s, with a hyphen for each that is missing."""
    found = {
        wanted: [label(value).strip("-") for code, value in subfields if code == wanted]
        for wanted in "rsu"
    }
    # $s repeats for the serial, opus and thematic numbers, in that order. The last may be missing.
    numbers = iter(found["s"])
    number, opus, catalogue = next(numbers, ""), next(numbers, ""), next(numbers, "")
    key = term_for("key", "".join(found["u"]), "sbn")
    return replace(
        parts,
        medium=parts.medium or tuple(filter(None, found["r"]))[:1],
        number=parts.number or number,
        opus=parts.opus or bare_opus(opus),
        catalogue=parts.catalogue or catalogue,
        key=parts.key or (_key_name(key.code) if key else "".join(found["u"])),
    )


def _key_name(code: str) -> str:
    concept = code_list("key").get(code)
    return concept.labels.get("it", concept.label) if concept else code


def bare_opus(text: str) -> str:
    return re.sub(r"(?i)^op(?:us|era)?\b\.? *|^op(?=[0-9])", "", label(text))


def creators_of(field: Field, origin: Agency) -> list[Contribution]:
    """Returns the names that stand before the title. The work is entered under the first."""
    if not _has_name(field):
        return []
    own, *inner = embedded(field)
    found = [
        (agent_of(one, origin), roles_of(one)) for one in inner if _NAME_TAG.fullmatch(one.tag)
    ] or [(agent, roles_of(own)) for agent in _plain_names(own, origin)]
    named = [(agent, roles) for agent, roles in found if agent]
    return [
        Contribution(agent, roles, primary=place == 0) for place, (agent, roles) in enumerate(named)
    ]


def _plain_names(field: Field, origin: Agency) -> list[Agent]:
    names: list[list[str]] = []
    number = isni = ""
    for code, value in field.subfields:
        if code == "t":
            break
        if code == "3" and _cites_its_name(field):
            number = value
        elif code == "o":
            isni = value
        elif code == "a":
            names.append([value, number, isni])
            number = isni = ""
        elif code in "bf" and names:
            names[-1][0] += f", {value}" if code == "b" else f" ({value})"
    agents = []
    for name, number, isni in names:
        if agent := agent_named(with_marks(name), origin):
            agent.identifiers += authority_ids(number, origin) + isni_of(isni)
            agents.append(agent)
    return agents


def _cites_its_name(field: Field) -> bool:
    """In a work's own heading and its variants, a $3 before the name is the name's."""
    return field.tag in ("240", "241", "245", "440", "441", "445", "740", "741")


def work_number(field: Field) -> str:
    """Returns the $3 of the work or expression itself, and not that of a name within the field."""
    # The BnF marks the links that a program made, and many of them lead to another work.
    if field.tag == "500" and "lien automatique" in map(fold, field.all("2")):
        return ""
    own, *inner = embedded(field) if _has_name(field) else [field]
    numbers = [one.data or one.get("3") for one in inner if not _NAME_TAG.fullmatch(one.tag)]
    return own.get("3") or next(filter(None, numbers), "")


def named_work(
    field: Field, use: HeadingUse, origin: Agency, number: str | None = None, *, music: bool = False
) -> Work | None:
    """Returns the work that a field cites.

    If the field names an expression, the number belongs to the expression.
    """
    heading = heading_of(field, use, origin, music=music)
    if not heading.parts.title:
        return None
    work = Work(expression=Expression() if names_expression(field) else None)
    name_work(work, heading)
    work.contributions += creators_of(field, origin)
    numbers = authority_ids(work_number(field) if number is None else number, origin)
    (work.expression or work).identifiers += numbers
    if work.expression:
        add_languages(work.expression, heading)
    return work


def add_languages(expression: Expression, heading: Heading) -> None:
    for name in heading.parts.language:
        term = term_for("language", name)
        if term and term.code and term not in expression.terms:
            expression.terms.append(term)
