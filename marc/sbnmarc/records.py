"""Maps one SBNMARC document or authority element to a UNIMARC record."""

from collections.abc import Iterator
from xml.etree.ElementTree import Element

from msgspec.structs import replace

from operum.marc.characters.encodings import to_text
from operum.marc.errors import UnreadableError
from operum.marc.notices import Notices
from operum.marc.raw import SUBFIELD, RawFields
from operum.marc.record import Field
from operum.marc.sbnmarc.elements import TARGETS, attribute, child, data_of, tree_of, value, values
from operum.marc.sbnmarc.entries import WORK_KINDS, entry_of, name_field, title_field
from operum.marc.sbnmarc.facts import Completeness, SbnEntry, SbnFacts, SbnLink, fields_of
from operum.marc.sbnmarc.fields import coded_values, own_fields
from operum.marc.sbnmarc.links import Link, authority_fields, document_fields, read_links

_RECORD_TYPES = frozenset("abcdefgijklmr")
_LEVELS = {"M": "m", "W": "m", "S": "s", "C": "s", "N": "a", "R": "c"}
_COMPLETENESS = {"05": "1", "51": "3", "71": "3"}
_REFERENCE_NATURES = ("V", "P", "D")
# Descriptors and thesaurus terms have fields of SBN's own, and are topics like any other.
_TOPICS = ("931", "935")
# These requests end a record, and name it in this element. A merge ends the record it starts from.
_REMOVALS = {"Cancella": "idCancella", "Fonde": "idPartenza"}


def parse(data: bytes, declared: str, encoding: str | None, notices: Notices) -> RawFields:
    root = tree_of(to_text(data, declared, encoding, notices), notices)
    for name, number in _REMOVALS.items():
        if (request := next(root.iter(name), None)) is not None:
            return _deletion(request, number)
    enveloped = child(root, "Documento", "ElementoAut")
    record = enveloped if enveloped.tag else root
    own, entry, links = data_of(record), entry_of(record), read_links(record)
    if not own.tag:
        raise UnreadableError("It has no DatiDocumento, DatiTitAccesso or DatiElementoAut.")
    if entry.kind == "document":
        leader, fields = _document_leader(own, entry, links), list(_document(own, links))
        written = [list(document_fields(link)) for link in links]
    else:
        leader, fields = _authority_leader(entry), list(_authority(own, entry))
        written = [list(authority_fields(link, entry)) for link in links]
    # One name may be linked twice, in two roles, and brings its variants each time.
    fields += dict.fromkeys(field for group in written for field in group)
    fields.append(Field("001", data=entry.number))
    fields.sort(key=lambda field: field.tag)
    if enveloped.tag:
        extent = Completeness.BRIEF
    elif root.tag in TARGETS:
        extent = Completeness.NESTED
    else:
        extent = Completeness.WHOLE
    linked = tuple(map(_with_onward, links, written))
    fields += fields_of(SbnFacts(entry, extent.value, linked, coded_values(own)))
    status = "d" if root.get("tipoModifica") == "Cancellato" else "n"
    return _as_raw_fields(f"00000{status}{leader}450 ", fields)


def _deletion(request: Element, element: str) -> RawFields:
    """Returns a stub record with leader/05 `d`, as an export would give it."""
    number, kind = value(request, element), value(request, "tipoAuthority")
    if not number:
        raise UnreadableError(f"It is a {request.tag} request with no {element}.")
    if number == value(request, "idArrivo"):
        raise UnreadableError("It asks to merge a record into itself.")
    facts = SbnFacts(SbnEntry(number, kind or "document"), Completeness.BRIEF.value, (), {})
    leader = f"00000d{'x ' if kind else 'am'}  2200000   450 "
    return _as_raw_fields(leader, [Field("001", data=number), *fields_of(facts)])


def _with_onward(link: Link, written: list[Field]) -> SbnLink:
    """A linked document's links are left to its own record: a set may have thousands."""
    onward = () if link.facts.target.kind == "document" else link.onward
    tag = written[0].tag if written else ""
    return replace(link.facts, tag=tag, onward=tuple(one.facts for one in onward))


def _document_leader(data: Element, entry: SbnEntry, links: list[Link]) -> str:
    kind = entry.record_type if entry.record_type in _RECORD_TYPES else "a"
    stated = attribute(child(data, "guida"), "livelloBibliografico")
    level = _LEVELS.get(entry.nature) or (stated if stated in _LEVELS.values() else "m")
    types = {link.facts.type for link in links}
    if "461" in types:
        rank = "2"
    elif types & {"463", "464"}:
        rank = "1"
    else:
        rank = "0"
    return f"{kind}{level}{rank} 2200000{_COMPLETENESS.get(entry.level, ' ')}  "


def _document(data: Element, links: list[Link]) -> Iterator[Field]:
    names = {link.facts.target.number: link.facts.target.heading for link in links}
    indicators = title_field(data).indicators
    for field in own_fields(data):
        if field.tag == "200":
            field = replace(field, indicators=indicators)
        elif field.tag == "927":
            field = replace(
                field, subfields=(*field.subfields, ("c", names.get(field.get("3"), "")))
            )
        yield field


def _authority_leader(entry: SbnEntry) -> str:
    reference = entry.name_form == "R" or entry.nature in _REFERENCE_NATURES
    completeness = "3" if entry.level in _COMPLETENESS else " "
    return f"{'y' if reference else 'x'}   2200000{completeness}  "


def _authority(data: Element, entry: SbnEntry) -> Iterator[Field]:
    name = name_field(data)
    titled = bool(values(data, "a_230") or values(data, "a_231"))
    for field in own_fields(data, "a" if entry.level == "97" else "x"):
        if name and field.tag == name.tag:
            yield name
        elif entry.kind == "title" and field.tag[0] in "45":
            continue
        elif field.tag == "230" and values(data, "a_231"):
            yield replace(field, tag="239")
        elif field.tag == "250" or field.tag in _TOPICS:
            yield Field("152", "  ", (("b", field.get("2")),))
            words = tuple((code, text) for code, text in field.subfields if code in "ax")
            yield Field("250", "  ", words)
            yield Field("300", "  ", (("a", field.get("b")),))
        elif field.tag == "600":
            yield Field("300", "  ", tuple(("a", text) for text in values(data, "a_602")))
        elif field.tag != "431" or titled or entry.nature != "V":
            yield field
    if entry.kind == "title":
        yield Field("101", "  ", tuple(("a", code.lower()) for code in entry.languages))
    if entry.kind == "title" or (entry.kind in WORK_KINDS and entry.nature == "V" and not titled):
        yield Field("230", "  ", (("a", entry.heading),))


def _as_raw_fields(leader: str, fields: list[Field]) -> RawFields:
    raw_fields = RawFields(leader, [], [])
    for field in fields:
        subfields = "".join(SUBFIELD + code + text for code, text in field.subfields if text)
        if subfields or field.data:
            raw_fields.tags.append(field.tag)
            raw_fields.texts.append(field.data or field.indicators + subfields)
    return raw_fields
