"""Lists the ways in which a record may write its text as bytes, and encodes text in each."""

import re
import unicodedata
from collections.abc import Iterator
from functools import cache
from itertools import product

from msgspec import Struct

from operum.marc.characters import iso5426, marc8
from operum.marc.record import NON_SORT_BEGIN, NON_SORT_END

_MARKS = (
    (NON_SORT_BEGIN, NON_SORT_END),
    ("\x88", "\x89"),
    ("<<", ">>"),
    ("\x1bH", "\x1bI"),
    ("H", "I"),
    ("", "|"),
    ("", "*"),
)
_ACCENTS_FIRST = {"marc-8": marc8.decode, "iso-5426": iso5426.decode}
_CODECS = {"latin-1": "cp1252"}
_LETTER_AND_MARKS = re.compile("(.)([\u0300-\u036f\ufe20-\ufe23]*)", re.DOTALL)


class Spelling(Struct, frozen=True):
    encoding: str
    decomposed: bool
    non_sort: tuple[str, str]

    def marked(self, text: str) -> str:
        """Gives a text this spelling's non-sort marks. Escaping and encoding come afterwards."""
        begin, end = self.non_sort
        return text.replace(NON_SORT_BEGIN, begin).replace(NON_SORT_END, end)

    def encode(self, text: str) -> bytes:
        """Raises UnicodeError if the character set lacks one of its characters."""
        if self.encoding in _ACCENTS_FIRST:
            return _accents_first(text, self.encoding)
        text = unicodedata.normalize("NFD", text) if self.decomposed else text
        codec = _CODECS.get(self.encoding, self.encoding)
        if codec == "utf-8":
            return text.encode()
        return b"".join(c.encode("latin-1" if "\x80" <= c < "\xa0" else codec) for c in text)


def spellings(encoding: str, data: bytes) -> Iterator[Spelling]:
    """Yields every spelling that the record could be using, the likeliest first."""
    decomposed = not unicodedata.is_normalized("NFC", data.decode("utf-8", "ignore"))
    forms = (decomposed, not decomposed) if encoding == "utf-8" else (False,)

    def shown(marks: tuple[str, str]) -> bool:
        spelling = Spelling(encoding, False, marks)
        if marks == ("H", "I"):
            return re.search(rb"[\x1f$>]\w?H(?:I?[Ll]|Un)\w{0,2}[ ']I\S", data) is not None
        try:
            return bool(marks[0]) and all(spelling.encode(mark) in data for mark in marks)
        except UnicodeError:
            return False

    for marks, form in product(sorted(_MARKS, key=lambda marks: not shown(marks)), forms):
        yield Spelling(encoding, form, marks)


def _accents_first(text: str, encoding: str) -> bytes:
    table, written = _bytes_by_character(encoding), []
    for letter, marks in _LETTER_AND_MARKS.findall(text):
        whole = letter + marks
        parts = whole if letter in table else unicodedata.normalize("NFD", whole)
        if all(part in table for part in parts):
            base, accents = parts[0], parts[1:]
            written += [table[part] for part in accents + base]
        elif encoding == "marc-8":
            # This is MARC-8's own lossless way to write what its Latin sets lack.
            written += [f"&#x{ord(part):04X};".encode() for part in whole]
        else:
            raise UnicodeError(f"{encoding} has no {whole}")
    return b"".join(written)


@cache
def _bytes_by_character(encoding: str) -> dict[str, bytes]:
    every = (bytes([byte]) for byte in reversed(range(256)))
    table = {_ACCENTS_FIRST[encoding](byte): byte for byte in every}
    table.pop("\ufffd", None)
    return table
