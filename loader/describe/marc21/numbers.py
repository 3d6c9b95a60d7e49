"""Maps the standard numbers and control numbers of a MARC 21 record."""

import re

from msgspec.structs import replace

from operum.loader.describe.description import Entity
from operum.loader.describe.identifiers import cited_identifier, identifier
from operum.loader.describe.mapping import Row
from operum.loader.describe.marc21.draft import BibliographicDraft, Marc21Draft
from operum.loader.describe.punctuation import label, plain, unbracketed
from operum.loader.describe.rows import Text, identifier_kind
from operum.loader.describe.values import Identifier
from operum.marc import Field, Record
from operum.ontology.codelists import code_list
from operum.ontology.terms import Level

_KINDS_OF_024 = {"0": "isrc", "1": "upc", "2": "ismn", "3": "ean"}
_KINDS_OF_028 = {
    "0": "audio-issue",
    "1": "matrix",
    "2": "plate",
    "3": "music-publisher",
    "4": "video",
}
_SOURCES_OF_024 = {"hdl": "handle", "gtin-14": "ean"}
_OCLC = re.compile(r"(?:ocm|ocn|on)[0-9]{8,}")
_IDENTIFIED = "manifestation: `bf:identifiedBy`"


def _add(field: Field, draft: Marc21Draft, entity: Entity, found: list[Identifier | None]) -> None:
    # An 020 may give a price alone, and an 022 an ISSN-L.
    if not any(found) and not (field.tag in ("020", "022") and field.all("cl")):
        draft.pass_over(field)
    entity.identifiers += filter(None, found)


def _numbers(field: Field, scheme: str, cancelled: str, source: str) -> list[Identifier | None]:
    """Returns each number with the qualifiers that follow it."""
    numbers: list[tuple[str, bool, list[str]]] = []
    for code, value in field.subfields:
        if code == "a" or code in cancelled:
            numbers.append((value, code != "a", []))
        elif code == "q" and numbers:
            numbers[-1][2].append(unbracketed(label(value)))
    return [
        identifier(scheme, value, " ; ".join(filter(None, words)), source, invalid=invalid)
        for value, invalid, words in numbers
    ]


def Number(
    tags: str, scheme: str, meaning: str = "", *, cancelled: str = "z", source: str = ""
) -> Row[Marc21Draft]:
    """Makes a row for a number. `source` is the subfield that names who gave the number."""

    def apply(field: Field, draft: Marc21Draft) -> None:
        assigner = meaning if scheme == "other" else ""
        if source:
            assigner = label(field.get(source))
        _add(
            field,
            draft,
            draft.at(Level.MANIFESTATION),
            _numbers(field, scheme, cancelled, assigner),
        )

    concept = identifier_kind(scheme)
    return Row(tags, f"aq{cancelled}{source}", meaning or concept.label, _IDENTIFIED, apply)


def other_standard_number(field: Field, draft: Marc21Draft) -> None:
    source = label(field.get("2")).lower()
    schemes = code_list("identifier")
    concept = schemes.get(_SOURCES_OF_024.get(source, source)) or schemes.by("agency", source)
    scheme = _KINDS_OF_024.get(field.indicators[:1]) or (concept.code if concept else "other")
    if scheme == "uri":
        found = [cited_identifier(value) for value in field.all("a")]
    else:
        found = _numbers(field, scheme, "z", source if scheme in ("other", "local") else "")
    found += map(cited_identifier, field.all("01"))
    _add(field, draft, draft.at(Level.MANIFESTATION), found)


def _publisher_number(field: Field, draft: BibliographicDraft) -> None:
    scheme = _KINDS_OF_028.get(field.indicators[:1], "publisher")
    _add(field, draft, draft.manifestation, _numbers(field, scheme, "", label(field.get("b"))))


def _older_recording(field: Field, draft: BibliographicDraft) -> None:
    if draft.record.get("028"):
        return
    for code, scheme in (("c", "audio-issue"), ("k", "matrix")):
        found = (identifier(scheme, n, source=label(field.get("b"))) for n in field.all(code))
        draft.manifestation.identifiers += filter(None, found)


def _fingerprint(field: Field, draft: BibliographicDraft) -> None:
    # The punctuation of a fingerprint is copied from the book, so it stays.
    text = plain(" ".join(field.all("abcde")))
    _add(field, draft, draft.manifestation, [Identifier("fingerprint", text)] if text else [])


def _stock_number(field: Field, draft: BibliographicDraft) -> None:
    if number := identifier("stock", field.get("a"), source=label(field.get("b"))):
        draft.manifestation.identifiers.append(number)


def _linking_issn(field: Field, draft: BibliographicDraft) -> None:
    if field.tag == "023" and field.indicators[:1] != "0":
        draft.pass_over(field)
        return
    code = "l" if field.tag == "022" else "a"
    # In a monograph's record, the ISSN-L is that of the series and not of the work.
    serial = draft.work if draft.record.leader[7] in "is" else draft.manifestation
    serial.identifiers += filter(None, (identifier("issn-l", value) for value in field.all(code)))


def _merged_oclc_numbers(field: Field, draft: BibliographicDraft) -> None:
    # Outside OCLC the field has other uses.
    numbers = [value for value in field.all("a") if value.strip().isdecimal()]
    _add(field, draft, draft.manifestation, [identifier("oclc", n, invalid=True) for n in numbers])


def system_number(field: Field, draft: Marc21Draft, *, authority: bool = False) -> None:
    found: list[Identifier | None] = []
    for code, value in field.subfields:
        if code in "az":
            text = f"(OCoLC){value}" if _OCLC.match(value) else value
            number = cited_identifier(text, authority=authority)
            if number and number.scheme == "oclc" and authority:
                # OCLC's authority records are not in WorldCat's sequence of numbers.
                number = Identifier("other", number.value, source="OCoLC")
            if number and code == "z":
                number = replace(number, invalid=True, iri="")
            found.append(number)
    _add(field, draft, draft.at(Level.MANIFESTATION), found)


def add_control_number(record: Record, entity: Entity, *, authority: bool = False) -> None:
    """Adds 003 and 001 together as one identifier, which is how other records cite them."""
    agency, number = plain(record.control("003")), plain(record.control("001"))
    if _OCLC.fullmatch(number):
        agency = "OCoLC"
    found = agency and number and cited_identifier(f"({agency}){number}", authority=authority)
    if not found:
        return
    # Systems put their own number into 001 and leave the supplier's 003 as it was.
    stated = (one for one in entity.identifiers if not one.invalid)
    if found.scheme == "other" or not any(one.scheme == found.scheme for one in stated):
        entity.identifiers.append(found)


ROWS: list[Row[BibliographicDraft]] = [
    Row("001 003", "", "Control number, with the agency that gave it", _IDENTIFIED, None),
    Number("010", "lccn"),
    Number("015", "national-bibliography", source="2"),
    Number("016", "other", "National library's control number", source="2"),
    Number("017", "legal-deposit", source="b"),
    Row("019", "a", "Former OCLC number", _IDENTIFIED, _merged_oclc_numbers),
    Number("020", "isbn"),
    Text("020", "c", "terms of availability"),
    Number("022", "issn", cancelled="yz"),
    Row("022 023", "l, a", "ISSN-L of a serial", "work: `bf:identifiedBy`", _linking_issn),
    Row(
        "024",
        "aqz2",
        "ISMN, ISRC, EAN, UPC, DOI and other standard numbers",
        _IDENTIFIED,
        other_standard_number,
    ),
    Row("026", "abcde", "Fingerprint", _IDENTIFIED, _fingerprint),
    Number("027 088", "report"),
    Row("028", "abq", "Publisher's, plate, issue or matrix number", _IDENTIFIED, _publisher_number),
    Number("030", "coden"),
    Row("035", "az", "OCLC, SBN and other system numbers", _IDENTIFIED, system_number),
    Row("037", "ab", "Stock number", _IDENTIFIED, _stock_number),
    Text("037", "b", "availability"),
    Text("037", "c", "terms of availability", each=True),
    Row(
        "262",
        "ck",
        "Issue and matrix number of a recording, if there is no 028",
        _IDENTIFIED,
        _older_recording,
    ),
    Number("074", "other", "GPO item number"),
]
