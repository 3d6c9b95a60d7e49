"""Maps a MARC record to simple Dublin Core, the format that every OAI-PMH server must offer.

This is a second mapping from MARC tags, beside the one in `loader/describe/`. OAI-PMH hands out one
record at a time, and a record's datestamp must move whenever its Dublin Core changes. In the graph,
a record shares its works and agents with other records, so their changes would alter its Dublin
Core too. Made from the record, it depends only on that record and on the addresses of its entity
and works.
"""

import re
from collections import defaultdict
from collections.abc import Iterator
from operator import itemgetter
from string import ascii_lowercase
from typing import NamedTuple

import msgspec

from operum.marc import NON_SORT_BEGIN, NON_SORT_END, Field, Kind, Record
from operum.store.export.marcxml import family
from operum.store.index.rows import PublicRecord


class DublinCoreRow(NamedTuple):
    element: str
    tags: str
    subfields: str
    separator: str = " "
    """This stands between subfields. If it is empty, each subfield is a value of its own."""
    prefix: str = ""


_HEADING = ascii_lowercase.replace("w", "")
_MARC21 = [
    DublinCoreRow("title", "245", "abnp"),
    DublinCoreRow("title", "130 240", "amnpr"),
    DublinCoreRow("creator", "100 110 111", "abcdnq"),
    DublinCoreRow("contributor", "700 710 711 720", "abcdnq"),
    DublinCoreRow("subject", "600 610 611 630 648 650 651", "abcdnpqtvxyz"),
    DublinCoreRow("subject", "653", "a", ""),
    DublinCoreRow("description", "500 505 520", "art"),
    DublinCoreRow("publisher", "260 264", "b", ""),
    DublinCoreRow("date", "260 264", "c", ""),
    DublinCoreRow("type", "655", "a"),
    DublinCoreRow("format", "300", "abc"),
    DublinCoreRow("identifier", "020", "a", "", "ISBN "),
    DublinCoreRow("identifier", "022", "a", "", "ISSN "),
    DublinCoreRow("identifier", "856", "u", ""),
    DublinCoreRow("language", "041", "a", ""),
    DublinCoreRow("relation", "490", "av"),
    DublinCoreRow("relation", "773", "atg"),
    DublinCoreRow("rights", "506 540", "a"),
]
_UNIMARC = [
    DublinCoreRow("title", "200", "aehi", ". "),
    DublinCoreRow("title", "500", "ahi", ". "),
    DublinCoreRow("creator", "700 701 710 711 720 721", "abcdf", ", "),
    DublinCoreRow("contributor", "702 712 722", "abcdf", ", "),
    DublinCoreRow("subject", "600 601 602 605", "abcf", ", "),
    DublinCoreRow("subject", "606 607", "ajxyz", "--"),
    DublinCoreRow("subject", "610", "a", ""),
    DublinCoreRow("description", "300 327 330", "a", "; "),
    DublinCoreRow("publisher", "210 214", "c", ""),
    DublinCoreRow("date", "210 214", "d", ""),
    DublinCoreRow("type", "608", "a"),
    DublinCoreRow("format", "215", "acd", " ; "),
    DublinCoreRow("identifier", "010", "a", "", "ISBN "),
    DublinCoreRow("identifier", "011", "a", "", "ISSN "),
    DublinCoreRow("identifier", "856", "u", ""),
    DublinCoreRow("language", "101", "a", ""),
    DublinCoreRow("relation", "225", "av", " ; "),
    DublinCoreRow("rights", "371", "a"),
]
_TABLES = {
    ("marc21", Kind.BIBLIOGRAPHIC): _MARC21,
    ("unimarc", Kind.BIBLIOGRAPHIC): _UNIMARC,
    ("marc21", Kind.AUTHORITY): [
        DublinCoreRow("title", "100 110 111 130 148 150 151 155", _HEADING)
    ],
    ("unimarc", Kind.AUTHORITY): [
        DublinCoreRow(
            "title", "200 210 215 216 220 230 231 232 235 240 241 242 250 260 280", _HEADING, ", "
        )
    ],
    ("marc21", Kind.HOLDINGS): [DublinCoreRow("title", "852", "abchij")],
    ("unimarc", Kind.HOLDINGS): [DublinCoreRow("title", "252 852", "abj")],
}
_ISBD = {"200a": " ; ", "200e": " : ", "215c": " : "}
# The leader's type of record gives the DCMI type.
_CODES_BY_TYPE = {
    "Text": "abcdt",
    "Image": "ef",
    "MovingImage": "g",
    "Sound": "ij",
    "StillImage": "k",
}
_TYPES = {code: name for name, codes in _CODES_BY_TYPE.items() for code in codes} | {
    "r": "PhysicalObject"
}

_RECORD = msgspec.json.Decoder(Record)
_MARKS = str.maketrans("", "", NON_SORT_BEGIN + NON_SORT_END)
# A full stop after an initial or a short word may be an abbreviation's.
_LAST_STOP = re.compile(r"(?:(?<=\w{4})|(?<=[)\]]))\.$")
_LANGUAGE = re.compile("[a-z]{3}")


def _by_tag(rows: list[DublinCoreRow]) -> dict[str, list[tuple[int, DublinCoreRow]]]:
    found = defaultdict(list)
    for order, row in enumerate(rows):
        for tag in row.tags.split():
            found[tag].append((order, row))
    return dict(found)


_BY_TAG = {key: _by_tag(rows) for key, rows in _TABLES.items()}


def dublin_core(public: PublicRecord, base_url: str) -> list[tuple[str, str]]:
    """Returns the record's Dublin Core as pairs of element and value.

    The first identifier is the address of the record's entity. Its works are given as relations.
    """
    record = _RECORD.decode(public.record)
    dialect, kind = family(public.dialect), Kind(public.kind)
    table = _BY_TAG[dialect, kind]
    found = [
        (order, row.element, row.prefix + value)
        for field in record.fields
        for order, row in table.get(field.tag, ())
        for value in _values(field, row, dialect)
        if value
    ]
    found.sort(key=itemgetter(0))
    elements = [("identifier", base_url + public.path)]
    elements += [("relation", base_url + one) for one in public.works.split() if one != public.path]
    if kind is not Kind.BIBLIOGRAPHIC:
        elements.append(("type", f"{kind} record"))
    elif name := _TYPES.get(record.leader[6]):
        elements.append(("type", name))
    if (dialect, kind) == ("marc21", Kind.BIBLIOGRAPHIC):
        elements += (("language", code) for code in _LANGUAGE.findall(record.control("008")[35:38]))
    return list(dict.fromkeys([*elements, *((element, value) for _, element, value in found)]))


def _values(field: Field, row: DublinCoreRow, dialect: str) -> Iterator[str]:
    if row.element == "identifier":
        # An ISBN may be followed by the colon before a price. A URL may end in any character.
        yield from (one.rstrip(" :;") if row.prefix else one for one in field.all(row.subfields))
    elif row.element == "language":
        yield from _LANGUAGE.findall(" ".join(field.all(row.subfields)))
    elif field.tag == "264" and field.indicators[1] not in " 01":
        return
    elif not row.separator:
        yield from map(_trimmed, field.all(row.subfields))
    else:
        text = _joined(field, row, dialect)
        yield text.translate(_MARKS) if row.element == "description" else _trimmed(text)


def _joined(field: Field, row: DublinCoreRow, dialect: str) -> str:
    text = ""
    for code, value in field.subfields:
        if code not in row.subfields:
            continue
        separator, part = row.separator, value.strip()
        if dialect == "unimarc":
            # Some records have their punctuation in the text, as MARC 21 has.
            part = part.strip(" ,:;")
            separator = " " if part[:1] in "<(" else _ISBD.get(field.tag + code, separator)
        if row.element == "subject" and code in "vxyz":
            separator = "--"
        text += separator + part if text else part
    return text


def _trimmed(text: str) -> str:
    return _LAST_STOP.sub("", text.translate(_MARKS).rstrip(" /:;,="))
