"""Finds the languages that an AACR2 heading names, and those that its record codes."""

from collections.abc import Iterator
from functools import lru_cache

from operum.headings import fold
from operum.loader.describe.books.aacr2.context import Context
from operum.loader.describe.recorded import Fact, Heading
from operum.ontology.codelists import Concept, code_list

# The book uses these names beside those of the code list.
_OF_THE_BOOK = frozenset(
    map(fold, ("Anglo-Saxon", "anglo-saxonă", "greacă", "Ediție multilingvă", "Old English"))
)
_BOTH_TESTAMENTS = frozenset(map(fold, ("Hebrew-Greek", "ebraică-greacă")))
# One name in a heading may stand for two codes. Haitian was once coded with the French creoles.
_ONE_NAME = {"cpf": "hat", "gre": "grc", "nob": "nor", "nno": "nor"}


def facts(heading: Heading, context: Context) -> Iterator[Fact]:
    names = heading.parts.language
    for name in names:
        if listed := listed_name(name):
            yield Fact("listedLanguageName", listed)
    yield from _codes("namedLanguageCode", [code for name in names for code in _named_codes(name)])
    yield from _codes("itemLanguageCode", context.languages)
    yield from _codes("originalLanguageCode", _originals(context))
    if recorded := context.record.value("041", "h"):
        yield Fact("recordedOriginalLanguage", recorded)


def _originals(context: Context) -> list[str]:
    """Leaves out Ancient Greek where the item is in Modern Greek, since the two have one name."""
    item = context.languages
    names = {_ONE_NAME.get(code, code) for code in item}
    originals = context.original_languages
    return [code for code in originals if code in item or _ONE_NAME.get(code, code) not in names]


@lru_cache(maxsize=1_000)
def listed_name(name: str) -> str:
    """Returns the language's name in the code list, spelt as in the heading if the two agree."""
    language, words = _language(name), {fold(name), fold(name.partition("(")[0])}
    if words & (_OF_THE_BOOK | _BOTH_TESTAMENTS):
        return name
    if language is None:
        return ""
    listed = {fold(language.label), fold(language.labels.get("ro", language.label))}
    return name if words & listed else language.label


@lru_cache(maxsize=1_000)
def _named_codes(name: str) -> list[str]:
    if fold(name) in _BOTH_TESTAMENTS:
        return ["heb", "grc"]
    language = _language(name)
    return [language.code] if language else []


def _language(name: str) -> Concept | None:
    """RDA may add a translator in brackets."""
    table = code_list("language")
    return table.find(name) or table.find(name.partition("(")[0])


def _codes(name: str, codes: list[str]) -> list[Fact]:
    return [Fact(name, code) for code in dict.fromkeys(_ONE_NAME.get(code, code) for code in codes)]
