"""Finds initial articles, and other opening words that a title is not filed under."""

import re
import unicodedata
from collections.abc import Iterable
from functools import cache

from operum.ontology.codelists import code_list

NON_SORT_BEGIN = "\x98"
NON_SORT_END = "\x9c"


def article_length(text: str, language_code: str) -> int:
    """Counts the characters before the filing word, if the text opens with an article."""
    found = _articles_of(language_code.lower()).match(text)
    return found.end() if found else 0


def certain_article_length(text: str) -> int:
    """Measures the article of a title whose language is not known.

    Only words that are seldom anything but an article are taken for one.
    """
    found = _certain_articles().match(text)
    return found.end() if found else 0


def is_article(text: str) -> bool:
    """Tells whether the whole text is an article in some language."""
    found = _all_articles().match(f"{text}x")
    return found is not None and found.end() == len(text)


def split_article(text: str, nonfiling: int = 0) -> tuple[str, str]:
    """Splits the text at the filing word. Non-sort marks override the count."""
    text = text.lstrip()
    if text.startswith(NON_SORT_BEGIN) and NON_SORT_END in text:
        article, _, rest = text.partition(NON_SORT_END)
        if rest.strip():
            return unmarked(article), unmarked(rest)
    text = unmarked(text)
    if nonfiling > 0:
        # MARC 21 counts a diacritic as a character of its own, though not every system does.
        for form in (text, unicodedata.normalize("NFD", text)):
            article, rest = form[:nonfiling], form[nonfiling:]
            if rest and not (article[-1].isalnum() and rest[0] != " "):
                return _composed(article), _composed(rest)
    return "", text


def with_article(article: str, title: str) -> str:
    joined = not article or article[-1] in "'’ʼ-\"“«[(¿¡"
    return article + title if joined else f"{article} {title}"


def unmarked(text: str) -> str:
    """Removes non-sort marks and repeated blanks."""
    return " ".join(text.replace(NON_SORT_BEGIN, "").replace(NON_SORT_END, "").split())


def _composed(text: str) -> str:
    return unicodedata.normalize("NFC", text).strip()


@cache
def _all_articles() -> re.Pattern[str]:
    return _pattern(word for row in code_list("article") for word in row.values("articles"))


@cache
def _certain_articles() -> re.Pattern[str]:
    return _pattern(word for row in code_list("article") for word in row.values("certain"))


@cache
def _articles_of(language_code: str) -> re.Pattern[str]:
    row = code_list("article").get(language_code)
    return _pattern(row.values("articles") if row else ())


def _pattern(articles: Iterable[str]) -> re.Pattern[str]:
    choices = "|".join(
        re.escape(word).replace("'", "['’ʼ]") + (" *" if word[-1] in "'-" else " +")
        for word in articles
    )
    opening = r"[\[(\"“«¿¡]*"
    return re.compile(rf"{opening}(?:{choices or '(?!)'}){opening}(?=\w)", re.IGNORECASE)
