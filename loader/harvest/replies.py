"""What an OAI-PMH reply says.

It is cut up by its tags, not parsed: one record with a forbidden character must not cost the
page, and no entity is ever expanded.
"""

import html
import re
from datetime import UTC, datetime, timedelta
from functools import cache
from typing import NamedTuple

from operum.marc.containers.xml_splitting import PREFIX, declared_encoding
from operum.marc.scanning import wide_encoding
from operum.store.snapshots.clock import datestamp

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
    """None if it is deleted."""


@cache
def _tags(name: str) -> tuple[re.Pattern[bytes], re.Pattern[bytes]]:
    named = PREFIX + name.encode()
    return re.compile(rb"<%b(\s[^<>]*?)?(/?)>" % named), re.compile(rb"</%b\s*>" % named)


def elements(xml: bytes, name: str) -> list[tuple[bytes, bytes]]:
    """The attributes and the content of each. Those of one name must not nest."""
    opening, closing = _tags(name)
    found, at = [], 0
    while start := opening.search(xml, at):
        end = start if start[2] else closing.search(xml, start.end())
        if end is None:
            break
        found.append((start[1] or b"", xml[start.end() : end.start()]))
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
        """That of the first such element."""
        found = elements(self.data if within is None else within, name)
        return _text(found[0][1]) if found else ""

    def error(self) -> tuple[str, str]:
        """Its code and message. A reply that has records has none, whatever they hold."""
        if _HEADER.search(self.data) or not (found := elements(self.data, "error")):
            return "", ""
        code = _CODE.search(found[0][0])
        return code[1].decode() if code else "error", _text(found[0][1])

    def time(self) -> str:
        """The server's own, in UTC; empty if it gives none that can be read."""
        return _in_utc(self.text("responseDate"), timedelta())

    def beyond(self) -> str:
        """The first time after all its datestamps; empty if it has none that can be read."""
        stamps = {_text(stamp) for _, stamp in elements(self.data, "datestamp")}
        day, second = timedelta(days=1), timedelta(seconds=1)
        return max((_in_utc(one, second if ":" in one else day) for one in stamps), default="")

    def has(self, name: str) -> bool:
        return bool(_tags(name)[0].search(self.data))

    def items(self) -> list[OaiItem]:
        parts = _HEADER.split(self.data)
        found = []
        for attributes, record in zip(parts[1::2], parts[2::2], strict=True):
            metadata = elements(record, "metadata")
            content = metadata[0][1].strip() if metadata else b""
            deleted = _DELETED.search(attributes or b"")
            found.append(OaiItem(self.text("identifier", record), None if deleted else content))
        return found

    def resumption(self) -> tuple[str, int]:
        """The token, and the size of the list if the server knows it."""
        attributes, token = (elements(self.data, "resumptionToken") or [(b"", b"")])[-1]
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
