"""Composes a work's heading under each rule book that fits the work."""

from typing import NamedTuple

from msgspec.structs import replace

from operum.headings import Parts, PartsError, Style, parse_heading, under_every_book, work_title
from operum.headings.articles import article_length, certain_article_length
from operum.shapes import BOOKS
from operum.web.language import N_
from operum.web.pages.graph import Node

_CAPTIONS = {
    (Style.AACR2, "en"): "AACR2",
    (Style.AACR2, "ro"): "Titluri uniforme",
    (Style.SBN_WORKS, "it"): "SBN, Titolo dell’Opera",
    (Style.SBN_MUSIC, "it"): "SBN, Titolo uniforme musicale",
    (Style.SBN_MARC, "it"): N_("SBN, as its system composes it"),
    (Style.RISM, "en"): "RISM",
}
# A heading is parsed in its book's style. Without such a style, its parts are read from the graph,
# as those of an AACR2 heading are.
_STYLES = {"op:Heading": Style.AACR2} | {
    book.classes.heading: Style(book.id) if book.id in tuple(Style) else Style.AACR2
    for book in BOOKS.values()
    if book.classes.heading
}
# Nearly all the headings of one work are alike, so only a few are read.
_MOST_TRIED = 8


class HeadingsByBook(NamedTuple):
    books: dict[str, list[str]]
    """Maps each wording of the heading to the books that give it."""
    is_recorded: bool
    """This is false if no record gives a heading, so the headings are made from the title."""


def headings(work: Node, expressions: list[Node]) -> HeadingsByBook | None:
    is_music = any(
        one.is_a("bf:NotatedMusic") or one.is_a("bf:MusicAudio") for one in expressions[:1]
    )
    recorded = _recorded(work)
    # A title page seldom has the medium, numbers and key that a heading for music needs.
    if not recorded and (is_music or not work.has("bf:title")):
        return None
    parts, style = recorded or (Parts(work.label), Style.AACR2)
    books: dict[str, list[str]] = {}
    for one in under_every_book(_with_article(parts, work), style, music=is_music or None):
        books.setdefault(one.text, []).append(_CAPTIONS.get((one.style, one.language), one.style))
    return HeadingsByBook(books, bool(recorded)) if books else None


def _with_article(parts: Parts, work: Node) -> Parts:
    """Splits the initial article from the title.

    The books treat an article differently, and a record may not have marked it.
    """
    if parts.article:
        return parts
    title = work.node("bf:title")
    marked = int(title.text("bflc:nonSortNum") or 0) if title else 0
    if not parts.title.startswith(work.label[:marked]):
        marked = 0
    original_language = work.text("op:originalLanguage")
    if marked:
        length = marked
    elif original_language:
        length = article_length(parts.title, original_language.rpartition("/")[2])
    else:
        length = certain_article_length(parts.title)
    return replace(parts, article=parts.title[:length].strip(), title=parts.title[length:])


def _recorded(work: Node) -> tuple[Parts, Style] | None:
    """Returns the heading that the work's title was taken from, or else another of its headings."""
    first = None
    for heading in map(work.reader.node, sorted(work.referrers("op:names", _MOST_TRIED))):
        style = next((style for name, style in _STYLES.items() if heading.is_a(name)), None)
        if style and (parts := _parts(heading, style)):
            if work_title(parts, style) == work.label:
                return parts, style
            first = first or (parts, style)
    return first


def _parts(heading: Node, style: Style) -> Parts | None:
    text = heading.text("op:asRecorded")
    if style != Style.AACR2:
        try:
            return parse_heading(text, style)
        except PartsError:
            return None

    # The text of an AACR2 heading has lost its subfields, so the parts are read from the graph. The
    # graph does not keep their order, but the text shows it.
    def in_order(name: str) -> tuple[str, ...]:
        return tuple(sorted(heading.texts(name), key=text.rfind))

    return Parts(
        heading.text("op:filingTitle"),
        article=heading.text("op:article"),
        subtitle=heading.text("op:otherTitle"),
        qualifiers=in_order("op:titleQualifier"),
        part=in_order("op:partTitle"),
        medium=in_order("op:mediumTerm"),
        number=heading.text("op:serialNumber"),
        opus=heading.text("op:opusNumber"),
        catalogue=heading.text("op:thematicNumber"),
        key=heading.text("op:keyName"),
        nickname=heading.text("op:nickname"),
        selections=bool(heading.values("op:selections")),
        form=heading.text("op:formName"),
    )
