"""Finds a data field among a record's bytes, and writes another in its place, in each format."""

import json
import re
from collections.abc import Callable, Iterator

from msgspec import Struct

from operum.marc.containers.mnemonic import escaped
from operum.marc.raw import Container
from operum.marc.record import Field

_NAME = rb"(?:[\w.-]+:)?"
_XML_FIELD = re.compile(rb"<(" + _NAME + rb"(?:datafield|df))\s[^<>]*(?<!/)>.*?</\1\s*>", re.S)
_XML_SUBFIELD = re.compile(rb"\s*<(" + _NAME + rb"(?:subfield|sf))\s[^<>]*(?<!/)>.*?</\1\s*>", re.S)
_MNEMONIC_FIELD = re.compile(rb"(?<![^\r\n])[ \t]*=\w{3}[^\r\n]*")
_ALEPH_FIELD = re.compile(rb"(?<![^\r\n])\d{9}\W\w{3}[^\r\n]*")
_JSON_FIELD = re.compile(r'\{\s*"\w{3}"\s*:\s*\{')


class FieldSpan(Struct, frozen=True):
    start: int
    end: int
    tag: str


class Layout(Struct, frozen=True):
    places: Callable[[bytes], Iterator[FieldSpan]]
    cut: Callable[[bytes], tuple[bytes, list[bytes], bytes]]
    """This cuts a field into the bytes before its subfields, each subfield, and the bytes after."""
    head: Callable[[bytes, Field], bytes]
    """This rewrites the bytes before the subfields with a field's tag and indicators."""
    subfield: Callable[[bytes, str, str], str]
    """This writes a subfield's code and value in the style of a sample subfield."""


def _at_delimiter(delimiter: bytes) -> Callable[[bytes], tuple[bytes, list[bytes], bytes]]:
    def cut(data: bytes) -> tuple[bytes, list[bytes], bytes]:
        head, *subfields = data.split(delimiter)
        return head, [delimiter + one for one in subfields], b""

    return cut


def _iso_places(data: bytes) -> Iterator[FieldSpan]:
    base = data.index(b"\x1e") + 1
    for at in range(24, base - 12, 12):
        length, start = int(data[at + 3 : at + 7]), base + int(data[at + 7 : at + 12])
        yield FieldSpan(start, start + length - 1, data[at : at + 3].decode("latin-1"))


def with_directory(old: bytes, spliced: bytes, place: FieldSpan, tag: str) -> bytes:
    """Mends the leader and directory of an ISO 2709 record in which one field has changed."""
    growth, base = len(spliced) - len(old), old.index(b"\x1e") + 1
    directory = b""
    for one in _iso_places(old):
        length, start = one.end - one.start + 1, one.start - base
        if one == place:
            length += growth
        elif one.start > place.start:
            start += growth
        directory += f"{tag if one == place else one.tag}{length:04}{start:05}".encode("latin-1")
    if len(directory) != base - 25 or len(spliced) > 99_999:
        raise ValueError("the lengths do not fit the format")
    return b"%05d" % len(spliced) + old[5:24] + directory + spliced[base - 1 :]


def _matching(field: re.Pattern[bytes], tag: bytes) -> Callable[[bytes], Iterator[FieldSpan]]:
    def places(data: bytes) -> Iterator[FieldSpan]:
        for found in field.finditer(data):
            if named := re.search(tag, found[0]):
                yield FieldSpan(*found.span(), named[1].decode())

    return places


def _xml_cut(data: bytes) -> tuple[bytes, list[bytes], bytes]:
    spans = [found.span() for found in _XML_SUBFIELD.finditer(data)]
    return data[: spans[0][0]], [data[start:end] for start, end in spans], data[spans[-1][1] :]


def _attribute(element: bytes, names: bytes, value: str) -> bytes:
    attribute = rb"""(\s(?:""" + names + rb""")\s*=\s*(["'])).*?\2"""
    return re.sub(attribute, lambda found: found[1] + value.encode() + found[2], element, count=1)


def _xml_head(head: bytes, field: Field) -> bytes:
    for names, value in zip((b"ind1|i1", b"ind2|i2"), field.indicators, strict=True):
        head = _attribute(head, names, value)
    return _attribute(head, b"tag|t", field.tag)


def _xml_subfield(sample: bytes, code: str, value: str) -> str:
    opening = _attribute(sample[: sample.index(b">") + 1], b"code|c", code)
    return opening.decode() + xml_text(value) + sample[sample.rindex(b"<") :].decode()


def xml_text(text: str) -> str:
    return text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;")


def _mnemonic_head(head: bytes, field: Field) -> bytes:
    indicators = field.indicators.replace(" ", "\\")
    return head[: head.index(b"=")] + f"={field.tag}  {indicators}".encode()


def _json_places(data: bytes) -> Iterator[FieldSpan]:
    text, decoder = data.decode("latin-1"), json.JSONDecoder(strict=False)
    for found in _JSON_FIELD.finditer(text):
        field, end = decoder.raw_decode(text, found.start())
        yield FieldSpan(found.start(), end, next(iter(field)))


_JSON_SUBFIELD = re.compile(rb',?\s*\{\s*"."\s*:\s*"(?:[^"\\]|\\.)*"\s*\}', re.S)


def _json_cut(data: bytes) -> tuple[bytes, list[bytes], bytes]:
    """Each subfield is given a comma before it; `joined` drops the first."""
    subfields = [found[0] for found in _JSON_SUBFIELD.finditer(data)]
    start = data.index(subfields[0])
    end = start + sum(map(len, subfields))
    return data[:start], [b"," + one.removeprefix(b",") for one in subfields], data[end:]


def _json_head(head: bytes, field: Field) -> bytes:
    """The indicators may stand before the subfields or after them, so both ends pass here."""
    for name, value in zip((b"ind1", b"ind2"), field.indicators, strict=True):
        head = re.sub(rb'("%s"\s*:\s*").?"' % name, rb'\g<1>%s"' % value.encode(), head)
    return re.sub(rb'^(\{\s*")\w{3}', rb"\g<1>" + field.tag.encode(), head)


def _json_subfield(sample: bytes, code: str, value: str) -> str:
    indent = sample[: sample.index(b"{")].decode()
    return indent + json.dumps({code: value}, ensure_ascii=b"\\u" in sample)


def joined(container: Container, head: bytes, subfields: bytes, tail: bytes, new: Field) -> bytes:
    layout = LAYOUTS[container]
    if container is Container.JSON:
        return layout.head(head, new) + subfields[1:] + layout.head(tail, new)
    return layout.head(head, new) + subfields + tail


LAYOUTS = {
    Container.ISO2709: Layout(
        _iso_places,
        _at_delimiter(b"\x1f"),
        lambda _, field: field.indicators.encode(),
        lambda _, code, value: f"\x1f{code}{value}",
    ),
    Container.XML: Layout(
        _matching(_XML_FIELD, rb"""\s(?:tag|t)\s*=\s*["'](\w{3})"""),
        _xml_cut,
        _xml_head,
        _xml_subfield,
    ),
    Container.JSON: Layout(_json_places, _json_cut, _json_head, _json_subfield),
    Container.MNEMONIC: Layout(
        _matching(_MNEMONIC_FIELD, rb"=(\w{3})"),
        _at_delimiter(b"$"),
        _mnemonic_head,
        lambda _, code, value: f"${code}{escaped(value)}",
    ),
    Container.ALEPH: Layout(
        _matching(_ALEPH_FIELD, rb"\d{9}\W(\w{3})"),
        _at_delimiter(b"$$"),
        lambda head, field: head[:10] + f"{field.tag}{field.indicators}".encode() + head[15:],
        lambda _, code, value: f"$${code}{value}",
    ),
}
