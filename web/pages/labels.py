"""Translates the graph's English labels of codes and versions into the reader's language."""

from functools import cache

from babel.core import get_global

from operum.ontology.codelists import Concept, code_list, schemes
from operum.web.language import gettext, translated, word

_TRANSLATED_BY = "translated by "
_CODE_LISTS_IN_VERSIONS = ("language", "content", "notation-format", "genre")
_THESAURI = {
    "aat": "Art & Architecture Thesaurus",
    "fast": "FAST",
    "gnd": "Gemeinsame Normdatei",
    "gsafd": "Guidelines on Subject Access to Individual Works of Fiction, Drama, etc.",
    "lcgft": "Library of Congress Genre/Form Terms",
    "lcsh": "Library of Congress Subject Headings",
    "lcshac": "Library of Congress Children’s Subject Headings",
    "mesh": "Medical Subject Headings",
    "nsbncf": "Nuovo soggettario",
    "rameau": "RAMEAU",
    "rvm": "Répertoire de vedettes-matière",
    "sears": "Sears List of Subject Headings",
    "swd": "Schlagwortnormdatei",
    "ysa": "Yleinen suomalainen asiasanasto",
}


@cache
def _concepts() -> dict[str, Concept]:
    return {
        concept.iri or f"concept/{scheme}/{concept.code}": concept
        for scheme in reversed(schemes())
        for concept in reversed(list(code_list(scheme)))
    }


def concept_at(address: str) -> Concept | None:
    """Finds a code by its path in this catalogue, or by its IRI on another site."""
    return _concepts().get(address)


def has_own_script(language: Concept) -> bool:
    """Tells whether a language is written in a script other than Latin, according to CLDR.

    A language that CLDR does not know counts as having one.
    """
    return "_Latn" not in get_global("likely_subtags").get(language.columns.get("tag", ""), "")


def thesaurus(code: str) -> str:
    return _THESAURI.get(code.lower(), code)


def voice(code: str) -> str:
    """Spells out an incipit's voice or instrument, which RISM abbreviates: `vl 1`, `S coro`."""
    first, space, rest = code.partition(" ")
    concept = code_list("medium").by("rism", first)
    return f"{word(concept)}{space}{rest}" if concept else code


def version(byline: str) -> str:
    """Translates an expression's byline, such as `German; spoken word; translated by Gay, Ann`."""
    return "; ".join(map(_version_part, byline.split("; ")))


def _version_part(text: str) -> str:
    if text.startswith(_TRANSLATED_BY):
        names = text.removeprefix(_TRANSLATED_BY).replace(" and ", " " + gettext("and") + " ")
        return gettext("translated by %(names)s", names=names)
    return _code_label(text) or ", ".join(
        _code_label(one) or translated(one, "version") for one in text.split(", ")
    )


def _code_label(label: str) -> str:
    concepts = (code_list(scheme).by("en", label) for scheme in _CODE_LISTS_IN_VERSIONS)
    return next((word(concept) for concept in concepts if concept), "")


def expression_label(label: str, byline: str) -> str:
    title = label.removesuffix(f" ({byline})")
    return label if title == label else f"{title} ({version(byline)})"
