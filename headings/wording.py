"""Puts the parts of a heading in one rule book's words, and drops what that book leaves out."""

import re

from msgspec.structs import replace

from operum.headings.concepts import (
    POLYGLOT,
    RISM,
    form_name,
    form_of,
    is_foreign_form,
    key_name,
    language_name,
    vocabulary_of,
)
from operum.headings.music import in_figures, koechel_in_aacr2
from operum.headings.parts import Parts, Style
from operum.headings.performers import performers_of
from operum.headings.scoring import (
    implied_medium,
    in_score_order,
    is_implied,
    medium_in,
    soloist_terms,
)
from operum.headings.scriptures import is_bible, numbered_book
from operum.ontology.codelists import Concept

_WITHIN_OPUS = re.compile(r"(\d+[a-z]?)(?:,? (?P<word>no|nr|n)\. ?|/)(\d\S*)")
_OPUS_JOINTS = {"en": ", no. ", "ro": ", nr. ", "it": " n. ", RISM: "/"}
_CLOSED_UP = re.compile(r"([A-Z][A-Za-z]{0,4})(\d.*)")
_BARE_NUMBER = re.compile(r"(?:[Nn][or]?\. ?)?\d+")
_WITHOUT_KEY_IN_RISM = ("opera", "oratorio", "cantata", "sacred-cantata")
_RISM_SUBHEADINGS = {"frammenti": "Fragments", "schizzi": "Sketches", "estratti": ""}
_SCORES = {"en": ("Vocal score", "Libretto"), "ro": ("Partitură vocală", "Libret")}
_EDITION = re.compile(r"score|partitur|spartito|libret|text|scenario", re.IGNORECASE)
_MOST_LANGUAGES = 2


def has_music_elements(parts: Parts) -> bool:
    return bool(parts.medium or parts.number or parts.opus or parts.catalogue or parts.key)


def named_form(parts: Parts) -> Concept | None:
    return None if parts.generic is False else form_of(parts.title)


def by_the_rules(parts: Parts, style: Style, language: str) -> Parts:
    vocabulary = vocabulary_of(style, language)
    if vocabulary == "it":
        # The asterisk is added again when the heading is written.
        parts = replace(parts, title=parts.title.removeprefix("*"))
    form = named_form(parts)
    parts = replace(
        parts,
        title=_title(parts, form, style, vocabulary),
        medium=medium_in(parts.medium, form, vocabulary),
        soloists=medium_in(parts.soloists, None, vocabulary),
        opus=opus_in(parts.opus, vocabulary),
        key=key_name(parts.key, vocabulary),
    )
    if style in (Style.RISM, Style.SBN_MUSIC):
        parts = replace(parts, medium=in_score_order(parts.medium, form, vocabulary))
    if style == Style.RISM:
        return _in_rism(parts, form)
    if style != Style.SBN_WORKS and parts.article:
        parts = replace(parts, article="", title=capitalised(parts.title))
    performers = performers_of(parts.medium, vocabulary)
    if style != Style.SBN_MARC and is_implied(performers, implied_medium(form, vocabulary)):
        parts = replace(parts, medium=())
    return _in_aacr2(parts, language) if style == Style.AACR2 else _in_sbn(parts, form, style)


def capitalised(text: str) -> str:
    return text[:1].upper() + text[1:]


def _title(parts: Parts, form: Concept | None, style: Style, vocabulary: str) -> str:
    """Translates the name of a form.

    Outside the music books, the title alone does not show a form: Leopardi's `Canti` are poems.
    """
    kind, _, source = parts.title.partition(": ")
    if (
        style == Style.RISM
        and source
        and (derived := form_of(kind))
        and derived.code == "variation"
    ):
        return derived.label  # The theme's source goes to field 730.
    if form is None or form.columns["kind"] == "liturgical" or parts.article:
        return parts.title
    music = style not in (Style.AACR2, Style.SBN_WORKS) or has_music_elements(parts)
    if parts.generic and not (vocabulary == "ro" and parts.title == form.label):
        return form_name(form, vocabulary)
    if music and is_foreign_form(parts.title, form, vocabulary):
        return form_name(form, vocabulary)
    return form_name(form, vocabulary) if _is_one_of_several(parts, form, style) else parts.title


def _is_one_of_several(parts: Parts, form: Concept, style: Style) -> bool:
    """`Symphony, no. 5` takes the plural. AACR2 keeps the singular for a composer's only one."""
    if style == Style.SBN_WORKS or form.columns["kind"] != "type":
        return False
    numbered = parts.number or (style != Style.AACR2 and (parts.opus or parts.catalogue))
    # The English and the Italian singular are the first two terms of a form.
    singulars = (form.code, *form.values("terms")[:2])
    return bool(numbered) and parts.title.casefold() in map(str.casefold, singulars)


def opus_in(opus: str, vocabulary: str) -> str:
    """`27, no. 2` is `27 n. 2` in SBN and `27/2` in RISM."""
    found = _WITHIN_OPUS.fullmatch(opus)
    joint = _OPUS_JOINTS[vocabulary]
    if not found or f" {found['word']}. " in joint:
        return opus
    return found[1] + joint + found[3]


def _in_aacr2(parts: Parts, language: str) -> Parts:
    names = tuple(dict.fromkeys(language_name(name, language) for name in parts.language))
    if len(names) > _MOST_LANGUAGES:
        names = (POLYGLOT[language],)
    other = _SCORES["ro" if language == "en" else "en"]
    parts = replace(
        parts,
        form=dict(zip(other, _SCORES[language], strict=True)).get(parts.form, parts.form),
        qualifiers=(*parts.qualifiers, *filter(None, (capitalised(parts.other), parts.addition))),
        catalogue=koechel_in_aacr2(parts.catalogue),
        other="",
        addition="",
        language=names,
    )
    if not is_bible(parts.title):
        return parts
    originals = [language_name(code, language) for code in ("heb", "grc")]
    return replace(
        parts,
        part=tuple(numbered_book(part, language) for part in parts.part),
        language=("-".join(originals),) if not parts.part and [*names] == originals else names,
        version="" if names == (POLYGLOT[language],) else parts.version,
    )


def _in_sbn(parts: Parts, form: Concept | None, style: Style) -> Parts:
    other = parts.other
    if parts.form and not (
        other or form or style == Style.SBN_WORKS or _EDITION.search(parts.form)
    ):
        other = parts.form.lower()
    part = parts.part
    if style != Style.SBN_WORKS and not parts.after_part:
        # An excerpt that has both a number and a title goes by the title.
        part = (*(name for name in part[:-1] if not _BARE_NUMBER.fullmatch(name)), *part[-1:])
    closed_up = _CLOSED_UP.fullmatch(parts.catalogue)
    return replace(
        parts,
        medium=tuple(map(lowered, parts.medium)),
        soloists=tuple(map(lowered, parts.soloists or _soloists(parts, form))),
        # The norm gives the opus only for a work that has no thematic number.
        opus="" if parts.catalogue and style == Style.SBN_MUSIC else parts.opus,
        catalogue=in_figures(" ".join(closed_up.groups()) if closed_up else parts.catalogue),
        part=part,
        other=other,
        language=(),
    )


def _soloists(parts: Parts, form: Concept | None) -> tuple[str, ...]:
    """Where none is named, a concerto's are those that stand before the ensemble."""
    return soloist_terms(parts.medium, form, "it") if form and form.code == "concerto" else ()


def lowered(term: str) -> str:
    return term[:1].lower() + term[1:] if term[1:2].islower() else term


def _in_rism(parts: Parts, form: Concept | None) -> Parts:
    subheading = _RISM_SUBHEADINGS.get(parts.subheading.lower(), parts.subheading)
    return replace(
        parts,
        # RISM does not name the excerpt, and gives the key of the whole.
        part=(),
        selections=parts.selections or bool(parts.part),
        subheading=subheading if subheading in _RISM_SUBHEADINGS.values() else "",
        key=""
        if (form and form.code in _WITHOUT_KEY_IN_RISM) or "key" in dict(parts.after_part)
        else parts.key,
        alternatives=tuple(
            ", ".join(medium_in(scoring.split(", "), form, RISM)) for scoring in parts.alternatives
        ),
    )
