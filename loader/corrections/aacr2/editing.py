"""Changes a heading's subfields, and keeps the rest of the field and its punctuation right."""

from collections.abc import Callable, Sequence
from itertools import pairwise

from msgspec.structs import replace

from operum.headings.punctuation import bare
from operum.loader.describe.books.aacr2.context import Context
from operum.loader.describe.books.aacr2.elements import Subfields
from operum.marc import Field, Record

Subfield = tuple[str, str]
Mend = Callable[[Subfields, Context], Subfields | None]

_TITLE_CODES = "adfghklmnoprst"
_MARKS = {"m": ",", "r": ",", "o": ";"}
_ROMANIAN_TITLES = ("Biblia", "Coranul", "Tratate etc.", "Legi etc.", "Opere", "Selecții")


def of_title(mend: Mend) -> Callable[[Field, Record], Field | None]:
    """`mend` gets the title's own subfields: no name, subdivision, volume or control subfield."""

    def mend_field(field: Field, record: Record) -> Field | None:
        title = title_of(field)
        mended = mend(title, Context(record)) if title else None
        return with_title(field, mended) if mended else None

    return mend_field


def title_of(field: Field) -> Subfields:
    return tuple(field.subfields[at] for at in _places(field))


def with_title(field: Field, title: Subfields) -> Field:
    places = _places(field)
    later = (one for at, one in enumerate(field.subfields) if at > places[0] and at not in places)
    return replace(field, subfields=(*field.subfields[: places[0]], *title, *later))


def _places(field: Field) -> list[int]:
    codes = "".join(code for code, _ in field.subfields)
    start = codes.find("t") if field.tag[1:] in ("00", "10", "11") else 0
    return [at for at, code in enumerate(codes) if 0 <= start <= at and code in _TITLE_CODES]


def in_romanian(title: Subfields, context: Context) -> bool:
    if context.cataloguing_language:
        return context.cataloguing_language in ("rum", "ron")
    return bare(title[0][1]) in _ROMANIAN_TITLES or any(
        code == "l" and text.startswith("Limb") for code, text in title
    )


def ending(text: str) -> str:
    """Returns the punctuation that leads to the next subfield, or closes the field."""
    return text.strip()[len(bare(text)) :]


def ended(text: str, mark: str) -> str:
    words = bare(text)
    return words if mark == "." and words.endswith((".", "?", "!")) else words + mark


def reworded(title: Subfields, at: int, words: str) -> Subfields:
    code, text = title[at]
    # The full stop of an abbreviation also led to the next subfield.
    mark = ending(text)
    if not mark and text.rstrip().endswith("."):
        mark = "."
    closed = words if mark == "." and words.endswith((".", "?")) else words + mark
    return (*title[:at], (code, closed), *title[at + 1 :])


def rearranged(old: Subfields, new: Sequence[Subfield]) -> Subfields:
    """Punctuates `new` for its order. Subfields that were neighbours in `old` keep their mark."""
    kept = set(pairwise(old))
    punctuated = [
        one if (one, after) in kept else (one[0], ended(one[1], _MARKS.get(after[0], ".")))
        for one, after in pairwise(new)
    ]
    code, text = new[-1]
    return (*punctuated, (code, text if new[-1] == old[-1] else ended(text, ending(old[-1][1]))))


def without(title: Subfields, unwanted: str) -> Subfields | None:
    rest = [one for one in title if one[0] != unwanted]
    return rearranged(title, rest) if rest else None


def with_addition(title: Subfields, addition: Subfield, before: str) -> Subfields:
    """It replaces the subfields with its code, or stands before the first with one of `before`."""
    codes = [code for code, _ in title]
    rest = [one for one in title if one[0] != addition[0]]
    following = (at for at, code in enumerate(codes) if at and code in before)
    at = codes.index(addition[0]) if addition[0] in codes else next(following, len(rest))
    return rearranged(title, [*rest[:at], addition, *rest[at:]])
