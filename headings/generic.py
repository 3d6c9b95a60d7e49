"""Recognises generic titles, which name a kind of work and so do not identify one."""

import re
from functools import cache, lru_cache

from operum.headings.articles import certain_article_length
from operum.headings.folding import fold
from operum.headings.punctuation import split_bracketed
from operum.ontology.codelists import code_list

_LONGEST_INCIPIT = 3
_SHORTEST_MEDIUM, _LONGEST_MEDIUM = 5, 12
_NO_KIND = ("", "qualifying", "count")
_ELEMENTS = re.compile(r"[.,] +(?=\w)")


@lru_cache(maxsize=10_000)
def generic_kind(title: str) -> str:
    """Returns `collective`, `legal`, `serial`, `music` or `liturgical`.

    The result is empty for a distinctive title.
    """
    title = split_bracketed(title)[0] or title
    words = fold(title[certain_article_length(title) :]).split()
    counted = len(words) > 1 and words[0].isdecimal()
    kinds = _kinds()
    # After a count in words, all the other words must be generic. In `Two cheers for opera` they
    # are not.
    if counted or (len(words) > 1 and kinds.get(words[0]) == "count"):
        words = words[1:]
    if (kind := kinds.get("".join(words)) or _compound_kind(words)) not in _NO_KIND:
        return kind
    # A title may have several generic elements, as `Short stories. Selections` has.
    first, *others = _ELEMENTS.split(title)
    if (
        others
        and (kind := generic_kind(first)) in ("collective", "legal")
        and all(generic_kind(one) or kinds.get(fold(one)) == "qualifying" for one in others)
    ):
        return kind
    openings = ("".join(words[: length + 1]) for length in range(_LONGEST_INCIPIT))
    if any(kinds.get(opening) == "liturgical" for opening in openings):
        return "liturgical"
    # A title may be made of generic words, as `Selected essays` is. After a count in figures only
    # the last word matters, as in `6 easy sonatas`.
    rest = words[-1:] if counted else [word for word in words if kinds.get(word) != "qualifying"]
    found = {kinds.get(word, "") for word in rest}
    if not found or not found <= {"collective", "music"}:
        return ""
    return "music" if "music" in found else "collective"


def _compound_kind(words: list[str]) -> str:
    """German writes the medium and the form as one word: Klaviersonaten."""
    word, kinds = words[0] if len(words) == 1 else "", _kinds()
    cuts = range(_SHORTEST_MEDIUM, min(len(word), _LONGEST_MEDIUM))
    pairs = ((kinds.get(word[:cut]), kinds.get(word[cut:])) for cut in cuts)
    return "music" if ("qualifying", "music") in pairs else ""


@cache
def _kinds() -> dict[str, str]:
    kinds: dict[str, str] = {}
    for form in code_list("form"):
        kind = "liturgical" if form.columns["kind"] == "liturgical" else "music"
        kinds |= {_closed_up(term): kind for term in (*form.labels.values(), *form.values("terms"))}
    for row in code_list("generic-title"):
        kind = row.columns["kind"]
        for term in map(_closed_up, (*row.labels.values(), *row.values("terms"))):
            if kind not in _NO_KIND or term not in kinds:
                kinds[term] = kind
    return kinds


def _closed_up(term: str) -> str:
    """Catalogues write both Part songs and Partsongs."""
    return fold(term).replace(" ", "")
