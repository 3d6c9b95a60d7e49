"""Serves `/compose`, which turns the parts of a work's title into its heading under each book."""

import re
from typing import NamedTuple

from flask import Response, request
from msgspec.structs import replace

from operum.headings import (
    BookHeading,
    Parts,
    PartsError,
    Style,
    compose,
    marc_field,
    parse_heading,
    parts_from_json,
    under_every_book,
)
from operum.marc import Field, field_line
from operum.ontology.codelists import code_list
from operum.web.cataloguers import rendering
from operum.web.http.parameters import one_of
from operum.web.language import N_, language

blueprint = rendering.new_blueprint("compose")

_TEXTS = (
    *("article", "title", "subtitle", "number", "opus", "catalogue", "key", "nickname"),
    *("form", "version", "year"),
)
# A qualifier or the name of a part may contain a comma. A performer or a language may not.
_LIST_SEPARATORS = {
    "qualifiers": ";",
    "part": ";",
    "medium": r"[;,](?![^(]*\))",
    "language": "[;,]",
}
_FLAGS = ("selections", "arranged")
_MUSIC_PARTS = ("medium", "number", "opus", "catalogue", "key")
_EDITION_PARTS = ("form", "language", "version", "year", "arranged")
_LONGEST = 300
_BOOKS = {
    (Style.AACR2, "en"): N_("AACR2, in English"),
    (Style.AACR2, "ro"): N_("Titluri uniforme (AACR2, in Romanian)"),
    (Style.SBN_WORKS, "it"): "SBN, Titolo dell’Opera",
    (Style.SBN_MUSIC, "it"): "SBN, Titolo uniforme musicale",
    (Style.SBN_MARC, "it"): N_("SBN, as its system composes it"),
    (Style.RISM, "en"): "RISM",
}


class ComposedHeading(NamedTuple):
    book: str
    language: str
    text: str
    format: str
    field: str


@blueprint.get("/compose")
def composer() -> Response:
    terms = one_of("terms", ["aacr2", "sbn", "rism"])
    is_asked = any(name in request.args for name in (*_TEXTS, *_LIST_SEPARATORS))
    if not is_asked and "terms" not in request.args and language() == "it":
        terms = "sbn"
    headings, error = [], None
    try:
        headings = _headings(terms) if is_asked else []
    except PartsError as parts_error:
        error = parts_error
    vocabulary = "it" if terms == "sbn" else "en"
    keys = [
        key.columns["rism"] if terms == "rism" else key.labels.get(vocabulary, "")
        for key in code_list("key")
    ]
    body = rendering.render(
        "compose", terms=terms, headings=headings, error=error, keys=keys, longest=_LONGEST
    )
    return Response(body, 400 if error else 200, mimetype="text/html")


def _parts() -> Parts:
    given = request.args
    keys: dict[str, object] = {name: given.get(name, "") for name in (*_TEXTS, *_LIST_SEPARATORS)}
    for name, text in keys.items():
        if len(str(text)) > _LONGEST:
            raise PartsError(name, f"is longer than {_LONGEST} characters")
    keys |= {name: re.split(mark, given.get(name, "")) for name, mark in _LIST_SEPARATORS.items()}
    keys |= {name: name in given for name in _FLAGS}
    if not given.get("title", "").strip(" .,;:"):
        raise PartsError("title", "is missing; every heading starts with a title")
    return parts_from_json(keys)


def _headings(terms: str) -> list[ComposedHeading]:
    parts, has_author = _parts(), "anonymous" not in request.args
    is_music = "music" in request.args or any(getattr(parts, name) for name in _MUSIC_PARTS)
    in_sbn = Style.SBN_MUSIC if is_music else Style.SBN_WORKS
    style = in_sbn if terms == "sbn" else Style(terms)
    # `compose` raises an error for parts that make no sense. `under_every_book` does not.
    compose(parts, style)
    found = under_every_book(parts, style, music=is_music or None, has_author=has_author)
    return [_composed(_with_edition_parts(one, parts, has_author)) for one in found]


def _with_edition_parts(heading: BookHeading, parts: Parts, has_author: bool) -> BookHeading:
    """Adds the parts that tell a work's editions apart. Only AACR2 and RISM have such parts."""
    additions = {name: getattr(parts, name) for name in _EDITION_PARTS if getattr(parts, name)}
    style, tag = heading.style, heading.language
    if not additions or style not in (Style.AACR2, Style.RISM):
        return heading
    work = parse_heading(heading.field.subfields, style, tag)
    if style == Style.RISM and not work.medium:
        # RISM gives an arrangement's own scoring, which is not part of the work's heading.
        additions["medium"] = parts.medium
    edition = replace(work, verbatim="", layout=(), **additions)
    field = marc_field(edition, style, tag, has_author=has_author)
    return replace(heading, text=compose(edition, style, tag), field=field)


def _composed(heading: BookHeading) -> ComposedHeading:
    field = heading.field
    return ComposedHeading(
        _BOOKS[heading.style, heading.language],
        heading.language,
        heading.text,
        "UNIMARC" if field.tag == "500" else "MARC 21",
        field_line(Field(field.tag, field.indicators, field.subfields)),
    )
