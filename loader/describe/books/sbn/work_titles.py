"""What the rules on the title of the work look at."""

import re

from operum.headings import fold
from operum.headings.scriptures import italian_testament
from operum.loader.describe.books.sbn.records import nature
from operum.loader.describe.books.sbn.titles import (
    MAIN_NAMES,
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
_VARIANTS = ("430", "431", "440", "441")
_BOOK = re.compile(r"Bibbia\. \w+ Testamento\. ([^.<(]+)")
_OF_A_SERIAL = re.compile(r"<[^>]*periodico|<([^>]*; )?[0-9]{4} ; [A-Z]")


def assign(title: SbnTitle, beside: list[SbnTitle]) -> None:
    """`beside` has every work title of the record."""
    heading, field = title.heading, title.field
    heading.book = BOOK
    typed = with_asterisk(field, title.record)
    if not typed:
        return
    languages = [code.lower() for code in field.all("xyz")]
    form = _stated_form(title)
    heading.facts = [
        Fact("typedTitle", typed),
        *facts("workLanguage", [] if title.own else languages),
        *facts("languageOfTitle", _languages_of_title(title, languages)),
        *facts("languageName", field.all("m")),
        *facts("codedForm", [form]),
        *facts("testamentOfBook", [italian_testament(book) for book in _BOOK.findall(typed)]),
        *_authors(title),
    ]
    if key := title.key(heading):
        traits = [Fact("workNumber", title.number), *_traits(title, languages, beside)]
        heading.shares.append(SharedHeading("sharedHeading", key, tuple(traits)))
    if heading.parts.title:
        heading.shares.append(_namesakes(title, typed))
    _assign_variants(title)


def _assign_variants(title: SbnTitle) -> None:
    for variant in title.work.variant_headings:
        if variant.field in _VARIANTS:
            variant.book = BOOK
            typed = with_asterisk(Field(variant.field, "  ", variant.subfields), title.record)
            variant.facts = facts("typedTitle", [typed])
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
    return [code.lower() for code in (stated or coded.all("a" if untranslated else "c"))[:1]]


def _stated_form(title: SbnTitle) -> str:
    """A film is known by its director, or by a video that is not entered under an author."""
    record = title.record
    if title.own:
        directed = any(_DIRECTOR in name.all("4") for name in title.names())
        main = record.all(*MAIN_NAMES)
        return "film" if directed and all(_DIRECTOR in name.all("4") for name in main) else ""
    if not title.alone:
        return ""
    if record.leader[6] == "l" and record.value("135", "a")[:1] == "g":
        return "videogioco"
    if record.leader[6] != "g" or record.value("115", "a")[:1] == "b":
        return ""
    main = record.all("700", "710")
    if main:
        return "film" if _DIRECTOR in main[0].all("4") else ""
    return "" if title.field.get("9") else "film"


def _authors(title: SbnTitle) -> list[Fact]:
    """The publication's authors, in the terms in which the work's can be compared with them."""
    record = title.record
    if title.own or not title.alone or not record.all("700", "710"):
        return []
    names = record.all("700", "701", "710", "711")
    stated = normal_number(title.field.get("9"))
    by_number = is_sbn_id(stated)
    known = [normal_number(one.get("3")) if by_number else surname(one.get("a")) for one in names]
    found = []
    if stated and all(known):
        found += facts("authorOfWork", [stated if by_number else surname(stated)])
        found += facts("authorOfPublication", known)
    if title.number:
        found.append(Fact("citedWork", title.number))
        found += [Fact("citedWorkAndAuthor", _pair(title, name)) for name in names]
    return found


def _pair(title: SbnTitle, name: Field) -> str:
    return f"{title.number} {surname(name.get('a'))}"


def _traits(title: SbnTitle, languages: list[str], beside: list[SbnTitle]) -> list[Fact]:
    """What can show that two records of one heading are of different works."""
    record = title.record
    if title.own:
        languages = [code.lower() for field in record.all("101") for code in field.all("a")]
        linked = (link.entity for link in title.work.relations if isinstance(link.entity, Work))
        beside = [SbnTitle.of(record, work, work.heading) for work in linked if work.heading]
    twin = any(
        one.number not in ("", title.number) and words(one.heading) == words(title.heading)
        for one in beside
    )
    return [
        *facts("languagesOfWork", [" ".join(sorted(languages))]),
        *facts("dateOfWork", [record.value("104", "a")] if title.own else []),
        *facts("citedBesideNamesake", [title.number] if twin else []),
    ]


def _namesakes(title: SbnTitle, typed: str) -> SharedHeading:
    """All works of one title have a node, whatever their authors and qualifiers."""
    serial = _OF_A_SERIAL.search(typed) or (not title.own and nature(title.record) == "S")
    said = [Fact("typeOfWork", "serial" if serial else "other")]
    if title.own and title.number and is_whole(title.record):
        said.append(Fact("describedWork", title.number))
        said += [Fact("workAndAuthor", _pair(title, name)) for name in title.names()]
    return SharedHeading("sharedTitle", f"{BOOK}|{fold(title.heading.parts.title)}", tuple(said))
