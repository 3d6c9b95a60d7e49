"""Parses a record's XML into a tree without prefixes, and finds things in that tree."""

from collections.abc import Iterator
from xml.etree.ElementTree import Element, TreeBuilder
from xml.parsers import expat

from operum.marc.containers.marcxml import parsed, refuse_dtd
from operum.marc.errors import UnreadableError
from operum.marc.limits import SBNMARC_DEPTH
from operum.marc.notices import Notices

DATA = ("DatiDocumento", "DatiTitAccesso", "DatiElementoAut")
LINKS = ("LegameDoc", "LegameTitAccesso", "LegameElementoAut")
TARGETS = ("DocumentoLegato", "TitAccessoLegato", "ElementoAutLegato")
_NOTHING = Element("")


def tree_of(text: str, notices: Notices) -> Element:
    return parsed(text, _tree, notices)


def _tree(text: str) -> Element:
    builder = TreeBuilder()
    depth = 0

    def start(name: str, attributes: dict[str, str]) -> None:
        nonlocal depth
        if (depth := depth + 1) > SBNMARC_DEPTH:
            raise UnreadableError(f"Its elements are nested more than {SBNMARC_DEPTH} deep.")
        builder.start(name.rpartition(":")[2], attributes)

    def end(name: str) -> None:
        nonlocal depth
        depth -= 1
        builder.end(name.rpartition(":")[2])

    parser = expat.ParserCreate()
    parser.buffer_text = True
    parser.StartElementHandler = start
    parser.EndElementHandler = end
    parser.CharacterDataHandler = builder.data
    parser.StartDoctypeDeclHandler = refuse_dtd
    parser.Parse(text, True)
    return builder.close()


def child(element: Element, *names: str) -> Element:
    """Returns the first child with one of these names, or else an empty element with no name."""
    return next((one for one in element if one.tag in names), _NOTHING)


def text_of(element: Element) -> str:
    return "".join(element.itertext()).strip()


def values(element: Element, name: str) -> list[str]:
    """Returns the text of each element with this name, at any depth."""
    return list(filter(None, map(text_of, element.iter(name))))


def value(element: Element, name: str) -> str:
    return next(iter(values(element, name)), "")


def attribute(element: Element, *names: str) -> str:
    return next(filter(None, (element.get(name, "").strip() for name in names)), "")


def data_of(record: Element) -> Element:
    return child(record, *DATA)


def target_of(link: Element) -> Element:
    return child(link, *TARGETS)


def links_of(record: Element) -> Iterator[Element]:
    """Yields the record's own links, except those that a request asks to remove."""
    for element in record:
        if element.tag in LINKS:
            yield element
        elif element.tag not in DATA and element.get("tipoOperazione") != "Cancella":
            yield from links_of(element)
