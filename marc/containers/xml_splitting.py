"""Finds the records in XML by their tags alone, so that a broken one does not spoil the others.

No parser sees the document's prologue, so no DTD is read and no entity of one is expanded.
"""

import html
import re
from collections.abc import Iterable, Iterator
from itertools import chain

from operum.marc.characters.encodings import known_encoding
from operum.marc.errors import UnreadableError
from operum.marc.limits import RECORD_BYTES
from operum.marc.raw import Piece

PREFIX = rb"(?:[\w.-]{1,64}+:)?"
_LONGEST_TOKEN = 4100
_ENDS = {b"!--": b"-->", b"![CDATA[": b"]]>"}
MARC_ELEMENT = re.compile(
    rb"<" + PREFIX + rb"(?:leader|controlfield|datafield|lab|cf|df)[\s>]", re.IGNORECASE
)
PACKED = re.compile(rb"recordData[^<>]{0,500}>\s*+(?:(&(?:lt|#0*60|#x0*3[cC]);[^<]*)|<!\[CDATA\[)")
_COMMENT = re.compile(rb"<!--(?:(?!<!--).)*?-->", re.DOTALL)
_DECLARATION = re.compile(rb"""<\?xml[^>]*?encoding\s*=\s*["']([\w.:-]+)""")
_ROOT = re.compile(rb"<!--.*?(?:-->|\Z)|<([A-Za-z_][\w.:-]*)", re.DOTALL)
_DELETED = re.compile(rb"""header\s[^<>]{0,200}status\s*=\s*["']deleted""")
_REFUSAL = re.compile(rb"<" + PREFIX + rb"(?:error|message)(?:\s[^<>]{0,200})?>\s*([^<]{1,200})")
_OTHER_SCHEMAS = {
    b"openarchives.org/OAI/2.0/oai_dc": "Dublin Core",
    b"loc.gov/mods/": "MODS",
    b"editeur.org/onix": "ONIX",
}


def token_for(name: bytes) -> re.Pattern[bytes]:
    """Returns a pattern for a record's tags, and for the start of a comment or CDATA section."""
    return re.compile(
        rb"<(?:(!--|!\[CDATA\[)|(/?)" + PREFIX + name + rb"(?:\s[^<>]{0,4000})?(?<!/)>)"
    )


_TOKEN = token_for(rb"[rR](?:ec(?:ord)?|ECORD)")


def root_of(head: bytes) -> bytes:
    return next((found[1] for found in _ROOT.finditer(head) if found[1]), b"")


def declared_encoding(head: bytes) -> str:
    declaration = _DECLARATION.search(head[:1000])
    return known_encoding(declaration[1].decode()) if declaration else ""


def recognises(head: bytes) -> bool:
    return head.lstrip().startswith(b"<") or bool(MARC_ELEMENT.search(head[:2000]))


def split(chunks: Iterable[bytes], head: bytes) -> Iterator[Piece | str]:
    """Yields the records' pieces, and remarks on what is passed over."""
    root, declared = root_of(head), declared_encoding(head)
    name = root.rpartition(b":")[2]
    others = deleted = records = 0
    withdrawn = False
    for data, opened, closed in segments(chunks, _TOKEN):
        if opened and closed and b"recordData" in data:
            data = _unpacked(data)
        marc = bool(MARC_ELEMENT.search(_COMMENT.sub(b"", data)))
        cut_off = closed is None and (opened or not _closes(root, data))
        if marc or (cut_off and (records or (opened and name == b"collection"))):
            records += 1
            yield Piece(data, cut_off, declared, withdrawn)
        elif opened and closed:
            deleted += 1 if _DELETED.search(data) else 0
            others += 1
        # Some servers send the record too, under the header that says that it is deleted.
        withdrawn = opened and not (marc or closed) and bool(_DELETED.search(data))
    if not records and (others > deleted or not deleted):
        raise UnreadableError(_why_no_record(name, head))
    if others > deleted:
        yield f"{others - deleted:,} record elements hold no MARC, and were passed over"
    if deleted:
        yield (
            f"OAI-PMH headers of deleted records: {deleted:,}. A header has no control number, so "
            "nothing was deleted. Use operum harvest, or load a full export with --replace"
        )


def _why_no_record(root: bytes, head: bytes) -> str:
    if root.lower() == b"html":
        return "it is a web page, with no MARC record in it; the download may have failed"
    if root in (b"OAI-PMH", b"searchRetrieveResponse") and (refusal := _REFUSAL.search(head)):
        words = " ".join(refusal[1].decode(errors="replace").split())
        if words and words.isprintable():
            return f"it has no MARC record in it (the server's reply: {words})"
    for namespace, schema in _OTHER_SCHEMAS.items():
        if namespace in head:
            return f"it has no MARC record in it, but {schema}; ask for MARCXML"
    if root == b"collection":
        return "it is a collection with no record in it"
    return "it is XML, but has no MARC record in it"


def _closes(root: bytes, tail: bytes) -> bool:
    return root.rpartition(b":")[2].lower() in (b"", b"record", b"rec") or b"</" + root in tail


def _unpacked(data: bytes) -> bytes:
    """An SRU reply may pack its record as a string."""
    found = PACKED.search(data)
    if not found:
        return data
    data = unescaped(found[1]) if found[1] else data[found.end() :].rpartition(b"]]>")[0]
    return re.sub(rb"^\s*<\?xml[^>]*>", b"", data)


def unescaped(string: bytes) -> bytes:
    text = html.unescape(string.decode("utf-8", "surrogateescape"))
    return text.encode("utf-8", "surrogateescape")


def segments(
    chunks: Iterable[bytes], tokens: re.Pattern[bytes]
) -> Iterator[tuple[bytes, bool, bool | None]]:
    """Cuts the file before each `<record>` and after each `</record>`.

    Each segment comes with two flags: whether it begins with the start tag, and whether it ends
    with the end tag. For the last segment of the file, the second flag is None.
    """
    buffer = bytearray()
    opened = False
    at = 0
    endless: set[bytes] = set()
    for chunk in chain(chunks, [None]):
        buffer += chunk or b""
        while token := tokens.search(buffer, at):
            if token[1]:
                at = _past_section(buffer, token, endless, last=chunk is None)
                if at == token.start():
                    break
                continue
            closing = bool(token[2])
            at = token.end()
            cut = at if closing else token.start()
            yield bytes(buffer[:cut]), opened, closing
            del buffer[:cut]
            at -= cut
            opened = not closing
        else:
            at = max(at, len(buffer) - _LONGEST_TOKEN)
        if at > RECORD_BYTES + 1:
            del buffer[RECORD_BYTES + 1 : at]
            at = RECORD_BYTES + 1
    yield bytes(buffer), opened, None


def _past_section(
    buffer: bytearray, token: re.Match[bytes], endless: set[bytes], last: bool
) -> int:
    """Returns where a comment or CDATA section ends, or where it begins if more must be read.

    A section that never ends is damage, and must not hide the records after it.
    """
    closer = _ENDS[bytes(token[1])]
    end = -1 if closer in endless else buffer.find(closer, token.end())
    if end >= 0:
        return end + len(closer)
    if closer in endless or last or len(buffer) - token.end() > RECORD_BYTES:
        endless.add(closer)
        return token.end()
    return token.start()
