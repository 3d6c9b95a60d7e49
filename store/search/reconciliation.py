"""Finds the works or agents that a line of a spreadsheet may mean, and says if one is certain."""

import json
import re
import sqlite3
from collections.abc import Sequence
from difflib import SequenceMatcher
from itertools import zip_longest

from msgspec import Struct

from operum.headings import filing_key
from operum.store.index.rows import Entry, SearchRow
from operum.store.search.query import every, every_and_prefix, first_rows, has, read_query
from operum.store.search.search_table import NUMBER, among, entries_of, facet_token, with_form
from operum.store.search.words import form, name_forms, number_form, tokens

_GATHERED = 25
_MOST_SHORTENED = 6
_MOST_COMPARED = 4
_BEGINNING = 4
_MOST_CHARACTERS = 300
_LEAST_SCORE = 30
_MARGIN = 10
"""A match must be this many points ahead of the next candidate."""
_DISTINCTIVE_WORDS = {"work": 3, "agent": 2}
"""A name with fewer words, such as `Poems` or `Smith`, is certain only if a property agrees too.

This holds even if the catalogue has only one entity of that name.
"""
_VARIANT, _INEXACT, _OTHER_NUMBER, _UNKNOWN, _CONFLICT = 0.97, 0.9, 0.7, 0.85, 0.55
_YEAR = re.compile(r"(?<![0-9])[0-9]{3,4}(?![0-9])")
_DIGITS = re.compile(r"[0-9]+")
_STANDARD_NUMBER = re.compile(r"97[89][0-9]{10}")


class SoughtEntity(Struct, frozen=True):
    name: str
    kinds: Sequence[str]
    creators: Sequence[str] = ()
    """Each is a name, or the path of an agent."""
    dates: Sequence[str] = ()
    numbers: Sequence[str] = ()


class Candidate(Struct):
    entry: Entry
    score: float
    """The score runs from 0 to 100."""
    features: dict[str, float | bool]
    match: bool


def candidates(index: sqlite3.Connection, wanted: SoughtEntity) -> list[Candidate]:
    """Returns the candidates, the best first. Only the first can be a match."""
    found = []
    for kind in wanted.kinds:
        finder = _CandidateFinder(wanted, kind)
        rows = finder.gather(index)
        searched = index.execute(f"SELECT * FROM Searched WHERE row IN {among(rows)} ORDER BY row")
        for values, entry in zip(searched.fetchall(), entries_of(index, rows), strict=True):
            found.append(finder.weigh(SearchRow(*values), entry))
    found = [one for one in found if one.score >= _LEAST_SCORE]
    found.sort(key=lambda one: (-one.score, -one.entry.size, one.entry.path))
    for rival in found[1:]:
        rival.match = False
    if len(found) > 1 and found[0].score - found[1].score < _MARGIN:
        found[0].match = False
    return found


class _CandidateFinder:
    def __init__(self, wanted: SoughtEntity, kind: str) -> None:
        self._kind, name = kind, wanted.name[:_MOST_CHARACTERS]
        self._creators = wanted.creators if kind == "work" else ()
        dates, names = list(wanted.dates), [name]
        undated = name
        if kind == "agent":
            undated, inverted, direct = name_forms(name)
            names += [undated, inverted, direct]
            dates.append(name.removeprefix(undated))
        self._query = read_query(undated)
        *text_forms, as_number = self._query.forms
        self._forms = [*filter(None, dict.fromkeys([*map(form, names), *text_forms]))]
        self._filed = {filing_key(one) for one in (name, *self._forms)}
        self._years = {year.zfill(4) for date in dates for year in _YEAR.findall(date)}
        # If an identifier is given as a URL, its last step is the number.
        given = (re.sub("^https?://.*/", "", one.rstrip("/")) for one in wanted.numbers)
        self._numbers = {NUMBER + number_form(one) for one in given} - {NUMBER}
        if _STANDARD_NUMBER.fullmatch(number := as_number.removeprefix(NUMBER)):
            self._numbers.add(NUMBER + number)
            self._forms = []

    def gather(self, index: sqlite3.Connection) -> list[int]:
        kind, words = self._kind, self._query.spellings
        if kind == "agent":
            words = [word for word in words if not all(map(_is_initial, word))] or words
        rows = {
            row
            for whole in (*self._forms, *self._numbers)
            for row in with_form(index, kind, whole, _GATHERED)
        }
        # Among thousands of namesakes, only the creator or the date can find the right one.
        by_creator = [_creator_words(creator) for creator in self._creators]
        asked = [("Words", words + creator) for creator in by_creator if creator]
        if self._years:
            years = {facet_token("year", year) for year in self._years}
            asked.append(("Words", [*words, years]))
        if words:
            asked.append(("TitleWords", words))
        if not rows and words:
            asked += [("Words", one) for one in (words, *by_creator) if one]
            # One word may be misspelt.
            if 1 < len(words) <= _MOST_SHORTENED:
                asked += [("TitleWords", words[:at] + words[at + 1 :]) for at in range(len(words))]
            elif len(words) > 1:
                asked += [("TitleWords", words[:4]), ("TitleWords", words[-4:])]
        for table, choices in asked:
            rows.update(first_rows(index, table, kind, every(choices), _GATHERED))
        if not rows and len(words) == 1 and len(word := min(words[0])) > _BEGINNING:
            rows.update(
                first_rows(
                    index, "TitleWords", kind, every_and_prefix([], word[:_BEGINNING]), _GATHERED
                )
            )
        return sorted(rows)

    def weigh(self, searched: SearchRow, entry: Entry) -> Candidate:
        forms = json.loads(searched.forms)
        names = [one for one in forms if not one.startswith(NUMBER)]
        exact = not set(self._forms).isdisjoint(names)
        features: dict[str, float | bool] = {}
        agreements = self._agreements(searched, forms)
        if exact:
            headings = {entry.filing, filing_key(entry.label)}
            preferred = self._kind == "agent" or not headings.isdisjoint(self._filed)
            score = 1.0 if preferred else _VARIANT
        elif self._forms:
            score = _INEXACT * self._likeness(names, entry)
        else:
            score = 1.0 if agreements.get("identifier") else 0.5
        features["name"] = round(score, 2)
        if agreements.get("identifier"):
            score = (1 + score) / 2
        for feature, agrees in agreements.items():
            if agrees is None:
                score *= _UNKNOWN
                continue
            features[feature] = agrees
            if not agrees:
                score *= _CONFLICT
        return Candidate(
            entry, round(100 * score, 1), features, self._is_certain(exact, agreements)
        )

    def _is_certain(self, exact: bool, agreements: dict[str, bool | None]) -> bool:
        if False in agreements.values() or ("creator" in agreements and not agreements["creator"]):
            return False
        if not self._forms:
            # Short numbers of different agencies coincide.
            standard = all(
                _STANDARD_NUMBER.fullmatch(number.removeprefix(NUMBER)) for number in self._numbers
            )
            return standard and bool(agreements.get("identifier"))
        words = [word for word in self._forms[-1].split() if not _is_initial(word)]
        return exact and (any(agreements.values()) or len(words) >= _DISTINCTIVE_WORDS[self._kind])

    def _likeness(self, names: list[str], entry: Entry) -> float:
        if entry.byline:
            # A cell may hold the creator as well as the title.
            title = form(entry.label)
            _, inverted, direct = map(form, name_forms(entry.byline))
            creators = (inverted, direct, inverted.partition(" ")[0])
            names = names + [f"{one} {title}" for one in creators]
            names += [f"{title} {one}" for one in creators]
        own = self._forms[-1]
        words = set(own.split())
        nearest = sorted(names, key=lambda name: len(words.symmetric_difference(name.split())))
        return max((_likeness(own, name) for name in nearest[:_MOST_COMPARED]), default=0.0)

    def _agreements(self, searched: SearchRow, forms: list[str]) -> dict[str, bool | None]:
        """Compares each given property: True if it agrees, False if it conflicts, else None."""
        agreements: dict[str, bool | None] = {}
        if self._creators:
            agreements["creator"] = _has_creator(searched, self._creators)
        if self._years:
            years = set(re.findall(r"year_([0-9]+)", searched.other))
            if self._kind == "work":
                # The catalogue may lack the edition of that year.
                agreements["date"] = True if self._years & years else None
            else:
                agreements["date"] = (
                    (self._years <= years or years <= self._years) if years else None
                )
        if self._numbers:
            agreements["identifier"] = None if self._numbers.isdisjoint(forms) else True
        return agreements


def _likeness(given: str, known: str) -> float:
    """Scores two names by their letters, or by how much of the known name the given one covers."""
    known = known[:_MOST_CHARACTERS]
    letters = SequenceMatcher(None, given, known, autojunk=False).ratio()
    words, others = given.split(), known.split()
    within = all(word in others for word in words) or all(
        word == other or (len(word) == 1 and other.startswith(word))
        for word, other in zip_longest(words, others[: len(words)], fillvalue="")
    )
    likeness = max(letters, 0.55 + 0.4 * len(given) / len(known) if within else 0)
    same_numbers = set(_DIGITS.findall(given)) <= set(_DIGITS.findall(known))
    return min(likeness, 1) * (1 if same_numbers else _OTHER_NUMBER)


def _is_initial(word: str) -> bool:
    return len(word) == 1 and word.islower()


def _creator_words(creator: str) -> list[set[str]]:
    """Returns the tokens that find a creator's works. Initials are left out."""
    if creator.startswith("agent/"):
        return [{facet_token("creator", tokens(creator.removeprefix("agent/")).replace(" ", ""))}]
    words = tokens(name_forms(creator[:_MOST_CHARACTERS])[0]).split()
    return [{word} for word in words if not _is_initial(word)]


def _has_creator(searched: SearchRow, creators: Sequence[str]) -> bool | None:
    def named(text: str) -> bool:
        asked = map(_creator_words, creators)
        return any(words and all(has(text, word) for word in words) for words in asked)

    if named(f"{searched.creator} {searched.facets}"):
        return True
    # The name may be that of a second author, but also of a translator or a subject.
    return None if not searched.creator or named(searched.other) else False


def works_by(index: sqlite3.Connection, agent: str, most: int) -> list[Entry]:
    """Returns some of the agent's works with the most editions, to help identify the agent."""
    rows = first_rows(index, "Words", "work", every(_creator_words(agent)), _GATHERED)
    return sorted(entries_of(index, rows), key=lambda work: (-work.size, work.filing))[:most]
