"""Checks a query without running it, and says what is wrong with it."""

import re
from contextlib import suppress
from functools import cache

from pyoxigraph import DefaultGraph, Store

from operum.ontology.terms import PREFIXES
from operum.store.sparql.errors import Cause, QueryError, update_refused

_SERVICE = re.compile(r"(?<=ser)v(?=ice)", re.IGNORECASE | re.ASCII)
_UPDATE = re.compile(
    r"(?:\s|#[^\r\n]*|BASE|PREFIX|[\w.-]*:|<[^<>\s]*>)*+"
    r"(?:INSERT|DELETE|LOAD|CLEAR|DROP|CREATE|ADD|MOVE|COPY|WITH)",
    re.IGNORECASE,
)
_PLACE = re.compile(r"error at (\d+):(\d+): expected (?:one of )?(.*)", re.DOTALL)
# The parser's list of expected tokens may include a few whole sentences.
_REASON = re.compile(r"(?:^|, )([A-Za-z]+(?: [A-Za-z*()-]+){2,})(?=,|$)")
_WORD = re.compile(r"[^ \t\r\n]+")
_LONGER_THAN_ANY_KEYWORD = " " * 24
_MOST_QUOTED = 40


def refuse_service(text: str, base: str) -> None:
    """Raises QueryError if SERVICE is a keyword of the query.

    The parser decides, because a scan of our own would have to agree with it on every token. If the
    word is misspelt everywhere, the query still parses unless the word was the keyword.
    """
    if not _SERVICE.search(text) or not _parser_error(_misspelt(text), base):
        return
    if _parser_error(text, base):
        raise syntax_error(text, base)
    raise QueryError(
        Cause.SERVICE, "SERVICE is refused: a query reads this catalogue alone, and no other server"
    )


def refuse_faults(text: str, base: str) -> None:
    """Raises QueryError unless the text is a valid query without SERVICE."""
    refuse_service(text, base)
    if _parser_error(text, base):
        raise syntax_error(text, base)


def may_name_service(text: str) -> bool:
    """Returns False only if the letters of the keyword are absent, so no parser could find it."""
    return "service" in text.casefold() or "\\u" in text.lower()


def _misspelt(text: str) -> str:
    """Changes one letter of every "service" in the text.

    Different names stay different. The new letter is no hexadecimal digit, so no escape changes.
    """
    used = set(re.findall(r"ser(.)ice", text.lower()))
    letter = next((one for one in "qxzjkwyghlmnoprstu" if one not in used), "q")
    return _SERVICE.sub(lambda v: letter if v[0] == "v" else letter.upper(), text)


@cache
def _empty_store() -> Store:
    return Store()


def _parser_error(text: str, base: str) -> str:
    """Returns the parser's error message, or an empty string if the query parses."""
    try:
        # pyoxigraph has no call that only parses. It refuses these two arguments together, after
        # it has parsed the query and before it runs it.
        with suppress(ValueError):
            _empty_store().query(
                text,
                base_iri=base,
                prefixes=PREFIXES,
                use_default_graph_as_union=True,
                default_graph=DefaultGraph(),
            )
    except SyntaxError as error:
        return str(error)
    return ""


def syntax_error(text: str, base: str) -> QueryError:
    """Returns the error for a text that does not parse."""
    if _UPDATE.match(text):
        return update_refused()
    # The parser names the furthest place that it looked at, up to a keyword's length past the
    # fault and often on the next line. With wide gaps between words, that is in the right word.
    words = list(_WORD.finditer(text))
    spaced = _WORD.sub(rf"\g<0>{_LONGER_THAN_ANY_KEYWORD}", text)
    place = _PLACE.match(_parser_error(spaced, base))
    if not place:
        return QueryError(Cause.INVALID, f"syntax error: {_parser_error(text, base)}")
    lines_before = spaced.split("\n")[: int(place[1]) - 1]
    reached = sum(len(line) + 1 for line in lines_before) + int(place[2]) - 1
    at, what = _fault(text, words, reached)
    if reasons := _REASON.findall(" ".join(place[3].split())):
        reason = reasons[0]
        what += f": {reason[0].lower() + reason[1:] if reason[1].islower() else reason}"
    line, column = text.count("\n", 0, at) + 1, at - text.rfind("\n", 0, at)
    return QueryError(Cause.INVALID, f"syntax error at line {line}, column {column}, {what}")


def _fault(text: str, words: list[re.Match[str]], reached: int) -> tuple[int, str]:
    """Turns a position in the spaced text into one in the real text, and says what is there."""
    gap = len(_LONGER_THAN_ANY_KEYWORD)
    if not words or reached >= len(text) + gap * len(words):
        return len(text.rstrip()), "at the end of the query"
    count, word = [
        (count, word) for count, word in enumerate(words) if word.start() + gap * count <= reached
    ][-1]
    at = max(word.start(), min(reached - gap * count, word.end()) - _MOST_QUOTED // 2)
    if len(word[0]) <= _MOST_QUOTED:
        at = word.start()
    return at, f"near “{text[at : word.end()][:_MOST_QUOTED]}”"
