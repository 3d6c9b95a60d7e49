"""Reads an SBNMARC record's links, and maps them to the fields that SBN's export has for them."""

from collections.abc import Iterator
from xml.etree.ElementTree import Element

from msgspec import Struct
from msgspec.structs import replace

from operum.marc.record import Field
from operum.marc.sbnmarc.elements import attribute, child, data_of, links_of, target_of, text_of
from operum.marc.sbnmarc.entries import WORK_KINDS, entry_of, name_field, title_field
from operum.marc.sbnmarc.facts import SbnEntry, SbnLink
from operum.marc.sbnmarc.fields import subfields_of

# These give the rule books' number for each `tipoLegame`.
_OF_DOCUMENTS = {"410": "1", "461": "1", "463": "51", "464": "51", "422": "2", "430": "4"}
_OF_DOCUMENTS |= {"440": "5", "451": "7", "434": "41", "447": "42", "431": "43"}
_OF_TITLES = {"423": "3", "454": "6", "510": "8", "517": "8"}
_OF_AUTHORITIES = {"500": "9", "431": "8", "4XX": "8", "5XX": "4"}
_OF_AUTHORITIES |= {"531e": "1", "531f": "2", "531h": "4", "531g": "10"}
_CODES = {"LegameDoc": _OF_DOCUMENTS, "LegameTitAccesso": _OF_TITLES}
_KINDS = {"LegameDoc": "document", "LegameTitAccesso": "title"}
_NAMES = ("700", "701", "702", "710", "711", "712")
_BY_RESPONSIBILITY = {"1": "0", "2": "1"}
# Each kind of entry has an element for its heading, and a field in which a document cites it.
_TERMS = {"SO": ("T250", "606"), "LU": ("T260", "620"), "MA": ("T921", "921")}
_VARIANTS = ("4XX", "431", "UF", "UF+", "USE", "USE+", "HSF", "HSEE")
_DIRECTIONS = {"BT": "g", "NT": "h"}


class Link(Struct):
    facts: SbnLink
    data: Element
    onward: list["Link"]


def read_links(record: Element) -> list[Link]:
    return [_read(element) for element in links_of(record)]


def _read(element: Element) -> Link:
    inner, kind = target_of(element), attribute(element, "tipoLegame")
    target = entry_of(inner)
    target = replace(
        target,
        number=text_of(child(element, "idArrivo")) or target.number,
        kind=target.kind or _KINDS.get(element.tag) or attribute(element, "tipoAuthority"),
    )
    facts = SbnLink(
        type=kind,
        code=_CODES.get(element.tag, _OF_AUTHORITIES).get(kind, ""),
        subtype=attribute(element, "sottoTipoLegame"),
        responsibility=attribute(element, "tipoRespons"),
        relator=attribute(element, "relatorCode"),
        instrument=attribute(element, "strumento"),
        uncertain=attribute(element, "incerto"),
        superfluous=attribute(element, "superfluo"),
        sequence=text_of(child(element, "sequenza", "sequenzaMusica", "citazione")),
        note=text_of(child(element, "noteLegame")),
        implied=attribute(element, "implied"),
        target=target,
    )
    return Link(facts, data_of(inner), read_links(inner))


def document_fields(link: Link) -> Iterator[Field]:
    """Yields the fields for a document's link. The field for the link itself comes first."""
    facts, target = link.facts, link.facts.target
    number = ("3", target.number)
    note = "311"
    if target.kind == "AU":
        note = "314"
        yield _name(link, _name_tag(link))
        yield from _variant_names(link)
    elif target.kind in WORK_KINDS:
        yield from _work(link)
    elif facts.type in ("510", "517"):
        note = "312"
        title = title_field(link.data).subfields
        subtype = (*title[:1], ("e", facts.subtype)) if facts.subtype else ()
        yield Field(facts.type, "1 ", (*(subtype or title), ("9", target.number)))
    elif target.kind in _KINDS.values():
        yield _embedding(link)
        # The works of a subordinate title are works of the publication that contains it.
        if facts.type == "423":
            yield from _linked_works(link)
    elif target.kind in _TERMS:
        name, tag = _TERMS[target.kind]
        yield Field(tag, "  ", (*subfields_of(child(link.data, name)), number))
    elif (notation := child(link.data, "T676", "T686")).tag:
        yield Field(notation.tag[1:], "  ", tuple(subfields_of(notation)))
    else:
        return
    if facts.note:
        yield Field(note, "  ", (("a", facts.note), ("9", target.number)))


def _name_tag(link: Link) -> str:
    return f"7{_person_or_body(link)}{_responsibility(link)}"


def _person_or_body(link: Link) -> str:
    """Returns the second digit of a name's tag: 0 for a person, and 1 for a body."""
    name = name_field(link.data)
    body = name.tag == "210" if name else link.facts.type.startswith("71")
    return "1" if body else "0"


def _responsibility(link: Link) -> str:
    """Returns the last digit of a name's tag: 0 for main, 1 for alternative and 2 for secondary."""
    facts = link.facts
    if facts.type in _NAMES:
        return facts.type[-1]
    return _BY_RESPONSIBILITY.get(facts.responsibility, "2")


def _is_main(link: Link) -> bool:
    return _responsibility(link) == "0"


def _name(link: Link, tag: str, *more: tuple[str, str]) -> Field:
    facts, name = link.facts, name_field(link.data) or Field(tag)
    isni = text_of(child(link.data, "T010")).replace(" ", "")
    numbers = ("3", facts.target.number), ("o", f"ISNI{isni}" if isni else ""), ("4", facts.relator)
    return Field(tag, name.indicators, (*name.subfields, *numbers, *more))


def _variant_names(link: Link) -> Iterator[Field]:
    for onward in link.onward:
        if onward.facts.type == "4XX" and onward.facts.target.heading:
            yield _name(onward, f"79{_person_or_body(link)}", ("z", link.facts.target.heading))


def _author(link: Link) -> Link | None:
    names = (one for one in link.onward if one.facts.target.kind == "AU")
    return next((one for one in names if _is_main(one)), None)


def _linked_works(link: Link) -> Iterator[Field]:
    for onward in link.onward:
        if onward.facts.target.kind in WORK_KINDS:
            yield from _work(onward)


def _work(link: Link) -> Iterator[Field]:
    target, author = link.facts.target, _author(link)
    languages = zip("xyz", target.languages, strict=False)
    by = (author.facts.target.heading or author.facts.target.number) if author else ""
    yield Field("500", "10", (*languages, ("a", target.heading), ("3", target.number), ("9", by)))
    for element in link.data:
        if element.tag in ("T928", "T929"):
            yield Field(element.tag[1:], "  ", (*subfields_of(element), ("z", target.number)))


def _embedding(link: Link) -> Field:
    facts, title, author = link.facts, title_field(link.data), _author(link)
    subfields = [("1", f"001{facts.target.number}")] if facts.target.number else []
    if title.subfields:
        subfields += [("1", f"200{title.indicators}"), *title.subfields]
    subfields.append(("v", facts.sequence))
    if author:
        name = _name(author, _name_tag(author))
        subfields += [("1", name.tag + name.indicators), *name.subfields]
    return Field(facts.type if facts.code else "488", " 0", tuple(subfields))


def authority_fields(link: Link, own: SbnEntry) -> Iterator[Field]:
    facts, target = link.facts, link.facts.target
    titled = own.kind in (*WORK_KINDS, "title")
    block = "4" if facts.type in _VARIANTS else "5"
    number = ("3", target.number)
    if target.kind == "RE":
        source = ("a", target.heading or target.number), ("b", facts.note or facts.sequence)
        yield Field("815" if facts.type == "815" else "810", "  ", source)
    elif target.kind == "AU" and titled:
        last_digit, relationship = ("0", "xxxxa") if _is_main(link) else ("1", "")
        yield _name(link, f"5{_person_or_body(link)}{last_digit}", ("5", relationship))
    elif target.kind == "AU":
        yield _name(link, f"{block}{_person_or_body(link)}0")
    elif target.kind in (*WORK_KINDS, "title"):
        variant = block == "4" or facts.type in ("510", "517")
        how = f"xx{facts.type[3:]}" if facts.type.startswith("531") else ""
        yield Field("431" if variant else "531", "  ", (("a", target.heading), number, ("5", how)))
    elif titled:
        yield from list(document_fields(link))[:1]
    elif target.kind == "LU":
        yield Field(f"{block}60", "  ", (*subfields_of(child(link.data, "T260")), number))
    elif term := [*subfields_of(child(link.data, "T250", "T931", "T935"))]:
        words = ((code, text) for code, text in term if code in "ax")
        yield Field(f"{block}50", "  ", (*words, number, ("5", _DIRECTIONS.get(facts.type, ""))))
