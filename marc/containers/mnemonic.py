"""Reads and writes MarcEdit's `.mrk` format.

Each line has one field. `$` begins a subfield, and a mnemonic such as `{acute}` is an accent.
"""

import re
from collections.abc import Iterable, Iterator

from operum.marc import notices as rules
from operum.marc.characters import marc8
from operum.marc.characters.encodings import to_text
from operum.marc.containers.lines import LINE_END, lines
from operum.marc.limits import RECORD_BYTES
from operum.marc.notices import Notices
from operum.marc.raw import SUBFIELD, Piece, RawFields
from operum.marc.record import NON_SORT_BEGIN, NON_SORT_END, Field, Record

_ESCAPES = {"dollar": "$", "bsol": "\\", "lcub": "{", "rcub": "}"}
# These mnemonics stand for MARC-8 bytes. Each run counts up from its key, and a dash is a gap.
_RUNS = {
    0x1B: "esc",
    0x8D: "joiner nonjoin",
    0xA1: "Lstrok Ostrok Dstrok THORN AElig OElig softsign middot flat reg plusmn Ohorn Uhorn "
    "mlrhring - mllhring lstrok ostrok dstrok thorn aelig oelig hardsign inodot pound eth - "
    "ohorn uhorn",
    0xC0: "deg scriptl phono copy sharp iquest iexcl eszett euro",
    0xE0: "hooka grave acute circ tilde macr breve dot uml caron ring llig rlig rcommaa dblac "
    "candra cedil ogon dotb dbldotb ringb dblunder under commab rcedil breveb ldbltil rdbltil "
    "- - commaa",
}
_BYTES = {
    name: first + offset
    for first, names in _RUNS.items()
    for offset, name in enumerate(names.split())
} | {"diaer": 0xE8, "szlig": 0xC7}
_MNEMONIC = re.compile(r"\{(\w{2,8}|U\+[0-9A-Fa-f]{4,6})\}")
_HEXADECIMAL = re.compile("1B|[89A-F][0-9A-F]")
# In an incipit {EF} is two notes under a beam, and not the byte of that value.
_INCIPITS = ("031", "036", "926")
_BEAM = re.compile(r"\{([89A-F][0-9A-F])\}")
_ACCENTED = re.compile("([A-Za-z])(grave|acute|circ|tilde|uml|cedil|ring|caron|ogon|breve|macr)")
# This is lenient, because a line that is not recognised as a field joins the field before it, even
# if it is private.
_FIELD = re.compile(r"[\s\ufeff]*=(LDR|\d{3}|[0-9A-Za-z]{3}(?=\s|$))\s{0,2}(.*)", re.DOTALL)
_FIELD_LINE = re.compile(
    rb"(?:\xef\xbb\xbf|\xc2\xa0|[ \t])*+=(?:(LDR|ldr|000)|(\d{3})|[0-9A-Za-z]{3}(?:\s|\xc2\xa0))"
)
# In such a number the backslashes are meant: IT\ICCU\CFI\0893220.
_PATH_NUMBER = re.compile(r"[A-Z]{2}\\\w+\\\w")
# The format has no end mark, so a file is known to be cut off only if its last line has no text.
_FRAGMENT = re.compile(rb"=(?:\w{0,3} {0,2}|LDR  [ -~]{0,19}|[1-9]\d\d  [ -~])")
_WRITTEN = {ord(character): f"{{{name}}}" for name, character in _ESCAPES.items()}


def recognises(head: bytes) -> bool:
    """Allows a line or two before the first field, but not a text that merely quotes a record."""
    first = [line for line in head.splitlines(True) if line.strip()[:1] not in (b"", b"#")][:3]
    return any(map(_FIELD_LINE.match, first))


def split(chunks: Iterable[bytes]) -> Iterator[Piece | str]:
    """A record begins at a leader, or after a blank line unless the same record plainly goes on."""
    record, between = bytearray(), bytearray()
    fields = 0
    line = last_tag = b""
    gap = has_leader = double_spaced = False
    for line in lines(chunks):
        bare = line.strip(b" \t\r\n\x00\x1a")
        if not bare or bare.startswith(b"#"):
            gap = gap or not bare
            if record and len(between) <= RECORD_BYTES:
                between += line
            continue
        field = _FIELD_LINE.match(line)
        leader = bool(field and field[1])
        if gap and has_leader and fields == 1 and not leader:
            double_spaced = True
        tag = field[2] if field and field[2] else b""
        if gap and has_leader and (tag > last_tag or tag == last_tag >= b"300"):
            gap = False
        last_tag = tag or last_tag
        if record and ((leader and (has_leader or not fields)) or (gap and not double_spaced)):
            yield _piece(record, fields)
            record.clear()
            fields, has_leader, double_spaced = 0, False, False
        if len(record) <= RECORD_BYTES:
            record += between + line if between and record else line
        between.clear()
        fields += 1 if field else 0
        has_leader |= leader
        gap = False
    if _FRAGMENT.fullmatch(line):
        yield Piece(bytes(record), cut_off=True)
    elif record:
        yield _piece(record, fields)


def _piece(record: bytearray, fields: int) -> Piece | str:
    return Piece(bytes(record)) if fields else "text that is part of no record was passed over"


def parse(data: bytes, encoding: str | None, notices: Notices) -> RawFields:
    entries: list[list[str]] = []
    for line in LINE_END.split(to_text(data, "", encoding, notices)):
        if field := _FIELD.match(line):
            entries.append(list(field.groups()))
        elif line.strip(" \t\x00\x1a")[:1] in ("", "#"):
            continue
        elif line.strip() and entries:
            notices.add(rules.SYNTAX, "A line with no tag was joined to it.", entries[-1][0])
            entries[-1].append(line.strip())
        elif line.strip():
            notices.add(rules.SYNTAX, "A line before the first field was left out.")
    raw_fields = RawFields("", [], [])
    for tag, *parts in entries:
        text = " ".join(parts).replace("\x1e", "\x7f")
        if tag in ("LDR", "ldr", "000"):
            raw_fields.leader = text.replace("\\", " ")
        else:
            raw_fields.tags.append(tag)
            if tag in _INCIPITS:
                text = _BEAM.sub(r"{lcub}\1{rcub}", text)
            raw_fields.texts.append(_spelt_out(_delimited(tag, text)))
    return raw_fields


def _delimited(tag: str, text: str) -> str:
    if "$" not in text or (tag.startswith("00") and text[2:3] != "$"):
        return text if _PATH_NUMBER.match(text) else text.replace("\\", " ")
    head, _, rest = text.partition("$")
    if len(head) > 2 and head[2:].isspace():
        head = head[:2]
    return head.replace("\\", " ") + SUBFIELD + rest.replace("$", SUBFIELD)


def _spelt_out(text: str) -> str:
    if "{" not in text:
        return text
    if all(name in _ESCAPES or _bytes_of(name) is None for name in _MNEMONIC.findall(text)):
        return _MNEMONIC.sub(lambda found: _ESCAPES.get(found[1], found[0]), text)
    # The mnemonics spell MARC-8, which has references for all that it lacks.
    data = "".join(c if c.isascii() else f"&#x{ord(c):04X};" for c in text)
    # MarcEdit leaves the $ of an escape to East Asian characters as it is.
    data = data.replace("{esc}" + SUBFIELD, "{esc}$")
    data = _MNEMONIC.sub(lambda found: _bytes_of(found[1]) or found[0], data)
    return marc8.decode(data.encode("latin-1"))


def _bytes_of(name: str) -> str | None:
    """Returns a mnemonic's MARC-8 bytes, each as one character, or None if it is unknown."""
    if name in _BYTES:
        return chr(_BYTES[name])
    if name.startswith("U+"):
        return f"&#x{name[2:]};"
    if _HEXADECIMAL.fullmatch(name):
        return chr(int(name, 16))
    if accented := _ACCENTED.fullmatch(name):
        return chr(_BYTES[accented[2]]) + accented[1]
    return _ESCAPES.get(name)


def to_mnemonic(record: Record) -> str:
    """Returns the record's lines, each with a line end. Put a blank line between records."""
    written = ["=LDR  " + record.leader.replace(" ", "\\")]
    written += map(_line, record.fields)
    return "\n".join(written) + "\n"


def field_line(field: Field) -> str:
    """Returns one field for a cataloguer to read and copy, with visible non-sort marks."""
    return _line(field).replace(NON_SORT_BEGIN, "<<").replace(NON_SORT_END, ">>")


def _line(field: Field) -> str:
    if field.subfields:
        text = field.indicators.replace(" ", "\\") + "".join(
            f"${escaped(code + value)}" for code, value in field.subfields
        )
    else:
        text = escaped(field.data).replace(" ", "\\")
    return f"={field.tag}  {text}"


def escaped(text: str) -> str:
    return text.translate(_WRITTEN)
