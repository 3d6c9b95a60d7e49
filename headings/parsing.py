"""Reads a heading back into its parts, so that composing them gives the heading again."""

import re
from collections.abc import Mapping, Sequence

from msgspec.structs import replace

from operum.headings.aacr2 import layout_of
from operum.headings.articles import unmarked
from operum.headings.coding import subfields_of
from operum.headings.composing import check_language, compose, style_named, written
from operum.headings.parts import Parts, PartsError, Style, Usage
from operum.headings.performers import performers_of
from operum.headings.punctuation import bare, split_bracketed
from operum.headings.sbn import parse
from operum.headings.subfields import Subfields, parse_subfields
from operum.headings.wording import lowered

_SUBFIELD = re.compile(r"[$‡ǂ]([a-z0-9])")
_TAG = re.compile(r"^=?\d{3} +[\d#\\_ ]{2} *(?=[$‡ǂ])")
_NON_SORT = re.compile(r"^<<(.*?)>>")
_DISPLAYED = re.compile(r"\[([^\[\]]+)\]")
_ROUND_ADDITION = re.compile(r"passi orchestrali\b")
_DATE = re.compile(r"\d{4}(?:-\d{2,4})?")
_OF_THE_TITLE = "adfgklmnoprs"
_USAGE_IN_AACR2 = {
    Usage.COLON: r"\([^)]* :|\) : ",
    Usage.ARRANGED_IN_FULL: r"\$oarranged",
    Usage.CAPITAL_OPUS: r"\$n(?:[^$]* )?Op\. ",
}
_USAGE_IN_RISM = {Usage.ARRANGED_IN_K: r"\$k(?:[^$]* )?Arr", Usage.CAPITAL_OPUS: r"\$nOp\. "}
_LONGEST = 2000


def parse_heading(heading: str | Subfields, style: Style | str, language: str = "en") -> Parts:
    """Reads a heading from text, from (code, value) pairs, or from subfields written as `$a…`.

    Where the heading departs from its book's rules, the parts are marked `verbatim`, and compose
    as they came. Raises `PartsError` if there is no title.
    """
    style = style_named(style)
    check_language(style, language)
    subfields = _subfields(heading, style)
    if sum(len(value) for _, value in subfields) > _LONGEST:
        raise PartsError("heading", f"has more than {_LONGEST} characters; give one title alone")
    if style == Style.AACR2:
        parts = _aacr2(subfields, language)
    elif style == Style.RISM:
        parts = _rism(subfields)
    else:
        parts = _sbn(". ".join(value for code, value in subfields if code == "a"), style)
    if not parts.title.strip(" *"):
        raise PartsError("heading", "has no title; among subfields it is $a")
    return _verbatim_if_irregular(parts, style, language, subfields)


def _subfields(heading: str | Subfields, style: Style) -> list[tuple[str, str]]:
    if isinstance(heading, str):
        text = _TAG.sub("", " ".join(heading.split()))
        if not _SUBFIELD.match(text):
            if style != Style.AACR2 or len(text) > _LONGEST:
                return [("a", text)]
            displayed = _DISPLAYED.fullmatch(text)
            return subfields_of(displayed[1] if displayed else text)
        _, *pieces = _SUBFIELD.split(text)
        heading = list(zip(pieces[::2], pieces[1::2], strict=True))
    codes = [code for code, _ in heading]
    if "t" in codes:  # A name comes first.
        heading = [("a", heading[codes.index("t")][1]), *heading[codes.index("t") + 1 :]]
    return [
        (code, _NON_SORT.sub("\x98\\1\x9c", value.strip()))
        for code, value in heading
        if code in _OF_THE_TITLE and value.strip()
    ]


def _aacr2(subfields: Subfields, language: str) -> Parts:
    parts = parse_subfields(subfields, Style.AACR2)
    words = [bare(value) for code, value in subfields if code == "k" and parts.selections]
    word = split_bracketed(next((word for word in words if word not in parts.part), ""))[0]
    parts = replace(
        parts,
        subheading="" if word in ("Selections", "Selecții") else word,
        usage=_usage(subfields, _USAGE_IN_AACR2),
    )
    heading = " ".join(unmarked(value) for _, value in subfields)
    if bare(written(parts, Style.AACR2, language)) == bare(heading):
        return parts
    return replace(parts, layout=layout_of(heading, parts, language))


def _usage(subfields: Subfields, patterns: Mapping[Usage, str]) -> tuple[str, ...]:
    field = "".join(f"${code}{value}" for code, value in subfields)
    return tuple(usage.value for usage, pattern in patterns.items() if re.search(pattern, field))


def _rism(subfields: Subfields) -> Parts:
    parts = parse_subfields(subfields, Style.RISM)
    scorings = [unmarked(value) for code, value in subfields if code == "m"]
    kinds = (kind for code, value in subfields if code == "k" for kind in value.split(". "))
    subheading = next((kind for kind in kinds if kind not in ("Excerpts", "Arr")), "")
    return replace(
        parts,
        alternatives=tuple(scorings[1:]),
        subheading=subheading,
        usage=_usage(subfields, _USAGE_IN_RISM),
        selections=parts.selections or bool(subheading),
    )


def _sbn(text: str, style: Style) -> Parts:
    addition = ""
    before, last = split_bracketed(text)
    if before and _ROUND_ADDITION.match(last):
        text, addition = before, last
    parts = replace(parse(text, style, strict=True), addition=addition)
    if style == Style.SBN_WORKS:
        lead_in, mark, _ = text.partition(" : ")[2].partition("*")
        filed = mark and parts.subtitle.startswith(lead_in) and lead_in != parts.subtitle
        return replace(parts, subtitle_filing=len(lead_in) if filed else None)
    if style == Style.SBN_MARC:
        return _system_form(parts, text)
    nickname, _, last = parts.nickname.rpartition(", ")
    if last and (last[0].islower() or _DATE.fullmatch(last)) and not parts.after_part:
        return replace(parts, nickname=nickname, other=last)
    return parts


def _system_form(parts: Parts, text: str) -> Parts:
    """The excerpt comes before all other elements, so what follows them is the nickname."""
    elements = (*parts.medium[:1], parts.number, parts.opus, parts.catalogue, parts.key)
    if parts.part and not parts.nickname and any(elements):
        head = text.rpartition(f". {parts.part[-1]}")[0]
        if all(element in head for element in elements):
            parts = replace(parts, part=parts.part[:-1], nickname=parts.part[-1])
    medium: list[str] = []
    soloists: Sequence[str] = ()
    for term in parts.medium:
        solo, *ensemble = term.split(" e ")
        is_joint = len(ensemble) == 1 and not soloists and performers_of([solo], "it")[0].concept
        medium.append(lowered(solo if is_joint else term))
        if is_joint:
            soloists = tuple(medium)
            medium.append(lowered(ensemble[0]))
    return replace(parts, medium=tuple(medium), soloists=tuple(soloists))


def _verbatim_if_irregular(
    parts: Parts, style: Style, language: str, subfields: Subfields
) -> Parts:
    """Marks the parts as verbatim if the book's rules would change them.

    A Romanian heading that is read as English is not marked, so that its terms are translated.
    """
    as_it_came = written(parts, style, language)
    try:
        if compose(parts, style, language) == as_it_came:
            return parts
    except PartsError:
        return replace(parts, verbatim=style.value)
    romanian = any(code == "l" and value.startswith(("Limb", "Edi")) for code, value in subfields)
    if style == Style.AACR2 and parts.language and romanian != (language == "ro"):
        return parts
    return replace(parts, verbatim=style.value)
