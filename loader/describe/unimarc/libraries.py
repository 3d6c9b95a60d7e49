"""Makes an agent of each library that holds a copy."""

import re
from functools import lru_cache

from operum.loader.describe.description import Agent, AgentKind
from operum.loader.describe.punctuation import label
from operum.loader.describe.values import Identifier

_ISIL = re.compile(r"[A-Z]{2}-[A-Za-z0-9/:-]{1,11}")
_SBN_LIBRARY = re.compile(r"[A-Z]{2}[0-9]{4}")
_SUDOC_LIBRARY = re.compile(r"[0-9][0-9AB][0-9]{7}")


def holder(name: str, code: str = "") -> Agent | None:
    """Returns a library, which is called by its code if the record does not name it."""
    text, identifiers = _library(name, code)
    if not text:
        return None
    return Agent(kind=AgentKind.ORGANIZATION, label=text, name=text, identifiers=[*identifiers])


@lru_cache(maxsize=10_000)
def _library(name: str, code: str) -> tuple[str, tuple[Identifier, ...]]:
    isil = as_isil(code or name)
    name = label(name) if code or not isil else ""
    return name or isil or label(code), (Identifier("isil", isil),) if isil else ()


def as_isil(code: str) -> str:
    code = code.strip()
    if _SBN_LIBRARY.fullmatch(code):
        return f"IT-{code}"
    if _SUDOC_LIBRARY.fullmatch(code):
        return f"FR-{code}"
    return code if _ISIL.fullmatch(code) else ""
