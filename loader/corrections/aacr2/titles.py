"""Corrects the place of a uniform title in its record, its brackets and its article."""

import re

from msgspec.structs import replace

from operum.headings.articles import article_length, is_article, split_article
from operum.headings.punctuation import bare
from operum.loader.corrections.aacr2.editing import (
    ended,
    reworded,
    title_of,
    with_title,
    without,
)
from operum.loader.describe.books.aacr2.context import Context
from operum.loader.describe.books.aacr2.elements import DESIGNATION_IN_TEXT, Subfields
from operum.loader.describe.marc21.headings import nonfiling_of
from operum.marc import Field, Record

_UNSPACED = re.compile(r"(?<=[^\W\d_])\((?=[^\W\d_]{4}|[A-Z][a-z.]|\d{4})")
_CLOSING = re.compile(r"\](?=[ .,;]*$)")


def as_main_entry(field: Field, _record: Record) -> Field | None:
    title = title_of(field)
    if not title:
        return None
    code, last = title[-1]
    closed = (*title[:-1], (code, last if last.endswith(")") else ended(last, ".")))
    return replace(with_title(field, closed), tag="130", indicators=f"{nonfiling_of(field)} ")


def under_the_name(field: Field, record: Record) -> Field | None:
    title = title_of(field)
    if not title or field.tag != "130" or len(record.all("130", "240")) > 1:
        return None
    code, last = title[-1]
    opened = with_title(field, (*title[:-1], (code, bare(last))))
    return replace(opened, tag="240", indicators=f"1{nonfiling_of(field)}")


def drop_brackets(field: Field, record: Record) -> Field | None:
    title = list(title_of(field))
    if not title or not title[0][1].startswith("["):
        return None
    title[0] = (title[0][0], title[0][1][1:].lstrip())
    for at, (code, text) in enumerate(title):
        if text.count("]") > text.count("["):
            found = _CLOSING.search(text)
            if not found:
                return None
            words, rest = text[: found.start()].rstrip(), text[found.end() :]
            if words.endswith("."):
                rest = rest.removeprefix(".")
            title[at] = (code, words + rest)
            break
    if not title[0][1]:
        return None
    # The nonfiling characters no longer include the opening bracket.
    count = max(_count(field, record) - 1, 0)
    return _counted(with_title(field, tuple(title)), record, count)


def drop_article(field: Field, record: Record) -> Field | None:
    """Drops “The”, or an article that the record marks as one. A title may file under others."""
    title = title_of(field)
    if not title:
        return None
    code, text = title[0]
    opening = "[" if text.startswith("[") else ""
    count = _count(field, record)
    article, rest = split_article(text, count)
    if not article and text.removeprefix(opening).startswith("The "):
        article, rest = "The", text.removeprefix(opening)[len("The ") :]
    article = article.removeprefix(opening)
    if not (rest and (is_article(f"{article} ") or is_article(article))):
        return None
    if _is_foreign(text, article, field, Context(record)):
        return None
    # After “al-” and “ha-” romanisation leaves the next word as it is.
    words = opening + (rest if article.endswith("-") else rest[0].upper() + rest[1:])
    return _counted(with_title(field, ((code, words), *title[1:])), record, 0)


def _is_foreign(text: str, article: str, field: Field, context: Context) -> bool:
    """Indicators are wrong too: the “Il” of a French song is no article."""
    own = field.tag in ("130", "240") and not field.get("l") and article != "The"
    languages = [*context.languages, *context.original_languages] if own else []
    return bool(languages) and not any(article_length(text, code) for code in languages)


def _count(field: Field, record: Record) -> int:
    named = field.tag[1:] in ("00", "10", "11")
    return 0 if named else nonfiling_of(field, authority=record.leader[6] == "z")


def _counted(field: Field, record: Record, count: int) -> Field:
    if count == _count(field, record):
        return field
    first, second = field.indicators[:1], field.indicators[1:]
    in_first = field.tag in ("130", "630", "730") and record.leader[6] != "z"
    return replace(field, indicators=f"{count}{second}" if in_first else f"{first}{count}")


def close_qualifier(title: Subfields, _context: Context) -> Subfields | None:
    title = tuple((code, _UNSPACED.sub(" (", text)) for code, text in title)
    unclosed = sum(text.count("(") - text.count(")") for _, text in title)
    if unclosed <= 0:
        return None if unclosed else title
    at = max(at for at, (_, text) in enumerate(title) if text.count("(") > text.count(")"))
    code, text = title[at]
    words = bare(text)
    if words.endswith("}") or words.count("]") > words.count("["):
        words = words[:-1]
    if at + 1 == len(title) and code in "at":
        return (*title[:at], (code, words + ")" * unclosed))
    return reworded(title, at, words + ")" * unclosed)


def drop_designation(title: Subfields, _context: Context) -> Subfields | None:
    typed = tuple(
        (code, text if code == "h" else DESIGNATION_IN_TEXT.sub("", text)) for code, text in title
    )
    return without(typed, "h")
