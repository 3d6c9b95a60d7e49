"""Gives each standard number and authority identifier one spelling, and finds its address."""

import re
from functools import lru_cache

from stdnum import ean, isbn, ismn, isni, issn

from operum.loader.describe.punctuation import label, unbracketed
from operum.loader.describe.values import Identifier
from operum.marc import is_sbn_id, normal_number
from operum.ontology.codelists import code_list
from operum.ontology.iris import web_address

_CHECKED = {"isbn": isbn, "issn": issn, "issn-l": issn, "ismn": ismn, "ean": ean, "isni": isni}
_NUMBER_THEN_QUALIFIER = re.compile(r"(?:IS[BSM]N:? *)?([\dM](?:[ -]?[\dXx])+)\b(.*)")
_WITH_AGENCY = re.compile(r"\(([^()]+)\) *(.+)")
_ADDRESSES = {
    "lc": r"id\.loc\.gov/(?:authorities/\w+|rwo/agents)/([a-z]+\d+)(?:\.html)?",
    "viaf": r"(?:www\.)?viaf\.org/(?:\w\w/)?viaf/(\d+)",
    "isni": r"(?:www\.)?isni\.org/(?:isni/)?(\d{15}[\dX])",
    "orcid": r"orcid\.org/([\dX-]+)",
    "wikidata": r"(?:www\.)?wikidata\.org/(?:entity|wiki)/(Q\d+)",
    "gnd": r"d-nb\.info/gnd/([\dX-]+)",
    "idref": r"(?:www\.)?idref\.fr/(\d{8}[\dX])(?:/id)?",
    "fast": r"id\.worldcat\.org/fast/0*(\d+)",
    "sbn": r"(?:id|opac)\.sbn\.it/(?:bid|nome)/(\w{10})",
    "bnf": r"(?:catalogue|data|ark)\.bnf\.fr/(?:\w\w/)?ark:/12148/cb(\d{8})\w",
    "oclc": r"(?:www\.)?worldcat\.org/oclc/(\d+)",
    "doi": r"(?:dx\.)?doi\.org/(10\.\d+/.*[^/])",
    "rism": r"rism\.online/((?:people|institutions|sources|works)/\d+)",
}
_KNOWN_ADDRESS = re.compile(
    "https?://(?:{})/?".format("|".join(f"(?:{form})" for form in _ADDRESSES.values()))
)
_LCCN = re.compile(r"[a-z]{0,3}[0-9]{8}|[a-z]{0,2}[0-9]{10}")
_AFTER_LCCN = re.compile(r"/| [.(]")
_OCLC_PREFIX = re.compile(r"^(?:ocl7?|oc[mn]|on|fst)? *0*", re.IGNORECASE)
_DOI_PREFIX = re.compile(r"^(?:doi: *|https?://(?:dx\.)?doi\.org/)", re.IGNORECASE)
_NO_AGENCY = ("local", "other", "uri")
_BARE_OCLC = re.compile(r"(?:oc[mn]|ocl7|on)[0-9]{7,}")
# Other systems' numbers can look like SBN's short ones, but for the letter in the fourth place.
_SBN_KINDS = "0123456789CELMPV"
_BNF_NUMBER = re.compile(r"(?:FRBNF|(?:ark:/12148/)?cb)?([0-9]{8})(?:[0-9]{6})?[0-9A-Za-z]?")
_ARK_ALPHABET = "0123456789bcdfghjkmnpqrstvwxz"
_RISM_PATH = re.compile(r"(?:people|institutions|sources|works)/[0-9]+")
_OPERUM_WORK = re.compile(r"(https?://.+/)work/[0-9a-f]{16}")


def site_of(found: Identifier) -> str:
    """Returns the base URL of the Operum site whose work this identifies, or an empty string."""
    address = _OPERUM_WORK.fullmatch(found.iri)
    return address[1] if address else ""


def identifier(
    scheme: str, text: str, qualifier: str = "", source: str = "", *, invalid: bool = False
) -> Identifier | None:
    """Makes an identifier of a known scheme, with its address elsewhere if it has one."""
    value = label(text)
    if scheme in _CHECKED:
        value, rest, valid = _standard_number(scheme, value)
        qualifier, invalid = qualifier or rest, invalid or not valid
    else:
        value = _one_spelling(scheme, value)
    if not value:
        return None
    address = "" if invalid else _address(scheme, value)
    qualifier = unbracketed(label(qualifier)) if qualifier else ""
    return Identifier(scheme, value, qualifier, source, invalid, address)


def _one_spelling(scheme: str, value: str) -> str:
    if scheme in ("lccn", "lc"):
        return _lccn(value)
    if scheme in ("oclc", "fast"):
        return _OCLC_PREFIX.sub("", value)
    if scheme == "sbn":
        return normal_number(value)
    if scheme == "doi":
        return _DOI_PREFIX.sub("", value)
    if scheme == "bnf" and (found := _BNF_NUMBER.fullmatch(value)):
        return found[1]
    if scheme == "orcid" and len(digits := re.sub("[ -]", "", value)) == 16:
        return "-".join(digits[start : start + 4] for start in range(0, 16, 4))
    return value


@lru_cache(maxsize=50_000)
def cited_identifier(text: str, *, authority: bool = True) -> Identifier | None:
    """Reads a link subfield, which holds an address, `(AGENCY)number`, or a bare local number.

    LC numbers its authority records and its bibliographic records separately, so the caller says
    which kind is meant.
    """
    text = label(text)
    if found := _WITH_AGENCY.fullmatch(text):
        agency, text = found.groups()
        if not web_address(text):
            return _given_by(agency, text, authority)
    if address := web_address(text):
        if known := _KNOWN_ADDRESS.fullmatch(address):
            number = next(group for group in known.groups() if group)
            return identifier(list(_ADDRESSES)[known.groups().index(number)], number)
        return Identifier("uri", address, iri=address)
    return identifier(_scheme_of(text), text)


def _scheme_of(number: str) -> str:
    """Returns the scheme that a number shows by its form alone."""
    if number.startswith("FRBNF"):
        return "bnf"
    if _BARE_OCLC.fullmatch(number):
        return "oclc"
    return "sbn" if is_sbn_id(number) and normal_number(number)[3] in _SBN_KINDS else "local"


def _given_by(agency: str, number: str, authority: bool) -> Identifier | None:
    if number.startswith("IT\\ICCU\\") and is_sbn_id(number):
        return identifier("sbn", number)
    schemes = code_list("identifier")
    concept = schemes.by("agency", agency) or schemes.get(agency.lower())
    # OCLC numbers authority records too, and WorldCat has no page for those.
    if concept is None or concept.code in _NO_AGENCY or number.startswith("oca"):
        return identifier("other", number, source=agency)
    if number.startswith("fst"):
        return identifier("fast", number)
    return identifier("lccn" if concept.code == "lc" and not authority else concept.code, number)


def _standard_number(scheme: str, text: str) -> tuple[str, str, bool]:
    """Returns the number, the text that follows it, and whether its check digit is right."""
    found = _NUMBER_THEN_QUALIFIER.match(text)
    checker = _CHECKED[scheme]
    if not found or not checker.is_valid(found[1]):
        return (found[1], found[2], False) if found else (text, "", False)
    number = issn.format(found[1]) if checker is issn else checker.compact(found[1])
    return number, found[2], True


def _lccn(text: str) -> str:
    """Normalises as LC does: it drops blanks and notes, and pads the serial to six digits."""
    year, hyphen, serial = _AFTER_LCCN.split(text)[0].replace(" ", "").partition("-")
    return year + serial.zfill(6) if hyphen else year


def _address(scheme: str, value: str) -> str:
    if scheme == "lc":
        folder = {"n": "names", "sh": "subjects", "gf": "genreForms"}
        found = folder.get(value[:1]) or folder.get(value[:2])
        return web_address(f"http://id.loc.gov/authorities/{found}/{value}") if found else ""
    if scheme == "lccn" and not _LCCN.fullmatch(value):
        return ""
    if scheme == "sbn":
        return _sbn_address(value)
    if scheme == "bnf":
        return _bnf_address(value)
    if scheme == "rism":
        # A bare number does not say whether it is of a source, a person or an institution.
        return f"https://rism.online/{value}" if _RISM_PATH.fullmatch(value) else ""
    concept = code_list("identifier").get(scheme)
    pattern = concept.columns.get("address") if concept else None
    return web_address(pattern.format(value)) if pattern and " " not in value else ""


def _sbn_address(number: str) -> str:
    """Only titles and names have a page at SBN.

    The fourth character shows what the number is of.
    """
    if not is_sbn_id(number):
        return ""
    if number[3] == "V":
        return f"https://opac.sbn.it/nome/{number}"
    return f"http://id.sbn.it/bid/{number}" if number[3] in "0123456789E" else ""


def _bnf_address(number: str) -> str:
    """Returns the record's ARK, which ends in a check character."""
    if not (len(number) == 8 and number.isascii() and number.isdigit()):
        return ""
    name = f"cb{number}"
    total = sum(place * _ARK_ALPHABET.index(character) for place, character in enumerate(name, 1))
    return f"http://catalogue.bnf.fr/ark:/12148/{name}{_ARK_ALPHABET[total % 29]}"
