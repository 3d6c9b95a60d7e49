"""Finds the title of a translation's original in a note of any format."""

import re

_OPENINGS = (
    r"(?:an? )?translation of|original title|orig\. title",
    r"title of(?: the)? original|originally published in \w+ (?:as|under(?: the)? title)",
    r"trad(?:\.|uction|uzione|ucere|ucción|ução) (?:de|di|după)",
    r"t[ií]t(?:\.|olo|re|lul?|ulo) orig\w*\.?(?: \([^()]*\)| (?:în|in|en) [\w. ]{1,25}?)?",
    r"originaltitel|orig\.? ?tit\.|einheitssacht(?:\.|itel)|übersetzung von|übers\. von",
    r"пер(?:\.|евод) изд(?:\.|ания)|загл(?:\.|авие) ориг(?:\.|инала)|ориг\. (?:загл|назв)\.",
    r"originalets titel|tyt\. oryg\.|oorspr\. titel|alkuteos|譯自|译自",
)
ORIGINAL_TITLE = re.compile(rf"(?:{'|'.join(_OPENINGS)}) ?(?:[:：]+|$)", re.IGNORECASE)
_QUOTED = re.compile(r' *["“„«] *([^"“”»]+?) *["“”»](?:[.,;]|$)')
# After the title may come a statement of responsibility, a further area, or `Place : Name, year`.
_AFTER_TITLE = re.compile(r" / .*|\. ?[-–—]+ .*|\. [^.:]+ : [^:]+, \D{0,2}\d{4}.*", re.DOTALL)


def original_title_in(note: str) -> str:
    """Returns the title with its subtitle, or an empty string if the note is about other things."""
    note = note.strip()
    found = ORIGINAL_TITLE.match(note)
    return cited_title(note[found.end() :]) if found else ""


def cited_title(text: str) -> str:
    """Returns the title without its quotation marks, and without the rest of the citation."""
    if quoted := _QUOTED.match(text):
        text = quoted[1]
    return _AFTER_TITLE.sub("", text).strip()
