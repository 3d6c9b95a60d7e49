"""Writes the facts of a heading that is under SBN's rules for the title of the work."""

import re

from operum.headings import fold
from operum.headings.scriptures import italian_testament
from operum.loader.describe.books.sbn.records import nature
from operum.loader.describe.books.sbn.titles import (
    LINKS,
    MAIN_NAMES,
    VARIANTS,
    SbnTitle,
    facts,
    is_whole,
    surname,
    with_asterisk,
    words,
)
from operum.loader.describe.description import Work
from operum.loader.describe.recorded import Fact, SharedHeading
from operum.marc import Field, is_sbn_id, normal_number

BOOK = "sbn-works"

_DIRECTOR = "300"
_BOOK_OF_THE_BIBLE = re.compile(r"Bibbia\. (?:\w+ Testamento\. )?([^.<(]+)")
_UNKNOWN = "?"
_OF_A_SERIAL = re.compile(r"<[^>]*periodico|<([^>]*; )?[0-9]{4} ; [A-Z]")


def assign(title: SbnTitle, beside: list[SbnTitle]) -> None:
    """Puts the title and its variants under this book. `beside` has all the record's titles."""
    heading, field = title.heading, title.field
    heading.book = BOOK
    typed = with_asterisk(field, title.record)
    if not typed:
        return
    languages = [code.lower() for code in field.all("xyz")]
    heading.facts = [
        *_of_the_wording(typed, field),
        *facts("languageOfTitle", _languages_of_title(title, languages)),
        *facts("codedForm", [_coded_form(title)]),
    ]
    if not title.own:
        heading.facts += [*facts("workLanguage", languages), *_of_the_link(title)]
    if key := title.key(heading):
        shared = [Fact("workNumber", title.number), *_differences(title, languages, beside)]
        heading.shares.append(SharedHeading("sharedHeading", key, tuple(shared)))
    if heading.parts.title:
        heading.shares.append(_namesakes(title, typed))
    _assign_variants(title)


def _of_the_wording(typed: str, field: Field) -> list[Fact]:
    testaments = [italian_testament(book) for book in _BOOK_OF_THE_BIBLE.findall(typed)]
    return [
        *facts("typedTitle", [typed]),
        *facts("languageName", field.all("m")),
        *facts("testamentOfBook", testaments),
    ]


def _assign_variants(title: SbnTitle) -> None:
    for variant in title.work.variant_headings:
        if variant.field in VARIANTS:
            variant.book = BOOK
            field = Field(variant.field, "  ", variant.subfields)
            variant.facts = _of_the_wording(with_asterisk(field, title.record), field)
            if key := title.key(variant):
                variant.shares = [
                    SharedHeading("sharedHeading", key, (Fact("variantOf", title.number),))
                ]


def _languages_of_title(title: SbnTitle, stated: list[str]) -> list[str]:
    record = title.record
    coded = record.get("101") or Field("101")
    if title.own:
        return [code.lower() for code in coded.all("a")[:1]]
    untranslated = fold(record.value("200", "a")) == fold(title.field.get("a"))
    # In 101, $a is the language of the publication, and $c that of the original.
    codes = stated or coded.all("a" if untranslated else "c")
    return [code.lower() for code in codes[:1]]


def _coded_form(title: SbnTitle) -> str:
    """Returns “film” or “videogioco” if the record's codes show that the work is one.

    A film has a director, or is a video that is not entered under an author.
    """
    record = title.record
    if title.own:
        directed = any(_DIRECTOR in name.all("4") for name in title.names())
        main = record.all(*MAIN_NAMES)
        return "film" if directed and all(_DIRECTOR in name.all("4") for name in main) else ""
    if not title.alone:
        # The record's codes do not say which of its works they are about.
        return ""
    if record.leader[6] == "l" and record.value("135", "a")[:1] == "g":
        return "videogioco"
    if record.leader[6] != "g" or record.value("115", "a")[:1] == "b":
        return ""
    main = record.all("700", "710")
    if main:
        return "film" if _DIRECTOR in main[0].all("4") else ""
    return "" if title.field.get("9") else "film"


def _of_the_link(title: SbnTitle) -> list[Fact]:
    """Returns what a publication says of the work that it links to, and of its own authors."""
    record = title.record
    names = record.all("700", "701", "710", "711")
    author = normal_number(title.field.get("9"))
    by_number = is_sbn_id(author)

    def comparable(name: Field) -> str:
        """Gives a name in the same way as the link gives the author of the work."""
        return (normal_number(name.get("3")) if by_number else surname(name.get("a"))) or _UNKNOWN

    found = [
        Fact("workLinkCount", len(record.all(*LINKS))),
        *facts("authorOfWork", [author if by_number else surname(author)]),
        *facts("authorOfPublication", [comparable(name) for name in names]),
        *facts("mainAuthorOfPublication", [comparable(name) for name in record.all("700", "710")]),
    ]
    if title.number:
        found.append(Fact("citedWork", title.number))
        found += [Fact("citedWorkAndAuthor", _work_and_author(title, name)) for name in names]
    return found


def _work_and_author(title: SbnTitle, name: Field) -> str:
    return f"{title.number} {surname(name.get('a'))}"


def _differences(title: SbnTitle, languages: list[str], beside: list[SbnTitle]) -> list[Fact]:
    """Returns the facts that can show two records with one heading to be of different works."""
    record = title.record
    if title.own:
        languages = [code.lower() for field in record.all("101") for code in field.all("a")]
        linked = (link.entity for link in title.work.relations if isinstance(link.entity, Work))
        beside = [SbnTitle.of(record, work, work.heading) for work in linked if work.heading]
    beside_a_namesake = any(
        one.number not in ("", title.number) and words(one.heading) == words(title.heading)
        for one in beside
    )
    return [
        *facts("languagesOfWork", [" ".join(sorted(languages))]),
        *facts("dateOfWork", [record.value("104", "a")] if title.own else []),
        *facts("citedBesideNamesake", [title.number] if beside_a_namesake else []),
    ]


def _namesakes(title: SbnTitle, typed: str) -> SharedHeading:
    """Returns what this work adds to the node that all works of its title share."""
    serial = _OF_A_SERIAL.search(typed) or (not title.own and nature(title.record) == "S")
    found = [Fact("typeOfWork", "serial" if serial else "other")]
    if title.own and title.number:
        found += [Fact("workAndAuthor", _work_and_author(title, name)) for name in title.names()]
        if is_whole(title.record):
            found.append(Fact("describedWork", title.number))
    return SharedHeading("sharedTitle", f"{BOOK}|{fold(title.heading.parts.title)}", tuple(found))
