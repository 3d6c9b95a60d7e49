"""Corrects the language that a heading names in $l."""

from operum.headings import Style, parse_subfields
from operum.loader.corrections.aacr2.editing import (
    in_romanian,
    rearranged,
    reworded,
    with_addition,
    without,
)
from operum.loader.describe.books.aacr2.context import Context
from operum.loader.describe.books.aacr2.elements import Subfields, addition_kind
from operum.loader.describe.books.aacr2.languages import listed_name
from operum.ontology.codelists import code_list

_FORMS = ("Vocal score", "Chorus score", "Libret", "Partitură", "Text")


def name_the_language(title: Subfields, context: Context) -> Subfields | None:
    """Of several languages, only the cataloguer can say which to name."""
    language = code_list("language").get(context.languages[0]) if context.languages else None
    if language is None or len(context.languages) > 1:
        return None
    name = _written([language.label], in_romanian(title, context))
    after_form = any(code == "s" and text.startswith(_FORMS) for code, text in title)
    # The language goes before the first of these subfields.
    if after_form:
        before = "fh"
    elif context.follows_rda:
        before = "fhs"
    else:
        before = "fhsk"
    return with_addition(title, ("l", name), before)


def drop_language(title: Subfields, _context: Context) -> Subfields | None:
    return without(title, "l")


def use_listed_names(title: Subfields, context: Context) -> Subfields | None:
    for at, subfield in enumerate(title):
        if subfield[0] == "l":
            names = parse_subfields((subfield,), Style.AACR2).language
            listed = [listed_name(name) for name in names]
            if not all(listed):
                return None
            if listed != list(names):
                title = reworded(title, at, _written(listed, in_romanian(title, context)))
    return title


def language_before_selections(title: Subfields, _context: Context) -> Subfields | None:
    selections = [one for one in title if addition_kind(*one) == "selections"]
    rest = [one for one in title if one not in selections]
    last = max((at for at, (code, _) in enumerate(rest) if code in "ls"), default=0)
    return rearranged(title, [*rest[: last + 1], *selections, *rest[last + 1 :]])


def _written(names: list[str], romanian: bool) -> str:
    if not romanian:
        return " & ".join(names)
    found = [(name, code_list("language").find(name)) for name in names]
    if any(language and language.code == "mul" for _, language in found):
        return "Ediție multilingvă"
    words = [language.labels.get("ro", name) if language else name for name, language in found]
    return f"{'Limbile' if len(words) > 1 else 'Limba'} {' & '.join(words)}"
