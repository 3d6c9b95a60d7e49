"""Reads and writes one record as XML. It reads MARCXML, MarcXchange and unimarcslim."""

import re
from collections.abc import Callable
from functools import lru_cache
from html.entities import html5
from typing import TypeVar
from xml.parsers import expat

from operum.marc import notices as rules
from operum.marc.characters.encodings import to_text
from operum.marc.errors import UnreadableError
from operum.marc.limits import RECORD_DEPTH
from operum.marc.notices import Notices
from operum.marc.raw import SUBFIELD, RawFields
from operum.marc.record import Dialect, Record

T = TypeVar("T")

_ROLES = {
    "leader": "leader",
    "lab": "leader",
    "controlfield": "control",
    "cf": "control",
    "datafield": "data",
    "df": "data",
    "subfield": "subfield",
    "sf": "subfield",
}
NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_MENDABLE = re.compile(
    r"<!\[CDATA\[.*?(?:\]\]>|\Z)|&(?:#(\d{1,8});|#[xX]([0-9A-Fa-f]{1,8});|(\w{1,32};))?"
    r"|<<|<(?![A-Za-z_/!?])",
    re.DOTALL,
)
# While the parser runs, this stands for a character that XML forbids. Cleaning reports it later.
_FORBIDDEN = "\x7f"
_SECOND_LEADER = "A second leader was left out."


def parse(data: bytes, declared: str, encoding: str | None, notices: Notices) -> RawFields:
    text = to_text(data, declared, encoding, notices)
    raw_fields, faults = parsed(text, lambda xml: _MarcXmlReader().read(xml), notices)
    if (
        any(message == _SECOND_LEADER for _, message in faults)
        and raw_fields.tags.count("001") != 1
    ):
        raise UnreadableError(
            "It is several records in one element. Give each a <record> of its own."
        )
    for tag, message in faults:
        notices.add(rules.SYNTAX, message, tag[:3])
    return raw_fields


def parsed(text: str, read: Callable[[str], T], notices: Notices) -> T:
    """Returns what `read` makes of the XML. Malformed XML is mended and tried again."""
    try:
        return read(text)
    except (expat.ExpatError, UnicodeError):
        try:
            result = read(_mended(text))
        except expat.ExpatError as error:
            raise UnreadableError(
                f"Its XML is malformed: {expat.ErrorString(error.code)} "
                f"in line {error.lineno} of the record."
            ) from None
    notices.add(rules.SYNTAX, "The XML has a character or entity that it may not; mended.")
    return result


def refuse_dtd(*_: object) -> None:
    raise UnreadableError("It has a DTD of its own.")


def _mended(text: str) -> str:
    text = _MENDABLE.sub(_mend, text).replace("\x1bH", "\x98").replace("\x1bI", "\x9c")
    # Java and JavaScript write a character beyond U+FFFF as two references, one for each half.
    text = text.encode("utf-16", "surrogatepass").decode("utf-16", "surrogatepass")
    return NOT_XML.sub(_FORBIDDEN, text)


def _mend(found: re.Match[str]) -> str:
    decimal, hexadecimal, name = found.groups()
    if decimal or hexadecimal:
        point = int(decimal) if decimal else int(hexadecimal, 16)
        return _escaped(chr(point)) if point <= 0x10FFFF else "\ufffd"
    if name in html5:
        return _escaped(html5[name])
    return found[0] if found[0].startswith("<!") else _escaped(found[0])


@lru_cache(maxsize=100)
def _bare(name: str) -> str:
    return name.rpartition(":")[2].lower()


class _MarcXmlReader:
    """Parses without namespaces, because a record is cut out of the elements that declare them."""

    def __init__(self) -> None:
        self._raw_fields = RawFields("", [], [])
        self._faults: list[tuple[str, str]] = []
        self._open: list[str] = []
        self._tag = ""
        self._parts: list[str] | None = None
        self._text: list[str] = []

    def read(self, text: str) -> tuple[RawFields, list[tuple[str, str]]]:
        parser = expat.ParserCreate()
        parser.buffer_text = True
        parser.StartElementHandler = self._start
        parser.EndElementHandler = self._end
        parser.CharacterDataHandler = self._text.append
        parser.StartDoctypeDeclHandler = refuse_dtd
        parser.Parse(text, True)
        return self._raw_fields, self._faults

    def _start(self, name: str, attributes: dict[str, str]) -> None:
        role = _ROLES.get(name) or _ROLES.get(_bare(name), "")
        if len(self._open) >= RECORD_DEPTH:
            raise UnreadableError(f"Its elements are nested more than {RECORD_DEPTH} deep.")
        if "subfield" in self._open:
            # This is markup inside a value, such as <i>. Its text is part of the value.
            self._open.append("")
            return
        if not role and self._parts is not None and "code" in attributes:
            self._faults.append((self._tag, "A subfield's element has a wrong name."))
            role = "subfield"
        self._open.append(role)
        if self._parts is not None:
            self._keep_loose_text(self._parts)
        self._text.clear()
        if role == "subfield":
            if "code" not in attributes:
                attributes = {_bare(key): value for key, value in attributes.items()}
            self._start_subfield(attributes.get("code") or attributes.get("c") or "")
        elif role in ("control", "data"):
            self._start_field(role, attributes)

    def _start_subfield(self, code: str) -> None:
        if self._parts is None:
            self._faults.append(("", "A subfield outside any field was left out."))
            return
        if len(code) != 1:
            self._faults.append((self._tag, "A subfield's code is not one character."))
        self._parts.append(SUBFIELD + (code.strip()[:1] or "?"))

    def _start_field(self, role: str, attributes: dict[str, str]) -> None:
        if "tag" not in attributes:
            attributes = {_bare(key): value for key, value in attributes.items()}
        tag = attributes.get("tag") or attributes.get("t") or ""
        indicators = ""
        if role == "data":
            first = attributes.get("ind1") or attributes.get("i1") or " "
            second = attributes.get("ind2") or attributes.get("i2") or " "
            indicators = first[0] + second[0]
        if self._parts is None:
            self._tag, self._parts = tag, [indicators]
        else:
            # A field within a field is UNIMARC's embedded field.
            self._parts.append(f"{SUBFIELD}1{tag}{indicators}")
            self._open[-1] = "subfield" if role == "control" else "embedded"

    def _keep_loose_text(self, parts: list[str]) -> None:
        if loose := "".join(self._text).strip():
            self._faults.append((self._tag, "Text outside the subfields was kept as $?."))
            parts.append(f"{SUBFIELD}?{loose}")

    def _end(self, _: str) -> None:
        role = self._open.pop()
        if not role:
            return
        if role == "leader":
            if self._raw_fields.leader:
                self._faults.append(("LDR", _SECOND_LEADER))
            self._raw_fields.leader = self._raw_fields.leader or "".join(self._text)
        elif self._parts is not None:
            if role == "subfield" or (role != "embedded" and len(self._parts) == 1):
                self._parts.extend(self._text)
            else:
                self._keep_loose_text(self._parts)
            if role in ("control", "data"):
                self._end_field(role, self._parts)
        self._text.clear()

    def _end_field(self, role: str, parts: list[str]) -> None:
        text = "".join(parts)
        if role == "data" and SUBFIELD not in text and self._tag.startswith("00"):
            text = text[2:]
        self._raw_fields.tags.append(self._tag)
        self._raw_fields.texts.append(text)
        self._parts = None


def to_marcxml(record: Record, dialect: Dialect) -> bytes:
    """Writes one `<record>` in UTF-8, as MARCXML or, for UNIMARC, as MarcXchange.

    It has no XML declaration.
    """
    if dialect == Dialect.UNIMARC:
        lines = ['<record xmlns="info:lc/xmlns/marcxchange-v2" format="UNIMARC">']
    else:
        lines = ['<record xmlns="http://www.loc.gov/MARC21/slim">']
    lines.append(f"  <leader>{_escaped(record.leader)}</leader>")
    for field in record.fields:
        tag = _escaped(field.tag)
        if not field.subfields:
            lines.append(f'  <controlfield tag="{tag}">{_escaped(field.data)}</controlfield>')
            continue
        first, second = map(_escaped, field.indicators.ljust(2)[:2])
        lines.append(f'  <datafield tag="{tag}" ind1="{first}" ind2="{second}">')
        lines.extend(
            f'    <subfield code="{_escaped(code)}">{_escaped(value)}</subfield>'
            for code, value in field.subfields
        )
        lines.append("  </datafield>")
    lines.append("</record>\n")
    return NOT_XML.sub("", "\n".join(lines)).encode()


def _escaped(text: str) -> str:
    text = text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;")
    return text.replace('"', "&quot;")
