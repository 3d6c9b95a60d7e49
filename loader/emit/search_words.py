"""Lists what a search finds a work by: its titles, names, subjects, numbers and facets."""

from collections.abc import Iterator

from operum.loader.describe.description import Agent, Subject, Work
from operum.loader.describe.values import Identifier, Title
from operum.ontology.aspects import scheme_of
from operum.ontology.codelists import code_list
from operum.store.search.search_table import coded_term

_SEARCHED_TERMS = ("musical form", "function")
_CREATORS = frozenset({"aut", "cre", "cmp", "lbt", "lyr", "art", "pht", "ctg"})
_NO_LANGUAGE = ("und", "zxx", "mul")
_NUMBER_CAPTIONS = {"opus": "op.", "serial-number": "no."}
_TYPES = {
    "Text": "text",
    "NotatedMusic": "score",
    "MusicAudio": "music",
    "NonMusicAudio": "audio",
    "StillImage": "image",
    "MovingImage": "video",
    "Cartography": "map",
    "Dataset": "data",
    "Multimedia": "data",
    "Object": "object",
}


def title_forms(title: Title) -> list[str]:
    """Returns the forms that match this title exactly: with or without its article or subtitle."""
    forms = [title.label]
    if title.nonfiling:
        forms.append(title.label[title.nonfiling :])
    if title.subtitle:
        forms.append(f"{title.label} {title.subtitle}")
    return [coded_term("form", one) for one in forms]


def numbered(identifier: Identifier) -> tuple[str, str]:
    """Returns a number as words, and as the mark by which it is looked up whole."""
    value = identifier.value
    if identifier.scheme in _NUMBER_CAPTIONS and value[:1].isdigit():
        value = f"{_NUMBER_CAPTIONS[identifier.scheme]} {value}"
    return value, coded_term("number", value)


def work_words(work: Work) -> Iterator[str]:
    for title in work.titles:
        yield from title_forms(title)
    for identifier in work.identifiers:
        yield from numbered(identifier)
    for contribution in work.contributions:
        if contribution.primary or any(role.code in _CREATORS for role in contribution.roles):
            yield coded_term("creator", contribution.agent.id.partition("/")[2])
    for contribution in (
        *work.contributions,
        *(work.expression.contributions if work.expression else ()),
    ):
        yield from (contribution.agent.label, *contribution.agent.variants)
    for coded in work.terms:
        if coded.aspect in _SEARCHED_TERMS:
            concept = code_list(scheme_of(coded.aspect)).get(coded.code)
            yield from concept.labels.values() if concept else [coded.word]
    for subject in work.subjects:
        if isinstance(subject, Agent | Subject):
            yield from (subject.label, *subject.variants)
        elif subject.titles:
            yield subject.titles[0].label
    if work.expression:
        yield from (incipit.words for incipit in work.expression.incipits)
        yield from _expression_facets(work)


def _expression_facets(work: Work) -> Iterator[str]:
    for coded in work.expression.terms if work.expression else ():
        if coded.aspect == "language" and coded.code and coded.code not in _NO_LANGUAGE:
            yield coded_term("language", coded.code)
        elif coded.aspect == "content" and (content := code_list("content").get(coded.code)):
            yield from (
                coded_term("type", _TYPES[one]) for one in content.values("class") if one in _TYPES
            )
