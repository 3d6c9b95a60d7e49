"""Maps the fields on copies, whether in a holdings record or in a bibliographic one."""

from collections.abc import Iterable

from operum.loader.describe import values
from operum.loader.describe.description import Item
from operum.loader.describe.identifiers import identifier
from operum.loader.describe.mapping import Row
from operum.loader.describe.marc21.draft import Marc21Draft, library
from operum.loader.describe.punctuation import label, plain, sentence
from operum.loader.describe.values import Locator, Note, Value
from operum.marc import Field

_PLACE_ON_SHELF = ("sublocation", "shelfmark")
_MATERIAL = {"4": "Supplements: ", "5": "Indexes: ", "7": "Supplements: ", "8": "Indexes: "}
_MONTHS = [
    "Jan.",
    "Feb.",
    "Mar.",
    "Apr.",
    "May",
    "June",
    "July",
    "Aug.",
    "Sept.",
    "Oct.",
    "Nov.",
    "Dec.",
]
_TIMES_OF_YEAR = {f"{at:02}": name for at, name in enumerate(_MONTHS, 1)} | {
    "21": "spring",
    "22": "summer",
    "23": "autumn",
    "24": "winter",
}


class ItemSubfields(Value, frozen=True):
    """Says in which subfields an item field gives each piece of information."""

    holder: str = ""
    sublocation: str = ""
    shelfmark: str = ""
    former_shelfmark: str = ""
    held: str = ""
    barcode: str = ""
    copy: str = ""
    notes: str = ""
    address: str = ""
    marks: tuple[str, ...] = ()
    """A local field has this layout if it has a subfield of each of these groups."""


_STANDARD = ItemSubfields("a", "bc", "khijlm", "d", "3", "p", "t", "qz", "u")
_KOHA = ItemSubfields("ab", "c", "o", "", "h", "p", "t", "z", "u", marks=("ab", "y", "op"))
_FOLIO = ItemSubfields("ca", "d", "fe", "", "jk", "m", "n", marks=("a", "d", "eh"))
_SYMPHONY = ItemSubfields("m", "l", "a", "", "v", "i", "c", marks=("a", "w", "i"))
_SYMPHONY_REPLY = ItemSubfields("a", "b", "c", copy="f", marks=("a", "b", "c", "d", "f"))


def _joined(field: Field, codes: str, between: str = " ") -> str:
    return between.join(filter(None, map(plain, field.all(codes)))) if codes else ""


def item_in(field: Field, layout: ItemSubfields) -> Item:
    names = (label(field.get(code)) for code in layout.holder)
    item = Item(holder=library(next(filter(None, names), "")))
    # A shelfmark's punctuation is part of it, and its prefix comes first wherever it was typed.
    shelfmark = " ".join(filter(None, (_joined(field, code) for code in layout.shelfmark)))
    within = filter(None, map(plain, field.all(layout.sublocation)))
    texts = (
        ("sublocation", label(", ".join(dict.fromkeys(within)))),
        ("shelfmark", shelfmark),
        ("former shelfmark", _joined(field, layout.former_shelfmark, "; ")),
        ("issues held", sentence(_joined(field, layout.held))),
    )
    item.texts = [values.Text(aspect, text) for aspect, text in texts if text]
    _add_details(item, field, layout)
    return item


def _add_details(item: Item, field: Field, layout: ItemSubfields) -> None:
    barcodes = (identifier("barcode", value) for value in field.all(layout.barcode))
    item.identifiers += filter(None, barcodes)
    item.notes += [Note(text, "copy number") for text in _each(field, layout.copy)]
    item.notes += [Note(text) for text in _each(field, layout.notes)]
    item.locators += [Locator(text) for text in map(plain, field.all(layout.address)) if text]


def _each(field: Field, codes: str) -> Iterable[str]:
    return filter(None, map(sentence, field.all(codes)))


def _location(field: Field, draft: Marc21Draft) -> None:
    item = item_in(field, _STANDARD)
    if item == Item():
        draft.pass_over(field)
    else:
        draft.description.items.append(item)


def _holding_institutions(field: Field, draft: Marc21Draft) -> None:
    for name in filter(None, map(label, field.all("a"))):
        draft.copy_at(name)


def _textual_holdings(field: Field, draft: Marc21Draft) -> None:
    held, notes = sentence(_joined(field, "a")), list(_each(field, "z"))
    if not (held or notes):
        draft.pass_over(field)
        return
    item = draft.last_item()
    if held:
        item.texts.append(values.Text("issues held", _MATERIAL.get(field.tag[2], "") + held))
    item.notes += map(Note, notes)


def _enumeration(field: Field, draft: Marc21Draft) -> None:
    link = field.get("8").partition(".")[0]
    patterns = draft.record.all(f"85{field.tag[2]}")
    captions = next((one for one in patterns if one.get("8") == link), Field(""))
    first, last = (_issue(field, captions, end) for end in (0, -1))
    if not first:
        draft.pass_over(field)
        return
    held = first if first == last else f"{first}-{last}"
    item = draft.last_item()
    item.texts.append(values.Text("issues held", _MATERIAL.get(field.tag[2], "") + held))
    item.notes += map(Note, _each(field, "z"))


def _issue(field: Field, captions: Field, end: int) -> str:
    """Returns one end of a range, such as `v.3:no.1 (1995:Jan.)`.

    A caption in brackets is not shown.
    """
    numbers: list[str] = []
    dates: list[str] = []
    for code, value in field.subfields:
        if code not in "abcdefijkl" or not (text := plain(value.split("-")[end])):
            continue
        caption = plain(captions.get(code))
        if caption in ("(month)", "(season)"):
            text = "/".join(_TIMES_OF_YEAR.get(part.zfill(2), part) for part in text.split("/"))
        if "(" not in caption:
            text = caption + text
        if code in "ijkl":
            dates.append(text)
        else:
            numbers.append(text)
    number, date = ":".join(numbers), ":".join(dates)
    return f"{number} ({date})" if number and date else number or date


def _piece(field: Field, draft: Marc21Draft) -> None:
    piece = item_in(field, ItemSubfields(held="3", barcode="p", copy="t", notes="hz"))
    if piece == Item():
        draft.pass_over(field)
        return
    item = draft.last_item()
    if item.identifiers and not set(piece.identifiers) <= set(item.identifiers):
        # This is a further piece at the same location.
        piece.holder = library(item.holder.label) if item.holder else None
        piece.texts[:0] = [text for text in item.texts if text.aspect in _PLACE_ON_SHELF]
        draft.description.items.append(piece)
    else:
        item.identifiers += piece.identifiers
        item.texts += piece.texts
        item.notes += piece.notes


def Local(tags: str, meaning: str, *layouts: ItemSubfields) -> Row[Marc21Draft]:
    """Makes a row for a local item field.

    Libraries use the same tags for other things, so only a known layout is read.
    """

    def apply(field: Field, draft: Marc21Draft) -> None:
        present = {code for code, value in field.subfields if value}
        for layout in layouts:
            fits = all(present.intersection(group) for group in layout.marks)
            if fits and (layout is not _FOLIO or field.indicators == "ff"):
                draft.description.items.append(item_in(field, layout))
                return
        draft.pass_over(field)

    codes = "".join(
        getattr(layouts[0], name) for name in ItemSubfields.__struct_fields__ if name != "marks"
    )
    return Row(tags, "".join(sorted(set(codes))), meaning, _ITEM, apply)


_ITEM = "item: `bf:heldBy`, `bf:sublocation`, `bf:shelfMark`, `bf:identifiedBy`, `bf:note`"
_HELD = "item: `bf:enumerationAndChronology`"

ROWS: list[Row[Marc21Draft]] = [
    Row("850", "a", "Holding institution", "item: `bf:heldBy`", _holding_institutions),
    Row("852", "abcdhijklmpqtuz3", "Location, shelfmark and barcode of a copy", _ITEM, _location),
    Row("853 854 855", "a-f i-l 8", "Captions, read with 863-865", _HELD, None),
    Row("863 864 865", "a-f i-l z8", "Volumes and issues held", _HELD, _enumeration),
    Row("866 867 868", "az", "Volumes and issues held, in words", _HELD, _textual_holdings),
    Row("876 877 878", "hptz3", "A piece, with its barcode", _ITEM, _piece),
]

LOCAL_ROWS: list[Row[Marc21Draft]] = [
    Local("926", "A copy, as Symphony gives it over Z39.50", _SYMPHONY_REPLY),
    Local("949 999", "A copy, if laid out as Symphony exports it", _SYMPHONY),
    Local("952", "A copy, if laid out as Koha (or else FOLIO) exports it", _KOHA, _FOLIO),
]
