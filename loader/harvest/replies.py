"""Reads an OAI-PMH reply.

The reply is cut up at its tags and not parsed as XML. In this way one record with a forbidden
character does not spoil the whole page, and no XML entity is ever expanded.
"""

import html
import re
from datetime import UTC, datetime, timedelta
from functools import cache
from typing import NamedTuple

from operum.marc.containers.xml_splitting import PREFIX, declared_encoding
from operum.marc.scanning import wide_encoding
from operum.store.snapshots.publication_time import datestamp

_HEADER = re.compile(rb"<" + PREFIX + rb"header(\s[^<>]*)?>")
_DELETED = re.compile(rb"""status\s*=\s*["']deleted""")
_CODE = re.compile(rb"""code\s*=\s*["'](\w+)""")
_SIZE = re.compile(rb"""completeListSize\s*=\s*["'](\d{1,12})["']""")
_START = re.compile(rb"<" + PREFIX + rb"OAI-PMH[\s>]")
_END = re.compile(rb"</" + PREFIX + rb"OAI-PMH\s*>")
_CDATA = re.compile(r"<!\[CDATA\[(.*)\]\]>", re.DOTALL)


class OaiItem(NamedTuple):
    identifier: str
    metadata: bytes | None
    """This is None if the item is deleted."""


@cache
def _tags(name: str) -> tuple[re.Pattern[bytes], re.Pattern[bytes]]:
    named = PREFIX + name.encode()
    return re.compile(rb"<%b(\s[^<>]*?)?(/?)>" % named), re.compile(rb"</%b\s*>" % named)


def elements(xml: bytes, name: str) -> list[tuple[bytes, bytes]]:
    """Returns the attributes and the content of each element of this name. They must not nest."""
    opening, closing = _tags(name)
    found, at = [], 0
    while start := opening.search(xml, at):
        attributes, self_closing = start.groups()
        end = start if self_closing else closing.search(xml, start.end())
        if end is None:
            break
        found.append((attributes or b"", xml[start.end() : end.start()]))
        at = end.end()
    return found


class Reply:
    def __init__(self, data: bytes) -> None:
        wide = wide_encoding(data[:16])
        self.data = data.decode(wide, "replace").encode() if wide else data
        self.encoding = "utf-8" if wide else declared_encoding(data)
        # Servers in PHP may print warnings first.
        self.is_oai = bool(_START.search(self.data[:10_000]))
        self.is_whole = bool(_END.search(self.data[-10_000:]))

    def text(self, name: str, within: bytes | None = None) -> str:
        """Returns the text of the first element of this name."""
        found = elements(self.data if within is None else within, name)
        if not found:
            return ""
        _, content = found[0]
        return _text(content)

    def error(self) -> tuple[str, str]:
        """Returns the error's code and message. A reply that has records has no error."""
        if _HEADER.search(self.data) or not (found := elements(self.data, "error")):
            return "", ""
        attributes, content = found[0]
        code = _CODE.search(attributes)
        return code[1].decode() if code else "error", _text(content)

    def time(self) -> str:
        """Returns the server's time in UTC, or an empty string if it cannot be read."""
        return _in_utc(self.text("responseDate"), timedelta())

    def beyond(self) -> str:
        """Returns the first moment after all the datestamps, or "" if none can be read."""
        stamps = {_text(stamp) for _, stamp in elements(self.data, "datestamp")}
        day, second = timedelta(days=1), timedelta(seconds=1)
        return max((_in_utc(one, second if ":" in one else day) for one in stamps), default="")

    def has(self, name: str) -> bool:
        opening, _ = _tags(name)
        return bool(opening.search(self.data))

    def items(self) -> list[OaiItem]:
        # After the first part, a header's attributes and the rest of its record take turns.
        parts = _HEADER.split(self.data)
        found = []
        for attributes, record in zip(parts[1::2], parts[2::2], strict=True):
            content = next((one.strip() for _, one in elements(record, "metadata")), b"")
            deleted = _DELETED.search(attributes or b"")
            found.append(OaiItem(self.text("identifier", record), None if deleted else content))
        return found

    def resumption(self) -> tuple[str, int]:
        """Returns the resumption token and the size of the list, which is 0 if it is not given."""
        found = elements(self.data, "resumptionToken")
        if not found:
            return "", 0
        attributes, token = found[-1]
        size = _SIZE.search(attributes)
        return _text(token), int(size[1]) if size else 0


def _in_utc(text: str, later: timedelta) -> str:
    try:
        time = datetime.fromisoformat(text) + later
        return datestamp(time if time.tzinfo else time.replace(tzinfo=UTC))
    except (ValueError, OverflowError):
        return ""


def _text(content: bytes) -> str:
    text = content.decode("utf-8", "replace").strip()
    section = _CDATA.fullmatch(text)
    return section[1] if section else html.unescape(text)
