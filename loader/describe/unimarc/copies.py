"""Finds the copy that a note or a former owner belongs to, by the library and shelfmark in $5."""

import re

from operum.headings import fold
from operum.loader.describe.description import Contribution, Item
from operum.loader.describe.punctuation import plain
from operum.loader.describe.unimarc.draft import CopyDetail, UnimarcBibliographicDraft
from operum.loader.describe.unimarc.libraries import as_isil, holder
from operum.loader.describe.values import Locator, Note, Text
from operum.marc import Field

_LIBRARY_THEN_SHELFMARK = re.compile(r"\s*([^\s:,]*)[\s:,]*(.*)", re.DOTALL)


def add_item(
    item: Item, field: Field, draft: UnimarcBibliographicDraft, shelfmark: str = ""
) -> None:
    """`shelfmark` is a further spelling, by which a $5 may cite the copy."""
    if item.holder or item.texts or item.identifiers or item.locators or item.notes:
        draft.description.items.append(item)
        draft.copy_keys.append((item, shelfmark))
    else:
        draft.pass_over(field)


def settle_copies(draft: UnimarcBibliographicDraft) -> None:
    for copy, detail in draft.copy_details:
        items = draft.description.items
        if not copy.strip() and len(items) != 1 and isinstance(detail, Note):
            draft.manifestation.notes.append(detail)
        else:
            _attach(detail, _cited(copy, draft))


def _cited(copy: str, draft: UnimarcBibliographicDraft) -> Item:
    """Returns the copy that a $5 cites, and adds it if the record does not list it."""
    library, _, shelfmark = copy.partition(":")
    if not shelfmark and (found := _LIBRARY_THEN_SHELFMARK.match(copy)):
        library, shelfmark = found.groups()
    isil, key = as_isil(library), _key(shelfmark)
    held = [(item, other) for item, other in draft.copy_keys if _may_be_in(item, isil)]
    for item, other in held:
        marks = [other, *(text.value for text in item.texts if text.aspect == "shelfmark")]
        if key and key in map(_key, marks):
            return item
    unmarked = [item for item, other in held if not key or not (other or _has_shelfmark(item))]
    if len(held) == len(unmarked) == 1:
        return unmarked[0]
    if not copy.strip() and (without_holder := [item for item, _ in held if not item.holder]):
        return without_holder[0]
    item = Item(holder=holder("", library))
    if text := plain(shelfmark):
        item.texts.append(Text("shelfmark", text))
    draft.description.items.append(item)
    draft.copy_keys.append((item, shelfmark))
    return item


def _key(shelfmark: str) -> str:
    return fold(shelfmark).replace(" ", "")


def _has_shelfmark(item: Item) -> bool:
    return any(text.aspect == "shelfmark" for text in item.texts)


def _may_be_in(item: Item, isil: str) -> bool:
    codes = [number.value for number in item.holder.identifiers] if item.holder else []
    return not (isil and codes) or isil in codes


def _attach(detail: CopyDetail, item: Item) -> None:
    """Adds a detail only once. Exports repeat these fields, and what the copy's own field has."""
    if isinstance(detail, Contribution) and detail not in item.contributions:
        item.contributions.append(detail)
    elif isinstance(detail, Note) and all(note.text != detail.text for note in item.notes):
        item.notes.append(detail)
    elif isinstance(detail, Text) and detail not in item.texts:
        item.texts.append(detail)
    elif isinstance(detail, Locator) and detail not in item.locators:
        item.locators.append(detail)
