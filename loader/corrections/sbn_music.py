"""Proposes corrections under SBN's rules for the music uniform title."""

import re
from collections.abc import Callable

from msgspec.structs import replace

from operum.headings.numerals import roman_value
from operum.headings.score_order import sbn_media_order, sbn_order
from operum.loader.corrections.correction import Correction
from operum.loader.corrections.sbn_titles import Mend, of_title
from operum.loader.describe.books.sbn.medium import MediumPhrase, identify
from operum.loader.describe.books.sbn.music_elements import elements, form_named
from operum.marc import Field, Record
from operum.ontology.codelists import code_list

_ORDINALS = ("prim", "second", "terz", "quart", "quint")
_UNIT = r"(?i:atto|scena|parte|quadro|libro|movimento|tempo|fascicolo|n\.)"
_ADAPTATION = "riduzione|trascrizione|arrangiamento|strumentazione|elaborazione|adattamento"
_OTHER_VERSION = "trasposizione|traduzione|spartito"
_EXPRESSION_WORD = rf"(?:{_ADAPTATION}|{_OTHER_VERSION}|rid|arr|trascr)\b\.?"
_EXPRESSION = re.compile(rf"(?:[,.;:] *|\s*[(<]){_EXPRESSION_WORD}[^.)>]*[)>]?$", re.IGNORECASE)


def _of_medium(reword: Callable[[list[MediumPhrase]], list[str]]) -> Mend:
    """Each phrase is replaced where it stands; an empty one goes with the mark before it."""

    def mended(text: str) -> str:
        found = elements(text)
        done, rest = text[: len(found.title)], text[len(found.title) :]
        for one, phrase in zip(found.medium, reword(found.medium), strict=True):
            before, seen, rest = rest.partition(one.phrase)
            if not seen:
                return text
            if one.spelling == "abbreviated" and phrase != one.phrase:
                rest = re.sub(r"^\.(?=$| e )", "", rest)
            done += before + phrase if phrase else re.sub(r"(?:, ?| ed? )$", "", before)
            if not phrase and before.endswith(". "):
                rest = re.sub(r"^(?:, ?| ed? )", "", rest)
        return done + rest

    return of_title(mended)


def _in_italian(one: MediumPhrase) -> str:
    """Writes the Italian name with its count, and keeps the capital that SBN's system gives it."""
    name = one.concept.labels.get("it", "") if one.concept else ""
    if one.concept and one.count > 1 and name[-1:] != "i":
        names = (term for term in one.concept.values("terms") if term != name and term.islower())
        name = next((term for term in names if identify(term)[:2] == (one.concept, "listed")), "")
    if not name:
        return one.phrase
    name = name.capitalize() if one.name.istitle() and one.spelling != "abbreviated" else name
    return f"{one.count} {name}" if one.count > 1 else name


def spell_out(medium: list[MediumPhrase]) -> list[str]:
    return [_in_italian(one) if one.spelling == "abbreviated" else one.phrase for one in medium]


def listed_terms(field: Field, record: Record) -> Field | None:
    def italian(medium: list[MediumPhrase]) -> list[str]:
        return [_in_italian(one) if one.spelling == "other" else one.phrase for one in medium]

    def key(text: str) -> str:
        given = elements(text).key
        concept = code_list("key").find(given.removeprefix("in ")) if given else None
        name = concept.labels.get("it", given) if concept else given
        return re.sub(rf"{re.escape(given)}(?:\.$)?", name, text) if name != given else text

    field = _of_medium(italian)(field, record) or field
    return of_title(key)(field, record) or field


def count_first(medium: list[MediumPhrase]) -> list[str]:
    phrases = []
    for one in medium:
        # A bare figure after the name may number a part, so it is left to the cataloguer.
        moved = one.irregular_count and one.spelling == "listed"
        plain = moved and identify(one.name)[1] == "listed"
        phrases.append(_in_italian(one) if plain else one.phrase)
    return phrases


def score_order(medium: list[MediumPhrase]) -> list[str]:
    """Terms that the book does not rank keep their places."""
    if any(one.phrase.startswith(("per ", "e ")) for one in medium):
        return [one.phrase for one in medium]
    ordered = _sorted_among(medium, sbn_order(), lambda one: one.family)
    ordered = _sorted_among(
        ordered, sbn_media_order(), lambda one: one.concept.code if one.concept else ""
    )
    return [one.phrase for one in ordered]


def _sorted_among(
    medium: list[MediumPhrase], order: tuple[str, ...], rank: Callable[[MediumPhrase], str]
) -> list[MediumPhrase]:
    ranked = iter(
        sorted((x for x in medium if rank(x) in order), key=lambda x: order.index(rank(x)))
    )
    return [next(ranked) if rank(one) in order else one for one in medium]


def drop_continuo(medium: list[MediumPhrase]) -> list[str]:
    return ["" if one.concept and one.concept.code == "continuo" else one.phrase for one in medium]


def drop_expression(text: str) -> str:
    return _EXPRESSION.sub("", text)


def drop_opus(text: str) -> str:
    opus = re.escape(elements(text).opus)
    return (
        re.sub(rf"[,.] ?{opus}(?=$|[,.])|{opus} | \(?{opus}\)?", "", text, count=1)
        if opus
        else text
    )


def cite_thematic_number(text: str) -> str:
    given = elements(text).thematic
    if not given:
        return text
    cited = re.sub(r"^(Hob\.?)(?=[IVXL])|^([A-Za-z.]+)(?=[0-9])", r"\1\2 ", given)
    cited = re.sub(r"(?<= )[IVXL]+(?=[a-z]?\b)", lambda roman: str(roman_value(roman[0])), cited)
    return text.replace(given, re.sub(r"(?<=[0-9a-z])[:/] ?", ", ", cited), 1)


def italian_plural(text: str) -> str:
    title = elements(text).title
    form = form_named(title.replace("*", ""))
    if not form or "it" not in form.labels:
        return text
    asterisk = "*" if title.startswith("*") else ""
    return asterisk + form.labels["it"] + text[len(title) :]


def arabic_figures(text: str) -> str:
    def ordinal(found: re.Match[str]) -> str:
        return f"{found[1]} {_ORDINALS.index(found[2].lower()) + 1}"

    title = elements(text).title
    rest = re.sub(
        rf"(?<=[ *])({_UNIT}) (?i:({'|'.join(_ORDINALS)})[ao])\b", ordinal, text[len(title) :]
    )
    numbered = rf"([ *]{_UNIT} |\. \*?(?=[IVX]+\.?$))([IVX]+)\b((?:-| e )[IVX]+\b)?"
    return text[: len(title)] + re.sub(
        numbered,
        lambda found: (
            found[1]
            + re.sub("[IVX]+", lambda x: str(roman_value(x[0])), found[2] + (found[3] or ""))
        ),
        rest,
    )


def composer_relator(field: Field, _: Record) -> Field | None:
    if field.tag != "500" or field.get("4"):
        return None
    return replace(field, subfields=(*field.subfields, ("4", "230")))


CORRECTIONS = {
    "SBNM-03": Correction(listed_terms),
    "SBNM-48": Correction(of_title(drop_expression)),
    "SBNM-54": Correction(composer_relator),
    "SBNM-63": Correction(of_title(drop_opus)),
    "SBNM-66": Correction(of_title(cite_thematic_number), safe=True),
    "SBNM-69": Correction(of_title(italian_plural)),
    "SBNM-73": Correction(_of_medium(spell_out)),
    "SBNM-75": Correction(_of_medium(count_first), safe=True),
    "SBNM-78": Correction(_of_medium(score_order), safe=True),
    "SBNM-79": Correction(_of_medium(score_order), safe=True),
    "SBNM-84": Correction(_of_medium(drop_continuo), safe=True),
    "SBNM-95": Correction(of_title(arabic_figures), safe=True),
}
