"""Finds an agent's roles in $4 and $e, or in the statement of responsibility."""

import re
from functools import lru_cache

from operum.headings import fold
from operum.loader.describe.codes import term_for
from operum.loader.describe.description import Agent
from operum.loader.describe.punctuation import plain
from operum.loader.describe.values import Term
from operum.marc import Field

_AND = re.compile(r" (?:and|&|et|und|e|y) |[,;/] ?")
_RELATOR_ADDRESS = re.compile(r"https?://id\.loc\.gov/vocabulary/relators/(\w+)")

# A statement has the words for a role, then the first word for “by” after them, and then names.
_STATED = {
    "trl": [
        (r"translat(?:ed|ion)|tr\.|trans\.|transl\.", "by"),
        (r"tradu(?:it|cid|zid)\w*|trad\.", "par|por"),
        (r"tradott\w", "da"),
        (r"traduzione|traduction|traducción|traducere", "di|de"),
        (r"übersetzt|übers\.|übertragen", "von"),
    ],
    "edt": [
        (r"edited|ed\.", "by"),
        (r"édité\w*|editad\w", "par|por"),
        (r"a cura", "di"),
        (r"herausgegeben|hrsg\.", "von"),
    ],
    "ill": [(r"illustrat(?:ed|ions)|ill\.|illus\.", "by")],
}
_STATEMENTS = [
    (code, re.compile(rf"\b(?:{words})(?!\w)[^;]*? (?:{by}) ([^;]*)", re.IGNORECASE))
    for code, wordings in _STATED.items()
    for words, by in wordings
]
_AMONG_NAMES = frozenset(["and", "&", "et", "und", "e", "y", "de", "di", "da", "van", "von", "der"])


def roles_in(field: Field) -> list[Term]:
    worded = "j" if field.tag[1:] == "11" else "e"
    return list(_roles(tuple(field.all("4")), tuple(field.all(worded))))


@lru_cache(maxsize=5_000)
def _roles(codes: tuple[str, ...], words: tuple[str, ...]) -> tuple[Term, ...]:
    coded = list(filter(None, map(_coded, codes)))
    worded = [role for word in words for role in _worded(word)]
    # A word beside a code says the same thing, often in a language that our list lacks.
    if sum(bool(role.code) for role in coded) >= len(words):
        worded = [role for role in worded if role.code]
    if any(role.code for role in worded):
        coded = [role for role in coded if role.code]
    return tuple(dict.fromkeys(coded + worded))


def _coded(text: str) -> Term | None:
    if address := _RELATOR_ADDRESS.match(text):
        text = address[1]
    if text.strip().isdigit():
        return term_for("relator", text, "unimarc")
    return None if ":" in text else term_for("relator", text)


def _worded(text: str) -> list[Term]:
    if not any(map(str.isalpha, text)):
        # This is a code that belongs in $4. An unknown code would tell a reader nothing.
        number = text.strip(" .,")
        return [term] if number.isdigit() and (term := _coded(number)) else []
    whole = term_for("relator", text.strip("[]() "))
    if whole is None or whole.code:
        return [whole] if whole else []
    pieces = [role for piece in _AND.split(text) if (role := term_for("relator", piece))]
    return pieces if pieces and all(role.code for role in pieces) else [whole]


def stated_roles(agent: Agent, statement: str) -> list[Term]:
    """Returns the roles that a 245 $c plainly gives to this person."""
    surname, _, forenames = agent.name.partition(",")
    wanted, initial = f" {fold(surname)} ", fold(forenames)[:1]
    return [
        Term("relator", code)
        for code, names in _credits(statement)
        if wanted in names and f" {initial}" in names
    ]


@lru_cache(maxsize=16)
def _credits(statement: str) -> list[tuple[str, str]]:
    statement = plain(statement)
    return [
        (code, f" {fold(_leading_names(found[1]))} ")
        for code, wording in _STATEMENTS
        for found in wording.finditer(statement)
    ]


def _leading_names(text: str) -> str:
    words = text.split()
    for at, word in enumerate(words):
        if word[0].islower() and word not in _AMONG_NAMES:
            return " ".join(words[:at])
        # A full stop ends the statement, but not after an initial or `Prof.`
        if word.endswith(".") and len(word.rstrip(".").rpartition(".")[2]) > 4:
            return " ".join(words[: at + 1])
    return text
