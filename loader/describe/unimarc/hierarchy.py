"""Decides whether a 46X link leads up to a set or a host, or down to a volume or an analytic."""

import re

from operum.loader.describe.punctuation import plain
from operum.loader.describe.unimarc.draft import UnimarcBibliographicDraft
from operum.loader.describe.unimarc.linked import LinkedPublication, linked
from operum.marc import Field

_ORDINAL = r"(?:prim|second|terz|quart|quint|sest|settim|ottav|non|decim)[oa]"
_NUMBERING = re.compile(
    r"([\[(]?(?:(?:vol(?:ume)?|tom[eo]|parte?|band|bd|fasc|libro|[vt])\.? ?"
    rf"(?:[0-9]+|[ivxl]+|{_ORDINAL})|[0-9]{{1,3}}(?![0-9]))[0-9./\[\]() -]*?)(?: ?: *|$)",
    re.IGNORECASE,
)


def split_numbering(text: str) -> tuple[str, str]:
    """Splits a title such as `4: Il mondo romano` into the volume's number and the rest."""
    found = _NUMBERING.match(text)
    return (found[1].strip(), text[found.end() :]) if found else ("", text)


def _is_volume(text: str) -> bool:
    return bool(_NUMBERING.match(plain(text)))


def points_up(field: Field, link: LinkedPublication, draft: UnimarcBibliographicDraft) -> bool:
    """Says whether the linked publication contains this one."""
    record = draft.record
    if field.tag in ("461", "464"):
        return field.tag == "461"
    if record.leader[7] == "a":
        return True
    if field.tag == "463":
        return False
    # 462 names a level in between, which may lie above or below.
    theirs = not link.significant or (bool(link.title) and _is_volume(link.title[0][1]))
    ours = record.leader[7] == "w" or _is_volume(record.value("200", "a"))
    if theirs != ours:
        return ours
    if record.leader[7] == "s" or len(record.all("462")) > 1:
        return False
    if draft.sbn:
        # SBN links a record to the level just above it, and to no higher one.
        return not record.get("461") and not (record.leader[8] == "1" and record.get("463"))
    return record.leader[8] != "1"


def titled_whole(draft: UnimarcBibliographicDraft) -> LinkedPublication | None:
    """Returns the nearest set above this record that has a title of its own."""
    for tag in ("463", "462", "461"):
        for field in draft.record.all(tag):
            link = linked(field)
            titled = link.significant and link.title and split_numbering(plain(link.title[0][1]))[1]
            if titled and points_up(field, link, draft):
                return link
    return None
