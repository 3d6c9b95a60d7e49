"""Proposes corrected fields for the findings of SBN's rules for the title of the work."""

import re

from msgspec.structs import replace

from operum.headings import article_length
from operum.headings.articles import is_article, unmarked
from operum.headings.scriptures import italian_testament
from operum.loader.corrections.correction import Correction
from operum.loader.corrections.sbn_titles import of_title, reworded, title_places
from operum.marc import NON_SORT_BEGIN, NON_SORT_END, Field, Record
from operum.shapes.books import parts_of

_ARTICLE_LANGUAGES = ("ita", "eng", "fre", "ger", "spa")
_BIBLE = re.compile(
    r"(\*?)(?:(?:Bibbia|Biblia|Bible)[.,] ?)?"
    r"(?:(A\. ?T|V\. ?T|(?:Antico|Vecchio) Testamento|N\. ?T|Nuovo Testamento)(?:\. |(?=\.?$)))?"
    r"(.*)",
    re.IGNORECASE,
)
_YEAR_OF_FILM = re.compile(r"\b(?:film|videogioco) del ([0-9]{4})", re.IGNORECASE)
_TYPES_OF_WORK = parts_of("sbn-works")["type-of-work"].words
_FORM = f"(?:{'|'.join(_TYPES_OF_WORK)}|Film|romanzo|biografia)"
# The Italian name of a language is recognised by its ending.
_LANGUAGE = r"(?:[a-z]+(?:ano|ana|ese|esco|olo|ino|usso|eco|aico|acco|eno|abo|anto))"
_NAMED_LANGUAGE = rf"(?:in |trad\. |(?:traduzione|versione) (?:in )?)?{_LANGUAGE}(?: e [a-z]+)?"


def mark_filing_word(field: Field, record: Record) -> Field | None:
    """Uses an asterisk in SBNMARC and wherever one was typed, and otherwise non-sort marks."""

    def marked(text: str) -> str:
        before, asterisk, after = text.partition("*")
        bare = unmarked(text if " : " in before else before + after)
        if asterisk and is_article(f"{before} "):
            bare = unmarked(f"{before} {after}")
        elif text.startswith(NON_SORT_BEGIN) and is_article(text[1:].split(NON_SORT_END)[0] + " "):
            bare = unmarked(text.replace(NON_SORT_END, " ", 1))
        at = max(article_length(bare, language) for language in _ARTICLE_LANGUAGES)
        if record.get("SBN") or (asterisk and " : " not in before):
            return f"{bare[:at]}*{bare[at:]}"
        return f"{NON_SORT_BEGIN}{bare[:at]}{NON_SORT_END}{bare[at:]}" if at else bare

    return reworded(field, marked, title_places(field)[:1])


def close_up_initials(text: str) -> str:
    text = re.sub(r"(?<=\b[A-Z]\.) (?=[A-Z](?:\.|$))", "", text)
    return re.sub(r"\b[A-Z](?: [A-Z]\b){2,}", lambda letters: letters[0].replace(" ", ""), text)


def space_the_colon(text: str) -> str:
    title, bracket, qualifiers = text.partition("<")
    spaced = re.sub(r" *(?:(?<![0-9]):|:(?![0-9]))(?!/) *(?=\S)", " : ", title)
    return spaced + bracket + qualifiers


def one_pair_of_brackets(text: str) -> str:
    """A lone word in other brackets, or in none, may be part of the title, so it is left."""
    text = re.sub(r"(?<!>)> ?<(?!<)", " ; ", text)
    text = re.sub(rf"[(\[]({_FORM} ; [0-9]{{4}}[^()\[\]<>]*)[)\]]", r"<\1>", text)
    return re.sub(r"(?<!<)(<[^<>]+ ; [0-9]{4})(\.?)$", r"\1>\2", text)


def space_the_semicolons(text: str) -> str:
    def spaced(found: re.Match[str]) -> str:
        group = re.sub(rf"^(<{_FORM})(?: ?[,:./-] ?| )(?=[0-9]{{4}})", r"\1;", found[0])
        group = re.sub(r"(?<=[< ;][0-9]{4}) ?[,:] ?(?=[A-Z])", ";", group)
        return re.sub(r" *; *", " ; ", group).replace(" ; >", ">")

    return re.sub(r"<[^<>]*>?", spaced, text)


def add_film_and_year(field: Field, record: Record) -> Field | None:
    """Takes the year from the heading or a note. The year of publication is only the disc's."""
    notes = " ".join(text for note in record.all("300", "305", "324") for text in note.all("a"))
    noted = _YEAR_OF_FILM.search(notes)
    noted_year = noted[1] if noted else ""

    def qualified(text: str) -> str:
        title, _, rest = text.partition(" <")
        year = re.search("[0-9]{4}", rest)
        when = year[0] if year else noted_year
        other_qualifiers = re.sub(r"(?i)film|videogioco|[0-9]{4}|[ ;>.]", "", rest)
        if not when or other_qualifiers:
            return text
        game = "videogioco" in rest.lower() or record.leader[6] == "l"
        return f"{title.removesuffix('.')} <{'videogioco' if game else 'film'} ; {when}>"

    return reworded(field, qualified, title_places(field)[-1:])


def serial_first(text: str) -> str:
    """Moves “periodico” to the first place. If it is first already, it is needless and goes."""
    moved = re.sub(r"<([^<>]+) ; periodico\b", r"<periodico ; \1", text)
    return moved if moved != text else re.sub(r"(?<=<)periodico ?; ?| ?<periodico>", "", text)


def first_language_and_mul(field: Field, _: Record) -> Field | None:
    if field.tag != "101":
        return None
    first = next((code for code in field.all("a") if code.lower() != "mul"), "")
    others = tuple(pair for pair in field.subfields if pair[0] != "a")
    mul = "MUL" if first.isupper() else "mul"
    return replace(field, subfields=(("a", first), ("a", mul), *others)) if first else None


def drop_no_text(field: Field, _: Record) -> Field | None:
    codes = "a" if field.tag == "101" else "xyz"
    kept = (p for p in field.subfields if p[0] not in codes or p[1].lower() not in ("abs", "zxx"))
    return replace(field, subfields=tuple(kept))


def name_the_testament(field: Field, _: Record) -> Field | None:
    def named(text: str) -> str:
        found = _BIBLE.fullmatch(text)
        if not found:
            return text
        asterisk, given, rest = found.groups()
        testament = italian_testament(rest)
        if given and not testament:
            testament = "Nuovo Testamento" if given[0] in "Nn" else "Antico Testamento"
        if not testament:
            return text
        return f"{asterisk}Bibbia. {testament}" + (f". {rest}" if rest.strip(".") else rest)

    places = title_places(field)
    return reworded(field, named, places) if len(places) == 1 else None


def anthology_in_round_brackets(text: str) -> str:
    text = re.sub(r"(?i) ?[<\[] *antologi[ae] *[>\]]|[.,] antologie(?=\.?$)", " (antologie)", text)
    text = re.sub(r"(?i) ?<antologi[ae] ?; ?", " (antologie) <", text)
    return re.sub(r"(?i) ?(<[^<>]*?) ?; ?antologi[ae] *(?=[;>])", r" (antologie) \1", text)


def drop_language(field: Field, _: Record) -> Field | None:
    def dropped(text: str) -> str:
        text = re.sub(rf"(?i) ?[<(]{_NAMED_LANGUAGE}[>)]|\. {_NAMED_LANGUAGE}(?=\.?$)", "", text)
        return re.sub(rf"(?<=[<(])in {_LANGUAGE} ; | ; in {_LANGUAGE}(?=[>)])", "", text)

    bare = replace(field, subfields=tuple(pair for pair in field.subfields if pair[0] != "m"))
    return reworded(bare, dropped, title_places(bare)) or bare


CORRECTIONS = {
    "SBNW-14": Correction(mark_filing_word),
    "SBNW-16": Correction(mark_filing_word),
    "SBNW-20": Correction(of_title(close_up_initials)),
    "SBNW-22": Correction(of_title(space_the_colon), safe=True),
    "SBNW-25": Correction(of_title(one_pair_of_brackets), safe=True),
    "SBNW-26": Correction(of_title(space_the_semicolons), safe=True),
    "SBNW-28": Correction(add_film_and_year),
    "SBNW-29": Correction(add_film_and_year),
    "SBNW-33": Correction(of_title(serial_first)),
    "SBNW-36": Correction(first_language_and_mul),
    "SBNW-39": Correction(first_language_and_mul),
    "SBNW-41": Correction(drop_no_text),
    "SBNW-53": Correction(name_the_testament, safe=True),
    "SBNW-57": Correction(of_title(anthology_in_round_brackets), safe=True),
    "SBNW-58": Correction(drop_language),
}
