"""Makes matching keys from the opus and thematic numbers that identify a composition."""

import re
from functools import cache

from msgspec.structs import replace

from operum.headings import MusicIdentity, Parts, Style, fold, music_identity
from operum.headings.generic import generic_kind
from operum.headings.music import (
    koechel_pair,
    number_kind,
    opens_with_koechel_name,
    with_koechel_siglum,
)
from operum.loader.collocate.matching.evidence.features import Number
from operum.loader.collocate.matching.words import comparable, words_for
from operum.loader.describe.description import Work
from operum.loader.describe.recorded import Heading
from operum.loader.describe.values import Title
from operum.ontology.codelists import code_list

_TOKEN = re.compile(r"\d+|[^\W\d]+")
_NUMBER_WORDS = frozenset(["n", "no", "nr", "nos", "op", "opus"])
_CLOSING_NUMBER = re.compile(r"[ (]([A-Z][A-Za-z]{0,4}\.? ?\d+[a-z]?)[). ]*$")


def _plain(number: str) -> list[str]:
    return [word for word in _TOKEN.findall(fold(number)) if word not in _NUMBER_WORDS]


def _stated(work: Work, scheme: str) -> str:
    """Returns the number from a field of its own, if the record gives just one."""
    values = {one.value for one in work.identifiers if one.scheme == scheme}
    return values.pop() if len(values) == 1 else ""


def composition_features(
    work: Work, heading: Heading
) -> tuple[tuple[str, ...], tuple[Number, ...]]:
    """Returns the keys that name the composition, and the numbers that tell it from others."""
    parts = _with_spelt_catalogue(heading.parts)
    catalogue = with_koechel_siglum(parts.catalogue or _stated(work, "thematic"))
    # Köchel's later editions renumbered many works, and catalogues give both numbers.
    spellings = (catalogue, *(f"{catalogue} ({one})" for one in parts.qualifiers))
    both = next(filter(None, map(koechel_pair, spellings)), None)
    catalogue = f"K. {both[0]}" if both else catalogue
    opus = parts.opus or _stated(work, "opus")
    if parts.selections or parts.is_libretto or not (catalogue or opus):
        return (), ()
    identity = music_identity(replace(parts, catalogue=catalogue, opus=opus), heading.style)
    part = [word for name in identity.part for word in _plain(comparable(name))]
    serial = " ".join(_plain(identity.number))
    keys, numbering = [], [("serial", serial)] if serial else []
    for thematic in (_plain(identity.catalogue), _plain(f"k {both[1]}") if both else []):
        if len(thematic) < 2 or not any(map(str.isdecimal, thematic)) or "deest" in thematic:
            continue
        named = " ".join(thematic + part)
        # In a field of its own, the number may be that of the set that the piece is from.
        if parts.catalogue or not identity.title:
            keys.append(named)
        keys.append(f"{named} | {identity.form or comparable(identity.title)}")
        numbering.append((f"thematic {thematic[0]}", " ".join(thematic[1:])))
    numbers = _plain(identity.opus)
    if numbers and numbers[0].isdecimal():
        named = " ".join(["op", *numbers, *part])
        if sum(map(str.isdecimal, numbers + part)) > 1:
            keys.append(named)
        else:
            keys += (f"{named} | {mark}" for mark in _marks_within_opus(identity, serial))
    return tuple(keys), tuple(numbering)


def _with_spelt_catalogue(parts: Parts) -> Parts:
    """A catalogue that is named in full is no siglum, so it was read as a part or a number."""
    spelt = next((one for one in parts.part if opens_with_koechel_name(one)), "")
    if spelt and not parts.catalogue:
        return replace(parts, catalogue=spelt, part=tuple(p for p in parts.part if p != spelt))
    return parts


def composition_in(title: Title) -> tuple[str, ...]:
    """Makes a key from a title proper such as `Symphony in G minor, K. 550`.

    It has the form or title too, and no word may be left over that could name a movement.
    """
    text = with_koechel_siglum(f"{title.label} {title.subtitle}".strip())
    found = _CLOSING_NUMBER.search(text)
    if (
        not found
        or title.part_names
        or title.part_numbers
        or number_kind(found[1])[0] != "catalogue"
    ):
        return ()
    name = comparable(text[: found.start()], title.nonfiling)
    opening, _, rest = name.partition(" ")
    identity = music_identity(Parts(opening, catalogue=found[1]), Style.AACR2)
    if identity.form and not all(map(_only_identifies, rest.split())):
        return ()
    return (f"{' '.join(_plain(identity.catalogue))} | {identity.form or name}",)


def _only_identifies(word: str) -> bool:
    """Tells whether the word belongs to a serial number, a key or a medium."""
    return word.isdecimal() or word in _NUMBER_WORDS or word in _key_and_medium_words()


@cache
def _key_and_medium_words() -> frozenset[str]:
    rows = (*code_list("key"), *code_list("medium"))
    terms = (term for row in rows for term in (*row.labels.values(), *row.values("terms")))
    return words_for("minor") | {word for term in terms for word in fold(term).split()}


def _marks_within_opus(identity: MusicIdentity, serial: str) -> list[str]:
    """An opus may be a set, so its number alone does not say whether one piece is meant."""
    if identity.title and not generic_kind(identity.title):
        return [comparable(identity.title)]
    return list(filter(None, (serial, identity.key))) or [identity.form or identity.title]
