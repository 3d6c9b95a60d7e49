"""Corrects the additions to the title of a musical work."""

import re

from operum.loader.corrections.aacr2.editing import ended, ending, reworded
from operum.loader.describe.books.aacr2.context import Context
from operum.loader.describe.books.aacr2.elements import (
    ARRANGED_IN_TEXT,
    Subfields,
    music_elements,
)

_ARRANGED = re.compile(r"\W*(?:arr|arranged|arrangements?|aranj|aranjament)\W*", re.IGNORECASE)


def order_additions(title: Subfields, context: Context) -> Subfields | None:
    places = music_elements(title)
    if not places or not places[0]:
        return None
    ordered = sorted((title[at] for at in places), key=lambda one: "mnr".index(one[0]))
    mended = list(title)
    for at, (code, text) in zip(places, ordered, strict=True):
        mended[at] = (code, text if text == title[at][1] else ended(text, ending(title[at][1])))
        if context.record.leader[18] not in "cn":
            mended[at - 1] = (mended[at - 1][0], _with_comma(mended[at - 1][1]))
    return tuple(mended)


def _with_comma(text: str) -> str:
    """“op. posth.” keeps its full stop."""
    return f"{text}," if text.endswith(("posth.", "acc.", "ens.")) else ended(text, ",")


def mark_arrangement(title: Subfields, context: Context) -> Subfields | None:
    word = "arranged" if context.follows_rda else "arr."
    for at, (code, text) in enumerate(title):
        if code != "o" and (found := ARRANGED_IN_TEXT.search(text.rstrip())):
            closing = "." if text.rstrip().endswith(".") or at + 1 < len(title) else ""
            split = ((code, text[: found.start()]), ("o", f"arr{closing}"))
            return mark_arrangement((*title[:at], *split, *title[at + 1 :]), context)
        if code == "o" and at and _ARRANGED.fullmatch(text):
            before = (title[at - 1][0], ended(title[at - 1][1], ";"))
            marked = (*title[: at - 1], before, *title[at:])
            return marked if text.startswith("arranged") else reworded(marked, at, word)
    return None
