"""Reads the coded data of a graphic: the kind of record, its dates, and field 116."""

import re
from collections.abc import Iterable, Iterator

from operum.loader.describe.recorded import Fact, FieldFacts
from operum.marc import Record
from operum.marc.sbnmarc.facts import SbnFacts

Values = Iterator[tuple[str, str | int | None]]
"""These are pairs of a property and its value. An empty value makes no fact."""

_NATURES = {"m": "M", "a": "N", "s": "C", "c": "R", "w": "W"}
# In 110 $a/0 these mean a periodical or a newspaper, which have the same leader as a series.
_PERIODICALS = ("a", "c")
_FILLERS = str.maketrans("|#", "  ")
# 9999 is what a local system writes for a date that is still open.
_NO_YEAR = ("0000", "9999", "----")
_YEAR = re.compile("[0-9]{4}")
_CODED_LENGTH = 18


def as_facts(values: Iterable[tuple[str, str | int | None]]) -> list[Fact]:
    return [Fact(name, value) for name, value in dict.fromkeys(values) if value]


def field_facts(
    tag: str,
    value: str,
    values: Iterable[tuple[str, str | int | None]],
    subfields: tuple[tuple[str, str], ...] = (),
) -> FieldFacts:
    return FieldFacts(tag, value, as_facts(values), subfields)


def nature(record: Record, sbn: SbnFacts | None) -> str:
    """Returns SBN's letter for the kind of record. In UNIMARC, the leader and title show it."""
    if sbn:
        return sbn.entry.nature
    level, title = record.leader[7], record.get("200")
    if level == "s" and record.value("110", "a").startswith(_PERIODICALS):
        return "S"
    if level == "m" and title and title.indicators[0] == "0" and record.get("461"):
        return "W"
    return _NATURES.get(level, level.strip())


def facts(record: Record, sbn: SbnFacts | None, nature: str) -> Values:
    yield "recordNature", nature
    yield "recordTypeCode", (sbn.entry.record_type if sbn else record.leader[6].strip()) or "#"
    if sbn:
        yield "materialTypeCode", sbn.entry.material or "#"
        yield "graphicsLevel", sbn.entry.special_level
        yield "graphicsLevel", sbn.entry.level
        yield "recordExtent", sbn.extent
    for field in record.all("101"):
        yield from (("languageCode", code.strip(" |").lower()) for code in field.all("a"))
    for field in record.all("102"):
        yield from (("countryCode", code.strip(" |").upper()) for code in field.all("a"))
    yield from _dates(record)
    for field in record.all("116"):
        yield from _graphic_codes(field.get("a").translate(_FILLERS), sbn.coded if sbn else {})


def date_field(record: Record) -> FieldFacts:
    """Returns the coded dates as a field of their own, so that a finding can quote them."""
    coded = str(dict(_dates(record))["codedDates"])
    return field_facts("100", coded, [("codedDates", coded)])


def _dates(record: Record) -> Values:
    general = record.value("100", "a").translate(_FILLERS)
    date_type = general[8:9].lower().strip()
    years = [
        "    " if year in _NO_YEAR else year.ljust(4) for year in (general[9:13], general[13:17])
    ]
    yield "dateType", date_type
    yield "codedDates", f"{date_type or '#'}{''.join(years)}".rstrip()
    for name, year in zip(("firstYear", "secondYear"), years, strict=True):
        yield name, int(year) if _YEAR.fullmatch(year) else None


def _graphic_codes(packed: str, elements: dict[str, tuple[str, ...]]) -> Values:
    """Prefers SBNMARC's own elements, which may hold more codes than fit into 116 $a."""
    # The function is the last pair of characters. A fourth print technique moves it to the right.
    function = max(len(packed.rstrip()), _CODED_LENGTH) // 2 * 2 - 2
    for name, element, start, end, width in (
        ("designationCode", "a_116_0", 0, 1, 1),
        ("supportCode", "a_116_1", 1, 2, 1),
        ("colourCode", "a_116_3", 3, 4, 1),
        ("drawingTechniqueCode", "a_116_4", 4, 10, 2),
        ("printTechniqueCode", "a_116_10", 10, function, 2),
        ("functionCode", "a_116_16", function, function + 2, 2),
    ):
        codes = elements.get(element) or [
            packed[at : at + width] for at in range(start, end, width)
        ]
        yield from ((name, code.strip()) for code in codes)
