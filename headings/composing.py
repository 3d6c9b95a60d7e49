"""Composes a heading from its parts, as text or as a MARC field."""

from msgspec import Struct

from operum.headings.aacr2 import aacr2_subfields, is_manuscript
from operum.headings.articles import NON_SORT_BEGIN, NON_SORT_END, with_article
from operum.headings.parts import Parts, PartsError, Style
from operum.headings.sense import check
from operum.headings.wording import by_the_rules
from operum.headings.writing import rism_subfields, sbn_text

LANGUAGES = ("en", "ro")
_MOST_NONFILING = 9


class MarcField(Struct, frozen=True):
    """The field is in MARC 21 for AACR2 and RISM, and in UNIMARC for SBN."""

    tag: str
    indicators: str
    subfields: tuple[tuple[str, str], ...]

    def __str__(self) -> str:
        """Writes the field as manuals print it. `<<La >>` shows UNIMARC's non-sort marks."""
        text = "".join(f"${code}{value}" for code, value in self.subfields)
        text = text.replace(NON_SORT_BEGIN, "<<").replace(NON_SORT_END, ">>")
        return f"{self.tag} {self.indicators.replace(' ', '#')} {text}"


def style_named(style: object) -> Style:
    try:
        return Style(str(style))
    except ValueError:
        problem = "is missing" if style is None else f"“{style}” is not known"
        raise PartsError("style", f"{problem}; use one of {', '.join(Style)}") from None


def compose(parts: Parts, style: Style | str, language: str = "en") -> str:
    """Returns the heading without author or closing full stop. For RISM it returns subfields.

    `language` is the language of cataloguing, `en` or `ro`, and matters only to AACR2.
    Raises `PartsError` if a part makes no sense.
    """
    style = style_named(style)
    check(parts, style)
    return written(worded(parts, style, language), style, language)


def marc_field(
    parts: Parts, style: Style | str, language: str = "en", *, has_author: bool = True
) -> MarcField:
    """Returns the heading as a field of a bibliographic record."""
    style = style_named(style)
    check(parts, style)
    return field_of(worded(parts, style, language), style, language, has_author)


def check_language(style: Style, language: str) -> None:
    if style == Style.AACR2 and language not in LANGUAGES:
        raise PartsError("language", f"headings are written in en or ro, not in “{language}”")


def worded(parts: Parts, style: Style, language: str) -> Parts:
    check_language(style, language)
    return parts if parts.verbatim == style else by_the_rules(parts, style, language)


def written(parts: Parts, style: Style, language: str) -> str:
    if style == Style.AACR2:
        return " ".join(text for _, text in aacr2_subfields(parts, language))
    if style == Style.RISM:
        return " ".join(f"${code} {text}" for code, text in rism_subfields(parts))
    return sbn_text(parts, style)


def field_of(parts: Parts, style: Style, language: str, has_author: bool) -> MarcField:
    lead_in = with_article(parts.article, "")
    if style not in (Style.AACR2, Style.RISM):
        # An export has non-sort marks in place of the first asterisk, and keeps the second.
        title = sbn_text(parts, style).removeprefix(lead_in).removeprefix("*")
        marked = f"{NON_SORT_BEGIN}{lead_in}{NON_SORT_END}{title}" if lead_in else title
        return MarcField("500", "10" if has_author else "11", (("a", marked),))
    if style == Style.RISM:
        subfields, nonfiling = rism_subfields(parts), 0  # RISM files under the article.
    else:
        subfields, nonfiling = aacr2_subfields(parts, language), min(len(lead_in), _MOST_NONFILING)
    manuscript = style == Style.AACR2 and is_manuscript(parts)
    if has_author and not manuscript:
        return MarcField("240", f"1{nonfiling}", tuple(subfields))
    code, last = subfields[-1]
    if style == Style.AACR2 and not last.endswith((".", "?", "!", ")", "-")):
        subfields[-1] = code, f"{last}."
    tag, indicators = ("710", "2 ") if manuscript else ("130", f"{nonfiling} ")
    return MarcField(tag, indicators, tuple(subfields))
