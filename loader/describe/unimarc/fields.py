"""Reads fields that are embedded in another, and fields that repeat another in a second script."""

import re

from operum.marc import Field

_NOT_LATIN = re.compile(r"[\u0370-\u1cff\u1f00-\u1fff\u2e80-\ua6ff\uac00-\ud7ff\uf900-\ufdff]")
_EMBEDDED_TAG = re.compile(r"0(?:0[1-9]|[1-9][0-9])|[1-9][0-9][0-9]")
_MAY_BE_REPEATED = re.compile(r"200|4..|50[0167]|57[67]|60[0-5]|7[0-3].")


def embedded(field: Field) -> list[Field]:
    """Returns the field that follows each $1.

    What comes before the first $1 keeps the outer tag.
    """
    pieces: list[tuple[str, list[tuple[str, str]]]] = [(field.tag + field.indicators, [])]
    for code, value in field.subfields:
        if code == "1" and _EMBEDDED_TAG.match(value) and _is_field_start(value):
            pieces.append((value, []))
        else:
            pieces[-1][1].append((code, value))
    if len(pieces) == 1:
        return [field]
    return [
        Field(start[:3], "  ", tuple(subfields), start[3:])
        if start < "010"
        else Field(start[:3], start[3:5].ljust(2), tuple(subfields))
        for start, subfields in pieces
    ]


def _is_field_start(value: str) -> bool:
    return value < "010" or len(value.rstrip()) <= 5


def is_original_script(field: Field) -> bool:
    return any(_NOT_LATIN.search(text) for text in field.all("at") if not text.isascii())


def pair_scripts(fields: list[Field]) -> tuple[list[Field], dict[int, list[Field]]]:
    """Sets aside the fields that repeat another in a second script, as $6 shows.

    Returns the remaining fields, which include the one in Latin script of each group, and the other
    fields of each group by the `id` of that one.
    """
    groups: dict[tuple[str, str], list[Field]] = {}
    for field in fields:
        if field.tag == "200":
            groups.setdefault(("200", ""), []).append(field)
        elif (
            field.tag > "400"
            and (link := field.get("6")[1:3])
            and _MAY_BE_REPEATED.match(field.tag)
        ):
            groups.setdefault((field.tag, link), []).append(field)
    repeats: dict[int, list[Field]] = {}
    for group in groups.values():
        if len(group) > 1:
            first, *others = sorted(group, key=is_original_script)
            repeats[id(first)] = others
    if not repeats:
        return fields, repeats
    set_aside = {id(repeat) for others in repeats.values() for repeat in others}
    return [field for field in fields if id(field) not in set_aside], repeats
