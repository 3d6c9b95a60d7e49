"""Writes one work's heading under every rule book that fits it.

It also reduces a music heading to the values that stay the same under all the books.
"""

import re

from msgspec import Struct
from msgspec.structs import replace

from operum.headings.composing import MarcField, field_of, style_named, written
from operum.headings.concepts import (
    RISM,
    form_name,
    form_of,
    is_note,
    key_name,
    key_of,
    label_in,
    note_name,
    vocabulary_of,
)
from operum.headings.folding import fold
from operum.headings.generic import generic_kind
from operum.headings.music import cited_in, in_figures
from operum.headings.parts import Parts, Style, Usage
from operum.headings.performers import performers_of
from operum.headings.scoring import implied_medium, is_implied, medium_in, soloist_terms, spelt_out
from operum.headings.scriptures import scripture_in
from operum.headings.wording import by_the_rules, has_music_elements, named_form, opus_in
from operum.ontology.codelists import Concept, code_list

_AACR2 = ((Style.AACR2, "en"), (Style.AACR2, "ro"))
_MUSIC_STYLES = (Style.SBN_MUSIC, Style.SBN_MARC, Style.RISM)
_COUNT = re.compile(r"^\d+ ")
_RUNS = re.compile(r"\d+|[^\W\d]+")
# Each pair gives two sigla of the same thematic catalogue.
_SIGLA = {"kv": "k", "hob": "h"}
_PART_WORDS = (
    *(("Book", "Libro", "Cartea"), ("Act", "Atto", "Actul")),
    *(("Part", "Parte", "Partea"), ("No.", "N.", "Nr.")),
)


class BookHeading(Struct, frozen=True):
    style: Style
    language: str
    """The heading's own terms are in this language: `en`, `it` or `ro`."""
    text: str
    field: MarcField


class MusicIdentity(Struct, frozen=True):
    """Two headings have equal identities if they say the same of a composition, in any book."""

    form: str
    """This is a code from the list of forms. It is empty for a distinctive title."""
    title: str
    """The title is folded. It is empty if the title is the name of a form."""
    medium: tuple[tuple[str, int], ...]
    """The codes are sorted, each with its count. There are none if the form implies them."""
    number: str
    opus: str
    catalogue: str
    key: str
    """This is a code from the list of keys."""
    part: tuple[str, ...]
    selections: bool


def under_every_book(
    parts: Parts, style: Style | str, *, music: bool | None = None, has_author: bool = True
) -> list[BookHeading]:
    """Returns the work's heading in each style that fits. The parts are worded as in `style`.

    Language, version, year and arrangement are left out, as they name no work. Unless `music`
    says so, a work is music if its style or its elements show it. Nothing is raised: a term that
    no list has is kept as it is.
    """
    source = style_named(style)
    work = _work_alone(parts, source)
    if not work.title.strip():
        return []
    if music is None:
        music = source in _MUSIC_STYLES or has_music_elements(parts) or _names_music(parts)
    music = music and not parts.is_libretto
    headings = []
    for target, language in _fitting(work, source, music):
        vocabulary = vocabulary_of(target, language)
        moved = (
            _music_in(work, source, target, vocabulary)
            if music
            else _text_in(work, source, vocabulary)
        )
        final = by_the_rules(moved, target, language)
        field = field_of(final, target, language, has_author)
        headings.append(BookHeading(target, language, written(final, target, language), field))
    return headings


def _names_music(parts: Parts) -> bool:
    """A title such as `Piano music` must be music, but `Songs` may be poems."""
    form = named_form(parts)
    return bool(parts.generic or (form and parts.title.endswith(" music")))


def _fitting(work: Parts, source: Style, music: bool) -> list[tuple[Style, str]]:
    if music:
        return [*_AACR2, (Style.SBN_MUSIC, "it"), (Style.SBN_MARC, "it"), (Style.RISM, "en")]
    # SBN has no collective titles, and does not enter laws under one.
    if source == Style.AACR2 and generic_kind(work.title) in ("collective", "legal"):
        return [*_AACR2]
    return [*_AACR2, (Style.SBN_WORKS, "it")]


def _work_alone(parts: Parts, source: Style) -> Parts:
    work = replace(parts, language=(), version="", year="", carrier="", arranged=False, verbatim="")
    usage = (Usage.COLON.value,) if Usage.COLON in parts.usage else ()
    work = replace(work, layout=(), usage=usage)
    if source == Style.RISM and parts.arranged:
        # RISM gives the scoring of the arrangement, which is not the scoring of the work.
        work = replace(work, medium=(), alternatives=())
    return work if parts.is_libretto else replace(work, form="")


def _text_in(work: Parts, source: Style, vocabulary: str) -> Parts:
    work = scripture_in(work, vocabulary)
    collective = code_list("generic-title").find(work.title)
    if (
        source == Style.AACR2
        and collective
        and collective.columns["kind"] in ("collective", "legal")
        and work.title in (collective.label, collective.columns["ro"])
    ):
        work = replace(work, title=label_in(collective, vocabulary))
    return replace(work, part=tuple(_part_in(part, vocabulary) for part in work.part))


def _part_in(part: str, vocabulary: str) -> str:
    word, _, number = part.partition(" ")
    for words in _PART_WORDS:
        if word in words and number[:1].isdecimal():
            names = dict(zip(("en", "it", "ro"), words, strict=True))
            return f"{names.get(vocabulary, word)} {number}"
    return part


def _music_in(work: Parts, source: Style, target: Style, vocabulary: str) -> Parts:
    leaves_rism = source == Style.RISM and target != Style.RISM
    if leaves_rism and (bare := _COUNT.sub("", work.title)) != work.title:
        work = replace(work, title=bare) if named_form(replace(work, title=bare)) else work
    form, own = _form(work), vocabulary_of(source)
    if leaves_rism and not (form or generic_kind(work.title)):
        # RISM gives every title its scoring and key; the other books add them to tell works apart.
        work = replace(work, medium=(), soloists=(), key="")
        if target == Style.AACR2:
            work = replace(work, number="", opus="", catalogue="")
    if not work.medium and source != Style.RISM and target in (Style.RISM, Style.SBN_MARC):
        work, own = replace(work, medium=tuple(implied_medium(form, own))), "en"
    if source == Style.AACR2 and vocabulary == "it":
        work = _closed_in_sbn(work)
    medium = medium_in(work.medium, form, vocabulary, own)
    return replace(
        work,
        title=form_name(form, vocabulary) if form else work.title,
        medium=medium,
        soloists=soloist_terms(medium, form, vocabulary),
        catalogue=work.catalogue if source == target else cited_in(work.catalogue, vocabulary),
        key=_key_in(work.key, source, vocabulary),
        part=tuple(_part_in(part, vocabulary) for part in work.part),
    )


def _closed_in_sbn(work: Parts) -> Parts:
    """The date or form that AACR2 puts in brackets is SBN's last element."""
    if len(work.qualifiers) != 1 or work.other:
        return work
    (qualifier,) = work.qualifiers
    closes = qualifier.isdecimal() or form_of(qualifier)
    return replace(work, qualifiers=(), other=qualifier.lower()) if closes else work


def _form(parts: Parts) -> Concept | None:
    """A liturgical text keeps its Latin title, and `La follia` is no bare form."""
    form = None if parts.article else named_form(parts)
    return None if form is None or form.columns["kind"] == "liturgical" else form


def _key_in(key: str, source: Style, vocabulary: str) -> str:
    if source != Style.RISM and is_note(key):
        return note_name(key, vocabulary)
    return key_name(key, vocabulary, always=True)


def music_identity(parts: Parts, style: Style | str) -> MusicIdentity:
    """Returns what the heading says, free of any book's wording.

    The result is not always enough to identify the work.
    """
    source = style_named(style)
    parts = _work_alone(parts, source)
    form = _form(parts)
    performers = spelt_out(performers_of(parts.medium, vocabulary_of(source)), form)
    if any(is_implied(performers, implied_medium(form, book)) for book in ("en", "it")):
        performers = []
    if any("orchestra" in one.code for one in performers):
        performers = [one for one in performers if one.code != "continuo"]
    note = source != Style.RISM and is_note(parts.key)
    key = None if note else key_of(parts.key)
    catalogue = _RUNS.findall(fold(in_figures(parts.catalogue)))
    return MusicIdentity(
        form.code if form else "",
        "" if form else fold(parts.title),
        tuple(sorted((one.code or fold(one.name), one.size) for one in performers)),
        fold(parts.number),
        fold(opus_in(parts.opus, RISM)),
        " ".join([_SIGLA.get(run, run) for run in catalogue[:1]] + catalogue[1:]),
        key.code if key else fold(note_name(parts.key, "en") if note else parts.key),
        tuple(fold(_part_in(part, "en")) for part in parts.part),
        parts.selections,
    )
