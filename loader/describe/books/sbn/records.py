"""Writes the facts of a whole record, its links and its coded fields, for SBN's books on titles.

The book on music has the same facts as the book on works, and a few more of its own.
"""

from operum.headings import fold
from operum.headings.generic import generic_kind
from operum.loader.describe.books.sbn.title_links import (
    SERIES,
    TITLE_LINKS,
    WORK_NATURE,
    TitleLink,
    title_links,
)
from operum.loader.describe.books.sbn.titles import (
    ESTABLISHED,
    LINKS,
    MAIN_NAMES,
    NAMES,
    facts,
    is_whole,
    surname,
    title_text,
)
from operum.loader.describe.punctuation import plain
from operum.loader.describe.recorded import Fact, FieldFacts, RecordFacts
from operum.loader.describe.unimarc.fields import embedded, is_original_script
from operum.marc import Field, Record, is_sbn_id, normal_number

_NATURES = {"m": "M", "w": "W", "s": "S", "a": "N", "c": "R"}
_LAST_ANTIQUE_YEAR = "1830"


def record_facts(record: Record, book: str, *, music: bool) -> RecordFacts:
    headings = record.all(*ESTABLISHED) if record.leader[6] in "xz" else []
    links = title_links(record, WORK_NATURE if headings else nature(record))
    fields = [_link(link, record, music=music) for link in links]
    if headings:
        found, title = _of_a_work(record, links), title_text(headings[0])
        fields += [*_preferred_titles(headings), *_languages_and_countries(record)]
        if music:
            fields += _names(record)
    else:
        found, title = _of_a_publication(record), plain(record.value("200", "a"))
        if music:
            found += facts("containedAuthor", _contained_authors(record))
            fields += [*_subtypes(record), *_genres(record)]
    changed = record.control("005").strip()[:4]
    if changed.isascii() and changed.isdigit():
        found.append(Fact("yearChanged", int(changed)))
    if not is_whole(record):
        found.append(Fact("givenInPart", record.value("SBN", "x")))
    return RecordFacts(book, found, title, fields)


def nature(record: Record) -> str:
    """Returns SBN's letter for the kind of record.

    SBNMARC states it. In an export, the leader does not tell a series (C) from a serial (S), or a
    volume with no title of its own (W) from a monograph (M), so other fields decide.
    """
    found = record.value("SBN", "n") or _NATURES.get(record.leader[7], "")
    if record.get("SBN"):
        return found
    if found == "S" and (record.leader[6] == "u" or record.value("110", "a")[:1] == "b"):
        return "C"
    title = record.get("200")
    return "W" if found == "M" and title and title.indicators[0] == "0" else found


def _of_a_work(record: Record, links: list[TitleLink]) -> list[Fact]:
    within = [one for field in record.all(*ESTABLISHED) for one in embedded(field)]
    under_a_name = any(
        one.tag in ("200", "210") or (one.get("t") and one.get("a")) for one in within
    )
    main_names = len(record.all(*MAIN_NAMES)) or (1 if under_a_name else 0)
    languages = [code for field in record.all("101") for code in field.all("a") if code.strip()]
    return [
        Fact("sbnNature", WORK_NATURE),
        *facts("sbnLinkCode", sorted({link.code for link in links})),
        Fact("languageCount", len(languages)),
        Fact("mainNameCount", main_names),
    ]


def _of_a_publication(record: Record) -> list[Fact]:
    # A link to a series has the same code as a link to a set, and would be mistaken for one.
    codes = {TITLE_LINKS[one.tag][0] for one in record.all(*TITLE_LINKS) if one.tag != SERIES}
    if record.all(*LINKS):
        codes.add("9")
    found = [
        *facts("sbnNature", [nature(record)]),
        *facts("sbnLinkCode", sorted(codes)),
        *facts("kindOfTitle", [generic_kind(plain(record.value("200", "a")))]),
    ]
    if count := _contained_work_count(record):
        found.append(Fact("containedWorkCount", count))
    if _is_antique(record):
        found.append(Fact("periodOfBook", "antique"))
    return found


def _contained_work_count(record: Record) -> int:
    notes = [text for field in record.all("327") for text in field.all("a")]
    title = record.get("200")
    return max(
        sum(text.count(";") + 1 for text in notes),
        len(title.all("ac")) if title else 0,
        len(record.all("423")),
        len(record.all("464")),
    )


def _contained_authors(record: Record) -> list[str]:
    inner = [one for field in record.all("423") for one in embedded(field)]
    names = [one for one in (*record.fields, *inner) if one.tag in ("700", "701", "710", "711")]
    return sorted({surname(name.get("a")) for name in names})


def _is_antique(record: Record) -> bool:
    """SBN marks an antique book with an E, as its type of material or within its number."""
    number, year = normal_number(record.control("001")), record.value("100", "a")[9:13]
    early = year[:2].isdigit() and year <= _LAST_ANTIQUE_YEAR
    return early or record.value("SBN", "m") == "E" or (is_sbn_id(number) and number[3] == "E")


def _link(link: TitleLink, record: Record, *, music: bool) -> FieldFacts:
    found = [
        *facts("sbnLink", [link.notation]),
        *facts("sbnLinkCode", [link.code]),
        *facts("linkStart", [normal_number(record.control("001"))]),
        *facts("linkEnd", [link.number]),
    ]
    if music:
        found += facts("variantSubtype", link.subtypes)
    return FieldFacts(link.tag, link.title or link.number, found)


def _preferred_titles(headings: list[Field]) -> list[FieldFacts]:
    """A heading in the original script repeats the romanised one, so it is no second title."""
    titles = [field for field in headings if not is_original_script(field)] or headings[:1]
    found = facts("preferredTitle", [fold(title_text(field)) for field in titles])
    return [FieldFacts(titles[-1].tag, title_text(titles[-1]), found)]


def _languages_and_countries(record: Record) -> list[FieldFacts]:
    fields = []
    for tag, name in (("101", "workLanguage"), ("102", "workCountry")):
        if codes := [code for field in record.all(tag) for code in field.all("a")]:
            found = facts(name, [code.lower() for code in codes])
            fields.append(FieldFacts(tag, plain(", ".join(codes)), found))
    return fields


def _names(record: Record) -> list[FieldFacts]:
    without_responsibility = {
        normal_number(link.get("3"))
        for link in record.all("LNK")
        if link.get("a")[:1] == "7" and link.indicators[0] != "1" and not link.get("r")
    }
    fields = []
    for field in record.all(*NAMES):
        level = "main" if field.tag in MAIN_NAMES else "other"
        if normal_number(field.get("3")) in without_responsibility:
            level = "unstated"
        name = plain("".join(field.all("ab")))
        found = [Fact("nameLink", level), *facts("relatorOfLink", field.all("4"))]
        fields.append(FieldFacts(field.tag, name, found, field.subfields))
    return fields


def _subtypes(record: Record) -> list[FieldFacts]:
    """In 517, $e holds either a subtype or other title information. A subtype is one letter."""
    if record.get("SBN"):
        # SBNMARC gives the subtype with the link.
        return []
    return [
        FieldFacts("517", code, [Fact("variantSubtype", code)], field.subfields)
        for field in record.all("517")
        for code in map(plain, field.all("e"))
        if len(code) == 1 and code.isalpha()
    ]


def _genres(record: Record) -> list[FieldFacts]:
    codes = record.value("105", "a")[4:8].lower().replace("|", " ").replace(" ", "")
    return [FieldFacts("105", codes, facts("genreCode", list(codes)))] if codes else []
