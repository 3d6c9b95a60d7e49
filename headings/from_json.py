"""Makes the parts of a heading from the JSON keys that `operum heading` reads.

The keys are finer than `Parts`: a verse or an alternative title joins the element it belongs to.
"""

import re
import unicodedata
from collections.abc import Mapping
from difflib import get_close_matches

from operum.headings.aacr2 import TREATIES
from operum.headings.articles import with_article
from operum.headings.concepts import POLYGLOT
from operum.headings.generic import generic_kind
from operum.headings.parts import Parts, PartsError, Style, Usage

_TEXTS = (
    *("author", "composer", "article", "title", "alternative_title", "subtitle"),
    *("subtitle_article", "book_number", "passage", "verse", "part_qualifier", "repository"),
    *("shelfmark", "folios", "occasion", "mass_number", "number", "opus", "catalogue", "key"),
    *("nickname", "other", "qualifier", "form", "version", "year", "carrier", "subheading"),
    *("party", "signed", "count", "incipit", "based_on", "verbatim"),
)
_LISTS = (
    *("qualifiers", "part", "medium", "soloists", "alternatives"),
    *("language", "translators", "usage"),
)

_FLAGS = (
    *("subtitle_filed", "polyglot", "selections", "arranged", "generic", "collective"),
    *("with_recitative", "doubtful"),
)
_KEYS = (*_TEXTS, *_LISTS, *_FLAGS, "after_part", "layout")
_NEEDS = {
    **dict.fromkeys(("book_number", "passage", "verse", "part_qualifier"), "part"),
    **dict.fromkeys(("with_recitative", "after_part"), "part"),
    **dict.fromkeys(("subtitle_article", "subtitle_filed"), "subtitle"),
    **dict.fromkeys(("article", "alternative_title", "occasion", "mass_number"), "title"),
    **dict.fromkeys(("count", "based_on", "repository"), "title"),
    "shelfmark": "repository",
    "folios": "shelfmark",
    "alternatives": "medium",
}
_PATTERNS = {
    "book_number": (r"[1-4](?:st|nd|rd|th)?", "1"),
    "passage": (r"[\dIVXLC].*", "XII, 1-8"),
    "verse": (r"\d.*", "177"),
    "mass_number": (r"[IVXL]+|\d+", "XVI"),
    "count": (r"[1-9]\d*", "25"),
    "signed": (r"\d{4}\b.*", "1713 Apr. 11"),
}
_PLACED = ("medium", "number", "opus", "catalogue", "key", "nickname")
_PREFIXES = {
    "number": re.compile(r"n[or]?\. *", re.IGNORECASE),
    "opus": re.compile(r"op(?:us |\. *| )", re.IGNORECASE),
    "folios": re.compile(r"fol\. *"),
}
_INCIPIT_PUNCTUATION = re.compile(r"[,.;:!?…\"“”«»]")
_REPETITION = re.compile(r"\b(\w.*?)(?: \1\b)+", re.IGNORECASE)
_LONGEST_INCIPIT = 300


def parts_from_json(keys: object) -> Parts:
    """Raises `PartsError`, which names the key, for one that is unknown or makes no sense."""
    given = _GivenKeys(keys)
    text, listed, flag = given.text, given.listed, given.flag
    title, part = _title(given), _part(given)
    if text("repository"):
        if not text("shelfmark"):
            raise PartsError("shelfmark", "is missing; a repository's manuscript is named by it")
        shelfmark = text("shelfmark") + given.after(", fol. ", "folios")
        title, part = text("repository"), (title, shelfmark, *part)
    lead_in = with_article(text("subtitle_article"), "")
    anthology = text("qualifier").lower() == "antologie"
    return Parts(
        title,
        text("article"),
        lead_in + text("subtitle"),
        qualifiers=_qualifiers(given),
        part=part,
        medium=listed("medium"),
        number=text("number"),
        opus=text("opus"),
        catalogue=text("catalogue"),
        key=text("key"),
        nickname=text("nickname"),
        selections=flag("selections") or anthology or bool(text("subheading")),
        form=text("form"),
        language=_languages(given),
        version=_version(given),
        year=text("year"),
        carrier=text("carrier"),
        arranged=flag("arranged"),
        subtitle_filing=len(lead_in) if flag("subtitle_filed") else None,
        generic=flag("generic") if "generic" in given.values else None,
        soloists=listed("soloists"),
        alternatives=listed("alternatives"),
        subheading=text("subheading"),
        other=text("other"),
        addition="" if anthology else text("qualifier"),
        after_part=_places(given.values.get("after_part", {}), len(part)),
        usage=_among("usage", listed("usage"), tuple(Usage)),
        layout=_layout(given.values.get("layout", ())),
        verbatim="".join(_among("verbatim", (text("verbatim"),), ("", *Style))),
    )


class _GivenKeys:
    def __init__(self, keys: object) -> None:
        if not isinstance(keys, Mapping):
            raise PartsError("parts", 'must be an object, such as {"title": "Beowulf"}')
        self.values = {name: value for name, value in keys.items() if value is not None}
        for name in keys:
            if name not in _KEYS:
                near = get_close_matches(str(name).lower().strip(), _KEYS, 1, cutoff=0.75)
                advice = f"did you mean {near[0]}?" if near else f"the keys are {', '.join(_KEYS)}"
                raise PartsError(str(name), f"is not a part of a heading; {advice}")
        filled = {name for name in self.values if self._is_filled(name)}
        if "title" not in self.values and "incipit" not in filled:
            raise PartsError("title", "is missing; every heading starts with a title")
        for name, needed in _NEEDS.items():
            if name in filled and needed not in filled:
                raise PartsError(name, f"belongs to a {needed}, and there is none; add {needed}")
        for name, (pattern, example) in _PATTERNS.items():
            if name in filled and not re.fullmatch(pattern, self.text(name)):
                raise PartsError(name, f"“{self.text(name)}” makes no sense; write it as {example}")

    def _is_filled(self, name: str) -> bool:
        if name in _TEXTS:
            return bool(self.text(name))
        if name in _LISTS:
            return bool(self.listed(name))
        return self.flag(name) if name in _FLAGS else bool(self.values[name])

    def text(self, name: str) -> str:
        text = _text(name, self.values.get(name, ""))
        prefix = _PREFIXES[name].match(text) if name in _PREFIXES else None
        return text[prefix.end() :] if prefix else text

    def after(self, mark: str, name: str, closing: str = "") -> str:
        text = self.text(name)
        return mark + text + closing if text else ""

    def listed(self, name: str) -> tuple[str, ...]:
        value = self.values.get(name, ())
        values = value if isinstance(value, list | tuple) else (value,)
        return tuple(filter(None, (_text(name, one) for one in values)))

    def flag(self, name: str) -> bool:
        value = self.values.get(name, False)
        if not isinstance(value, bool):
            raise PartsError(name, "must be true or false, without quotation marks")
        return value


def _text(name: str, value: object) -> str:
    if isinstance(value, float) and value.is_integer():
        value = int(value)
    if isinstance(value, bool) or not isinstance(value, str | int):
        kind = "a list of texts" if name in _LISTS else "text"
        raise PartsError(name, f"must be {kind} in quotation marks")
    text = " ".join(str(value).split())
    for sign in text:
        if unicodedata.category(sign) in ("Cc", "Cs"):
            raise PartsError(name, f"holds U+{ord(sign):04X}, which is no character of a title")
    return text


def _title(given: _GivenKeys) -> str:
    title = given.text("title") or _incipit(given.text("incipit"))
    title = given.after("", "count", " ") + title + given.after(", ", "alternative_title")
    title += given.after(", ", "occasion") + given.after(" ", "mass_number")
    title += given.after(": ", "based_on")
    return f"{title}?" if given.flag("doubtful") and not title.endswith("?") else title


def _incipit(text: str) -> str:
    """RISM cuts a liturgical text at its comma. Any text loses its punctuation and repetitions."""
    if len(text) > _LONGEST_INCIPIT:
        raise PartsError("incipit", "is too long; give only the first words")
    opening = text.partition(",")[0]
    if generic_kind(opening) == "liturgical":
        text = opening
    return _REPETITION.sub(r"\1", " ".join(_INCIPIT_PUNCTUATION.sub(" ", text).split()))


def _part(given: _GivenKeys) -> tuple[str, ...]:
    if not (part := given.listed("part")):
        return ()
    last = part[-1] + given.after(", ", "book_number") + given.after(" ", "passage")
    last += given.after(", ", "verse") + given.after(" (", "part_qualifier", ")")
    if given.flag("with_recitative"):
        last += " (con recitativo)"
    return (*part[:-1], last)


def _qualifiers(given: _GivenKeys) -> tuple[str, ...]:
    if given.text("party") and not TREATIES.fullmatch(given.text("title")):
        raise PartsError("party", "follows only the title “Treaties, etc.” or “Tratate etc.”")
    return (*given.listed("qualifiers"), *filter(None, map(given.text, ("party", "signed"))))


def _languages(given: _GivenKeys) -> tuple[str, ...]:
    names = given.listed("language")
    if given.flag("polyglot") and len(names) in (1, 2):
        raise PartsError("polyglot", "means three languages or more; leave out it or language")
    return (POLYGLOT["en"],) if given.flag("polyglot") else names


def _version(given: _GivenKeys) -> str:
    """AACR2 25.18A11 names one translator, two with a hyphen, or the first with `et al.`"""
    names = given.listed("translators")
    if names and given.text("version"):
        raise PartsError(
            "translators", "name a version that has no name; leave out them or version"
        )
    if len(names) > 2:
        return f"{names[0]} et al."
    return "-".join(names) or given.text("version")


def _places(places: object, parts: int) -> tuple[tuple[str, int], ...]:
    if not isinstance(places, Mapping) or not all(
        name in _PLACED and isinstance(place, int) and 0 < place <= parts
        for name, place in places.items()
    ):
        raise PartsError("after_part", 'must say which part an element follows, as {"key": 1}')
    return tuple(places.items())


def _layout(layout: object) -> tuple[str, ...]:
    if not isinstance(layout, list | tuple) or not all(
        isinstance(place, str) and place.lstrip(" ,.;:") in _KEYS for place in layout
    ):
        raise PartsError("layout", 'must list keys, each after its mark, as [".part", ",key"]')
    return tuple(layout)


def _among(name: str, values: tuple[str, ...], allowed: tuple[str, ...]) -> tuple[str, ...]:
    for value in values:
        if value not in allowed:
            raise PartsError(name, f"“{value}” is not among {', '.join(filter(None, allowed))}")
    return values
