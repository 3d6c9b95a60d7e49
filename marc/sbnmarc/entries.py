"""Reads what an SBNMARC record is and what it is called: its nature, levels and heading."""

from xml.etree.ElementTree import Element

from operum.marc.record import Field
from operum.marc.sbnmarc.elements import attribute, child, data_of, value, values
from operum.marc.sbnmarc.facts import SbnEntry
from operum.marc.sbnmarc.fields import subfields_of

WORK_KINDS = ("TU", "UM")
_KINDS = {"DatiDocumento": "document", "DatiTitAccesso": "title"}
_KIND_OF_HEADING = {"T928": "UM", "T929": "UM", "T200": "AU", "T210": "AU", "T230": "TU"}
_KIND_OF_HEADING |= {"T231": "TU", "T250": "SO", "T260": "LU"}
_ACCESS_TITLES = ("T200", "T423", "T454A", "T454", "T510", "T517")
_ISBD = {"a": " ; ", "c": ". ", "d": " = ", "e": " : ", "h": ". ", "i": ". "}
# These elements hold the heading of a subject, place, class or other such authority entry.
_TERMS = ("a_250", "x_250", "d_260", "a_931", "a_935", "a_676", "a_686", "a_921", "a_930")
# SBN prints a meeting as <number ; year ; place>, though its schema has the place first.
_QUALIFIERS = "cdfe"


def entry_of(record: Element) -> SbnEntry:
    data = data_of(record)
    kind = _KINDS.get(data.tag) or attribute(data, "tipoAuthority") or _implied_kind(data)
    number = value(data, "T001")
    document = kind == "document"
    nature = attribute(data, "naturaDoc", "naturaTitAccesso", "naturaTU")
    return SbnEntry(
        # A request for a new record has zeros where SBN is to put its number.
        number=number if number.strip("0") else "",
        kind=kind,
        nature=nature or ("A" if kind in WORK_KINDS else ""),
        material=attribute(data, "tipoMateriale")
        or attribute(child(data, "T423"), "tipoMateriale"),
        record_type=attribute(child(data, "guida"), "tipoRecord"),
        level=attribute(data, "livelloAutDoc" if document else "livelloAut"),
        special_level=attribute(data, "livelloAut") if document else "",
        name_type=attribute(data, "tipoNome"),
        name_form=attribute(data, "formaNome"),
        shared=attribute(data, "Condiviso"),
        heading=_heading(data, kind),
        countries=tuple(values(data, "a_102")),
        languages=tuple(values(data, "a_101")),
    )


def _implied_kind(data: Element) -> str:
    return next((kind for name, kind in _KIND_OF_HEADING.items() if child(data, name).tag), "")


def is_work(entry: SbnEntry) -> bool:
    return entry.kind in WORK_KINDS and entry.nature != "V"


def _heading(data: Element, kind: str) -> str:
    if kind in _KINDS.values():
        titles = [(code, text) for code, text in title_field(data).subfields if code in _ISBD]
        return "".join(_ISBD[code] + text if at else text for at, (code, text) in enumerate(titles))
    if kind in WORK_KINDS:
        return _work_title(data)
    if name := name_field(data):
        return "".join(text for _, text in name.subfields)
    return " - ".join(text for term in _TERMS for text in values(data, term))


def _work_title(data: Element) -> str:
    if whole := value(data, "a_230"):
        return whole
    title = value(data, "a_231") or value(data, "a_431") or value(data, "g_929")
    qualifiers = " ; ".join(text for code in "cdk" for text in values(data, f"{code}_231"))
    return f"{title} <{qualifiers}>" if qualifiers and "<" not in title else title


def title_field(data: Element) -> Field:
    """Returns the title of a document or an access title, as a field 200."""
    title = child(data, *_ACCESS_TITLES)
    if title.tag in ("T423", "T454A"):
        title = child(title, "T200")
    significant = "0" if attribute(data, "naturaDoc") == "W" else attribute(title, "id1")
    return Field("200", f"{significant[:1] or 1} ", tuple(subfields_of(title)))


def name_field(data: Element) -> Field | None:
    """Returns a person as a 200 or a body as a 210, with SBN's punctuation in the subfields."""
    name = child(data, "T200", "T210")
    if not name.tag or data.tag != "DatiElementoAut":
        return None
    person = name.tag == "T200"
    units: list[list[tuple[str, str]]] = []
    for code, text in subfields_of(name):
        if code in "ab" or not units:
            units.append([])
        units[-1].append((code, text))
    subfields: list[tuple[str, str]] = []
    for (code, text), *qualifiers in units:
        if subfields and not text.startswith(","):
            text = f", {text}" if person else f" : {text.lstrip(': ')}"
        subfields += [(code, text), *_bracketed(qualifiers)]
    first = " " if person else attribute(name, "id1")[:1] or "0"
    second = attribute(name, "id2")[:1] or ("1" if person else "2")
    return Field(name.tag[1:], first + second, tuple(subfields))


def _bracketed(qualifiers: list[tuple[str, str]]) -> list[tuple[str, str]]:
    """Puts qualifiers in SBN's order and punctuation: ` <first ; second>`."""
    ordered = sorted(qualifiers, key=lambda subfield: _QUALIFIERS.find(subfield[0]))
    bracketed = []
    for number, (code, text) in enumerate(ordered, 1):
        before = " <" if number == 1 else " ; "
        after = ">" if number == len(ordered) else ""
        bracketed.append((code, before + text.strip("<>; ") + after))
    return bracketed
