"""Gathers what SBN's rules need to know about a music uniform title."""

import re
from collections import defaultdict

from msgspec import Struct

from operum.headings import fold
from operum.loader.describe.books.sbn.medium import MediumPhrase
from operum.loader.describe.books.sbn.music_elements import MusicTitleElements, elements, word_kinds
from operum.loader.describe.books.sbn.titles import (
    ESTABLISHED,
    MAIN_NAMES,
    NAMES,
    SbnTitle,
    facts,
    surname,
    wording,
)
from operum.loader.describe.punctuation import plain
from operum.loader.describe.recorded import Fact, SharedHeading
from operum.loader.describe.unimarc.fields import embedded
from operum.loader.describe.unimarc.scorings import sbn_scoring
from operum.marc import Field, Record, normal_number
from operum.ontology.codelists import Concept, code_list

BOOK = "sbn-music"
RECORD_TYPES = "cdj"

_INSTRUMENTS = ("woodwind", "brass", "bowed", "plucked", "keyboard", "percussion")
_YEAR = re.compile(r"[12][0-9]{3}")


class _CompositionData(Struct):
    """Holds the work's data from fields of their own, laid out as 928 and 929 are."""

    sources: list[str]
    scoring: Field
    numbers: Field
    composed: bool = True
    """This is False if the record has these fields in place of a heading."""


def is_composition(title: SbnTitle) -> bool:
    """The work of a printed play may have composition data too, but it has no scoring."""
    data = _composition(title)
    has_scoring = bool(data.scoring.get("b").strip())
    stated = any(
        link.get("e") == "UM" and normal_number(link.get("3")) == title.number
        for link in title.record.all("LNK")
    )
    return stated or has_scoring or "231" in data.sources or "UM" in data.sources


def assign(title: SbnTitle) -> None:
    heading, data = title.heading, _composition(title)
    heading.book = BOOK
    text = plain(wording(title.field)).replace("*", "")
    found = elements(text)
    found.excerpt = found.excerpt or [plain(text) for text in data.numbers.all("h")]
    ordering = {found.title, *(plain(text) for text in data.numbers.all("g"))}
    heading.facts = [
        *facts("typedTitle", [text]),
        *facts("orderingTitleTerms", sorted(map(word_kinds, ordering))),
        *facts("serialCitation", [found.serial]),
        *facts("opusCitation", [found.opus]),
        *_thematic_number(found, data),
        *facts("keyWording", [found.key]),
        *facts("excerptTitle", [piece.replace("*", "") for piece in found.excerpt]),
        *_medium(found.medium),
        *_coded(data),
        *_roles(title),
        *facts("citedWork", [] if title.own else [title.number]),
    ]
    _share(title, data, found)


def _composition(title: SbnTitle) -> _CompositionData:
    """The fields are empty if the export leaves the work's composition data out."""
    record = title.record
    fields = [
        field
        for field in record.all("928", "929")
        if (normal_number(field.get("z")) == title.number if field.get("z") else title.alone)
        or title.own
    ]
    if title.own and not fields and (positional := _positional(record)):
        return positional
    sources = sorted({field.tag for field in fields})
    if title.own and record.value("SBN", "e") == "UM" and record.value("SBN", "x") == "whole":
        sources.append("UM")
    scoring, numbers = (
        Field(tag, "  ", tuple(pair for one in fields if one.tag == tag for pair in one.subfields))
        for tag in ("928", "929")
    )
    return _CompositionData(sources, scoring, numbers)


def _positional(record: Record) -> _CompositionData | None:
    """A music title's 231 has its scorings and numbers in fixed places, and a hyphen for a gap."""
    inner = [one for field in record.all(*ESTABLISHED) for one in embedded(field)]
    field = next((one for one in inner if one.tag in ("231", "241") and one.all("rsu")), None)
    if field is None:
        return None
    forms = [("a", code) for codes in field.all("c") for code in codes.split(";")]
    named = {"t": "g", "a": "" if field.get("t") else "g", "i": "h", "d": "d", "u": "e"}
    numbers = [(named[code], value) for code, value in field.subfields if named.get(code)]
    scoring, numbers = (
        [(code, value) for code, value in pairs if value.strip("- ")]
        for pairs in (
            [*forms, *zip("bc", field.all("r"), strict=False)],
            [*numbers, *zip("abc", field.all("s"), strict=False)],
        )
    )
    return _CompositionData(
        ["231"],
        Field("928", "  ", tuple(scoring)),
        Field("929", "  ", tuple(numbers)),
        composed=any(one.tag == "239" for one in (*inner, *record.fields)),
    )


def _thematic_number(found: MusicTitleElements, data: _CompositionData) -> list[Fact]:
    for source, text in (("heading", found.thematic), ("composition data", data.numbers.get("c"))):
        if citation := plain(text):
            return [Fact("thematicCitation", citation), Fact("thematicSource", source)]
    return []


def _coded(data: _CompositionData) -> list[Fact]:
    year = _YEAR.search(data.numbers.get("d"))
    families = {one.columns["family"] for one, _ in _scoring(data)}
    return [
        *facts("compositionData", data.sources),
        *facts("formCode", [code.strip("# ") for code in data.scoring.all("a")]),
        *facts("summaryScoring", data.scoring.all("b")),
        *facts("scoredFamily", sorted(families)),
        *facts("orderingTitle", data.numbers.all("g")),
        *facts("keyCode", data.numbers.all("e")),
        *facts("codedNumber", data.numbers.all("abc")),
        *facts("headingLayout", [] if data.composed else ["subfields"]),
        *([Fact("yearComposed", int(year[0]))] if year else []),
    ]


def _scoring(data: _CompositionData) -> list[tuple[Concept, int]]:
    scoring = sbn_scoring(data.scoring.get("b"))
    return [
        (concept, one.count)
        for one in (scoring.performers if scoring else ())
        if (concept := code_list("medium").get(one.medium.code))
    ]


def _medium(medium: list[MediumPhrase]) -> list[Fact]:
    if not medium:
        return []
    ensembles = [one for one in medium if one.family == "ensemble"]
    others = [one for one in medium if one.family != "ensemble"]
    return [
        *facts("mediumPhrase", [one.phrase for one in medium]),
        *facts("mediumFamilies", [" ".join(one.family or "unknown" for one in medium)]),
        *facts("mediumCodes", [" ".join(one.concept.code for one in medium if one.concept)]),
        *facts("ensembleName", [fold(one.name) for one in ensembles]),
        *facts("mediumName", [one.listed_name for one in others if one.concept]),
        *facts("unknownMedium", [one.listed_name for one in others if not one.concept]),
        *_instrument_counts(medium),
    ]


def _instrument_counts(medium: list[MediumPhrase]) -> list[Fact]:
    """SHACL Core cannot add numbers, so the totals are given as facts."""
    instruments = [one for one in medium if one.single and one.family in _INSTRUMENTS]
    counts_of_family = defaultdict(list)
    for one in instruments:
        counts_of_family[one.family].append(one.count)
    return [
        Fact("instrumentCount", sum(one.count for one in instruments)),
        Fact("instrumentTermCount", len(instruments)),
        *(
            Fact("familyTally", f"{family}: players {sum(counts)}, terms {len(counts)}")
            for family, counts in counts_of_family.items()
        ),
    ]


def _roles(title: SbnTitle) -> list[Fact]:
    """Returns the relators of the work's main name and of the other names."""
    record = title.record
    if title.own:
        names, main = record.all(*NAMES), record.all(*MAIN_NAMES)
    else:
        names = record.all("700", "701", "702", "710", "711", "712")
        stated = title.field.get("9")
        main = [
            one
            for one in names
            if (_is_named(one, stated) if stated else title.alone and one.tag in ("700", "710"))
        ]
    return [
        *facts("mainNameField", [one.tag for one in main[:1]]),
        *facts("mainRelator", [code for one in main for code in one.all("4")]),
        *facts("otherRelator", [code for one in names if one not in main for code in one.all("4")]),
        *facts("contentOfRecord", ["text"] if record.leader[6] in "ab" else []),
    ]


def _is_named(name: Field, stated: str) -> bool:
    """SBN's $9 has a name's number, or the name."""
    number = normal_number(name.get("3")) == normal_number(stated)
    return number or surname(name.get("a")) == surname(stated)


def _share(title: SbnTitle, data: _CompositionData, found: MusicTitleElements) -> None:
    heading = title.heading
    key = title.key(heading)
    if not key:
        return
    number = [Fact("workNumber", title.number)]
    linked = []
    if not title.own:
        own = normal_number(title.record.control("001"))
        linked = [Fact("workAndRecord", f"{title.number} {own}")]
    parts = sum(n for one, n in _scoring(data) if one.columns["family"] in ("voice", "other"))
    of_heading = number + facts("partCount", [str(parts)] if parts else [])
    if citation := found.thematic or data.numbers.get("c"):
        excerpt = data.numbers.all("h") if "929" in data.sources else found.excerpt
        same = [fold(citation).replace(" ", ""), fold(" ".join(excerpt))]
        if heading.parts.selections:
            same.append("antologie")
        composition = "|".join((BOOK, "thematic", title.author or "", *same))
        heading.shares.append(SharedHeading("sharedComposition", composition, (*number, *linked)))
    elif "word" in word_kinds(found.title).split():
        # Two records of one generic title may well be of two works, and not rivals for one.
        of_heading += linked
    heading.shares.append(SharedHeading("sharedHeading", key, tuple(of_heading)))
