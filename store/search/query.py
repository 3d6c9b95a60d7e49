"""Turns what a reader typed into a full-text expression. No typed word acts as an operator."""

import json
import re
import sqlite3
from collections.abc import Iterable

from msgspec import Struct

from operum.headings.articles import certain_article_length
from operum.store.search.search_table import (
    NUMBER,
    ROWS_PER_SIZE_CLASS,
    among,
    beginning_with,
    facet_token,
    size_classes,
)
from operum.store.search.words import form, number_form, spellings, tokens

_MOST_WORDS = 32
_MOST_CHARACTERS = 500
_MOST_NAME_WORDS = 6
_MOST_NAMESAKES = 8
_MOST_COMPARED = 30
_AMPERSANDS = ("and", "et", "e", "und", "y", "si")
# An abbreviation and its number are one word, so that `op. 2` does not find op. 10, no. 2.
_WORD = re.compile(
    r"(?i)(?:\b(?:kv?|bwv|hwv|rv|woo|op|opus|no|nr|n|num)\.?\s+(?=[0-9])|\S)+",
)
_NUMBER_NAME = re.compile(r"(?i)\bis[bsm]n(?:-1[03])?:?\s*(?=[0-9][0-9 -]{6})")
_STANDARD_NUMBER = re.compile(r"(?:[0-9][ ‐‑–-]?){7,12}[0-9Xx]")


class SearchQuery(Struct, frozen=True):
    words: list[str]
    """Each word must occur, in one of its spellings."""
    spellings: list[set[str]]
    forms: list[str]
    """The forms that an exact title, name or number would have. The best is first."""

    @property
    def expression(self) -> str:
        return every(self.spellings)


def read_query(text: str) -> SearchQuery:
    text = _NUMBER_NAME.sub("", " ".join(text[:_MOST_CHARACTERS].split()))
    # Uniform titles often lack the article.
    bare = text[certain_article_length(text) :]
    if _STANDARD_NUMBER.fullmatch(text) and len(number_form(text)) == 13:
        words = [text]
    else:
        words = [word for word in _WORD.findall(bare) if tokens(word)]
        # A typed AND is dropped, because every word is required anyway.
        words = ([word for word in words if word != "AND"] or words)[:_MOST_WORDS]
    spelt_out = [form(bare.replace("&", f" {word} ")) for word in _AMPERSANDS if "&" in bare]
    forms = dict.fromkeys([form(text), *spelt_out, form(bare), NUMBER + number_form(text)])
    return SearchQuery(words, [_spellings(word) for word in words], list(forms))


def _spellings(word: str) -> set[str]:
    found = spellings(word)
    if number := _STANDARD_NUMBER.search(word):
        found |= {number_form(number[0]), tokens(number[0]).replace(" ", "")}
    return found


def every(choices: Iterable[Iterable[str]]) -> str:
    """Returns an expression that requires one token from each set of choices.

    Tokens have no quotation marks, so it is enough to quote them.
    """
    return " AND ".join('("{}")'.format('" OR "'.join(sorted(one))) for one in choices)


def with_other_names(index: sqlite3.Connection, query: SearchQuery) -> list[set[str]]:
    """Widens the query so that any name of a creator finds that creator's works.

    A work's records may know its creator by one name, while the authority record has many.
    """
    rows = {
        row
        for word in query.words[:_MOST_NAME_WORDS]
        for row in beginning_with(index, "agent", form(word) + " ", _MOST_NAMESAKES)
    }
    widened = [set(one) for one in query.spellings]
    for path, heading, names in index.execute(
        f"SELECT path, heading, titles FROM Searched WHERE row IN {among(rows)}"
    ):
        for spelt, choices in zip(query.spellings, widened, strict=True):
            if has(names, spelt) and not has(heading, spelt):
                choices.add(facet_token("creator", path.partition("/")[2]))
    return widened


def has(text: str, spelt: Iterable[str]) -> bool:
    return any(f" {one} " in f" {text} " for one in spelt)


def found_by(index: sqlite3.Connection, text: str, paths: Iterable[str]) -> dict[str, str]:
    """Returns the title or name by which each entity was found, if its heading does not show it."""
    words = [[f" {one}" for one in spelt] for spelt in read_query(text).spellings]

    def within(tokens: str, asked: list[list[str]]) -> list[list[str]]:
        return [word for word in asked if any(one in f" {tokens}" for one in word)]

    found = {}
    for path, shown, titles, worded in index.execute(
        """SELECT path, heading || ' ' || creator, titles, worded FROM Searched
           WHERE path IN (SELECT value FROM json_each(?))""",
        [json.dumps(list(paths))],
    ):
        seen = within(shown, words)
        if unseen := within(titles, [word for word in words if word not in seen]):
            each = titles.split("|")[:-1]
            fitting = [at for at, title in enumerate(each) if within(title, unseen[:1])]
            if fitting := fitting[:_MOST_COMPARED]:
                best = min(fitting, key=lambda at: (-len(within(each[at], words)), len(each[at])))
                found[path] = json.loads(worded)[best]
    return found


def matching(table: str, kind: str) -> str:
    """Returns SQL for the rows of one kind in `Words` or `TitleWords` that match the parameter."""
    classes = size_classes(kind)
    first, end = classes.start * ROWS_PER_SIZE_CLASS, classes.stop * ROWS_PER_SIZE_CLASS
    return f"FROM {table} WHERE {table} MATCH ? AND rowid >= {first} AND rowid < {end}"


def every_and_prefix(choices: list[set[str]], start: str) -> str:
    """Returns an expression that requires every word, and one more that begins with `start`."""
    return " AND ".join(filter(None, (every(choices), f'"{start}" *')))


def first_rows(
    index: sqlite3.Connection, table: str, kind: str, expression: str, most: int
) -> list[int]:
    """Returns the rows of the largest entities that match."""
    sql = f"SELECT rowid {matching(table, kind)} ORDER BY rowid LIMIT ?"
    return [row for (row,) in index.execute(sql, (expression, most))]
