"""Writes a work's title as readers see it."""

from operum.headings.articles import with_article
from operum.headings.parts import Parts, Style
from operum.headings.punctuation import after_full_stop
from operum.headings.writing import music_elements

_SBN = (Style.SBN_WORKS, Style.SBN_MUSIC, Style.SBN_MARC)


def work_title(parts: Parts, style: Style) -> str:
    """It starts with the article and the title, and says nothing of any one expression."""
    sbn = style in _SBN
    text = with_article(parts.article, parts.title)
    if parts.subtitle:
        text += f" : {parts.subtitle}"
    qualifiers = "" if sbn else " : ".join(parts.qualifiers)
    for name, element in parts.in_order(_music_elements(parts, style) | {"qualifiers": qualifiers}):
        if name == "qualifiers":
            text += f" ({element})"
        elif name == "part" and not element[:1].islower():
            text = after_full_stop(text, element)
        else:
            text = f"{text}, {element}" if text else element
    if parts.is_libretto:
        text = after_full_stop(text, parts.form)
    if parts.selections and sbn:
        text += " (antologie)"
    elif parts.selections:
        text = after_full_stop(text, "Excerpts" if style == Style.RISM else "Selections")
    if parts.qualifiers and sbn:
        text += f" <{' ; '.join(parts.qualifiers)}>"
    return text


def _music_elements(parts: Parts, style: Style) -> dict[str, str]:
    elements = music_elements(parts, "n." if style in _SBN else "no.")
    if style == Style.RISM and parts.arranged:
        # RISM gives the scoring of the source in hand, which for an arrangement is not the work's.
        del elements["medium"]
    return elements | {"nickname": parts.nickname}
