"""Turns the parts of a heading into the most detailed JSON keys that `operum heading` reads."""

import re

from msgspec import to_builtins

from operum.headings.aacr2 import TREATIES, is_manuscript
from operum.headings.concepts import POLYGLOT
from operum.headings.parts import Parts
from operum.headings.punctuation import split_bracketed
from operum.headings.scriptures import BOOK, is_bible
from operum.ontology.codelists import code_list

Keys = dict[str, object]

_TITLES = [
    re.compile(pattern)
    for pattern in (
        r"(?P<title>.+?), (?P<alternative_title>(?:ossia|ovvero|ou|or|oder|sau),? .+)",
        r"(?P<title>Mass|Office|Mes[aă]|Slujb[aă]), (?P<occasion>.+)",
        r"(?P<title>Mass|Mes[aă]) (?P<mass_number>[IVXL]+)",
    )
]
_VERSE = re.compile(r"(?P<name>.+), (?P<verse>\d[\d-]*)")
_RECITATIVE = " (con recitativo)"


def parts_to_json(parts: Parts) -> Keys:
    """Returns the keys that have a value. `parts_from_json` gives the same parts back."""
    keys: Keys = {
        name: list(value) if isinstance(value, tuple) else value
        for name, value in to_builtins(parts).items()
    }
    if is_manuscript(parts):
        shelfmark, _, folios = parts.part[1].partition(", fol. ")
        keys |= {"title": parts.part[0], "repository": parts.title, "part": []}
        keys |= {"shelfmark": shelfmark, "folios": folios}
    else:
        keys |= _title(parts) | _last_part(parts)
    if (at := keys.pop("subtitle_filing", None)) is not None and isinstance(at, int):
        keys |= {"subtitle": parts.subtitle[at:], "subtitle_filed": True}
        keys["subtitle_article"] = parts.subtitle[:at].strip()
    if len(parts.language) == 1 and parts.language[0] in POLYGLOT.values():
        keys |= {"language": [], "polyglot": True}
    keys |= {"qualifier": keys.pop("addition", ""), "after_part": dict(parts.after_part)}
    return {name: value for name, value in keys.items() if value or name in ("title", "generic")}


def _title(parts: Parts) -> Keys:
    if TREATIES.fullmatch(parts.title) and parts.qualifiers:
        *others, last = parts.qualifiers
        signed = last if re.match(r"\d{4}\b", last) else ""
        parties = others if signed else parts.qualifiers
        if len(parties) <= 1:
            return {"qualifiers": [], "party": "".join(parties), "signed": signed}
    found = next(filter(None, (pattern.fullmatch(parts.title) for pattern in _TITLES)), None)
    return dict(found.groupdict()) if found else {}


def _last_part(parts: Parts) -> Keys:
    if not parts.part:
        return {}
    name = parts.part[-1].removesuffix(_RECITATIVE)
    keys: Keys = {"with_recitative": name != parts.part[-1]}
    if text := code_list("sacred-text").find(parts.title):
        before, qualifier = split_bracketed(name)
        if before and name == f"{before} ({qualifier})" and qualifier:
            name, keys["part_qualifier"] = before, qualifier
        pattern = BOOK if is_bible(parts.title) else _VERSE if text.code == "koran" else None
        if pattern and (found := pattern.fullmatch(name)):
            keys |= found.groupdict()
            name = str(keys.pop("name"))
    return keys | {"part": [*parts.part[:-1], name]}
