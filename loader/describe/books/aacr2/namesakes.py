"""Gives equal headings a shared node, which lists what their records identify the work by.

Editions of one work rightly have one heading. So a heading is compared only where its record says
which work is meant, and only with those whose records say it in the same way.
"""

import re
from collections.abc import Iterator

from operum.headings import Parts, Style, fold
from operum.loader.describe.books.aacr2.context import Context, folded_name, years_in
from operum.loader.describe.description import Work
from operum.loader.describe.recorded import Fact, Heading, HeadingUse, SharedHeading
from operum.marc import Record

_NAMES = ("100", "110", "111")
_LC_NUMBER = re.compile(r"(?:id\.loc\.gov/authorities/names/|\(DLC\))(n[a-z]? *\d+)")


def facts(heading: Heading, context: Context) -> Iterator[Fact]:
    """Finds the names in the record that are worded like the heading."""
    if heading.parts.title:
        wording = _wording(heading)
        yield from (Fact("namesakeField", tag) for tag, name in context.names if name == wording)


def share(heading: Heading, context: Context) -> None:
    """Says what the record identifies its own work by, and links the heading to its equals."""
    if heading.use not in (HeadingUse.MAIN, HeadingUse.ESTABLISHED) or not heading.parts.title:
        return
    kind, identity = _identity(heading, context)
    if not identity:
        return
    heading.facts.append(Fact("identifiedByKind", kind))
    author = next(map(folded_name, context.record.all(*_NAMES)), "")
    # A 130 beside an author, or a 240 without one, has no place among the other headings.
    well_entered = not author if heading.field == "130" else bool(author)
    if well_entered:
        _identify(heading, f"aacr2|{kind}|{author}|{_wording(heading)}", identity)


def share_title_proper(record: Record, work: Work) -> None:
    """A serial entered under its title proper has that for a heading, for this rule alone."""
    statement, fixed = record.get("245"), record.control("008")
    if work.heading or not (statement and work.titles) or record.all(*_NAMES):
        return
    title = work.titles[0]
    filed = title.label[title.nonfiling :]
    subfields = tuple(one for one in statement.subfields if one[0] in "anp")
    imprint = " ".join(text for field in record.all("260", "264")[:1] for text in field.all("ab"))
    issn = record.value("022", "a")[:9]
    if identity := issn or fold(f"{fixed[7:11]} {imprint}"):
        heading = Heading("245", HeadingUse.VARIANT, Style.AACR2, Parts(filed), subfields)
        _identify(heading, f"aacr2|serial, form {fixed[23:24].strip(' |')}|{fold(filed)}", identity)
        heading.facts = [Fact("identifiedByKind", "ISSN" if issn else "imprint")]
        work.variant_headings.append(heading)


def _identify(heading: Heading, key: str, identity: str) -> None:
    heading.shares.append(SharedHeading("sharedHeading", key, (Fact("workNumber", identity),)))


def _identity(heading: Heading, context: Context) -> tuple[str, str]:
    record = context.record
    if heading.use is HeadingUse.ESTABLISHED:
        number = record.value("010", "a").replace(" ", "") or record.control("001").strip()
        return "authority record", number
    links = " ".join(link for field in record.all(heading.field) for link in field.all("0"))
    if linked := _LC_NUMBER.search(links):
        return "authority record", linked[1].replace(" ", "")
    if record.leader[7] == "s":
        # Each carrier of a serial has an ISSN of its own.
        return f"ISSN, form {context.fixed[23:24].strip(' |') or '-'}", record.value("022", "a")[:9]
    if len(numbers := record.all("383")) == 1:
        for code, kind in (("c", "thematic number"), ("b", "opus number")):
            if number := fold(numbers[0].get(code)):
                return kind, number
    if years := years_in(record.value("046", "k")[:4]):
        return "year", years[0]
    if record.leader[6] == "g":
        year = _year_of_film(context.fixed)
        return ("year", year) if year else ("director", _director(record))
    return "form", context.musical_form


def _year_of_film(fixed: str) -> str:
    """A video's first date is that of the disc. Only film stock is dated by its release."""
    if fixed[6:7] in ("p", "r"):
        coded = fixed[11:15]
    elif fixed[33:34] == "m":
        coded = fixed[7:11]
    else:
        return ""
    return next(iter(years_in(coded)), "")


def _director(record: Record) -> str:
    """Returns only a sole director, since records of one film list several in different ways."""
    directors = [
        fold(field.get("a")).partition(" ")[0]
        for field in record.all("700")
        if "drt" in field.all("4") or {"director", "film director"} & {*map(fold, field.all("e"))}
    ]
    return directors[0] if len(directors) == 1 else ""


def _wording(heading: Heading) -> str:
    words = fold(" ".join(text for code, text in heading.subfields if code != "h"))
    return words.removeprefix(fold(heading.parts.article)).strip()
