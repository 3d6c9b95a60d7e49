"""Maps the standard numbers in UNIMARC's 0XX block, and the addresses in 856."""

from operum.loader.describe.identifiers import cited_identifier, identifier
from operum.loader.describe.locators import is_about_it
from operum.loader.describe.mapping import Draft, Row
from operum.loader.describe.punctuation import label, plain
from operum.loader.describe.rows import identifier_kind
from operum.loader.describe.unimarc.draft import UnimarcBibliographicDraft
from operum.loader.describe.unimarc.origin import Agency, record_id
from operum.loader.describe.values import Identifier, Locator, Text
from operum.marc import Field
from operum.ontology.iris import web_address
from operum.ontology.terms import Level

_PUBLISHERS_NUMBERS = dict(
    zip("01234", ("audio-issue", "matrix", "plate", "music-publisher", "video"), strict=True)
)
_SYSTEMS = {"doi": "doi", "hdl": "handle", "urn": "urn", "isan": "isan", "iswc": "iswc"}


def add_identifier(draft: Draft, found: Identifier | None) -> None:
    known = draft.at(Level.MANIFESTATION).identifiers
    if found and all((one.scheme, one.value) != (found.scheme, found.value) for one in known):
        known.append(found)


def _add_numbers(
    field: Field, draft: Draft, scheme: str, code: str, qualifier: str, source: str
) -> None:
    for value in field.all(code):
        add_identifier(draft, identifier(scheme, value, qualifier, source))
    for value in field.all("yz"):
        add_identifier(draft, identifier(scheme, value, "", source, invalid=True))


def Number(
    tag: str, scheme: str, code: str = "a", qualifier: str = "", source: str = ""
) -> Row[Draft]:
    """Makes a row for a number in the subfield `code`.

    `qualifier` and `source` are subfield codes too.
    """

    def apply(field: Field, draft: Draft) -> None:
        assigner = label(field.get(source))
        _add_numbers(field, draft, scheme, code, field.get(qualifier), assigner)

    concept = identifier_kind(scheme)
    subfields = " ".join(sorted(code + qualifier + source + "z"))
    goes_to = f"manifestation: `bf:identifiedBy`, `bf:{concept.columns['class']}`"
    return Row(tag, subfields, concept.label, goes_to, apply)


def _own_number(field: Field, draft: UnimarcBibliographicDraft) -> None:
    if draft.origin in (Agency.SBN, Agency.BNF):
        add_identifier(draft, record_id(field.data, draft.origin))


def _persistent(field: Field, draft: Draft) -> None:
    address = web_address(field.data or field.get("a"))
    if address:
        add_identifier(draft, cited_identifier(address, authority=False))


def _other_system(field: Field, draft: Draft) -> None:
    for value in field.all("a"):
        found = cited_identifier(value, authority=False)
        # A bare number is some other system's, and a local one would be taken for ours.
        if found and found.scheme in ("local", "idref"):
            found = identifier("other", found.value, source=label(field.get("9") or field.get("2")))
        add_identifier(draft, found)


def _linking_issn(field: Field, draft: Draft) -> None:
    add_identifier(draft, identifier("issn-l", field.get("f")))


def _other_standard(field: Field, draft: Draft) -> None:
    system = label(field.get("2"))
    scheme = _SYSTEMS.get(system.lower(), "other")
    _add_numbers(field, draft, scheme, "a", field.get("b"), system if scheme == "other" else "")


def _publishers_number(field: Field, draft: Draft) -> None:
    scheme = _PUBLISHERS_NUMBERS.get(field.indicators[0], "publisher")
    _add_numbers(field, draft, scheme, "a", field.get("c"), label(field.get("b")))


def locators(field: Field, *, related: bool) -> list[Locator]:
    words = label(field.get("2") or field.get("z"))
    captions = list(map(label, field.all("2z")))
    addresses = filter(None, map(plain, field.all("u")))
    return [Locator(one, words, related or is_about_it(one, captions)) for one in addresses]


def _electronic(field: Field, draft: UnimarcBibliographicDraft) -> None:
    # The second indicator marks thumbnails, and files of a title page or a table of contents.
    draft.manifestation.locators += locators(field, related=field.indicators[1] in "12")


def _digital_copy(field: Field, draft: UnimarcBibliographicDraft) -> None:
    addresses = filter(None, map(plain, field.all("u")))
    draft.manifestation.locators += [Locator(one, label(field.get("a"))) for one in addresses]


def _terms(field: Field, draft: UnimarcBibliographicDraft) -> None:
    if text := label(field.get("d")):
        draft.manifestation.texts.append(Text("terms of availability", text))


_IDENTIFIED = "manifestation: `bf:identifiedBy`"
ROWS: list[Row[UnimarcBibliographicDraft]] = [
    Row("001", "", "Control number; SBN's and the BnF's are public", _IDENTIFIED, _own_number),
    Row("003 033", "a", "Persistent address of the record", _IDENTIFIED, _persistent),
    Number("010", "isbn", qualifier="b"),
    Number("011", "issn", qualifier="b"),
    Row("011", "f", "ISSN-L", _IDENTIFIED + ", `bf:IssnL`", _linking_issn),
    Row("010 011 013", "d", "Price", "manifestation: `bf:acquisitionTerms`", _terms),
    Number("012", "fingerprint", source="2"),
    Number("013", "ismn", qualifier="b"),
    Number("015", "report", qualifier="b"),
    Number("016", "isrc", qualifier="b"),
    Row("017", "a b z 2", "DOI or other standard number", _IDENTIFIED, _other_standard),
    Number("020", "national-bibliography", "b", source="a"),
    Number("021", "legal-deposit", "b", source="a"),
    Number("022", "report", "b", source="a"),
    Row("035", "a", "Number in another system, such as OCLC", _IDENTIFIED, _other_system),
    Number("040", "coden"),
    Row(
        "071",
        "a b c z",
        "Plate, matrix or other publisher's number",
        _IDENTIFIED,
        _publishers_number,
    ),
    Number("072", "upc", qualifier="b"),
    Number("073", "ean", qualifier="b"),
    Row(
        "856",
        "u z 2",
        "Digital copy, or something about the resource",
        "manifestation: `bf:electronicLocator`, `bf:supplementaryContent`",
        _electronic,
    ),
]

SBN_ROWS = [
    Row("956", "a u", "Digital copy", "manifestation: `bf:electronicLocator`", _digital_copy),
]
