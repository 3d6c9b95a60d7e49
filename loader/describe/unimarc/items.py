"""Maps the copies in the local fields that systems export with a UNIMARC record."""

import re

from operum.loader.describe.description import Item
from operum.loader.describe.mapping import Row
from operum.loader.describe.punctuation import plain, sentence
from operum.loader.describe.unimarc.copies import add_item
from operum.loader.describe.unimarc.draft import UnimarcBibliographicDraft
from operum.loader.describe.unimarc.libraries import as_isil, holder
from operum.loader.describe.values import Identifier, Locator, Note, Text
from operum.marc import Field

# SBN's 950 $e and 960 $e hold the library, series, number, sequence, status codes and a note.
_INVENTORY = re.compile(r" ?(\w\w)(.{3})([0-9]{9})(.{0,20}).{0,20}(.*)")
# This reads the same subfield where XML has reduced each run of blanks to one blank.
_COLLAPSED_INVENTORY = re.compile(
    r"(?!.*  ) ?(\w\w)(.{0,3}?) ?([0-9]{9}) ?(.{0,20}?) ??\b(?:[A-Z] ){1,2}[A-Z]{2,3}(?: |$)(.*)"
)


def fill(item: Item, field: Field, meanings: dict[str, str]) -> Item:
    """Gives an item the subfields that the table names."""
    for code, value in field.subfields:
        meaning = meanings.get(code)
        if meaning and (text := plain(value)):
            if meaning == "note":
                if note := sentence(text):
                    item.notes.append(Note(note, "copy"))
            elif meaning == "address":
                item.locators.append(Locator(text))
            elif meaning in ("barcode", "inventory"):
                item.identifiers.append(Identifier(meaning, text))
            else:
                item.texts.append(Text(meaning, text))
    return item


_SBN_INDEX = {
    "3": "sublocation",
    "4": "issues held",
    "c": "shelfmark",
    "s": "former shelfmark",
    "n": "note",
    "u": "address",
}
_LOCATION = {"b": "sublocation", "m": "barcode", "y": "note"}
_EXCHANGE = {"e": "sublocation", "f": "barcode", "k": "shelfmark", "u": "note", "v": "issues held"}
_FRENCH = {"a": "shelfmark", "c": "sublocation", "v": "note"}


def _index_copy(field: Field, draft: UnimarcBibliographicDraft) -> None:
    item = fill(
        Item(holder=holder(field.get("a"), field.get("1") or field.get("b"))), field, _SBN_INDEX
    )
    if field.get("q") == "S":
        item.notes.append(Note("Imperfect copy", "copy"))
    add_item(item, field, draft)


def _polo_copies(field: Field, draft: UnimarcBibliographicDraft) -> None:
    """950 repeats its subfields: a $d for each shelfmark, and under it an $e for each copy."""
    copies: list[dict[str, str]] = [{}]
    for code, value in field.subfields:
        if code in "cde" and ("e" in copies[-1] or code in copies[-1]):
            shelved = {key: copies[-1][key] for key in "cd" if key in copies[-1] and code == "e"}
            copies.append(shelved)
        copies[-1].setdefault(code, value)
    for copy in copies:
        item = Item(holder=holder(field.get("a"), _only_library(draft)))
        _describe_polo_copy(item, copy, readable=field.tag == "960")
        add_item(item, field, draft, shelfmark=copy.get("d", "").lstrip()[2:])


def _only_library(draft: UnimarcBibliographicDraft) -> str:
    """850 lists the libraries' codes, but does not say which is whose."""
    codes = [code for field in draft.record.all("850") for code in field.all("a")]
    names = {field.get("a") for field in draft.record.all("950", "960")}
    return codes[0] if len(codes) == len(names) == 1 else ""


def _describe_polo_copy(item: Item, copy: dict[str, str], *, readable: bool) -> None:
    shelfmark, note = copy.get("d", "").lstrip()[2:], ""
    packed = copy.get("e", "")
    if found := _COLLAPSED_INVENTORY.match(packed) or _INVENTORY.match(packed):
        _, series, number, sequence, note = found.groups()
        item.identifiers.append(
            Identifier("inventory", plain(f"{series} {number.lstrip('0') or 0}"))
        )
        shelfmark += f" {sequence}"
    elif inventory := plain(packed):
        item.identifiers.append(Identifier("inventory", inventory))
    texts = {
        "shelfmark": copy["g"] if readable and copy.get("g") else shelfmark,
        "former shelfmark": copy.get("f", "") if readable else "",
        "issues held": copy.get("c") or copy.get("b", ""),
    }
    item.texts += [Text(aspect, text) for aspect, raw in texts.items() if (text := plain(raw))]
    notes = (sentence(text) for text in (note, copy.get("l", "")))
    held = sentence(texts["issues held"])
    item.notes += [Note(text, "copy") for text in notes if text and text not in (held, "1 v.")]


def located(field: Field) -> Item:
    """Returns the copy that an 852 describes, or the 252 of a holdings record."""
    item = fill(Item(holder=holder(field.get("a"))), field, _LOCATION)
    if shelfmark := plain(" ".join(field.all("gjkl"))):
        item.texts.append(Text("shelfmark", shelfmark))
    return item


def _location(field: Field, draft: UnimarcBibliographicDraft) -> None:
    add_item(located(field), field, draft)


def _exchanged_copy(field: Field, draft: UnimarcBibliographicDraft) -> None:
    library = holder(field.get("a") or field.get("b") or field.get("c"))
    add_item(fill(Item(holder=library), field, _EXCHANGE), field, draft)


def _french_copy(field: Field, draft: UnimarcBibliographicDraft) -> None:
    """$5 has the library, a colon, and the number of the copy or else its shelfmark."""
    library, colon, copy = field.get("5").partition(":")
    if not (colon and as_isil(library)):
        draft.pass_over(field)
        return
    item = fill(Item(holder=holder("", library)), field, _FRENCH)
    if not field.get("a") and (text := plain(copy)) and not text.rstrip("X").isdigit():
        item.texts.append(Text("shelfmark", text))
    add_item(item, field, draft, shelfmark=copy)


def _french_run(field: Field, draft: UnimarcBibliographicDraft) -> None:
    if field.get("5") and (text := plain(field.get("r"))):
        draft.copy_details.append((field.get("5"), Text("issues held", text)))
    else:
        draft.pass_over(field)


def settle_libraries(draft: UnimarcBibliographicDraft) -> None:
    if not draft.description.items:
        for field in draft.record.all("850"):
            for code in field.all("a"):
                add_item(Item(holder=holder(code)), field, draft)


_ITEM = "item: `bf:heldBy`, `bf:shelfMark`"
ROWS = [
    Row(
        "850",
        "a",
        "Holding library, where no field describes its copies",
        "item: `bf:heldBy`",
        None,
    ),
    Row(
        "852",
        "a b g j k l m y",
        "Location and shelfmark",
        _ITEM + ", `bf:sublocation`, `bf:Barcode`, `bf:note`",
        _location,
    ),
    Row(
        "930",
        "a c v 5",
        "Copy, as the BnF and the Sudoc export it",
        _ITEM + ", `bf:sublocation`, `bf:note`",
        _french_copy,
    ),
    Row(
        "955", "r 5", "Issues held of that copy", "item: `bf:enumerationAndChronology`", _french_run
    ),
    Row(
        "995",
        "a b c e f k u v",
        "Copy, by the French Recommandation 995",
        _ITEM + ", `bf:sublocation`, `bf:Barcode`, `bf:enumerationAndChronology`, `bf:note`",
        _exchanged_copy,
    ),
]

SBN_ROWS = [
    Row(
        "899",
        "a b c n q s u 1 3 4",
        "Library that holds it, in an export of the Indice",
        _ITEM
        + ", `bf:sublocation`, `bf:enumerationAndChronology`, `bf:electronicLocator`, `bf:note`",
        _index_copy,
    ),
    Row(
        "950 960",
        "a-g l",
        "Copies, in an export of a polo",
        _ITEM + ", `bf:AccessionNumber`, `bf:enumerationAndChronology`, `bf:note`",
        _polo_copies,
    ),
]
