"""Maps the coded data on language, audience, genre and frequency in UNIMARC's 1XX block."""

from collections.abc import Iterator

from operum.loader.describe.codes import term_for
from operum.loader.describe.mapping import Draft, Row
from operum.loader.describe.unimarc.draft import UnimarcBibliographicDraft
from operum.loader.describe.values import Term
from operum.marc import Field
from operum.ontology.aspects import TERMS


def add_term(draft: Draft, aspect: str, value: str, column: str = "") -> None:
    """Adds the term at the level of its aspect, unless it is there already."""
    if value and (term := term_for(aspect, value, column)):
        terms = draft.at(TERMS[aspect].level).terms
        if term not in terms:
            terms.append(term)


def Positions(
    tag: str, first: int, last: int, aspect: str, column: str = "unimarc", width: int = 1
) -> Row[Draft]:
    """Makes a row for character positions of $a that hold one or more codes of this width."""

    def apply(field: Field, draft: Draft) -> None:
        data = field.get("a")
        for start in range(first, last + 1, width):
            add_term(draft, aspect, data[start : start + width].strip(" |"), column)

    found = TERMS[aspect]
    span = f"a/{first}" if first == last else f"a/{first}-{last}"
    return Row(tag, span, found.caption, f"{found.level}: `{found.predicate}`", apply)


def Flag(tag: str, position: int, genre: str, meaning: str) -> Row[Draft]:
    def apply(field: Field, draft: Draft) -> None:
        if field.get("a")[position : position + 1] == "1":
            add_term(draft, "genre", genre)

    return Row(tag, f"a/{position}", meaning, "work: `bf:genreForm`", apply)


def languages(aspect: str, values: list[str]) -> Iterator[Term]:
    """Old records run their codes together: `engfre`."""
    for value in map(str.strip, values):
        codes = [value[start : start + 3] for start in range(0, len(value), 3)]
        terms = [term_for(aspect, code) for code in codes]
        if len(value) % 3 or not all(term and term.code for term in terms):
            terms = [term_for(aspect, value)]
        yield from (term for term in terms if term and term.code != "und")


def Languages(subfields: str, aspect: str, meaning: str) -> Row[UnimarcBibliographicDraft]:
    found = TERMS[aspect]

    def apply(field: Field, draft: UnimarcBibliographicDraft) -> None:
        if values := field.all(subfields):
            terms = draft.at(found.level).terms
            terms += [one for one in dict.fromkeys(languages(aspect, values)) if one not in terms]

    return Row("101", " ".join(subfields), meaning, f"{found.level}: `{found.predicate}`", apply)


def _contents(field: Field, draft: UnimarcBibliographicDraft) -> None:
    codes = field.get("a")[4:8].strip(" |")
    # SBN copies an antique book's two-letter genres here from 140, where they mean something else.
    if not (draft.sbn and draft.record.value("140", "a")[9:].startswith(codes)):
        for code in codes:
            add_term(draft, "genre", code.strip(" |"), "unimarc_contents")


ROWS: list[Row[UnimarcBibliographicDraft]] = [
    Positions("100", 17, 19, "audience"),
    Languages("a", "language", "Language"),
    Languages("c", "original language", "Language of the original"),
    Languages("dhij", "other language", "Language of summary, libretto, notes or subtitles"),
    Row("105", "a/4-7", "Genre", "work: `bf:genreForm`", _contents),
    Flag("105", 8, "conference-publication", "Conference publication"),
    Flag("105", 9, "festschrift", "Festschrift"),
    Positions("105", 11, 11, "genre", "unimarc_form"),
    Positions("105", 12, 12, "genre", "unimarc_biography"),
    Positions("110", 1, 1, "frequency"),
    Positions("140", 9, 16, "genre", "unimarc_antiquarian", width=2),
    Positions("140", 17, 18, "genre", "unimarc_literature", width=2),
    Positions("140", 19, 19, "genre", "unimarc_biography"),
]
