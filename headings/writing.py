"""Puts the parts of an SBN or RISM heading in order, with their punctuation."""

from operum.headings.articles import with_article
from operum.headings.concepts import RISM, key_name
from operum.headings.music import number_kind
from operum.headings.parts import Parts, Style, Usage
from operum.headings.wording import capitalised


def music_elements(parts: Parts, serial: str) -> dict[str, str]:
    opus = "Op." if Usage.CAPITAL_OPUS in parts.usage else "op."
    return {
        "medium": ", ".join(parts.medium),
        "number": f"{serial} {parts.number}" if parts.number else "",
        "opus": f"{opus} {parts.opus}" if parts.opus else "",
        "catalogue": parts.catalogue,
        "key": parts.key,
    }


def sbn_text(parts: Parts, style: Style) -> str:
    mark = "*" if style == Style.SBN_WORKS else ""
    text = with_article(parts.article, mark + parts.title)
    if parts.subtitle:
        at = parts.subtitle_filing
        filed = parts.subtitle if at is None else parts.subtitle[:at] + mark + parts.subtitle[at:]
        text += f" : {filed}"
    elements = music_elements(parts, "n.") | {"nickname": parts.nickname, "other": parts.other}
    if style == Style.SBN_MARC:
        for element in (*parts.part, *(elements | {"medium": _system_medium(parts)}).values()):
            text = _after_stop(text, element) if text and element else text or element
    else:
        for name, element in parts.in_order(elements):
            if name == "part":
                text = _after_stop(text, element)
            else:
                text = f"{text}, {element}" if text else element
    for addition in (parts.addition, "antologie" if parts.selections else ""):
        text += f" ({addition})" if addition else ""
    qualifiers = (*parts.qualifiers, *(f"in {name}" for name in parts.language))
    return f"{text} <{' ; '.join(qualifiers)}>" if qualifiers else text


def _after_stop(text: str, element: str) -> str:
    return f"{text.removesuffix('.')}. {element}"


def _system_medium(parts: Parts) -> str:
    """Writes the medium as SBN's system does: `Violino,Pianoforte` or `Violino e Orchestra`."""
    soloists = [term for term in parts.medium if term in parts.soloists]
    others = [term for term in parts.medium if term not in parts.soloists]
    return " e ".join(",".join(map(capitalised, terms)) for terms in (soloists, others) if terms)


def rism_subfields(parts: Parts) -> list[tuple[str, str]]:
    elements = music_elements(parts, "no.")
    subheading = (parts.subheading or "Excerpts") if parts.selections else ""
    arranged = "Arr" if parts.arranged else ""
    if Usage.ARRANGED_IN_K in parts.usage:
        subheading, arranged = ". ".join(filter(None, (subheading, arranged))), ""
    subfields = [
        ("a", with_article(parts.article, parts.title)),
        ("k", subheading),
        *(("m", scoring) for scoring in (elements["medium"], *parts.alternatives)),
        *(("n", number) for number in (elements["number"], elements["opus"])),
        *(("n", number) for number in _thematic_numbers(parts.catalogue)),
        ("o", arranged),
        *(("p", part) for part in parts.part),
        ("r", key_name(parts.key, RISM)),
    ]
    return [(code, text) for code, text in subfields if text]


def _thematic_numbers(catalogue: str) -> list[str]:
    """RISM gives each catalogue a subfield of its own."""
    numbers: list[str] = []
    for piece in catalogue.split(", "):
        if numbers and number_kind(piece)[0] != "catalogue":
            numbers[-1] += f", {piece}"
        else:
            numbers.append(piece)
    return numbers
