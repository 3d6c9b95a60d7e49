"""Reads the features of a name or a subject heading."""

import re
from functools import lru_cache

from operum.headings import fold
from operum.loader.collocate.matching.evidence.features import Life, NameFeatures, Number
from operum.loader.describe.description import Agent, AgentKind, Subject, SubjectKind
from operum.loader.describe.values import Dates

_BODIES = (AgentKind.ORGANIZATION, AgentKind.JURISDICTION, AgentKind.MEETING)
# Case and diacritics tell libraries apart: CH-Bm is not CH-BM.
_SIGLUM = re.compile(r"[A-Z]{1,3}-[^\W\d_]+")
_DAY = re.compile(r"[^-]*?([^\W\d]{3})\w*\.? (\d{1,2})\b")
_YEAR = re.compile(r"-?[\dX]{4}")
_FULLER = re.compile(r"([^(]+,[^(]+) \(([^\d()]+)\)")
_TRAILING_DATES = re.compile(r"(?:, | [(<])[^,(<]*\d.*")
# Chinese, Japanese and Korean catalogues add a foreigner's own name to its transcription.
_TRANSCRIBED = re.compile(r"[^A-Za-z(]+\(([A-Z][^\d(),]+,[^\d(),]+)(?:, ?(\d{4})-(\d{4})?)?\)\W*")


def name_features(
    named: Agent | Subject, numbers: tuple[Number, ...], established: bool, titles: tuple[int, ...]
) -> NameFeatures:
    forms = named.variants if established else []
    life = None
    if isinstance(named, Subject):
        kind = "place" if named.kind is SubjectKind.PLACE else "subject"
        scope = kind if kind == "place" else f"{named.kind} {named.thesaurus}"
        key = _key(scope, named.label)
    elif named.kind is AgentKind.PERSON:
        key, life = _person(named.name, named.dates)
        variants = {_variant(form) for form in forms}
        return NameFeatures(
            "agent", key, life, numbers, tuple(sorted(variants)), established, titles
        )
    else:
        kind, scope = "agent", "body" if named.kind in _BODIES else named.kind.lower()
        key = _key(scope, f"{named.name} {named.dates.text}" if named.dates else named.name)
        if _SIGLUM.fullmatch(named.name):
            key = f"{scope}\t{named.name}"
    variants = {(_key(scope, form), False) for form in forms}
    return NameFeatures(kind, key, life, numbers, tuple(sorted(variants)), established)


@lru_cache(maxsize=50_000)
def _key(scope: str, name: str) -> str:
    return f"{scope}\t{fold(name) or name}"


def _variant(form: str) -> tuple[str, bool]:
    """Returns the key of a variant name, and whether it was written with dates."""
    name = _TRAILING_DATES.sub("", form)
    key, _ = _person(name, None)
    return key, name != form


@lru_cache(maxsize=50_000)
def _person(name: str, dates: Dates | None) -> tuple[str, Life | None]:
    fuller = ""
    if found := _TRANSCRIBED.fullmatch(name):
        name, born, died = found.groups(default="")
        if born and not dates:
            dates = Dates("", born, died)
    elif found := _FULLER.fullmatch(name):
        name, fuller = found[1], fold(found[2])
    if not dates:
        return _key("person", name), Life(fuller=fuller) if fuller else None
    birth, death = (_year(date) for date in (dates.start, dates.end))
    day = _DAY.match(dates.text) if birth else None
    # `fl.`, `active` and `sec.` are the same word under different rules.
    active = "" if birth or death else " ".join(re.findall(r"\d+", dates.text)) or fold(dates.text)
    life = Life(birth, " ".join(day.groups()).lower() if day else "", death, active, fuller)
    return _key("person", name), life


def _year(edtf: str) -> str:
    found = _YEAR.match(edtf)
    return found[0] if found else ""
