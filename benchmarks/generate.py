"""Generates a catalogue of any size, as uneven as a real one: `generate.py RECORDS OUT.mrc [SEED]`.

Most works and authors have one record, and a few have thousands. Words and subjects follow Zipf's
law. A record depends only on the seed, the catalogue's size and its own number.
"""

import sys
from collections.abc import Iterator
from pathlib import Path
from random import Random
from typing import NamedTuple

from operum.marc import Field, Record, to_iso2709

SYLLABLES = [first + vowel for first in "bdfgklmnprstvz" for vowel in ("a", "e", "i", "o", "ur")]
LANGUAGES = {"fre": "French", "ger": "German", "ita": "Italian", "rum": "Romanian"}
PLACES = {"enk": "London", "nyu": "New York", "it ": "Milano", "fr ": "Paris", "gw ": "Leipzig"}
DIVISIONS = ("History", "Biography", "Criticism and interpretation", "Social aspects", "Research")
# This fraction of the records are editions of a work that has many.
REISSUED = 0.15
# This fraction of those editions are translations.
TRANSLATED = 0.3
# This fraction of the works have an author who wrote other works too.
PROLIFIC = 0.45
WORDS, PUBLISHERS = 200_000, 3_000


class GeneratedWork(NamedTuple):
    title: str
    author: int
    subjects: list[int]


def skewed(chance: Random, size: int, flatness: int = 3) -> int:
    """Returns a rank below `size`, with a likelihood that falls as 1 / (rank + flatness)."""
    return int(flatness * ((size + flatness) / flatness) ** chance.random()) - flatness


def word(number: int) -> str:
    number, letters = number + len(SYLLABLES), ""
    while number:
        number, syllable = divmod(number, len(SYLLABLES))
        letters += SYLLABLES[syllable]
    return letters


def phrase(chance: Random, fewest: int, most: int) -> str:
    count = chance.randint(fewest, most)
    return " ".join(word(skewed(chance, WORDS)) for _ in range(count)).capitalize()


def field(tag: str, indicators: str, *subfields: str) -> Field:
    return Field(tag, indicators, tuple((one[0], one[1:]) for one in subfields if one[1:]))


def person(tag: str, number: int, role: str) -> Field:
    name = f"{word(number // 7 + 900).title()}, {word(number % 997).title()},"
    born = 1700 + number * 7 % 280
    return field(tag, "1 ", f"a{name}", f"d{born}-{born + 70 if born < 1950 else ''},", f"e{role}.")


class Generator:
    def __init__(self, size: int, seed: int = 1) -> None:
        self.size, self._seed = size, seed

    def _work(self, name: str, own: int) -> GeneratedWork:
        chance = Random(f"{self._seed} {name}")
        prolific = chance.random() < PROLIFIC
        author = skewed(chance, self.size // 8, 8) if prolific else self.size + own
        subjects = [skewed(chance, self.size // 4) for _ in range(chance.randint(0, 3))]
        return GeneratedWork(phrase(chance, 2, 6), author, subjects)

    def record(self, number: int, *, corrected: bool = False) -> Record:
        """A corrected record has another title, author or subject, and a later 005."""
        chance = Random(f"{self._seed} record {number}")
        reissued = chance.random() < REISSUED
        rank = skewed(chance, self.size // 40)
        name = f"classic {rank}" if reissued else f"work {number}"
        work = self._work(name, self.size + rank if reissued else number)
        translated = reissued and chance.random() < TRANSLATED
        language = chance.choice(list(LANGUAGES)) if translated else "eng"
        if corrected:
            other = self._work(f"correction {number}", number)
            part = GeneratedWork._fields[number % 3]
            work = work._replace(**{part: getattr(other, part)})
        country, year = chance.choice(list(PLACES)), 2025 - skewed(chance, 200, 20)
        fields = [
            Field("001", data=f"{number:09}"),
            Field("005", data="20260101000000.0" if corrected else "20250101000000.0"),
            Field("008", data=f"200101s{year}    {country}           000 0 {language} d"),
            field("020", "  ", f"a{isbn(number)}"),
            field("040", "  ", "aXX", "beng", "erda", "cXX"),
            field("082", "04", f"a{sum(work.subjects) % 1000:03}"),
            person("100", work.author, "author"),
        ]
        title = work.title
        if translated:
            fields.append(field("240", "10", f"a{title}.", f"l{LANGUAGES[language]}"))
            title = phrase(Random(f"{self._seed} {name} {language}"), 2, 6)
        subtitle = "" if reissued or chance.random() < 0.6 else phrase(chance, 3, 8).lower()
        publisher = f"{word(skewed(chance, PUBLISHERS)).title()} Press"
        fields += [
            field("245", "10", f"a{title}{' :' if subtitle else '.'}", f"b{subtitle}"),
            field("264", " 1", f"a{PLACES[country]} :", f"b{publisher},", f"c{year}."),
            field("300", "  ", f"a{chance.randint(24, 900)} pages ;", "c24 cm"),
            field("336", "  ", "atext", "btxt", "2rdacontent"),
            field("338", "  ", "avolume", "bnc", "2rdacarrier"),
        ]
        if chance.random() < 0.4:
            fields.append(field("500", "  ", f"a{phrase(chance, 5, 20)}."))
        for subject in work.subjects:
            division = DIVISIONS[subject % 5] if subject % 3 == 2 else ""
            fields.append(field("650", " 0", f"a{word(subject).title()}", f"x{division}"))
        if translated or chance.random() < 0.15:
            role = "translator" if translated else "editor"
            fields.append(person("700", skewed(chance, self.size // 8, 50), role))
        return Record("00000nam a2200000 i 4500", tuple(fields))

    def records(self) -> Iterator[Record]:
        return map(self.record, range(self.size))

    def corrections(self, count: int) -> Iterator[Record]:
        numbers = Random(self._seed).sample(range(self.size), count)
        return (self.record(number, corrected=True) for number in numbers)


def isbn(number: int) -> str:
    digits = f"979{number:09}"
    weighted = sum(int(digit) * (3 if at % 2 else 1) for at, digit in enumerate(digits))
    return f"{digits}{-weighted % 10}"


def save(records: Iterator[Record], file: Path) -> Path:
    with file.open("wb") as out:
        out.writelines(map(to_iso2709, records))
    return file


if __name__ == "__main__":
    size, out, *seed = sys.argv[1:]
    save(Generator(int(size), *map(int, seed)).records(), Path(out))
