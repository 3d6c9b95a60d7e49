"""Maps the class numbers of a MARC 21 record."""

import re

from operum.loader.describe.mapping import Row
from operum.loader.describe.marc21.draft import BibliographicDraft
from operum.loader.describe.punctuation import label, plain
from operum.loader.describe.values import Classification
from operum.marc import Field

_SHELF_CLASS = re.compile(r"[A-Z]{1,3}\W?[0-9]")
_SHELVED_APART = ("B", "92", "E", "Fic", "FIC")
_CLASSIFIED = "work: `bf:classification`"


def Classes(tags: str, scheme: str, meaning: str, *, item: str = "b") -> Row[BibliographicDraft]:
    """Makes a row for a class number. If `scheme` is empty, the field names its scheme in $2."""

    def apply(field: Field, draft: BibliographicDraft) -> None:
        found = _classes(field, scheme, item)
        if not found:
            draft.pass_over(field)
        draft.work.classifications += found

    return Row(tags, f"a{item}2", meaning, _CLASSIFIED, apply)


def _classes(field: Field, scheme: str, item: str = "b") -> list[Classification]:
    source = label(field.get("2"))
    if field.tag == "086" and field.indicators[:1] in "01":
        scheme = "cacodoc" if field.indicators[:1] == "1" else "sudocs"
    if field.tag == "072" and field.indicators[1:2] == "0":
        scheme = "agricola"
    # A SuDoc stem ends in a colon, which belongs to it.
    numbers = [plain(n) if scheme == "sudocs" else label(n) for n in field.all("a")]
    if scheme == "ddc":
        # Slashes and primes mark where the number may be cut short.
        numbers = [re.sub(r"[/'′]", "", number) for number in numbers]
        if field.tag == "092":  # A local field, often filled with shelfmarks of other kinds.
            numbers = [number for number in numbers if number[:3].isdecimal()]
        # These say where to shelve a biography, a novel or a picture book, and are not classes.
        numbers = [number for number in numbers if number.strip("[]") not in _SHELVED_APART]
    elif scheme == "lcc":
        numbers = [number for number in numbers if _SHELF_CLASS.match(number)]
    edition, mark = source if scheme else "", label(field.get(item)) if item else ""
    return [
        Classification(scheme or source.lower() or "local", number, "" if at else mark, edition)
        for at, number in enumerate(filter(None, numbers))
    ]


ROWS: list[Row[BibliographicDraft]] = [
    Classes("050 055 090", "lcc", "Library of Congress Classification"),
    Classes("060 096", "nlm", "National Library of Medicine classification"),
    Classes("070", "nal", "National Agricultural Library classification"),
    Classes("072", "", "Subject category", item=""),
    Classes("080", "udc", "Universal Decimal Classification"),
    Classes("082 083 092", "ddc", "Dewey Decimal Classification"),
    Classes("084", "", "Other classification"),
    Classes("086", "", "Government document number", item=""),
]
