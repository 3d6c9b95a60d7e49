"""Gives one spelling to the filing marks and the substitutes for brackets in UNIMARC text."""

import re

from operum.headings import article_length
from operum.headings.articles import is_article
from operum.marc import NON_SORT_BEGIN, NON_SORT_END, Field

_SIGNS_TO_REPLACE = re.compile(r"[*@]")
_SIGNS_TO_REPLACE_IN_SBN = re.compile(rf"[*@|!\\<]|' {NON_SORT_END}")
_NOT_TEXT = frozenset("012356789u")
# Asterisks that stand for a withheld name, as in `Madame D***`, are text.
_FILING_SIGN = re.compile(r"(?<![\w*])(?:\*|(?<![^\s'’])@)(?=[\w\"“«\[('])")
# In a note an asterisk may be a signature mark, as in `*6 A-L8`.
_FILING_SIGN_IN_NOTE = re.compile(r"(?<![\w*])\*(?=[^\W\d]{2})")
# SBN's first terminals had no square brackets. Cataloguers opened one with a backslash and
# closed it with an exclamation mark, for which they then wrote a bar; or they used angles.
_BRACKET_SIGNS = re.compile(r"[\\\[\]!]")
_OLD_EXCLAMATION = re.compile(r" ?\|(?!\w)")
_ANGLES = re.compile(r"(?<!<)<([^<>]*)>(?!>)")
_TRANSCRIBED = re.compile(r"2(?:00|05|07|1.|25)|4..|51.")
# This finds the non-sort marks ESC H and ESC I that have lost their ESC, around a number in square
# brackets.
_BARE_MARKS = re.compile(r"^H(\[[^\]]{1,8}\].{0,12}?[ '])I(?=\S)")
_ELIDED = re.compile(rf"\b((?:[LD]|Un|Gl|All|Dell)') (?={NON_SORT_END})", re.IGNORECASE)


def tidy(field: Field, *, sbn: bool, heading: bool = False) -> Field:
    """Returns the field with one spelling of its filing marks, and with true brackets."""
    odd = _SIGNS_TO_REPLACE_IN_SBN if sbn else _SIGNS_TO_REPLACE
    for code, value in field.subfields:
        if code not in _NOT_TEXT and odd.search(value):
            break
    else:
        return field
    note = field.tag[0] == "3"
    if note and not sbn:
        return field
    subfields = _respelt(field, heading) if sbn else field.subfields
    tidied = tuple(
        (code, value)
        if code in _NOT_TEXT
        else (code, _FILING_SIGN_IN_NOTE.sub("", value) if note else with_marks(value))
        for code, value in subfields
    )
    return Field(field.tag, field.indicators, tidied)


def _respelt(field: Field, heading: bool) -> tuple[tuple[str, str], ...]:
    """One pair of brackets may span subfields. In a heading, angles hold a qualifier."""
    brackets = _Brackets()
    transcribed = not heading and bool(_TRANSCRIBED.match(field.tag))
    # In a link of plain subfields, the title is in $t and $a is a name.
    name_code = "a" if field.tag[0] == "4" and field.get("t") else ""
    subfields = []
    for code, value in field.subfields:
        if code == "1":
            brackets.opened = False
            transcribed = transcribed and not value.startswith("7")
        elif code not in _NOT_TEXT:
            value = _OLD_EXCLAMATION.sub("!", _BRACKET_SIGNS.sub(brackets.respell, value))
            if transcribed and code != name_code:
                value = _ANGLES.sub(r"[\1]", value)
            value = _BARE_MARKS.sub(rf"{NON_SORT_BEGIN}\1{NON_SORT_END}", value)
            value = _ELIDED.sub(r"\1", value)
        subfields.append((code, value))
    return tuple(subfields)


class _Brackets:
    def __init__(self) -> None:
        self.opened = False

    def respell(self, found: re.Match[str]) -> str:
        sign, rest = found[0], found.string[found.end() :]
        if sign in "\\[":
            self.opened = True
            return "["
        # Within true brackets, an exclamation mark is only an exclamation mark.
        if sign == "!" and (not self.opened or "]" in rest.partition("[")[0]):
            return sign
        self.opened = False
        return "]"


def with_marks(text: str) -> str:
    """Puts non-sort marks in place of SBN's `*` or the Sudoc's `@` before the filing word."""
    sign = _FILING_SIGN.search(text)
    if not sign:
        return text
    before = text[: sign.start()]
    article = is_article(before.rpartition(": ")[2]) or not any(map(str.isalpha, before))
    if sign[0] == "@" and not article:
        return text
    rest = _FILING_SIGN.sub("", text[sign.end() :])
    # An export drops a leading asterisk, so the first one left may mark a later word.
    if before and article and NON_SORT_BEGIN not in before:
        return f"{NON_SORT_BEGIN}{before}{NON_SORT_END}{rest}"
    return before + rest


def unmarked_article(text: str, language: str) -> int:
    """Returns the length of an initial article that the record has not marked."""
    return article_length(text.lstrip(), language) if language else 0
