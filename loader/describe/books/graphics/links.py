"""Reads the links from a graphic to other titles, to names and to places."""

from collections.abc import Iterable, Iterator

from operum.loader.describe.books.graphics.codes import Values, field_facts
from operum.loader.describe.books.sbn.title_links import LEVELS, TITLE_LINKS, notation
from operum.loader.describe.punctuation import plain
from operum.loader.describe.recorded import FieldFacts
from operum.marc import Field, Record
from operum.marc.sbnmarc.facts import SbnEntry, SbnFacts, SbnLink

_NAMES = ("700", "701", "702", "710", "711", "712", "720", "721", "722", "730")
# The last figure of the tag gives the responsibility. UNIMARC does not tell 3 from 4.
_BY_TAG = {
    "0": "mainResponsibility",
    "1": "alternativeResponsibility",
    "2": "furtherResponsibility",
}
_BY_CODE = {
    "1": "mainResponsibility",
    "2": "alternativeResponsibility",
    "3": "secondaryResponsibility",
    "4": "materialResponsibility",
}
_UNRANKED = "unrankedResponsibility"


def fields(record: Record, sbn: SbnFacts | None, nature: str) -> Iterator[FieldFacts]:
    return _of_sbnmarc(sbn, nature) if sbn else _of_unimarc(record, nature)


def places(record: Record) -> Values:
    for field in record.all("620"):
        yield "placeLink", plain(field.get("d") or field.get("a") or field.get("3"))


def references(name: SbnEntry, links: Iterable[SbnLink], tag: str = "") -> Iterator[FieldFacts]:
    """Yields the links from a name to other names, written as in `A8R (A, C)`.

    A finding cites `tag`, which is the field that links the record to the first name.
    """
    for link in links:
        other = link.target
        if name.kind == other.kind == "AU":
            code = f"{name.name_form or '?'}{link.code or '?'}{other.name_form or '?'}"
            types = f"({name.name_type or '?'}, {other.name_type or '?'})"
            names = f"{_heading(name)} → {_heading(other)}"
            yield field_facts(tag or link.tag, names, [("nameReference", f"{code} {types}")])


def _of_unimarc(record: Record, nature: str) -> Iterator[FieldFacts]:
    for field in record.all(*TITLE_LINKS):
        values = _title_link(nature, field.tag, "", field.get("v"))
        title = field.get("t") or field.get("a") or field.get("1")[3:]
        yield field_facts(field.tag, _with_position(title, field.get("v")), values, field.subfields)
    # A name with a $5 has to do with one copy only.
    names = [field for field in record.all(*_NAMES) if not field.get("5")]
    variants = [("variantName", name) for name in _variant_names(record, names)]
    for field in names:
        responsibility = _UNRANKED if field.tag == "730" else _BY_TAG[field.tag[2]]
        # A second $4, with an equals sign, names a performer's instrument.
        link = _name_link(_name(field), [code for code in field.all("4") if "=" not in code])
        forms = [("linkedName", _name(field)), *variants]
        yield field_facts(field.tag, link, [(responsibility, link), *forms], field.subfields)


def _variant_names(record: Record, linked: list[Field]) -> Iterator[str]:
    """Where there are numbers, they tell a variant from an accepted name that is spelt alike."""
    by_number = {field.get("3"): _name(field) for field in linked if field.get("3")}
    for variant in record.all("790", "791"):
        if variant.get("3") and by_number:
            yield by_number.get(variant.get("3"), "")
        else:
            yield _name(variant)


def _of_sbnmarc(sbn: SbnFacts, nature: str) -> Iterator[FieldFacts]:
    for link in sbn.links:
        target, tag = link.target, link.tag or link.type
        name = _heading(target)
        if target.kind == "AU":
            linked = _name_link(name, [link.relator])
            values = [(_BY_CODE.get(link.responsibility, _UNRANKED), linked), ("linkedName", name)]
            if target.name_form == "R":
                values.append(("variantName", name))
            yield field_facts(tag, linked, values)
            yield from references(target, link.onward, tag)
        elif target.kind in ("document", "title") and link.type in TITLE_LINKS:
            sequence = "" if link.implied else link.sequence
            yield field_facts(
                tag,
                _with_position(name, sequence),
                _title_link(nature, link.type, target.nature, sequence),
            )


def _with_position(title: str, sequence: str) -> str:
    return " ; ".join(filter(None, (plain(title), plain(sequence))))


def _title_link(nature: str, tag: str, linked_nature: str, sequence: str) -> Values:
    code, usual_nature = TITLE_LINKS[tag]
    yield "titleLink", notation(nature or "?", tag, code, linked_nature or usual_nature)
    yield "linkTag", tag
    # In a link from a component to its host, $v is a page and no position in a sequence.
    if not (nature == "N" and tag in LEVELS):
        yield "sequencePosition", plain(sequence)


def _name_link(name: str, relators: Iterable[str]) -> str:
    codes = "".join(f" $4 {code.strip()}" for code in relators if code.strip())
    return f"{name.replace('$', '') or '?'}{codes}"


def _name(field: Field) -> str:
    name = plain(" ".join(field.all("abcdf"))).replace(" ,", ",").replace("*", "")
    return name or field.get("3")


def _heading(name: SbnEntry) -> str:
    return plain(name.heading).replace("*", "") or name.number
