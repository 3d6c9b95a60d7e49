"""Writes XML elements as text, because most of a reply is records that are already text."""

from collections.abc import Iterable, Mapping
from xml.sax.saxutils import escape, quoteattr

from operum.marc.containers.marcxml import NOT_XML

NAMESPACE = "http://www.openarchives.org/OAI/2.0/"


def xml_safe(text: str) -> str:
    return NOT_XML.sub("", text)


def attribute_text(attributes: Mapping[str, str] | None) -> str:
    return "".join(
        f" {key}={quoteattr(xml_safe(text))}" for key, text in (attributes or {}).items()
    )


def element(name: str, children: Iterable[str], attributes: Mapping[str, str] | None = None) -> str:
    return "\n".join((f"<{name}{attribute_text(attributes)}>", *children, f"</{name}>"))


def text_element(name: str, text: str, attributes: Mapping[str, str] | None = None) -> str:
    return f"<{name}{attribute_text(attributes)}>{escape(xml_safe(text))}</{name}>"


def schema_location(namespace: str, schema: str) -> dict[str, str]:
    return {
        "xmlns:xsi": "http://www.w3.org/2001/XMLSchema-instance",
        "xsi:schemaLocation": f"{namespace} {schema}",
    }
