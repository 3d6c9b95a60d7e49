"""Orders, groups and shortens a whole medium of performance as each rule book requires."""

from collections import Counter
from collections.abc import Sequence
from functools import cache

from msgspec.structs import replace

from operum.headings.concepts import RISM
from operum.headings.performers import (
    MediumTerm,
    needs_translating,
    performer,
    performers_of,
    term_for,
)
from operum.headings.score_order import (
    rism_family,
    rism_order,
    sbn_families,
    sbn_media_order,
    sbn_order,
)
from operum.ontology.codelists import Concept, code_list

_VOCAL = ("voice", "chorus")
_FAMILY_NAMES = {"bowed": "strings", "woodwind": "woodwinds", "brass": "brasses", "voice": "voice"}
_SECTIONS = {name: family for family, name in _FAMILY_NAMES.items()} | {"winds": "woodwind"}
_STRING_QUARTET = ("violin", "violin", "viola", "cello")
_WIND_QUINTET = ("flute", "oboe", "clarinet", "horn", "bassoon")
# AACR2 25.30B3 says which instruments `strings` and the like stand for with each form.
_STANDARD_GROUPS = {
    ("trio", ("strings",)): ("violin", "viola", "cello"),
    ("trio", ("piano", "strings")): ("violin", "cello", "piano"),
    ("quartet", ("strings",)): _STRING_QUARTET,
    ("quartet", ("piano", "strings")): ("violin", "viola", "cello", "piano"),
    ("quartet", ("woodwinds",)): ("flute", "oboe", "clarinet", "bassoon"),
    ("quintet", ("piano", "strings")): (*_STRING_QUARTET, "piano"),
    ("quintet", ("winds",)): _WIND_QUINTET,
}
_MOST_IN_RISM = 4
_FEWEST_FOR_A_FAMILY = 4


def medium_in(
    medium: Sequence[str], form: Concept | None, vocabulary: str, source: str = ""
) -> tuple[str, ...]:
    """Terms in the book's own words keep their order. Others are translated, sorted and grouped.

    `source` is the vocabulary that the terms are in, where that is known.
    """
    performers = performers_of(medium, source or vocabulary)
    foreign = [
        (bool(source) and source != vocabulary) or needs_translating(one, vocabulary)
        for one in performers
    ]
    if any(foreign) and all(one.concept for one in performers):
        arranged = _arranged(_counted(performers), form, vocabulary)
        return tuple(term_for(one, vocabulary, translated=True) for one in arranged)
    return tuple(
        term_for(one, vocabulary, translated=translated)
        for one, translated in zip(performers, foreign, strict=True)
    )


def in_score_order(medium: Sequence[str], form: Concept | None, vocabulary: str) -> tuple[str, ...]:
    """Puts the terms in the order of SBN or RISM, unless one of them has no place in it."""
    performers = performers_of(medium, vocabulary)
    if len(performers) != len(medium) or any(one.family not in sbn_order() for one in performers):
        return tuple(medium)
    if vocabulary == RISM and _fixed_in_rism(performers):
        ordered = _for_rism(performers, form)
    else:
        ordered = _sorted(performers, form, vocabulary)
    codes = [one.code for one in ordered]
    places = sorted(range(len(medium)), key=lambda at: codes.index(performers[at].code))
    if vocabulary != RISM:
        places = [at for at in places if not _in_the_orchestra(performers[at], performers)]
    return tuple(medium[at] for at in places)


def _in_the_orchestra(one: MediumTerm, performers: Sequence[MediumTerm]) -> bool:
    return one.code == "continuo" and any("orchestra" in other.code for other in performers)


def implied_medium(form: Concept | None, vocabulary: str) -> list[str]:
    return form.values("implied_it" if vocabulary == "it" else "implied_en") if form else []


def is_implied(performers: Sequence[MediumTerm], implied: Sequence[str]) -> bool:
    codes = {"voice" if one.family == "voice" else one.code for one in performers}
    several = any(one.size > 1 and one.family != "voice" for one in performers)
    return codes == set(implied) and not several


def spelt_out(performers: Sequence[MediumTerm], form: Concept | None) -> list[MediumTerm]:
    """Lists the instruments of a standard group one by one. Any other medium stays as it is."""
    codes = tuple(sorted(one.code for one in performers))
    members = _STANDARD_GROUPS.get((form.code if form else "", codes))
    if members is None or any(one.size > 1 and one.family != "ensemble" for one in performers):
        return _counted(performers)
    return _counted([performer(code) for code in members])


def soloists_of(performers: Sequence[MediumTerm], form: Concept | None) -> list[MediumTerm]:
    """Returns the instruments named before an orchestra, or before the strings of a concerto."""
    concerto = form is not None and "concert" in form.code
    sung = any(one.family in _VOCAL for one in performers)
    soloists: list[MediumTerm] = []
    for one in performers:
        if one.family == "ensemble":
            return soloists if concerto or one.code not in _SECTIONS else []
        if one.family not in (*_VOCAL, "continuo") and not (sung and one.family == "keyboard"):
            soloists.append(one)
    return []


def soloist_terms(medium: Sequence[str], form: Concept | None, vocabulary: str) -> tuple[str, ...]:
    performers = performers_of(medium, vocabulary)
    soloists = soloists_of(performers, form)
    return tuple(term for term, one in zip(medium, performers, strict=False) if one in soloists)


def _counted(performers: Sequence[MediumTerm]) -> list[MediumTerm]:
    """A term that is given twice is two players."""
    counted: dict[tuple[str, str], MediumTerm] = {}
    for one in performers:
        same = (one.code or one.name, one.voices)
        if known := counted.get(same):
            unknown = "X" in (known.count, one.count)
            counted[same] = replace(known, count="X" if unknown else str(known.size + one.size))
        else:
            counted[same] = one
    return list(counted.values())


def _arranged(
    performers: list[MediumTerm], form: Concept | None, vocabulary: str
) -> list[MediumTerm]:
    if vocabulary == RISM:
        return _for_rism(spelt_out(performers, form), form)
    performers = [one for one in performers if not _in_the_orchestra(one, performers)]
    if vocabulary != "it":
        return _for_aacr2(performers, form)
    for family in ("woodwind", "brass", "bowed"):
        members = [one for one in performers if one.family == family]
        if len(members) > 1 and sum(one.size for one in members) >= _FEWEST_FOR_A_FAMILY:
            performers = _grouped(performers, family)
    return _sorted(performers, form, "it")


def _for_aacr2(performers: list[MediumTerm], form: Concept | None) -> list[MediumTerm]:
    members = _members(spelt_out(performers, form))
    for (name, group), standard in _STANDARD_GROUPS.items():
        if form and form.code == name and members == Counter(standard):
            return [performer(code) for code in group]
    performers = _sorted(performers, form, "en")
    others = [one for one in performers if one.family not in (*_VOCAL, "keyboard", "continuo")]
    if sum(one.size for one in others) > 1 and all(one.family != "ensemble" for one in others):
        # AACR2 25.30B1 puts a keyboard first if there is more than one other instrument.
        performers.sort(key=lambda one: (one.family not in _VOCAL, one.family != "keyboard"))
    return performers


def _for_rism(performers: list[MediumTerm], form: Concept | None) -> list[MediumTerm]:
    performers = [
        performer("strings") if one.code == "string-orchestra" else one for one in performers
    ]
    if fixed := _fixed_in_rism(performers):
        return fixed
    for family in ("voice", "bowed", "woodwind", "brass"):
        if len(performers) > _MOST_IN_RISM and sum(one.family == family for one in performers) > 1:
            performers = _grouped(performers, family)
    return [
        replace(one, count="") if one.family == "ensemble" and one.code in _SECTIONS else one
        for one in _sorted(performers, form, RISM)
    ]


def _fixed_in_rism(performers: Sequence[MediumTerm]) -> list[MediumTerm]:
    """Returns the performers in their fixed order, if RISM exempts them from its score order."""
    for members in _groups_with_a_fixed_order():
        if _members(performers) == _members(members):
            return [performer(one.code, one.size) for one in members]
    return []


@cache
def _groups_with_a_fixed_order() -> list[list[MediumTerm]]:
    return [
        performers_of(group.columns[RISM].split(", "), RISM)
        for group in code_list("rism-chamber-group")
        if group.columns["in_score_order"] == "no"
    ]


def _members(performers: Sequence[MediumTerm]) -> Counter[str]:
    return Counter({one.code: one.size for one in performers})


def _grouped(performers: list[MediumTerm], family: str) -> list[MediumTerm]:
    members = [one for one in performers if one.family == family]
    group = performer(_FAMILY_NAMES[family], sum(one.size for one in members))
    return [group if one is members[0] else one for one in performers if one not in members[1:]]


def _sorted(
    performers: list[MediumTerm], form: Concept | None, vocabulary: str
) -> list[MediumTerm]:
    soloists = soloists_of(performers, form)

    def rank(one: MediumTerm) -> tuple[bool, int, int]:
        leads = one.family in _VOCAL or one in soloists
        return not leads, _place_of_family(one, vocabulary), _registers()[one.code]

    return sorted(performers, key=rank)


def _place_of_family(one: MediumTerm, vocabulary: str) -> int:
    """A section such as `strings` has the place of its instruments."""
    family = _SECTIONS.get(one.code, one.family)
    if vocabulary == RISM:
        return rism_order().index(rism_family(family))
    return sbn_families().index(family)


@cache
def _registers() -> dict[str, int]:
    """The list runs from high to low within a family; the keyboards have an order of their own."""
    places = {concept.code: place for place, concept in enumerate(code_list("medium"))}
    keyboards = [code for code in sbn_media_order() if performer(code).family == "keyboard"]
    # Negative places put these keyboards before all the others.
    return places | {code: place - len(keyboards) for place, code in enumerate(keyboards)}
