"""Maps an SBNMARC record's own data to UNIMARC fields.

For example, `T215/a_215` becomes 215 $a, and `a_116_3` becomes position 3 of 116 $a.
"""

import re
from collections.abc import Iterator
from xml.etree.ElementTree import Element

from operum.marc.record import Field
from operum.marc.sbnmarc.elements import attribute, text_of, value, values

_FIELD = re.compile(r"T([0-9]{3})(?:bis)?")
_SUBFIELD = re.compile(r"(?:c(?=[0-9]))?([a-z0-9])_[0-9X]{3}(?:_([0-9]{1,2}|a))?")
_GROUPS = ("cf_200", "ac_210", "a210_G")
_RECODED = {"d_128": "9", "nota": "9", "a_921": "b", "b_921": "f"}
# This element is a picture in base 64, which no UNIMARC field holds.
_LEFT_OUT = "c9_856_1"
_PACKED = frozenset(
    ["100", "105", "110", "115", "116", "120", "121", "126", "135", "140", "181", "182"]
)
# These codes are wider than one character, or repeat. Each has its width and how many fit.
_SLOTS = {
    "a_100_0": (8, 1),
    "a_100_9": (4, 1),
    "a_100_13": (4, 1),
    "a_105_4": (1, 4),
    "a_115_1": (3, 1),
    "a_115_11": (1, 4),
    "a_116_4": (2, 3),
    "a_116_10": (2, 3),
    "a_116_16": (2, 1),
    "a_120_7": (2, 1),
    "a_120_9": (2, 1),
    "a_121_3": (2, 1),
    "a_126_7": (1, 6),
    "a_140_9": (2, 4),
    "a_140_17": (2, 1),
}
_BLANK = {"100": " " * 17 + "||||0itac50      ba", "116": "    xx    xx      "}
_NOTES = {"POSS": "317", "PROV": "317", "FILI": "300", "DATA": "300", "ORIG": "300"}
# Each `tipoSTD` gives a tag, perhaps followed by its first indicator.
_NUMBERS = {tag: tag for tag in ("010", "011", "013", "016", "020", "022", "072", "073")}
_NUMBERS |= {"071": "0712", "I": "010", "J": "011", "M": "013", "L": "0712", "E": "0713"}


def subfields_of(element: Element) -> Iterator[tuple[str, str]]:
    for one in element:
        found = _SUBFIELD.fullmatch(one.tag)
        code = _RECODED.get(one.tag) or (found[1] if found else "")
        if one.tag in _GROUPS:
            yield from subfields_of(one)
        elif code and one.tag != _LEFT_OUT and (text := text_of(one)):
            yield code, text


def coded_values(data: Element) -> dict[str, tuple[str, ...]]:
    names = dict.fromkeys(
        one.tag
        for element in data
        if element.tag[1:4] in _PACKED
        for one in element
        if _SUBFIELD.fullmatch(one.tag)
    )
    return {name: found for name in names if (found := tuple(values(data, name)))}


def own_fields(data: Element, status: str = "") -> Iterator[Field]:
    """`status` is an authority record's 100 $a/8, and empty for a document."""
    blanks = {"100": f"{status:>9}itac50      ba"} if status else _BLANK
    packed: dict[str, list[Element]] = {"100": []}
    for element in data:
        found = _FIELD.fullmatch(element.tag)
        tag = found[1] if found else ""
        if tag in ("181", "182"):
            yield _packed(tag, [element], "")
        elif tag in _PACKED:
            packed.setdefault(tag, []).append(element)
        elif tag == "005":
            yield Field(tag, data=text_of(element))
        elif tag > "005":
            yield _plain(tag, element)
        elif element.tag == "T3XX":
            kind = attribute(element, "tipoNota")
            tag = kind if re.fullmatch("3[0-9][0-9]", kind) else _NOTES.get(kind, "300")
            yield Field(tag, "  ", tuple(subfields_of(element)))
        elif element.tag == "NumSTD":
            yield _number(element)
    yield from (_packed(tag, group, blanks.get(tag, "")) for tag, group in packed.items())


def _plain(tag: str, element: Element) -> Field:
    subfields = tuple(subfields_of(element))
    if tag == "101":
        subfields = tuple((code, text.lower()) for code, text in subfields)
    elif tag == "012":
        fingerprint = " ".join(text for code, text in subfields if code == "a")
        subfields = (("a", fingerprint), *((code, text) for code, text in subfields if code != "a"))
    indicators = "".join(attribute(element, name)[:1] or " " for name in ("id1", "id2"))
    return Field(tag, " 3" if tag == "801" else indicators, subfields)


def _packed(tag: str, elements: list[Element], blank: str) -> Field:
    """Packs codes into their positions.

    A code of the wrong width would be misread, so it is kept only in the field COD.
    """
    texts = {"a": blank}
    placed: dict[str, int] = {}
    for one in (one for element in elements for one in element):
        found, code = _SUBFIELD.fullmatch(one.tag), text_of(one)
        if not (found and code and (found[2] or "").isdigit()):
            continue
        width, room = _SLOTS.get(one.tag, (1, 1))
        placed[one.tag] = count = placed.get(one.tag, 0) + 1
        if one.tag == "a_100_0":
            code = code.replace("-", "")[:8]
        if count <= room:
            at = int(found[2]) + (count - 1) * width
            text = texts.get(found[1], "").ljust(at)
            code = code.ljust(width) if len(code) <= width else "|" * width
            texts[found[1]] = text[:at] + code + text[at + width :]
    return Field(tag, "  ", tuple(texts.items()))


def _number(element: Element) -> Field:
    kind, number = value(element, "tipoSTD"), value(element, "numeroSTD")
    start = _NUMBERS.get(kind, "0177").ljust(5)
    tag, note = start[:3], value(element, "notaSTD")
    if tag in ("020", "022"):
        return Field(tag, "  ", (("a", value(element, "paeseSTD")), ("b", number)))
    source = kind if tag == "017" else ""
    return Field(
        tag, start[3:], (("a", number), ("c" if tag == "071" else "b", note), ("2", source))
    )
