"""Makes clean titles, and the works that headings name."""

import re
import unicodedata
from collections.abc import Sequence
from functools import lru_cache

from operum.headings import Parts, Style, work_title
from operum.headings.articles import is_article
from operum.loader.describe.codes import term_for
from operum.loader.describe.description import Contribution, Expression, Work
from operum.loader.describe.punctuation import phrase, plain
from operum.loader.describe.recorded import Heading
from operum.loader.describe.values import Identifier, Term, Title
from operum.marc import NON_SORT_BEGIN, NON_SORT_END

_FIRST_WORD = re.compile(r"\W*(\w+?['’ʼ-]|\w+ )\W*(?=\w)")
_BEFORE_A_WORD = re.compile(r"\W*")
# Arabic and Hebrew write the article as part of its word.
_JOINED_ARTICLE = re.compile(r"\W*(?:ال|ה)(?=\w)")


def title(
    main: str,
    subtitle: str = "",
    parts: Sequence[tuple[str, str]] = (),
    *,
    nonfiling: int = 0,
    kind: str = "",
    original_script: bool = False,
    language: str = "",
) -> Title | None:
    """Makes a clean title from its subfields.

    Each of `parts` is `("number", …)` or `("name", …)`. Non-sort marks at the start of `main`
    override `nonfiling`.
    """
    cleaned = [(role, text) for role, raw in parts if (text := phrase(raw))]
    marked, whole = main, phrase(main)
    if not whole.strip(". []"):
        return None
    main = whole
    previous = ""
    for role, text in cleaned:
        stop = ", " if (previous, role) == ("number", "name") else ". "
        whole += (" " if whole[-1] in ".?!" and stop == ". " else stop) + text
        previous = role
    return Title(
        whole,
        main,
        phrase(subtitle),
        tuple(text for role, text in cleaned if role == "number"),
        tuple(text for role, text in cleaned if role == "name"),
        _marked_length(marked, main) or _counted_length(main, nonfiling),
        kind,
        original_script,
        language,
    )


def _marked_length(marked: str, main: str) -> int:
    before, end, _ = marked.partition(NON_SORT_END)
    if not end or any(map(str.isalnum, before.rpartition(NON_SORT_BEGIN)[0])):
        return 0
    skipped = plain(before)
    start = main.find(skipped)
    return _filing_word(main, start + len(skipped)) if skipped and start >= 0 else 0


def _counted_length(main: str, count: int) -> int:
    """A count that ends inside a word is wrong. The length of any article is then used instead."""
    if count <= 0:
        return 0
    if joined := _JOINED_ARTICLE.match(main):
        return joined.end()
    # MARC 21 counts a diacritic as a character of its own, though not every system does.
    composed = len(unicodedata.normalize("NFC", unicodedata.normalize("NFD", main)[:count]))
    for length in (composed, count):
        if length < len(main) and _is_boundary(main[length - 1]):
            return _filing_word(main, length)
    first = _FIRST_WORD.match(main)
    if first and is_article(first[1]):
        return first.end()
    return 0


def _is_boundary(character: str) -> bool:
    return character == "ʼ" or unicodedata.category(character)[0] in "PSZ"


def _filing_word(main: str, start: int) -> int:
    """Returns where the first word from `start` on begins, or 0 if there is no word."""
    gap = _BEFORE_A_WORD.match(main, start)
    return gap.end() if gap and gap.end() < len(main) else 0


def heading_title(heading: Heading, kind: str = "") -> Title:
    """Returns the title in a heading, without the additions that name an expression."""
    return _composed_title(heading.parts, heading.style, kind)


@lru_cache(maxsize=20_000)
def _composed_title(parts: Parts, style: Style, kind: str) -> Title:
    whole = work_title(parts, style)
    nonfiling = max(whole.find(parts.title, len(parts.article)), 0) if parts.article else 0
    main = whole[:nonfiling] + parts.title
    return Title(whole, main, parts.subtitle, (), parts.part, nonfiling, kind)


def name_work(work: Work, heading: Heading) -> None:
    """Gives a work its uniform title, and all that the heading says of it and of its expression."""
    work.heading = heading
    parts = heading.parts
    if not parts.title:
        return
    work.titles.insert(0, heading_title(heading))
    numbers = {"serial-number": parts.number, "opus": parts.opus, "thematic": parts.catalogue}
    work.identifiers += [Identifier(scheme, value) for scheme, value in numbers.items() if value]
    # RISM lists a key for each piece of a set.
    work.terms += filter(None, (term_for("key of work", key) for key in parts.key.split(";")))
    if parts.part and not parts.key:
        work.terms += _key_of_part(parts.part[-1])
    if work.expression:
        _name_expression(work.expression, parts)


def _key_of_part(name: str) -> list[Term]:
    """A key that follows the name of a part is read as the end of that name."""
    before, _, last = name.rpartition(", ")
    key = term_for("key of work", last) if before and " " in last else None
    return [key] if key and key.code else []


def _name_expression(expression: Expression, parts: Parts) -> None:
    expression.version = ". ".join(filter(None, (parts.form, parts.version)))
    expression.arranged |= parts.arranged


def cited_work(heading: Heading, creator: Contribution | None, *, embodied: bool = False) -> Work:
    """Makes the work of an added entry, a subject or a series.

    `embodied` is true if the publication contains that work.
    """
    work = Work(expression=Expression() if embodied else None)
    name_work(work, heading)
    if creator:
        work.contributions.append(creator)
    if work.expression:
        terms = (term_for("language", name) for name in heading.parts.language)
        work.expression.terms += [term for term in terms if term and term.code]
    return work
