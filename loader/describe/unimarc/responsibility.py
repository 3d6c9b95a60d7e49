"""Finds a person's roles in the words of a statement of responsibility."""

import re

from operum.headings import fold
from operum.loader.describe.values import Term
from operum.marc import Field

_ROLE_WORDS = re.compile(
    r"\b(?:(?P<trl>trad|tradu[cistz]\w*|tradott\w+|translat\w+|version[ei]|volgarizza\w+|ubersetz\w+)"
    r"|(?P<edt>a cura|per cura|curat[aoie]|edited|edite[es]* par|ingrij\w*|herausgegeben|hrsg)"
    r"|(?P<ill>illustra\w+|ilustra\w+|disegni)"
    r"|(?P<aui>introd\w*|pref|prefa[czt]\w+))\b"
)
# "Tradotta dal francese di Scribe" names the author, not the translator.
_OF_THE_ORIGINAL = re.compile(
    r"\b(?:dal|dall|dalla) (?:\w+ ){1,2}(?:di|del)\b(?!.* da\b)|\b(?:opera|testo|originale) di\b"
)
_CLAUSES = re.compile(r" ; ")
_LONGEST_GAP = 6
"""So many words may part a role from a surname, such as `dal francese di` and some forenames."""


def stated_roles(surname: str, title: Field) -> list[Term]:
    """Returns the roles that 200 $f or $g plainly gives to this surname."""
    name = f" {fold(surname)} "
    for statement in title.all("fg"):
        for clause in _CLAUSES.split(statement):
            before, found, _ = f" {fold(clause)} ".partition(name)
            if found and (codes := _roles_before_the_name(before)):
                return [Term("relator", code) for code in codes]
    return []


def _roles_before_the_name(text: str) -> list[str]:
    """Returns the roles that stand together before a name, as in `traduzione e note a cura di`."""
    codes: list[str] = []
    end, gap = len(text), _LONGEST_GAP
    for role in reversed(list(_ROLE_WORDS.finditer(text))):
        between = text[role.end() : end]
        words = between.split()
        if len(words) > gap or _OF_THE_ORIGINAL.search(between):
            break
        if codes and {"di", "da", "de", "by", "par", "von"} & set(words):
            break
        codes.insert(0, role.lastgroup or "")
        end, gap = role.start(), 2
    return list(dict.fromkeys(codes))


def is_named_first(surname: str, title: Field) -> bool:
    """Says whether the first statement of responsibility, the authors' one, has this surname."""
    name = f" {fold(surname)} "
    return any(name in f" {fold(statement)} " for statement in title.all("f"))
