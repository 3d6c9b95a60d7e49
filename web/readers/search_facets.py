"""Builds the facets that narrow a search, in the reader's language."""

from collections import Counter
from collections.abc import Mapping
from typing import NamedTuple
from urllib.parse import urlencode

from operum.ontology.codelists import code_list
from operum.store.search.ranking import Hits
from operum.web.language import N_, translated, word
from operum.web.site import snapshot

_CAPTIONS = {
    "language": N_("Language"),
    "type": N_("Kind"),
    "date": N_("Date of an edition"),
    "creator": N_("Creator"),
}
_TYPES = {
    "text": N_("Texts"),
    "score": N_("Scores"),
    "music": N_("Recorded music"),
    "audio": N_("Other recordings"),
    "image": N_("Pictures"),
    "video": N_("Films and videos"),
    "map": N_("Maps"),
    "data": N_("Data and software"),
    "object": N_("Objects"),
    "manuscript": N_("Manuscripts"),
    "serial": N_("Serials"),
}
_MOST_VALUES = 24
_CENTURY_DIGITS = 2


class FacetChoice(NamedTuple):
    label: str
    hits: int
    query: str
    """This query string selects the value, or drops it if it is already selected."""


class Facet(NamedTuple):
    name: str
    caption: str
    chosen: FacetChoice | None
    choices: list[FacetChoice]


def facets(hits: Hits, asked: Mapping[str, str]) -> list[Facet]:
    found = (_facet(name, hits.facets.get(name, Counter()), asked) for name in _CAPTIONS)
    return [facet for facet in found if facet.chosen or facet.choices]


def _facet(name: str, counts: Counter[str], asked: Mapping[str, str]) -> Facet:
    value, chosen = asked.get(name, ""), None
    if name == "date":
        values = _periods(counts, value)
    elif value:
        values = []
    else:
        values = sorted(counts, key=lambda one: (-counts[one], one))[:_MOST_VALUES]
    labels = _labels(name, [*values, value])
    if value:
        without = {key: kept for key, kept in asked.items() if key != name}
        chosen = FacetChoice(labels.get(value, value), counts[value], "?" + urlencode(without))
    choices = [
        FacetChoice(labels[one], counts[one], "?" + urlencode({**asked, name: one}))
        for one in values
        if one in labels
    ]
    if name != "date":
        choices.sort(key=lambda choice: (-choice.hits, choice.label))
    return Facet(name, translated(_CAPTIONS[name]), chosen, choices)


def _periods(counts: Counter[str], chosen: str) -> list[str]:
    """Returns the centuries, or the decades if there is only one century.

    The latest is first. A period is the first digits of its years: `18` is a century and `181` is a
    decade.
    """
    centuries = [one for one in counts if len(one) == _CENTURY_DIGITS]
    within = chosen or (centuries[0] if len(centuries) == 1 else "")
    decades = [one for one in counts if within and one.startswith(within) and one != within]
    return sorted(decades if within else centuries, reverse=True)


def _labels(name: str, values: list[str]) -> dict[str, str]:
    if name == "creator":
        agents = snapshot().entries(f"agent/{value}" for value in values)
        return {path.removeprefix("agent/"): entry.label for path, entry in agents.items()}
    if name == "language":
        languages = map(code_list("language").get, values)
        return {language.code: word(language) for language in languages if language}
    if name == "type":
        return {value: translated(_TYPES[value]) for value in values if value in _TYPES}
    # The period `18` is shown as 1800–1899.
    return {one: f"{one.ljust(4, '0')}–{one.ljust(4, '9')}" for one in values if one.isdigit()}
