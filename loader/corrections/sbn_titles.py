"""Rewords the title in a UNIMARC field, for the corrections of both of SBN's books on titles."""

from collections.abc import Callable

from msgspec.structs import replace

from operum.marc import Field, Record

Mend = Callable[[Field, Record], Field | None]


def title_places(field: Field) -> list[int]:
    """Returns the positions of the title's subfields. A name may stand before the title."""
    codes = "tehi" if field.get("t") else "aehi"
    places, in_title = [], True
    for at, (code, value) in enumerate(field.subfields):
        if code == "1":
            in_title = value[:2] in ("23", "50")
        elif in_title and code in codes:
            places.append(at)
    return places


def reworded(field: Field, reword: Callable[[str], str], places: list[int]) -> Field | None:
    """Rewords the subfields at these positions. Returns None if nothing changes."""
    subfields = tuple(
        (code, reword(value) if at in places else value)
        for at, (code, value) in enumerate(field.subfields)
    )
    return None if subfields == field.subfields else replace(field, subfields=subfields)


def of_title(reword: Callable[[str], str]) -> Mend:
    """Makes a correction that rewords each subfield of the title, and leaves the others alone."""
    return lambda field, _: reworded(field, reword, title_places(field))
